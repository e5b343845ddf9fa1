import type { Tables } from '../core/tables.ts';
import { type Domains, domainsOf, join, project, type Relation } from './relations.ts';

/** From the likely smallest: given rows, a pattern that starts at a constant, atoms, and any other. */
const SIZES = ['listed', 'anchored', 'atoms', 'open'] as const;

/** An operand of a join. */
export interface Piece {
  readonly variables: ReadonlySet<string>;
  readonly size: (typeof SIZES)[number];
  solve(needed: ReadonlySet<string>, domains: Domains): Relation;
}

/** Joins at least one piece: small ones first, then those that they lead to, which start from their values. */
export function joinAll(
  tables: Tables,
  pieces: readonly Piece[],
  needed: ReadonlySet<string>,
  domains: Domains,
): Relation {
  const left = pieces.toSorted((a, b) => SIZES.indexOf(a.size) - SIZES.indexOf(b.size));
  const wantedBy = (others: readonly Piece[]): Set<string> =>
    new Set([...needed, ...others.flatMap(({ variables }) => [...variables])]);
  let result: Relation | undefined;
  const { estimate } = tables.emitter;
  let product = 1;
  while (left.length > 0) {
    const known = new Map([...domains, ...(result ? domainsOf(result) : [])]);
    const linked = left.findIndex(({ variables }) => !variables.isDisjointFrom(result?.columns ?? known));
    const [next] = left.splice(Math.max(linked, 0), 1) as [Piece];
    const before = estimate.answers;
    const rows = next.solve(wantedBy(pieces.filter((piece) => piece !== next)), known);
    // Groups of atoms that share no variable are multiplied out. Of any other join, the size is unknown.
    product = next.size === 'atoms' && linked < 0 ? product * (estimate.answers - before) : 1;
    estimate.cost += product;
    result = project(tables, result ? join(tables, result, rows) : rows, wantedBy(left));
  }
  return result!;
}
