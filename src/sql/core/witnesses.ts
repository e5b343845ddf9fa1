import type { PredicateId } from '../../logic/facts.ts';
import {
  type Block,
  conjunctionsOf,
  FALSE,
  type Formula,
  join,
  union,
  withNamedIndividuals,
} from '../../rewriting/algebra.ts';
import type { Slot } from '../../rewriting/flatten.ts';
import { isAboutRepresentatives } from './equal-names.ts';
import { isAmong, STAGED } from './statement.ts';

/** What holds of every individual holds of one that no fact names. Those ways come last, as they are rarely needed. */
function* waysOf(body: Formula, individuals: readonly Slot[]): Generator<readonly Formula[]> {
  yield* conjunctionsOf(body);
  if (individuals.length === 0) return;
  for (const parts of conjunctionsOf(body)) yield* withNamedIndividuals(parts, individuals);
}

/**
 * The ways that a block can match. Each head has the predicate, subject and object of so many `facts`, and then the
 * individuals that paths start from.
 */
export function* witnessBlocks({ body, individuals }: Block): Generator<Block & { facts: number }> {
  for (const conjunction of waysOf(body, individuals)) {
    const head: Slot[] = [];
    const parts = conjunction.map((part, at): Formula => {
      if (part.kind !== 'scan') return part;
      const { predicates, subject, object = `?#o${at}` } = part;
      head.push(`?#p${at}`, subject, object);
      return { kind: 'scan', predicates, subject, object, which: `?#p${at}` };
    });
    const starts = parts.flatMap((part) => (part.kind === 'reach' ? part.subject : []));
    yield { head: [...head, ...starts], facts: head.length / 3, body: { kind: 'join', parts }, individuals };
  }
}

/** Selects the subjects and objects, as c0 and c1, of the new facts among some predicates. Undefined if there are none. */
export type NewFacts = (predicates: ReadonlySet<PredicateId>) => string | undefined;

/** Holds where the formula matches with at least one new fact, or perhaps more often. */
function derivative(formula: Formula, newFacts: NewFacts): Formula {
  switch (formula.kind) {
    case 'scan': {
      const sql = newFacts(formula.predicates);
      return sql
        ? {
            kind: 'table',
            sql,
            slots: formula.object === undefined ? [formula.subject] : [formula.subject, formula.object],
          }
        : FALSE;
    }
    case 'union':
      return union(formula.branches.map((branch) => derivative(branch, newFacts)));
    case 'join':
      return union(formula.parts.map((part, at) => join(formula.parts.with(at, derivative(part, newFacts)))));
    case 'reach':
      return formula;
    default:
      return FALSE;
  }
}

/** SQLite unites at most 500 selects. */
const MAX_BLOCKS = 400;

/** Blocks that have each answer that the new facts add, and look no further than those facts lead. */
export function newAnswers(blocks: readonly Block[], newFacts: NewFacts): Block[] {
  const derived = (block: Block, formula: Formula): Block[] => {
    const body = derivative(formula, newFacts);
    return (body.kind === 'union' ? body.branches : [body]).map((branch) => ({ ...block, body: branch }));
  };
  // A union inside a join may be computed whole before it is joined, so they are multiplied out while they are few.
  const flat = blocks
    .values()
    .flatMap((block) => conjunctionsOf(block.body).map((parts) => derived(block, join(parts))))
    .take(MAX_BLOCKS + 1)
    .toArray();
  const isFew = Math.max(flat.length, flat.flat().length) <= MAX_BLOCKS;
  return isFew ? flat.flat() : blocks.flatMap((block) => derived(block, block.body));
}

/** `staged` has, for each batch of new facts, its number and the id of each of its predicates. */
export function newFactsIn(
  staged: readonly { staging: number; predicates: readonly (PredicateId | null)[] }[],
  same?: PredicateId,
): NewFacts {
  const counts = same ? ` AND ${isAboutRepresentatives(same, STAGED)}` : '';
  return (wanted) =>
    staged
      .flatMap(({ staging, predicates }) =>
        [1, -1].flatMap((sign) => {
          const numbers = predicates.flatMap((id, number) => (id !== null && wanted.has(sign * id) ? number : []));
          const columns = sign > 0 ? 's AS c0, o AS c1' : 'o AS c0, s AS c1';
          return numbers.length > 0
            ? `SELECT ${columns} FROM ${STAGED} WHERE staging = ${staging} AND ${isAmong('p', numbers)}${counts}`
            : [];
        }),
      )
      .join(' UNION ALL ') || undefined;
}
