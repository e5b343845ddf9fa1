import type { GraphQLSchema } from 'graphql';
import { createYoga, type Plugin, type YogaServerOptions } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Names } from '../../formats/common/document.ts';
import type { KnowledgeBase } from '../../kb/knowledge-base.ts';
import type { View } from '../../kb/state/session.ts';
import { readExposure } from '../../kb/typed/exposure.ts';
import { MAX_FIELDS, type Model, modelOf } from '../../kb/typed/model.ts';
import { Reader } from '../../kb/typed/reader.ts';
import { memo } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Theory } from '../../theory/theory.ts';
import { errorResponse } from '../common/errors.ts';
import type { Context } from '../graphql/models.ts';
import type { Resolving } from './context.ts';
import { type Descriptions, schemaOf } from './schema.ts';

export interface TypedContext extends Context {
  readonly kbName: string;
}

export type TypedEndpoint = (request: Request, context: TypedContext) => Promise<Response>;

/** What is kept for one vocabulary and one exposure. */
interface Entry {
  readonly exposure: string;
  readonly model: Model;
  built?: { readonly descriptions: string; readonly schema: GraphQLSchema };
}

interface Serving extends TypedContext, Resolving {
  readonly entry: Entry;
}

/** Keys that do not keep their theory alive. */
const tickets = new WeakMap<Theory, object>();

const entries = new LRUCache<object, Entry>({
  maxSize: 2 * MAX_FIELDS,
  sizeCalculation: ({ model }) => model.values().reduce((sum, { fields }) => sum + fields.length, 0),
});

async function currentEntry(view: View): Promise<[Entry, Names]> {
  const exposure = await readExposure(view);
  await view.header();
  const [theory, { names }, key] = [await view.theory(), view.snapshot, JSON.stringify(exposure)];
  const ticket = memo(tickets, theory, () => ({}));
  let entry = entries.get(ticket);
  if (entry?.exposure !== key)
    entries.set(ticket, (entry = { exposure: key, model: modelOf(theory, names.base, exposure) }));
  return [entry, names];
}

async function descriptionsOf(model: Model, { annotations }: KnowledgeBase): Promise<Descriptions> {
  const iris = new Set(model.values().flatMap(({ iri, fields }) => [iri, ...fields.map(({ role }) => role.iri)]));
  const described = [...iris].map(async (iri) => {
    const texts = await Promise.all([annotations.text(iri, 'label'), annotations.text(iri, 'comment')]);
    return [iri, texts.filter(Boolean).join('\n\n')] as const;
  });
  return new Map((await Promise.all(described)).filter(([, text]) => text !== ''));
}

/** Labels are facts, and change with any write. Only introspection can see them, so only it has them read. */
async function refresh({ entry, typed }: Serving, query: unknown): Promise<void> {
  const introspects = typeof query === 'string' && /__(?:schema|type)\b/.test(query);
  if (entry.built && !introspects) return;
  const found: Descriptions = introspects ? await descriptionsOf(entry.model, typed.kb) : new Map();
  const descriptions = JSON.stringify([...found]);
  if (entry.built?.descriptions !== descriptions) entry.built = { descriptions, schema: schemaOf(entry.model, found) };
}

const typedSchema: Plugin<Serving, Serving> = {
  onParams: ({ params, context }) => refresh(context, params.query),
  onEnveloped({ context, setSchema }) {
    setSchema(context!.entry.built!.schema);
  },
  onExecutionResult(payload) {
    const { result, context } = payload;
    if (!result || !('data' in result)) return;
    payload.setResult({
      ...result,
      extensions: { ...result.extensions, ...context.typed.reader.completeness(context.typed.names) },
    });
  },
};

/** `options` are those that every GraphQL endpoint has. */
export function createTypedEndpoint(options: Omit<YogaServerOptions<Context, object>, 'schema'>): TypedEndpoint {
  const plugins = [typedSchema, ...(options.plugins ?? [])];
  const yoga = createYoga<Serving>({ ...options, plugins, graphqlEndpoint: '/graphql/:kb' });
  return async (request, context) => {
    try {
      const [kb, session] = [context.ontolite.kb(context.kbName), context.ontolite.session(context.kbName)];
      const [entry, names] = await session.run(currentEntry);
      return await yoga.fetch(request, {
        ...context,
        entry,
        typed: { kb, session, names, reader: new Reader(session) },
      });
    } catch (error) {
      if (error instanceof OntoliteError && error.code === 'KB_NOT_FOUND') return errorResponse(error, 404);
      throw error;
    }
  };
}
