import { distinctBy, memo } from '../logic/collections.ts';
import { type Concept, role } from '../logic/concepts.ts';
import type { Incompleteness } from '../logic/incompleteness.ts';
import type { Iri } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import { valuesOf } from './fragment/data-ranges.ts';
import { type HornAxiom, walk } from './fragment/support.ts';
import type { RoleHierarchy, RoleId } from './saturation/roles.ts';

const tolerated = (code: Incompleteness['code']): Incompleteness => ({ code, scope: 'connected', isTolerated: true });

const DISJOINT_VALUES = tolerated('DISJOINT_VALUES');
const FEW_VALUES = tolerated('FEW_VALUES');
const DATATYPE_CASES = tolerated('DATATYPE_CASES');

/** Of the ranges that one unnamed value may turn out to have. */
const MAX_COMBINATIONS = 200;

/** A range that something says of the values of a property. */
export interface PropertyRange {
  readonly property: Iri;
  readonly values: ValueSet;
}

interface Mention extends PropertyRange {
  readonly axiom: HornAxiom;
  /** How many are required, if that is more than one. */
  readonly count?: number;
}

/** The ranges that an unnamed value may end up with, and the properties that it may be a value of. */
interface Unnamed {
  /** Undefined if they are too many to list. */
  readonly ranges: readonly ValueSet[] | undefined;
  readonly roles: ReadonlySet<RoleId>;
}

/**
 * Finds where values need reasoning by cases. Saturation puts a value that an existential requires into just the tested
 * ranges that include all it may be. That misses nothing as long as it can be chosen outside the other tested ranges.
 */
export class ValueCases {
  readonly #roles: RoleHierarchy;
  readonly #required: Mention[] = [];
  readonly #tested: Mention[] = [];
  /** By `only`. A range axiom always holds, and the others for some individuals. */
  readonly #allowed: Mention[] = [];
  readonly #given: Mention[] = [];
  /** The properties with a maximum. */
  readonly #limited = new Set<RoleId>();
  readonly #unnamed = new Map<string, Unnamed>();

  constructor(axioms: readonly HornAxiom[], roles: RoleHierarchy, kindOf: KindOf) {
    this.#roles = roles;
    for (const axiom of axioms) {
      if (axiom.kind === 'dataRange') this.#allowed.push({ ...axiom, values: valuesOf(axiom.range), axiom });
      walk(axiom, (concept, positive) => this.#note(axiom, concept, positive, kindOf));
    }
  }

  #note(axiom: HornAxiom, concept: Concept, positive: boolean, kindOf: KindOf): void {
    if (concept.kind === 'dataSome' || concept.kind === 'dataOnly') {
      const list = concept.kind === 'dataOnly' ? this.#allowed : positive ? this.#required : this.#tested;
      list.push({ property: concept.property, values: valuesOf(concept.range), axiom });
    } else if ('bound' in concept) {
      const property = 'role' in concept ? concept.role.iri : concept.property;
      const values = 'range' in concept ? valuesOf(concept.range) : ValueSet.ALL;
      if (concept.bound === 'max') this.#limited.add(this.#id(property));
      else if (kindOf(property) === 'dataProperty')
        this.#required.push({ property, values, axiom, count: concept.count });
    } else if (concept.kind === 'hasValue' && concept.value.kind === 'literal') {
      const values = ValueSet.of([concept.value]);
      (positive ? this.#given : this.#tested).push({ property: concept.role.iri, values, axiom });
    } else if (concept.kind === 'some' && positive && kindOf(concept.role.iri) === 'dataProperty')
      this.#required.push({ property: concept.role.iri, values: ValueSet.ALL, axiom });
  }

  /** The axioms of which not all consequences may be found. A value that only ranges fix is no fact, if `needsFacts`. */
  doubts(needsFacts: boolean): Map<HornAxiom, Incompleteness> {
    const doubts = new Map<HornAxiom, Incompleteness>();
    const hasRival = ({ property }: Mention): boolean => this.#roles.sides(this.#id(property)).length > 0;
    for (const { axiom } of this.#given.filter(hasRival)) doubts.set(axiom, DISJOINT_VALUES);
    for (const mention of this.#required) {
      const isForced = needsFacts && this.#about(mention).ranges?.some(({ leastSize }) => leastSize === 1);
      const room = this.room(mention);
      if (room === 0) doubts.set(mention.axiom, DATATYPE_CASES);
      else if (isForced || room <= (mention.count ?? 0) || (room < Infinity && hasRival(mention)))
        doubts.set(mention.axiom, FEW_VALUES);
    }
    return doubts;
  }

  /** The least `room` of the values that axioms require for the property. */
  roomFor(property: Iri, tests: readonly PropertyRange[] = []): number {
    const own = this.#required.filter((mention) => this.#about(mention).roles.has(this.#id(property)));
    return own.reduce((least, mention) => Math.min(least, this.room(mention, tests)), Infinity);
  }

  /** Among how many values an unnamed one can surely be chosen, without passing a test that it is not known to pass. */
  room(value: PropertyRange, tests: readonly PropertyRange[] = []): number {
    const { ranges, roles } = this.#about(value);
    const met = [...this.#tested, ...tests].filter(({ property }) => roles.has(this.#id(property)));
    const roomIn = (range: ValueSet): number =>
      met.reduce((left, { values }) => (range.isSubsetOf(values) ? left : left.difference(values)), range).leastSize;
    return ranges ? Math.min(...ranges.map(roomIn)) : 0;
  }

  #id(property: Iri): RoleId {
    return this.#roles.id(role(property));
  }

  #about({ property, values }: PropertyRange): Unnamed {
    return memo(this.#unnamed, `${property} ${values.key}`, () => {
      const own = this.#roles.supers(this.#id(property));
      // Under a functional property, all the required values are one.
      const functional = [...own].filter((sup) => this.#roles.isFunctional(sup) || this.#limited.has(sup));
      const twins = this.#required.filter((other) =>
        functional.some((sup) => this.#roles.implies(this.#id(other.property), sup)),
      );
      const roles = new Set([...own, ...twins.flatMap((twin) => [...this.#roles.supers(this.#id(twin.property))])]);
      const limits = this.#allowed.filter((limit) => roles.has(this.#id(limit.property)));
      const certain = limits.filter((limit) => limit.axiom.kind === 'dataRange' && own.has(this.#id(limit.property)));
      let ranges = [certain.reduce((range, limit) => range.intersection(limit.values), values)];
      for (const limit of distinctBy([...limits, ...twins], (one) => one.values.key)) {
        const all = ranges.flatMap((range) =>
          range.isSubsetOf(limit.values) ? [range] : [range, range.intersection(limit.values)],
        );
        ranges = distinctBy(all, ({ key }) => key).filter(({ isEmpty }) => !isEmpty);
        if (ranges.length > MAX_COMBINATIONS) return { ranges: undefined, roles };
      }
      return { ranges: ranges.filter(({ isEmpty }) => !isEmpty), roles };
    });
  }
}
