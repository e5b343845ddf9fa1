import type { Names } from '../formats/document.ts';
import { printName, printRule } from '../formats/text/print.ts';
import { type Term, termFromKey } from '../logic/terms.ts';
import { minimalUnion } from '../rewriting/minimal-union.ts';
import type { AnswerPage } from '../sql/answers.ts';
import { doubtsAbout } from './consistency.ts';
import { encodeRows } from './encoded-rows.ts';
import { Cursors, type PageInfo, type PageRequest, pageSize } from './paging.ts';
import { type BindingInput, conjunctiveOnly, planAnyText, queryKey, type QueryPlan, remarksOn } from './queries.ts';
import type { Semantics } from './semantics.ts';
import type { View } from './session.ts';
import type { EpistemicPlan } from './sparql/plan.ts';

export interface AnswerRequest extends PageRequest {
  readonly semantics?: Semantics | undefined;
  readonly bindings?: readonly BindingInput[] | undefined;
}

/** Whether a result may lack something, and why. */
export interface Completeness {
  readonly complete: boolean;
  readonly warnings: readonly string[];
}

export const completeness = (doubts: readonly string[], remarks: readonly string[] = []): Completeness => ({
  complete: doubts.length === 0,
  warnings: [...new Set([...doubts, ...remarks])],
});

/** An individual by its shortest name, and a value by its lexical form. */
export function shortForm(key: string, names: Names): string {
  if (key[0] === '"') return key.slice(key.indexOf('"', 1) + 1);
  return key[0] === '_' ? key : printName(key, names);
}

interface EncodedRows {
  readonly json: Uint8Array;
  readonly cells: number;
}

type Encoder = (names: Names) => EncodedRows | undefined;

/** Fewer are quicker to send as lists. */
const MANY_CELLS = 500;

/** Kept apart from `Answers`, which is part of the library. */
const encoders = new WeakMap<Answers, () => EncodedRows | undefined>();

/** The `rows` as JSON in UTF-8, if that is quicker to get than the rows themselves. */
export const encodedRowsOf = (found: Answers): EncodedRows | undefined => encoders.get(found)?.();

export interface KeyPage extends Completeness {
  readonly keys: readonly (readonly string[])[];
  readonly mapKeys: AnswerPage['mapKeys'];
  readonly encode: Encoder;
  readonly cursorAt: (row: number) => string;
  /** The warnings that are no doubts. */
  readonly remarks: readonly string[];
  readonly pageInfo: PageInfo;
}

export interface Answers extends Completeness {
  readonly variables: readonly string[];
  /** An unbound variable is null. */
  readonly rows: (string | null)[][];
  readonly terms: (Term | null)[][];
  readonly pageInfo: PageInfo;
}

/** `list` identifies the query to its cursors. */
export async function runPlan(view: View, plan: QueryPlan, list: string, request: PageRequest): Promise<KeyPage> {
  const cursors = new Cursors(`${view.snapshot.header.id} ${list}`);
  const first = pageSize(request.first);
  const after = cursors.read<(number | string)[]>(
    request.after,
    plan.variables.map(() => plan.compiled.positionType),
  );
  const { compiled } = plan;
  const [found, unknown] = await Promise.all([
    view.fetch({
      statement: compiled.page(first, after),
      decode: ([row]) => compiled.decode(row!, first),
    }),
    remarksOn(view, plan.individuals),
  ]);
  const doubts = [...(await doubtsAbout(view, plan.names, plan.semantics)), ...plan.doubts];
  const remarks = [...plan.remarks, ...unknown];
  const { length, positionAt, hasMore, mapKeys, columns } = found;
  // A true yes-or-no question has the only answer that it can have.
  const isFull = plan.variables.length === 0 && length > 0;
  return {
    get keys(): KeyPage['keys'] {
      return found.rows;
    },
    mapKeys,
    encode: (names) =>
      columns && length * columns.length >= MANY_CELLS
        ? { json: encodeRows(columns, length, names), cells: length * columns.length }
        : undefined,
    remarks,
    pageInfo: cursors.pageInfo(positionAt(length - 1), hasMore),
    cursorAt: (row) => cursors.pageInfo(positionAt(row), true).endCursor!,
    ...completeness(isFull ? [] : doubts, remarks),
  };
}

