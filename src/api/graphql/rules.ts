// Who may use which field. The fields below `kb` are open to its readers, unless they are listed here.
import {
  defaultFieldResolver,
  type DocumentNode,
  type GraphQLSchema,
  isObjectType,
  OperationTypeNode,
  getOperationAST,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Context, KnowledgeBase, Rewriting } from './models.ts';

type Rule = (context: Context, args: Readonly<Record<string, unknown>>, parent: unknown) => void | Promise<void>;

const admin =
  (what: string): Rule =>
  ({ caller }) =>
    caller.requireAdmin(what);

const writer: Rule = ({ caller }, { kb }) => caller.requireWrite(kb as string);

const RULES: Readonly<Record<string, Rule>> = {
  'Query.kb': ({ caller }, { name }) => caller.requireRead(name as string),
  // It lists only what the caller may read.
  'Query.kbs': () => {},
  'Mutation.assertAxioms': writer,
  'Mutation.retractAxioms': writer,
  'Mutation.assertFacts': writer,
  'Mutation.retractFacts': writer,
  'Mutation.update': writer,
  'Mutation.importDocument': writer,
  'Mutation.removeDocument': writer,
  'Mutation.exposeClasses': writer,
  'Mutation.setTypedPrefixes': writer,
  // The log names the writers, and keeps what has been retracted.
  'KnowledgeBase.changes': async ({ caller }, _, kb) =>
    caller.requireWrite((await (kb as KnowledgeBase).describe()).name),
  'KnowledgeBase.mappings': admin('Reading mappings'),
  'KnowledgeBase.export': ({ caller }, { format }) => {
    if (format === 'R2RML' || format === 'OBDA') caller.requireAdmin('Reading mappings');
  },
  // The SQL of a rewriting holds that of the mappings.
  'Rewriting.sql': ({ caller }, _, rewriting) => unlessUnmapped(caller, rewriting),
  'Rewriting.parameters': ({ caller }, _, rewriting) => unlessUnmapped(caller, rewriting),
};

function unlessUnmapped(caller: Context['caller'], rewriting: unknown): void {
  if ((rewriting as Rewriting).hasMappings) caller.requireAdmin('The SQL of a knowledge base with mappings');
}

/** Puts each rule before its field's resolver. A root field without a rule is the administrator's. */
export function enforceRules(schema: GraphQLSchema): GraphQLSchema {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType))
    for (const field of Object.values(type.getFields())) {
      const rule = RULES[`${type.name}.${field.name}`] ?? (roots.includes(type) ? admin(`"${field.name}"`) : undefined);
      if (!rule) continue;
      const { resolve = defaultFieldResolver } = field;
      field.resolve = (parent, args: Record<string, unknown>, context: Context, info) => {
        const [checked, go] = [rule(context, args, parent), (): unknown => resolve(parent, args, context, info)];
        return checked ? checked.then(go) : go();
      };
    }
  return schema;
}

/** The fields of a typed endpoint come from the ontology, so there the kind of operation decides. */
export const typedWrites: Plugin<Context> = {
  onExecute({ args }) {
    const { caller, kbName } = args.contextValue;
    const operation = getOperationAST(
      args.document as DocumentNode,
      args.operationName as string | undefined,
    )?.operation;
    if (kbName !== undefined && operation === OperationTypeNode.MUTATION) caller.requireWrite(kbName);
  },
};
