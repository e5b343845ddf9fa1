import type { Names } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import { printRule } from '../../formats/text/print.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import { isBlank, isValue, lexicalFormOf, type Term, termFromKey } from '../../logic/terms.ts';
import { minimalUnion } from '../../rewriting/minimal-union.ts';
import type { AnswerPage } from '../../sql/core/compiled-query.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import { incompletenessAbout } from '../explain/consistency.ts';
import {
  type BindingInput,
  completed,
  conjunctiveOnly,
  planAnyText,
  queryKey,
  type QueryPlan,
  unlistedIn,
  warningsAbout,
} from '../plan/queries.ts';
import type { Semantics } from '../state/dataset.ts';
import { withRowsFromElsewhere } from '../state/elsewhere.ts';
import { Cursors, type PageInfo, type PageRequest, pageSize } from '../state/paging.ts';
import type { View } from '../state/session.ts';

export interface AnswerRequest extends PageRequest {
  readonly semantics?: Semantics | undefined;
  readonly bindings?: readonly BindingInput[] | undefined;
  /** Gives an individual with several names under one of them. */
  readonly oneName?: boolean | undefined;
  /** With `false`, the query is matched against exactly the asserted triples. */
  readonly infer?: boolean | undefined;
  /** With `true`, a SPARQL SELECT without DISTINCT gives each row as often as it is a solution. */
  readonly duplicates?: boolean | undefined;
}

/** An individual by its shortest name, and a value by its lexical form. */
export function shortForm(key: string, names: Names): string {
  if (isValue(key)) return lexicalFormOf(key);
  return isBlank(key) ? key : printName(key, names);
}

/** The keys of a page as the database sent them: for each variable, a JSON array that starts with those of the rows. */
export interface Columns {
  readonly columns: readonly string[];
  readonly length: number;
  readonly names: Names;
}

/** Kept apart from `Answers`, which is part of the library. */
export const columnsBehind = new WeakMap<Answers, Columns>();

const MAY_BE_WRONG = incomplete('NOT_MONOTONE');

export interface KeyPage extends AnswerPage {
  readonly incompleteness: readonly Incompleteness[];
  readonly warnings: readonly string[];
  readonly cursorAt: (row: number) => string | null;
  readonly pageInfo: PageInfo;
}

export interface Answers extends Completeness {
  readonly variables: readonly string[];
  /** An unbound variable is null. */
  readonly rows: (string | null)[][];
  readonly terms: (Term | null)[][];
  readonly pageInfo: PageInfo;
}

/** `list` identifies the query to its cursors. Without one, the page has none, and need not be sorted for them. */
export async function runPlan(
  view: View,
  given: QueryPlan,
  list: string | undefined,
  request: PageRequest,
): Promise<KeyPage> {
  const plan = await completed(view, given);
  const { compiled, isMonotone } = plan;
  // The suffix refuses a cursor into the order by key.
  const cursors = new Cursors(`${view.snapshot.header.id} ${list}${plan.flat ? '' : ' by id'}`);
  const first = pageSize(request.first);
  const after = cursors.read(request.after, compiled.positionTypes);
  const [page, unknown, unlisted] = await Promise.all([
    view.fetch(list === undefined ? compiled.onlyPage(first) : compiled.page(first, after)),
    plan.isAsserted ? [] : warningsAbout(view, plan.individuals),
    unlistedIn(view, plan),
  ]);
  const ofAxioms = plan.isAsserted ? [] : await incompletenessAbout(view, plan.names, plan.semantics);
  const incompleteness = [...ofAxioms, ...plan.incompleteness, ...unlisted];
  if (incompleteness.length > 0 && !isMonotone) incompleteness.unshift(MAY_BE_WRONG);
  // A true yes-or-no question has the only answer that it can have.
  const isFull = isMonotone && plan.variables.length === 0 && page.length > 0;
  const cursorAt = (row: number): string | null => cursors.pageInfo(page.positionAt(row), true).endCursor;
  return {
    ...page,
    incompleteness: isFull ? [] : incompleteness,
    warnings: [...plan.warnings, ...unknown],
    pageInfo: {
      hasNextPage: page.hasMore,
      // It takes parsing all the ids, and most clients read one page.
      get endCursor(): string | null {
        return cursorAt(page.length - 1);
      },
    },
    cursorAt,
  };
}

export async function answers(view: View, query: string, request: AnswerRequest): Promise<Answers> {
  const { bindings = [], semantics = 'CERTAIN', infer, duplicates, oneName } = request;
  const plan = await planAnyText(view, query, bindings, semantics, { infer, duplicates, oneName });
  const { rows, columns, length, incompleteness, warnings, pageInfo } = await runPlan(
    view,
    plan,
    queryKey(query, bindings, semantics, { infer, duplicates, oneName }),
    request,
  );
  const { names } = view.snapshot;
  const found: Answers = {
    ...completeness(names, incompleteness, warnings),
    pageInfo,
    variables: plan.variables,
    get rows(): (string | null)[][] {
      return rows((key) => shortForm(key, names));
    },
    get terms(): (Term | null)[][] {
      return rows(termFromKey);
    },
  };
  if (columns) columnsBehind.set(found, { columns, length, names });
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
  const { sql, args } = await withRowsFromElsewhere((read) => view.fetch(read)).complete(
    plan.compiled.page(Infinity).statement,
  );
  return {
    sql,
    parameters: args.map(String),
    hasMappings: view.snapshot.header.hasMappings,
    ucq: () =>
      minimalUnion(conjunctiveOnly(plan).flat, ontology, kindOf).map((rule) => printRule(rule, view.snapshot.names)),
  };
}
