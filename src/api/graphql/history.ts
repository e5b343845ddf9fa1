import type { Resolvers } from './types.generated.ts';

export const history: Resolvers = {
  KnowledgeBase: { changes: (kb, request) => kb.changes(request) },
  LoggedChange: { statements: (change, request) => change.statements(request) },
  Mutation: {
    revertChange: (_, { kb, revision }, { ontolite }) => ontolite.kb(kb).revertChange(revision),
    pruneChanges: (_, { kb, before }, { ontolite }) => ontolite.kb(kb).pruneChanges(before),
  },
};
