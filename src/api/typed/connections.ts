// Relay's cursor connections.
import {
  GraphQLBoolean,
  type GraphQLFieldConfigArgumentMap,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLString,
} from 'graphql';
import { Cursors, pageSize } from '../../kb/state/paging.ts';
import { MAX_NODES, type Reader } from '../../kb/typed/reader.ts';
import { invalidInput, within } from '../../logic/errors.ts';
import type { Selection } from '../../sql/sparql/typed-patterns.ts';
import { type Counts, type Position, positionLength } from '../../sql/sparql/typed-statements.ts';
import { listOf, required } from './lists.ts';

const DEFAULT_PAGE = 100;

export interface PageArguments {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly last?: number | null;
  readonly before?: string | null;
}

export const PAGE_ARGUMENTS: GraphQLFieldConfigArgumentMap = {
  first: { type: GraphQLInt, description: `${DEFAULT_PAGE}, unless \`last\` is given.` },
  after: { type: GraphQLString },
  last: { type: GraphQLInt },
  before: { type: GraphQLString },
};

const PAGE_INFO = new GraphQLObjectType({
  name: 'PageInfo',
  fields: {
    hasNextPage: { type: required(GraphQLBoolean) },
    hasPreviousPage: { type: required(GraphQLBoolean) },
    startCursor: { type: GraphQLString },
    endCursor: { type: GraphQLString },
  },
});

export function connectionType(node: GraphQLObjectType): GraphQLObjectType {
  const edge = new GraphQLObjectType({
    name: `${node.name}__Edge`,
    fields: { cursor: { type: required(GraphQLString) }, node: { type: required(node) } },
  });
  return new GraphQLObjectType({
    name: `${node.name}__Connection`,
    fields: {
      nodes: { type: required(listOf(node)) },
      edges: { type: required(listOf(edge)) },
      pageInfo: { type: required(PAGE_INFO) },
      totalCount: { type: required(GraphQLInt), description: 'On all pages. Unknown individuals are not counted.' },
    },
  });
}

/** Gives each parent's connection, which reads only what is selected of it. */
export type Connections = (parent: string) => object;

export function connections(reader: Reader, selection: Selection, page: PageArguments): Connections {
  const fromEnd = typeof page.last === 'number';
  if (fromEnd && typeof page.first === 'number') throw invalidInput('Give either "first" or "last".');
  const size = within(fromEnd ? 'last' : 'first', () => pageSize(page.last ?? page.first ?? DEFAULT_PAGE, MAX_NODES));
  const cursors = new Cursors(JSON.stringify(selection));
  const parts = Array.from({ length: positionLength(selection) }, () => 'string' as const);
  const [after, before] = (['after', 'before'] as const).map((name) =>
    within(name, () => cursors.read<Position>(page[name], parts)),
  );
  const readNodes = reader.nodes(selection, { after, before, size: size + 1, fromEnd });
  const readCounts = reader.counts(selection, { after, before });
  const cursorOf = (position: Position | undefined): string | null => cursors.pageInfo(position, false).endCursor;

  return (parent) => {
    let [found, counted]: [Promise<Position[]>?, Promise<Counts>?] = [];
    const counts = (): Promise<Counts> => (counted ??= readCounts(parent));
    const positions = async (): Promise<Position[]> => {
      const kept = (await (found ??= readNodes(parent))).slice(0, size);
      return fromEnd ? kept.reverse() : kept;
    };
    const hasMore = async (atEnd: boolean): Promise<boolean> => {
      const [rows, numbers] = await Promise.all([
        atEnd === fromEnd ? undefined : (found ??= readNodes(parent)),
        (atEnd ? before : after) && counts(),
      ]);
      return (rows?.length ?? 0) > size || (numbers?.[atEnd ? 2 : 1] ?? 0) > 0;
    };
    return {
      nodes: async () => (await positions()).map((position) => position.at(-1)),
      edges: async () =>
        (await positions()).map((position) => ({ node: position.at(-1), cursor: () => cursorOf(position) })),
      totalCount: async () => (await counts())[0],
      pageInfo: {
        hasNextPage: () => hasMore(true),
        hasPreviousPage: () => hasMore(false),
        startCursor: async () => cursorOf((await positions())[0]),
        endCursor: async () => cursorOf((await positions()).at(-1)),
      },
    };
  };
}
