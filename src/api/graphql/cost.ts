// The cost of a GraphQL request is counted as it runs. An estimate from `first` would refuse most honest nested queries.
import {
  defaultFieldResolver,
  type FieldNode,
  getNullableType,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isIntrospectionType,
  isListType,
  isObjectType,
  Kind,
  OperationTypeNode,
  type SelectionSetNode,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { exceeded, limits, outOfTime } from '../../logic/limits.ts';
import type { Database } from '../../store/database.ts';
import type { Context } from './models.ts';

const CHARACTERS_PER_VALUE = 100;

/** A field that asks the knowledge base holds promises and a statement, until its whole level is answered. */
const LOOKUP_COST = 25;

/** A request has this many reads under way at most, so that the rest can still be called off. */
const LANES = 4;

const widths = new WeakMap<SelectionSetNode, number>();

/** How many fields each item of a list gets. */
function widthOf({ selectionSet }: Pick<FieldNode, 'selectionSet'>, info: GraphQLResolveInfo): number {
  if (!selectionSet) return 1;
  let width = widths.get(selectionSet);
  if (width !== undefined) return width;
  width = 0;
  for (const selection of selectionSet.selections)
    if (selection.kind === Kind.INLINE_FRAGMENT) width += widthOf(selection, info);
    else if (selection.kind === Kind.FRAGMENT_SPREAD) width += widthOf(info.fragments[selection.name.value]!, info);
    else width++;
  widths.set(selectionSet, width);
  return width;
}

export const costOfText = (values: number, characters: number): number => values + characters / CHARACTERS_PER_VALUE;

function sizeOf(value: unknown, width: number): number {
  if (typeof value === 'string') return costOfText(1, value.length);
  return Array.isArray(value) ? value.reduce((sum: number, item) => sum + sizeOf(item, width), 0) : width;
}

/** What one request has used. Once it is over a limit, every further field fails with the same error. */
export class Meter {
  readonly #deadline = Date.now() + limits.querySeconds * 1000;
  #cost = 0;
  #excess: Error | undefined;
  #isTimed = false;

  spend(cost: number): void {
    if ((this.#cost += cost) > limits.graphqlCost)
      this.#excess ??= exceeded(
        'graphqlCost',
        (most) => `A GraphQL request may cost ${most} values. Ask for fewer fields or smaller pages.`,
      );
    if (this.#excess) throw this.#excess;
  }

  /** It shows at the next `spend`. */
  charge(cost: number): void {
    this.#cost += cost;
  }

  checkTime(): void {
    this.#isTimed = true;
    if (Date.now() > this.#deadline) this.#excess ??= outOfTime();
  }

  /** Sends no more of a query's reads once it is over a limit. */
  guard(database: Database): Database {
    const lanes: Promise<unknown>[] = [];
    let sent = 0;
    return {
      describe: (queries) => database.describe(queries),
      close: () => database.close(),
      batch: (statements, mode) => {
        if (!this.#isTimed) return database.batch(statements, mode);
        const lane = sent++ % LANES;
        const turn = Promise.resolve(lanes[lane]).then(() => {
          this.checkTime();
          this.spend(0);
          return database.batch(statements, mode);
        });
        lanes[lane] = turn.catch(() => {});
        return turn;
      },
    };
  }
}

function meter(field: GraphQLField<unknown, Context>): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = (parent, args, context, info) => {
    // A write that has been made must be reported, however long it took.
    if (info.operation.operation === OperationTypeNode.QUERY) context.meter.checkTime();
    context.meter.spend(0);
    const count = (value: unknown): unknown => {
      const width = Array.isArray(value) ? info.fieldNodes.reduce((sum, node) => sum + widthOf(node, info), 0) : 0;
      context.meter.spend(sizeOf(value, width));
      return value;
    };
    const result: unknown = resolve(parent, args, context, info);
    if (!(result instanceof Promise)) return count(result);
    context.meter.charge(LOOKUP_COST);
    return result.then(count);
  };
}

const metered = new WeakSet<GraphQLSchema>();

/** Fields that only read a property are left alone: their list has paid for them. */
export const boundedCost: Plugin<Context> = {
  onExecute({ args }) {
    const schema = args.schema as GraphQLSchema;
    if (metered.has(schema)) return;
    metered.add(schema);
    for (const type of Object.values(schema.getTypeMap()))
      if (isObjectType(type) && !isIntrospectionType(type))
        for (const field of Object.values(type.getFields()))
          if (field.resolve || isListType(getNullableType(field.type))) meter(field);
  },
};
