// A recursive walk, from an end that is known if there is one.
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { termKey } from '../../logic/terms.ts';
import { TERMS } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import type { Closure, Plan, Scan } from './plan.ts';
import {
  type Cell,
  cellsOf,
  type Domain,
  type Domains,
  encoded,
  keyIn,
  mapCells,
  type Matcher,
  matching,
  partsOf,
  relation,
  type Relation,
  relationOf,
  same,
  selectList,
  UNBOUND,
} from './relations.ts';
import { bound, idsIn, isMapped, mayInvent } from './scans.ts';

/** SQLite unites at most 500 selects. */
const MAX_BLOCKS = 200;

/** The variables of a step in the order of the walk, and where it starts. */
interface Walk {
  readonly near: string;
  readonly far: string;
  readonly starts: Domain | undefined;
}

/** The scan that the step is, if each of its answers can be looked up in an index. */
function indexed(tables: Tables, step: Plan): Scan | undefined {
  if (step.kind === 'distinct') return indexed(tables, step.input);
  if (step.kind !== 'scan' || isMapped(tables, step) || step.variables.length !== 2) return undefined;
  const blocks = step.lists.flat();
  const isPlain = blocks.every((block) => !mayInvent(block) && block.head[0] !== block.head[1]);
  return isPlain && blocks.length > 0 && blocks.length <= MAX_BLOCKS ? step : undefined;
}

/** Reads only the facts that it walks. */
function throughIndex(tables: Tables, scan: Scan, { near, far, starts }: Walk, onlyToBlankNodes = false): Relation {
  const [from, to] = [near, far].map((name) => scan.variables.indexOf(name)) as [number, number];
  const blocks = scan.lists.flat().map((block) => ({ ...block, head: [block.head[from]!, block.head[to]!] }));
  const seeds = starts && tables.store(idsIn(tables, starts));
  const kept = (select: string): string =>
    onlyToBlankNodes ? `${select} AND (SELECT key FROM ${TERMS} WHERE id = c1) GLOB '_*'` : select;
  const table = tables.store((self) => {
    const first = blocks.map((block) =>
      tables.emitter.block(block, seeds ? { slot: block.head[0]!, table: seeds } : undefined),
    );
    const further = blocks.map((block) =>
      tables.emitter
        .block(block, { slot: block.head[0]!, table: self })
        .replace('SELECT start.id AS c0', 'SELECT start.origin'),
    );
    return [`SELECT 0 AS origin, 0 AS id WHERE 0`, ...[...first, ...further].map(kept)].join(' UNION ');
  });
  const cells = [
    [near, bound('origin', 'id', scan.types[from])] as const,
    [far, bound('id', 'id', scan.types[to])] as const,
  ];
  return { table, cells: new Map(cells) };
}

/** Indexes all the steps first. */
function throughTable(
  matcher: Matcher,
  steps: Relation,
  { near, far, starts }: Walk,
  onlyToBlankNodes = false,
): Relation {
  const { tables } = matcher;
  const given = new Map([[near, UNBOUND], [far, UNBOUND], ...cellsOf(steps)]);
  const condition = onlyToBlankNodes ? `${keyIn(given.get(far)!)} GLOB '_*'` : '1';
  const edges = relation(tables, given, (list) => `SELECT ${list} FROM ${steps.table} r WHERE ${condition}`);
  const [walked, next] = [cellsOf(edges), cellsOf(edges, 's')];
  const origin = walked.get(near)!;
  const start =
    starts &&
    `${origin.sql} IN (SELECT ${encoded(tables, { ...starts, sql: 'c0' }, origin.encoding)} FROM (${starts.select}))`;
  const links = [...next].flatMap(([name, cell]) =>
    name === far ? [] : same(matcher, walked.get(name === near ? far : name)!, cell),
  );
  const longer = [...walked].flatMap(([name, cell]) => partsOf(name === far ? next.get(far)! : cell));
  const table = tables.store(
    (self) =>
      `SELECT ${selectList(tables, walked)} FROM ${edges.table} r WHERE ${start ?? 1} UNION ` +
      `SELECT ${longer.join(', ')} FROM ${tables.indexedJoin(self, 'CROSS', edges.table)} ON ${links.join(' AND ')}`,
  );
  return relationOf(tables, table, walked);
}

export function closure(matcher: Matcher, plan: Closure, domains: Domains, emit: (step: Plan) => Relation): Relation {
  const { tables } = matcher;
  const { step, ends, terms, within, onlyToBlankNodes } = plan;
  const domainOf = (term: QueryTerm): Domain | undefined =>
    term.kind === 'variable'
      ? domains.get(term.name)
      : { select: `SELECT ${tables.text(termKey(term))} AS c0`, encoding: 'key' };
  const [from, to] = terms.map(domainOf);
  const isBackwards =
    !onlyToBlankNodes && terms[0].kind === 'variable' && (terms[1].kind !== 'variable' || (!from && !!to));
  const walk: Walk = isBackwards
    ? { near: ends[1], far: ends[0], starts: to }
    : { near: ends[0], far: ends[1], starts: from };
  const scan = indexed(tables, step);
  const pairs = scan
    ? throughIndex(tables, scan, walk, onlyToBlankNodes)
    : throughTable(matcher, emit(step), walk, onlyToBlankNodes);
  const cells = mapCells(cellsOf(pairs), (cell): Cell => ({ ...cell, domain: undefined }));
  return matching(matcher, `${pairs.table} r`, [
    ...terms.map((term, at) => [term, cells.get(ends[at]!)!] as const),
    ...(within ? [[variable(within), cells.get(within) ?? UNBOUND] as const] : []),
  ]);
}
