// The pieces that the plans of both kinds of graph are made of.
import type { PredicateId } from '../../logic/facts.ts';
import { type Atom, type QueryTerm, termsOf, variable, type Variable } from '../../logic/queries.ts';
import { namesOf } from '../../logic/sparql.ts';
import { type Iri, named, type Term, termKey, writtenKey } from '../../logic/terms.ts';
import { type Block, FALSE, type Formula, scan, variablesOf as slotsOf } from '../../rewriting/algebra.ts';
import { isVariable, type Slot, slotOf } from '../../rewriting/flatten.ts';
import type { Predicate } from '../../rewriting/predicate-index.ts';
import type { Theory } from '../../theory/theory.ts';
import { join, type Plan, type Scan, type Types, values, variablesOfAll } from '../plan/plan.ts';

/** Those of the atoms, each once. With `wanted`, only those. */
export const variablesAmong = (atoms: readonly Atom[], wanted?: ReadonlySet<string>): string[] =>
  [...new Set(namesOf(atoms.flatMap(termsOf)))].filter((name) => wanted?.has(name) ?? true);

export const scanOf = (lists: Scan['lists'], variables: readonly string[], types: readonly Types[]): Scan => ({
  kind: 'scan',
  lists,
  variables,
  types,
});

/** The head has the variables among the ends. */
export function blocksScanning(predicates: readonly PredicateId[], subject: QueryTerm, object?: QueryTerm): Block[] {
  const ends = (object ? [subject, object] : [subject]).map(slotOf);
  const body = scan(predicates, ends[0]!, ends[1]);
  return body === FALSE ? [] : [{ head: [...new Set(ends.filter(isVariable))], body, individuals: [] }];
}

export function linksAmong(predicates: readonly Predicate[], from: Variable, to: Variable): Plan {
  const ids = predicates.flatMap(({ id, holds }) => (holds === 'individuals' ? id : []));
  return scanOf([blocksScanning(ids, from, to)], [from.name, to.name], [[], []]);
}

/** Whether the parts match in one way at most for each answer. A property's values lie in disjoint regions. */
export function isUnique(theory: Theory, head: readonly Slot[], parts: readonly Formula[]): boolean {
  return parts.every((part) => {
    if (part.kind !== 'scan' || part.universal) return part.kind === 'compare';
    const [ids, first] = [[...part.predicates], theory.predicate([...part.predicates][0]!)];
    const isStoredApart = (id: PredicateId): boolean => {
      const { name, derived } = theory.predicate(id);
      return !theory.mapped.has(Math.abs(id)) && (ids.length === 1 || (name === first.name && !derived && id > 0));
    };
    const hasAllEnds = part.object !== undefined || (ids.length === 1 && first.holds === 'class');
    return hasAllEnds && ids.every(isStoredApart) && slotsOf(part).isSubsetOf(new Set(head));
  });
}

/** The rows that agree with the constants among the terms, and with a variable that stands twice. */
export function listing(
  terms: readonly QueryTerm[],
  rows: readonly (readonly (Term | number)[])[],
  byTerm = false,
): Plan {
  const identity = (cell: Term | number): string | number =>
    typeof cell === 'number' ? cell : byTerm ? writtenKey(cell) : termKey(cell);
  const firsts = terms.map((term) => terms.findIndex((other) => slotOf(other) === slotOf(term)));
  const places = terms.flatMap((term, at) => (term.kind === 'variable' && firsts[at] === at ? at : []));
  const agrees = (row: readonly (Term | number)[]): boolean =>
    terms.every(
      (term, at) =>
        places.includes(at) || identity(row[at]!) === identity(term.kind === 'variable' ? row[firsts[at]!]! : term),
    );
  return values(
    namesOf(places.map((at) => terms[at]!)),
    rows.filter(agrees).map((row) => places.map((at) => row[at])),
  );
}

/** Puts names in place of the number in `source`. They are read last, so that the input's rows pass straight through. */
export function labelled(
  input: Plan,
  source: string,
  labels: readonly (readonly [number, readonly Iri[]])[],
  terms: readonly QueryTerm[],
): Plan {
  const rows = labels.map(([number, iris]) => [number, ...iris.map(named)]);
  const parts: Plan[] = [
    { ...input, size: 'listed' },
    { ...listing([variable(source), ...terms], rows), size: 'open' },
  ];
  const kept = variablesOfAll(parts).difference(new Set([source]));
  return { ...join(parts, kept), size: 'open' };
}
