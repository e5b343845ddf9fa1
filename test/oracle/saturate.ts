import { type Concept, inverseOf, role, type Role, some } from '../../src/logic/concepts.ts';
import type { Iri } from '../../src/logic/terms.ts';
import { match } from './match.ts';
import { type Element, liesIn, Model, neighbours, someOf } from './model.ts';
import { BUILT_IN_RULES, checkRule, type Rule } from './rules.ts';
import { applySwrl } from './swrl.ts';
import { isIn, numberOf, SAMPLES } from './values.ts';

export interface Saturation {
  readonly model: Model;
  /** Whether some existential was left without a witness, because of the depth. */
  readonly cutShort: boolean;
}

type Counted = Extract<Concept, { bound: string }>;

const roleOf = (concept: Counted): Role => ('role' in concept ? concept.role : role(concept.property));

const endsOf = (start: Element, chain: readonly Role[]): Element[] =>
  chain.reduce((ends, r) => [...new Set(ends.flatMap((end) => [...neighbours(end, r)]))], [start]);

/** The restricted chase: everything that needs no new null, then one round of nulls, and so on. */
export function saturate(given: readonly Rule[], attributes: ReadonlySet<Iri>, depth: number): Saturation {
  given.forEach(checkRule);
  const model = new Model();
  const rules = [...BUILT_IN_RULES, ...given.filter((rule) => rule.kind !== 'member')];
  const individuals = (): Element[] => [...model.elements].filter(({ values }) => !values);

  function applyRule(rule: Rule, x: Element): void {
    if (rule.kind === 'inclusion') {
      if (model.holds(rule.sub, x)) model.require(x, rule.sup);
    } else if (rule.kind === 'chain') {
      for (const y of endsOf(x, rule.chain)) model.link(x, rule.sup, y);
    } else if (rule.kind === 'disjoint') {
      if (someOf(neighbours(x, rule.first), (y) => neighbours(x, rule.second).has(y))) model.clash = true;
    } else if (rule.kind === 'functional') {
      const [y, ...others] = neighbours(x, rule.role);
      if (y) for (const other of others) model.merge(y, other);
    } else if (rule.kind === 'key' && model.holds(rule.concept, x)) {
      const [first = individuals(), ...rest] = rule.paths.map((path) =>
        endsOf(x, [...path, ...path.toReversed().map(inverseOf)]),
      );
      const twins = first.filter((y) => model.holds(rule.concept, y) && rest.every((ends) => ends.includes(y)));
      // OWL's keys, whose paths have one step, say nothing of individuals that are only implied.
      const isOwl = rule.paths.every(({ length }) => length === 1);
      for (const twin of twins) if (!isOwl || (x.isAsserted && twin.isAsserted)) model.merge(x, twin);
    }
  }

  function applyRequirement(concept: Concept, x: Element): void {
    if (concept.kind === 'not') {
      if (model.holds(concept.operand, x)) model.clash = true;
    } else if (concept.kind === 'only') {
      for (const y of neighbours(x, concept.role)) model.require(y, concept.filler);
    } else if (concept.kind === 'dataOnly') {
      for (const y of neighbours(x, role(concept.property))) model.restrict(y, (one) => isIn(concept.range, one));
    } else if ('bound' in concept && concept.bound === 'max') {
      const [y, ...others] = [...neighbours(x, roleOf(concept))].filter((next) => isCounted(concept, next));
      for (const other of others) model.merge(y!, other);
    } else if (concept.kind === 'self') {
      model.link(x, concept.role, x);
    } else if (concept.kind === 'hasValue') {
      model.link(x, concept.role, model.intern(concept.value, attributes.has(concept.role.iri)));
    }
  }

  function isCounted(concept: Counted, y: Element): boolean {
    if (concept.kind === 'dataCardinality') return liesIn(y, concept.range);
    return !!y.values || model.holds(concept.filler, y);
  }

  function applyAllWithoutNulls(): void {
    for (let before = -1; before !== model.changes && !model.clash;) {
      before = model.changes;
      for (const rule of rules) if (rule.kind === 'rule') applySwrl(model, rule);
      for (const x of individuals()) {
        for (const rule of rules) if (!x.mergedInto) applyRule(rule, x);
        for (const concept of x.required) if (!x.mergedInto) applyRequirement(concept, x);
      }
    }
  }

  function addWitness(concept: Concept, x: Element): void {
    if ('bound' in concept) {
      const before = [...model.elements].length;
      const one: Concept =
        concept.kind === 'cardinality' ? some(concept.role, concept.filler) : { ...concept, kind: 'dataSome' };
      for (let made = 0; made < concept.count; made++) addWitness(one, x);
      model.separate([...model.elements].slice(before));
      x.counted.add(concept);
    } else if (concept.kind === 'dataSome') {
      const value = model.create(x.depth + 1, SAMPLES);
      model.link(x, role(concept.property), value);
      model.restrict(value, (one) => isIn(concept.range, one));
      // The samples have a half between any two integers, so a lone integer is all that the range has.
      const [only, other] = value.values!;
      if (!other && Number.isInteger(numberOf(only))) model.merge(value, model.intern(only!));
    } else if (concept.kind === 'some') {
      const y = model.create(x.depth + 1, attributes.has(concept.role.iri) ? SAMPLES : undefined);
      model.link(x, concept.role, y);
      model.require(y, concept.filler);
    }
  }

  // No domain is empty.
  model.create(0);
  model.uniqueNames = !given.some(({ kind }) => kind === 'noUniqueNames');
  for (const kind of ['same', 'supposedSame', 'different'])
    for (const rule of given) {
      if (rule.kind !== kind || !('individuals' in rule)) continue;
      const elements = rule.individuals.map((individual) => model.intern(individual));
      if (kind === 'different') model.separate(elements);
      else for (const element of elements) model.merge(elements[0]!, element, kind === 'same');
    }
  for (const rule of given) if (rule.kind === 'member') model.require(model.intern(rule.individual), rule.concept);

  for (;;) {
    applyAllWithoutNulls();
    model.clash ||= rules.some((rule) => rule.kind === 'denial' && match(model, { head: [], ...rule.body }).length > 0);
    if (model.clash) return { model, cutShort: false };
    const before = model.changes;
    let cutShort = false;
    for (const x of individuals()) {
      for (const concept of x.required) {
        const isOpen =
          'bound' in concept
            ? concept.bound === 'min' && !x.counted.has(concept)
            : (concept.kind === 'some' || concept.kind === 'dataSome') && !model.holds(concept, x);
        if (!isOpen) continue;
        if (x.depth < depth) addWitness(concept, x);
        else cutShort = true;
      }
    }
    if (model.changes === before) return { model, cutShort };
  }
}
