// DL-safe rules, by trying every way to give their variables asserted individuals and named values.
import { role } from '../../src/logic/concepts.ts';
import type { Operator, QueryTerm } from '../../src/logic/queries.ts';
import type { Rule, RuleAtom } from '../../src/logic/rules.ts';
import type { Literal } from '../../src/logic/terms.ts';
import { type Element, type Model, neighbours, someOf } from './model.ts';
import { outOfScope, termsIn } from './rules.ts';
import { compare, isIn, number, numberOf } from './values.ts';

type Binding = ReadonlyMap<string, Element>;

const OPERATORS: Record<string, Operator> = {
  equal: '=',
  notEqual: '!=',
  lessThan: '<',
  lessThanOrEqual: '<=',
  greaterThan: '>',
  greaterThanOrEqual: '>=',
};
const FUNCTIONS: Record<string, (a: number, b: number) => number> = { add: (a, b) => a + b, subtract: (a, b) => a - b };

/** A built-in comes after the atoms that give it its inputs. */
export function applySwrl(model: Model, { body, head }: Rule): void {
  const elementOf = (term: QueryTerm, binding: Binding) =>
    term.kind === 'variable' ? binding.get(term.name) : model.intern(term);
  const valueOf = (element: Element | undefined) => (element?.values ? (element.names[0] as Literal) : undefined);

  function* matches([atom, ...rest]: readonly RuleAtom[], binding: Binding): Generator<Binding> {
    if (!atom) return yield binding;
    const terms = termsIn(atom);
    const [x, y, z] = terms.map((term) => elementOf(term, binding));
    const given = (term: QueryTerm, element: Element) => new Map(binding).set((term as { name: string }).name, element);
    const name = atom.kind === 'builtIn' ? atom.iri.split('#')[1]! : '';
    if (FUNCTIONS[name]) {
      const [a, b] = [y, z].map((element) => numberOf(valueOf(element)));
      const result = a !== undefined && b !== undefined && model.intern(number(FUNCTIONS[name](a, b)));
      if (result && (x ?? result) === result) yield* matches(rest, x ? binding : given(terms[0]!, result));
      return;
    }
    const open = terms.find((term) => !elementOf(term, binding));
    if (open) {
      for (const element of [...model.elements].filter(
        ({ isStated, values, names }) => isStated && (!values || names[0]),
      ))
        yield* matches([atom, ...rest], given(open, element));
    } else if (holds(atom, name, x!, y!)) yield* matches(rest, binding);
  }

  function holds(atom: RuleAtom, name: string, x: Element, y: Element): boolean {
    if (atom.kind === 'classAtom') return model.holds(atom.concept, x);
    if (atom.kind === 'propertyAtom') return neighbours(x, role(atom.property)).has(y);
    if (atom.kind === 'rangeAtom') return !!valueOf(x) && isIn(atom.range, valueOf(x)!);
    if (atom.kind === 'same') return x === y;
    if (atom.kind === 'different')
      return (
        x !== y &&
        ((model.uniqueNames && !!x.names[0] && !!y.names[0]) || someOf(x.others, (other) => model.current(other) === y))
      );
    if (!OPERATORS[name]) throw outOfScope(atom);
    return compare(OPERATORS[name], valueOf(x)!, valueOf(y)!);
  }

  for (const binding of matches(body, new Map()).toArray()) {
    model.clash ||= head.length === 0;
    for (const atom of head) {
      const [x, y] = termsIn(atom).map((term) => model.current(elementOf(term, binding)!));
      if (atom.kind === 'classAtom') model.require(x!, atom.concept);
      else if (atom.kind === 'propertyAtom') model.link(x!, role(atom.property), y!);
      else if (atom.kind === 'same') model.merge(x!, y!);
      else throw outOfScope(atom);
    }
  }
}
