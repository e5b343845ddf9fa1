// The executor would visit each cell of `Answers.rows` only to find a string, which takes as long as the query. So it
// is given an empty list, and the rows are put into the result afterwards; many rows only once it is JSON.
import { type GraphQLObjectType, type GraphQLSchema, responsePathAsArray } from 'graphql';
import { type Plugin, processRegularResult } from 'graphql-yoga';
import { type Answers, columnsBehind } from '../../../kb/read/answers.ts';
import { memo } from '../../../logic/collections.ts';
import { costOfText } from '../cost.ts';
import type { Context } from '../models.ts';
import { encodeRows } from './encoded-rows.ts';

type Path = readonly (string | number)[];
type Node = Record<string | number, unknown> | null | undefined;

/** Fewer are quicker to send as lists. */
const MANY_CELLS = 500;

const prepared = new WeakSet<GraphQLSchema>();

/** By the request's context. */
const held = new WeakMap<Context, [Path, unknown][]>();

/** By a result's data: the JSON that belongs where each token stands. */
const encoded = new WeakMap<object, Map<string, Uint8Array>>();

function holdBack(schema: GraphQLSchema): void {
  const field = (schema.getType('Answers') as GraphQLObjectType<Answers, Context>).getFields()['rows']!;
  const { resolve } = field;
  field.resolve = (parent, args, context, info) => {
    const page = columnsBehind.get(parent);
    const cells = page ? page.length * page.columns.length : 0;
    const json = page && cells >= MANY_CELLS ? encodeRows(page.columns, page.length, page.names) : undefined;
    if (json) context.meter.spend(costOfText(cells, json.length));
    const rows = json ?? resolve!(parent, args, context, info);
    memo(held, context, () => []).push([responsePathAsArray(info.path), rows]);
    return [];
  };
}

function putBack(data: Node, rowsByPath: readonly [Path, unknown][]): void {
  for (const [path, rows] of rowsByPath) {
    // An error in another field may have made an ancestor null.
    const parent = path.slice(0, -1).reduce((node, step) => node?.[step] as Node, data);
    if (!parent) continue;
    const token = rows instanceof Uint8Array ? crypto.randomUUID() : undefined;
    parent[path.at(-1)!] = token ?? rows;
    if (token) memo(encoded, data!, () => new Map()).set(token, rows as Uint8Array);
  }
}

function piecesOf(result: unknown, byToken: ReadonlyMap<string, Uint8Array>): Uint8Array[] {
  return JSON.stringify(result)
    .split(new RegExp(`"(${[...byToken.keys()].join('|')})"`))
    .map((text, at) => (at % 2 === 1 ? byToken.get(text)! : new TextEncoder().encode(text)));
}

const asText = (pieces: readonly Uint8Array[]): string =>
  pieces.map((piece) => new TextDecoder().decode(piece)).join('');

const asStream = (pieces: readonly Uint8Array[]): ReadableStream<Uint8Array> =>
  new ReadableStream({
    start(body): void {
      for (const piece of pieces) body.enqueue(piece);
      body.close();
    },
  });

/** It goes after `boundedCost`, which has to see the rows. */
export const plainRows: Plugin<Context> = {
  onExecute({ args }) {
    const schema = args.schema as GraphQLSchema;
    if (!prepared.has(schema)) holdBack(schema);
    prepared.add(schema);
    return {
      onExecuteDone: ({ result }) => putBack((result as { data?: Node }).data, held.get(args.contextValue) ?? []),
    };
  },
  onResultProcess(payload) {
    const { result, resultProcessor } = payload;
    const byToken = 'data' in result && result.data && encoded.get(result.data);
    if (!byToken) return;
    // That processor makes the response of whatever this gives. The others, such as event streams, add text to it.
    const asBody = resultProcessor === processRegularResult ? asStream : asText;
    payload.setResult({ ...result, stringify: (sent) => asBody(piecesOf(sent, byToken)) as string });
  },
};
