import { readAccess, setPublic } from '../../store/access.ts';
import type { Resolvers } from './types.generated.ts';

export const permissions: Resolvers = {
  KnowledgeBase: {
    async public(kb, _, { database }) {
      const [{ name }, { publicKbs }] = await Promise.all([kb.describe(), readAccess(database)]);
      return publicKbs.has(name);
    },
  },
  Mutation: {
    async setPublic(_, args, { ontolite, database }) {
      const kb = ontolite.kb(args.kb);
      await kb.describe();
      await setPublic(database, args.kb, args.public);
      return kb;
    },
  },
};
