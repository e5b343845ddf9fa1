import { exposeClasses, readExposure, setTypedPrefixes } from '../../kb/typed/exposure.ts';
import type { Exposure } from '../../kb/typed/model.ts';
import type { Context, KnowledgeBase } from '../graphql/models.ts';
import type { Resolvers } from '../graphql/types.generated.ts';

const exposureOf = async (kb: KnowledgeBase, { ontolite }: Context): Promise<Exposure> =>
  ontolite.session((await kb.describe()).name).run(readExposure);

export const exposure: Resolvers = {
  Mutation: {
    exposeClasses: (_, { kb, classes }, { ontolite }) => exposeClasses(ontolite.session(kb), classes),
    setTypedPrefixes: (_, { kb, prefixes }, { ontolite }) => setTypedPrefixes(ontolite.session(kb), prefixes),
  },
  KnowledgeBase: {
    exposedClasses: async (kb, _, context) => (await exposureOf(kb, context)).classes ?? null,
    typedPrefixes: async (kb, _, context) =>
      (await exposureOf(kb, context)).prefixes.map(([name, iri]) => ({ name, iri })),
  },
};
