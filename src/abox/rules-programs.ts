// Rules with numbers for their terms, and the order in which their bodies are matched.
import type { BuiltIn } from '../logic/built-ins/built-in.ts';
import { BUILT_INS, type Mode } from '../logic/built-ins/built-ins.ts';
import { memo, reachable } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import type { QueryTerm } from '../logic/queries.ts';
import { argumentsOf, COMPARISONS, type Rule, type RuleAtom } from '../logic/rules.ts';
import type { Iri } from '../logic/terms.ts';
import type { ValueSet } from '../logic/values/sets/value-set.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import { namesListedBy } from '../reasoner/fragment/identities.ts';
import { bindingsOf } from '../reasoner/fragment/rules.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import { TOP } from '../reasoner/saturation/normal-form.ts';
import type { RoleHierarchy, RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { isVariable, product, slotOf } from '../rewriting/flatten.ts';

/** The position of a term in a row. */
export type Place = number;

export type Condition = { readonly places: readonly Place[] } & (
  | { readonly kind: 'class'; readonly concept: ConceptId }
  | { readonly kind: 'edge'; readonly role: RoleId }
  | { readonly kind: 'range'; readonly values: ValueSet }
  | { readonly kind: 'same' | 'different' }
  | {
      readonly kind: 'builtIn';
      readonly iri: Iri;
      readonly builtIn: BuiltIn;
      readonly mode: Mode;
      readonly gives: readonly Place[];
    }
);

export const testsDifference = (condition: Condition): boolean =>
  condition.kind === 'different' || (condition.kind === 'builtIn' && condition.iri === COMPARISONS['!=']);

export class Program {
  readonly conditions: readonly Condition[];
  /** A class on one place, or a property on two. Without a name, the two are the same. */
  readonly head: { readonly name: Iri | undefined; readonly places: readonly Place[] };
  /** By place, the key of a constant. */
  readonly constants: readonly (string | undefined)[];
  readonly #plans = new Map<string, readonly Condition[]>();

  constructor(conditions: readonly Condition[], head: Program['head'], constants: Program['constants']) {
    this.conditions = conditions;
    this.head = head;
    this.constants = constants;
  }

  /** For rows that have the constants and the `given` places, and that meet the `known` condition. */
  plan(given: readonly Place[], known?: Condition): readonly Condition[] {
    return memo(this.#plans, `${given.join()} ${known && this.conditions.indexOf(known)}`, () => {
      const bound = new Set([...given, ...this.constants.flatMap((key, place) => (key === undefined ? [] : place))]);
      const left = new Set(this.conditions.filter((condition) => condition !== known));
      const order: Condition[] = [];
      while (left.size > 0) {
        const next = [...left].reduce((best, other) =>
          this.#cost(other, bound) < this.#cost(best, bound) ? other : best,
        );
        left.delete(next);
        order.push(next);
        for (const place of next.places) bound.add(place);
      }
      return order;
    });
  }

  /** An individual has few objects, but may be the object of very many; so may a constant. */
  #cost(condition: Condition, bound: ReadonlySet<Place>): number {
    const [from, to] = condition.places.map((place) => bound.has(place));
    const isFrom = (at: number): boolean => bound.has(condition.places[at]!) && !this.constants[condition.places[at]!];
    switch (condition.kind) {
      case 'class':
        return from ? 2 : 8;
      case 'edge':
        return from && to ? 3 : isFrom(0) ? 4 : isFrom(1) ? 5 : from || to ? 6 : 7;
      case 'same':
        return from || to ? 0 : Infinity;
      case 'builtIn':
        return condition.places.every((place) => bound.has(place) || condition.gives.includes(place)) ? 1 : Infinity;
      default:
        return condition.places.every((place) => bound.has(place)) ? 1 : Infinity;
    }
  }
}

