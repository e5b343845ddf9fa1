import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { existentialsOf, type FlatAtom, type FlatQuery, isVariable, slotsOf } from '../rewriting/flatten.ts';
import { rewritingIncompleteness } from '../rewriting/incompleteness.ts';
import { type RolledUp, rollUp, rollUpUnion } from '../rewriting/roll-up.ts';
import type { Theory } from './theory.ts';

/** Some rules of a query that may have answers which their rewriting misses. */
export interface Gap {
  readonly queries: readonly FlatQuery[];
  /** If they have a form that the complete reasoner answers exactly. */
  readonly rolledUp: RolledUp | undefined;
  /** Why the rewriting may miss some even under Horn axioms. */
  readonly causes: readonly Incompleteness[];
}

const mayShareAnswers = (a: FlatQuery, b: FlatQuery): boolean =>
  a.head.every((slot, at) => slot === b.head[at] || isVariable(slot) || isVariable(b.head[at]!));

/**
 * Stored types and edges are exact, so a rule over named individuals has no gap. Unless the rules are `areSeparate`, as
 * the branches of SPARQL's UNION are, an answer may also match another rule in each case.
 */
export function gapsIn(
  queries: readonly FlatQuery[],
  { slice, ontology, kindOf }: Theory,
  areSeparate: boolean,
): Gap[] {
  const isOpen = (atoms: readonly FlatAtom[]): boolean => !!slice && atoms.some(({ iri }) => slice.isOpen(iri));
  const open = areSeparate ? [] : queries.filter(({ atoms }) => isOpen(atoms));
  const joint = open.filter((query) => open.some((other) => other !== query && mayShareAnswers(query, other)));
  const together = queries.length > 1 && !areSeparate ? rewritingIncompleteness(queries, ontology) : [];
  const gaps = queries.flatMap((query): Gap[] => {
    const causes = rewritingIncompleteness([query], ontology);
    const existentials = slice ? existentialsOf(query) : [];
    const inner = query.atoms.filter((atom) => slotsOf(atom).some((slot) => existentials.includes(slot)));
    if (causes.length === 0 && !isOpen(inner)) return [];
    const rolledUp = rollUp(query, kindOf, (atoms) => causes.length > 0 || isOpen(atoms));
    return [{ queries: [query], causes, rolledUp: rolledUp?.trees.length ? rolledUp : undefined }];
  });
  const isOfUnion = together.some((cause) => !gaps.some(({ causes }) => causes.includes(cause)));
  const united = isOfUnion ? queries : joint;
  if (united.length === 0) return gaps;
  const union = { queries: united, causes: together, rolledUp: rollUpUnion(united, kindOf) };
  return [union, ...gaps.filter(({ queries: [query] }) => !union.rolledUp || !united.includes(query!))];
}

/** Why a query that takes no further blocks may lack answers. */
export const causesOf = ({ causes }: Gap): readonly Incompleteness[] =>
  causes.length > 0 ? causes : [incomplete('QUERY_BY_CASES')];
