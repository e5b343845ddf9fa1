import { role } from '../../src/logic/concepts.ts';
import type { Atom, ConjunctiveQuery, QueryTerm } from '../../src/logic/queries.ts';
import type { Term } from '../../src/logic/terms.ts';
import { type Element, type Model, neighbours, someOf } from './model.ts';
import { isPositive, outOfScope } from './rules.ts';
import { compare } from './values.ts';

type Binding = ReadonlyMap<string, Element>;

export const argumentsOf = (atom: Atom): QueryTerm[] =>
  atom.kind === 'classAtom' ? [atom.term] : [atom.subject, atom.object];

const variablesIn = (terms: readonly QueryTerm[]): string[] =>
  terms.flatMap((term) => (term.kind === 'variable' ? term.name : []));

const unboundIn = (atom: Atom, binding: Binding): string[] =>
  variablesIn(argumentsOf(atom)).filter((name) => !binding.has(name));

/** Groups that share no unbound variable. Matching each alone avoids trying their product. */
function independentGroups(atoms: readonly Atom[], binding: Binding): Atom[][] {
  let groups: Atom[][] = [];
  for (const atom of atoms) {
    const names = unboundIn(atom, binding);
    const touches = (group: Atom[]): boolean =>
      group.some((other) => unboundIn(other, binding).some((name) => names.includes(name)));
    groups = [...groups.filter((group) => !touches(group)), [atom, ...groups.filter(touches).flat()]];
  }
  return groups;
}

/** The heads of all homomorphisms that send the head's and the compared variables to names or values. */
export function match(
  model: Model,
  { head, atoms, comparisons }: ConjunctiveQuery,
  differ = (_a: Term, _b: Term): boolean => model.uniqueNames,
): Term[][] {
  for (const atom of atoms) if (atom.kind === 'classAtom' && !isPositive(atom.concept)) throw outOfScope(atom);

  const elementOf = (term: QueryTerm, binding: Binding): Element | undefined =>
    term.kind === 'variable' ? binding.get(term.name) : model.find(term);

  function isTrue(atom: Atom, binding: Binding): boolean {
    const [x, y] = argumentsOf(atom).map((term) => elementOf(term, binding));
    if (!x) return false;
    return atom.kind === 'classAtom' ? model.holds(atom.concept, x) : !!y && neighbours(x, role(atom.property)).has(y);
  }

  /** A superset of what the variable can be. */
  function candidates(name: string, binding: Binding): ReadonlySet<Element> {
    for (const atom of atoms) {
      if (atom.kind === 'classAtom' || !unboundIn(atom, binding).includes(name)) continue;
      const [subject, object] = [elementOf(atom.subject, binding), elementOf(atom.object, binding)];
      if (subject) return neighbours(subject, role(atom.property));
      if (object) return neighbours(object, role(atom.property, true));
    }
    return model.elements;
  }

  function canMatch(open: readonly Atom[], binding: Binding): boolean {
    const isGround = (atom: Atom): boolean => unboundIn(atom, binding).length === 0;
    if (!open.filter(isGround).every((atom) => isTrue(atom, binding))) return false;
    return independentGroups(
      open.filter((atom) => !isGround(atom)),
      binding,
    ).every((group) => {
      const name = group
        .flatMap((atom) => unboundIn(atom, binding))
        .reduce((best, other) => (candidates(other, binding).size < candidates(best, binding).size ? other : best));
      return someOf(candidates(name, binding), (element) => canMatch(group, new Map(binding).set(name, element)));
    });
  }

  function nameOf(term: QueryTerm, binding: Binding): Term {
    const name = term.kind === 'variable' ? binding.get(term.name)?.names[0] : term;
    if (!name) throw outOfScope(term);
    return name;
  }

  function search([name, ...rest]: readonly string[], binding: Binding): Term[][] {
    if (name !== undefined) {
      return [...candidates(name, binding)].flatMap((element) =>
        element.names.length > 0 ? search(rest, new Map(binding).set(name, element)) : [],
      );
    }
    const passes = comparisons.every(({ operator, left, right }) => {
      const [a, b] = [nameOf(left, binding), nameOf(right, binding)];
      if (a.kind === 'literal' || b.kind === 'literal' || !operator.endsWith('=')) return compare(operator, a, b);
      const isOne = compare('=', a, b) || (!!model.find(a) && model.find(a) === model.find(b));
      return operator === '=' ? isOne : operator === '!=' && !isOne && differ(a, b);
    });
    if (!passes || !canMatch(atoms, binding)) return [];
    // A variable gives each name of its individual.
    let rows = [new Map<string, Term>()];
    for (const variable of new Set(variablesIn(head)))
      rows = rows.flatMap((row) => binding.get(variable)!.names.map((one) => new Map(row).set(variable, one)));
    return rows.map((row) => head.map((term) => (term.kind === 'variable' ? row.get(term.name)! : term)));
  }

  const compared = comparisons.flatMap(({ left, right }) => [left, right]);
  return search([...new Set(variablesIn([...head, ...compared]))], new Map());
}