const MAY_BE_WRONG =
  'The query uses negation, OPTIONAL, an aggregate or a limit, so a match that is missed can also make the given rows wrong.';

interface RowPage extends Completeness {
  readonly keys: readonly (readonly (string | null)[])[];
  readonly mapKeys: <T>(convert: (key: string) => T) => (T | null)[][];
  readonly encode?: Encoder;
  readonly pageInfo: PageInfo;
}

export async function runAnyPlan(
  view: View,
  plan: QueryPlan | EpistemicPlan,
  list: string,
  request: PageRequest,
): Promise<RowPage> {
  if ('flat' in plan) return runPlan(view, plan, list, request);
  const { compiled, isMonotone } = plan;
  const cursors = new Cursors(`${view.snapshot.header.id} ${list}`);
  const first = pageSize(request.first);
  const after = cursors.read<string[]>(
    request.after,
    Array.from({ length: compiled.positionLength }, () => 'string'),
  );
  const [{ rows, last, hasMore }, unknown] = await Promise.all([
    view.fetch({
      statement: compiled.rows(first + 1, after),
      decode: ([row]) => compiled.decode(row![0] as string, first),
    }),
    remarksOn(view, plan.individuals),
  ]);
  const doubts = [...(await doubtsAbout(view, plan.names, plan.semantics)), ...plan.doubts];
  if (doubts.length > 0 && !isMonotone) doubts.unshift(MAY_BE_WRONG);
  const isFull = isMonotone && plan.variables.length === 0 && rows.length > 0;
  return {
    keys: rows,
    mapKeys: (convert) => rows.map((row) => row.map((key) => (key === null ? null : convert(key)))),
    pageInfo: cursors.pageInfo(last, hasMore),
    ...completeness(isFull ? [] : doubts, [...plan.remarks, ...unknown]),
  };
}

export async function answers(view: View, query: string, request: AnswerRequest): Promise<Answers> {
  const { bindings = [], semantics = 'CERTAIN' } = request;
  const plan = await planAnyText(view, query, bindings, semantics);
  const { mapKeys, encode, complete, warnings, pageInfo } = await runAnyPlan(
    view,
    plan,
    queryKey(query, bindings, semantics),
    request,
  );
  const { names } = view.snapshot;
  const found: Answers = {
    complete,
    warnings,
    pageInfo,
    variables: plan.variables,
    get rows(): (string | null)[][] {
      return mapKeys((key) => shortForm(key, names));
    },
    get terms(): (Term | null)[][] {
      return mapKeys(termFromKey);
    },
  };
  if (encode) encoders.set(found, () => encode(names));
  return found;
}

export interface Rewriting {
  readonly sql: string;
  readonly parameters: readonly string[];
  /** Then the SQL may hold their sources. */
  readonly hasMappings: boolean;
  /** It can be exponentially large, so it is made only when asked for. */
  ucq(): string[];
}

export async function rewriting(view: View, query: string): Promise<Rewriting> {
  const plan = await planAnyText(view, query, [], 'CERTAIN');
  const { ontology, kindOf } = await view.theory();
  const { sql, args } = 'flat' in plan ? plan.compiled.page(Infinity) : plan.compiled.rows(Infinity);
  return {
    sql,
    parameters: args.map(String),
    hasMappings: view.snapshot.header.hasMappings,
    ucq: () =>
      minimalUnion(conjunctiveOnly(plan).flat, ontology, kindOf).map((rule) => printRule(rule, view.snapshot.names)),
  };
}