function compile(rule: Rule, saturation: Saturation): Program[] {
  const { form } = saturation;
  const { loops } = saturation.context([]);
  const slots = [...new Set([...rule.body, ...rule.head].flatMap(argumentsOf).map(slotOf))];
  const placeOf = (term: QueryTerm): Place => slots.indexOf(slotOf(term));
  const nameOf = (atom: RuleAtom): Iri | undefined =>
    atom.kind === 'propertyAtom'
      ? atom.property
      : atom.kind === 'classAtom' && atom.concept.kind === 'class'
        ? atom.concept.iri
        : undefined;
  const bindings = bindingsOf(rule);
  const waysOf = (atom: RuleAtom): Condition[][] => {
    const places = argumentsOf(atom).map(placeOf);
    switch (atom.kind) {
      case 'classAtom':
        return [[{ kind: 'class', concept: form.named(nameOf(atom)!), places }]];
      case 'propertyAtom': {
        const edge: Condition = { kind: 'edge', role: form.roles.id(role(atom.property)), places };
        // The loops of a reflexive property are not stored.
        const loop: Condition[] = [
          { kind: 'class', concept: TOP, places: places.slice(0, 1) },
          { kind: 'same', places },
        ];
        return loops.includes(edge.role) ? [[edge], loop] : [[edge]];
      }
      case 'rangeAtom':
        return [[{ kind: 'range', values: valuesOf(atom.range), places }]];
      case 'builtIn': {
        const { mode, gives } = bindings.get(atom)!;
        const given = [...gives].map((name) => placeOf({ kind: 'variable', name }));
        return [[{ kind: 'builtIn', iri: atom.iri, builtIn: BUILT_INS.get(atom.iri)!, mode, gives: given, places }]];
      }
      default:
        return [[{ kind: atom.kind, places }]];
    }
  };
  const head = { name: nameOf(rule.head[0]!), places: argumentsOf(rule.head[0]!).map(placeOf) };
  const constants = slots.map((slot) => (isVariable(slot) ? undefined : slot));
  return product(rule.body.map(waysOf)).map((conditions) => new Program(conditions, head, constants));
}

const compiled = new WeakMap<Saturation, readonly Program[]>();

export const programsOf = (saturation: Saturation): readonly Program[] =>
  memo(compiled, saturation, () => saturation.form.rules.flatMap((rule) => compile(rule, saturation)));

const toldApart = new WeakMap<Saturation, ReadonlySet<string>>();

/** The names in DifferentIndividuals axioms, if a variable may stand for an individual of which no fact says anything. */
export const namesForRules = (saturation: Saturation): ReadonlySet<string> =>
  memo(toldApart, saturation, () => {
    const isOfAll = (one: Condition): boolean =>
      one.kind === 'class' && saturation.context([]).subsumers.has(one.concept);
    const { differences } = saturation.form.identities;
    const bindsAll =
      differences.length > 0 && programsOf(saturation).some(({ conditions }) => conditions.some(isOfAll));
    return new Set(bindsAll ? differences.flatMap(namesListedBy) : []);
  });

/** The roles whose objects the object of the head is, or is computed from. */
function sourcesOf({ conditions, head }: Program): RoleId[] {
  const inputsOf = (place: Place): Place[] =>
    conditions.flatMap((one) => (one.kind === 'builtIn' && one.gives.includes(place) ? one.places : []));
  const places = reachable(head.places.slice(1), inputsOf);
  return conditions.flatMap((one) => (one.kind === 'edge' && places.has(one.places[1]!) ? one.role : []));
}

/** The programs that compute a value which may come back to them as an input. */
export function growingAmong(programs: readonly Program[], roles: RoleHierarchy): Set<Program> {
  const feeds = ({ head: { name, places } }: Program, other: Program): boolean =>
    !!name && places.length === 2 && sourcesOf(other).some((source) => roles.implies(roles.id(role(name)), source));
  const next = (program: Program): Program[] => programs.filter((other) => feeds(program, other));
  const computes = ({ conditions, head }: Program): boolean =>
    conditions.some((one) => one.kind === 'builtIn' && one.gives.includes(head.places[1]!));
  return new Set(programs.filter((program) => computes(program) && reachable(next(program), next).has(program)));
}
