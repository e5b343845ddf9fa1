import { role } from '../../logic/concepts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, OWL_THING, OWL_TOP_DATA_PROPERTY, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import { type KindOf, namesUsedIn } from '../../logic/uses.ts';
import { valuesIn } from '../../logic/values/sets/ranges.ts';
import { DATA_RANGE, NOT_COUNTABLE, TOP_PROPERTY } from '../fragment/horn.ts';
import { splitRule } from '../fragment/rules.ts';
import { Chains } from '../saturation/chains.ts';
import { RoleHierarchy } from '../saturation/roles.ts';
import { roleInclusionsOf } from '../tableau/inclusions.ts';
import { budgetFor, Problem } from '../tableau/problem.ts';
import type { Setting } from '../tableau/terminology.ts';
import { Locality } from './locality.ts';
import { comparedBy, Reach } from './reach.ts';
import { Slice } from './slice.ts';

const OF_OWL = new Set<Axiom['kind']>([
  'subClassOf',
  'equivalentClasses',
  'disjointClasses',
  'disjointUnion',
  'subPropertyOf',
  'propertyChain',
  'equivalentProperties',
  'disjointProperties',
  'characteristic',
  'dataRange',
  'negativeFact',
  'key',
  'rule',
]);

/** The causes that the tableau cannot take either. */
const FINAL = new Set<Incompleteness['code']>(['IRREGULAR_CHAIN', 'ANNOTATION_PROPERTY', 'UNRECOGNIZED']);

const isOwl = (axiom: Axiom): boolean =>
  OF_OWL.has(axiom.kind) && (axiom.kind !== 'key' || axiom.paths.every(({ length }) => length === 1));

const isForeign = (axiom: Axiom): boolean => axiom.kind === 'denial' || (axiom.kind === 'key' && !isOwl(axiom));

/** The axioms as the complete reasoner sees them. It costs nothing while saturation takes them all, and no question needs it. */
export class Cases {
  /** The axioms that saturation does not take in full and the tableau does, each with what saturation lacks. */
  readonly beyond = new Map<Axiom, readonly Incompleteness[]>();
  readonly #leftOut: Incompleteness[] = [];
  readonly #axioms: readonly Axiom[];
  readonly #setting: Setting;
  readonly #refused = new Set<Axiom>();
  #rbox: { roles: RoleHierarchy; chains: Chains } | undefined;
  #locality: Locality | undefined;
  #ofFacts: { key: string; slice: Slice | undefined } | undefined;
  #affected: ReadonlySet<Iri> | undefined;
  #isConsistent: [boolean | undefined] | undefined;

  /** The `causes` say what saturation leaves out, and each names one of the `axioms`. */
  constructor(axioms: readonly Axiom[], causes: readonly Incompleteness[], setting: Setting) {
    this.#axioms = axioms;
    this.#setting = setting;
    for (const { axiom, code } of causes) if (FINAL.has(code)) this.#refused.add(axiom!);
    for (const [axiom, own] of Map.groupBy(causes, (cause) => cause.axiom!)) {
      const isCandidate = isOwl(axiom) && !this.#refused.has(axiom);
      const obstacle = isCandidate ? this.obstacleIn(axiom) : undefined;
      if (isCandidate && !obstacle) this.beyond.set(axiom, own);
      else {
        this.#refused.add(axiom);
        const named = own.filter(({ code }) => !obstacle || code === obstacle.code);
        this.#leftOut.push(...(named.length > 0 ? named : [{ ...obstacle!, axiom }]));
      }
    }
  }

  /** What neither takes in full, and the constraints that meet what is decided by cases. */
  get leftOut(): Incompleteness[] {
    const isMixed = this.beyond.size > 0 && this.#axioms.some(isForeign);
    const whole = isMixed && this.slice(this.#axioms.flatMap((axiom) => namesUsedIn(axiom)));
    return whole ? this.#leftOut.concat(this.foreignTo(whole)) : this.#leftOut;
  }

  /** The constraints that could add to what the tableau finds with the slice. */
  foreignTo(slice: Slice): Incompleteness[] {
    const meets = (axiom: Axiom): boolean =>
      namesUsedIn(axiom).some((name) => (axiom.kind === 'denial' ? slice.isOpen(name) : slice.reads(name)));
    return this.#axioms
      .filter((axiom) => isForeign(axiom) && meets(axiom))
      .map((axiom) => ({ code: 'NOT_BY_CASES', scope: 'connected', axiom, isTolerated: true }));
  }

  /** What puts an axiom, or a question in the form of one, outside OWL 2 DL. */
  obstacleIn(axiom: Axiom, kindOf = this.#setting.kindOf): Incompleteness | undefined {
    const split = axiom.kind === 'rule' && splitRule(axiom, kindOf, this.#setting.definitions);
    if (split && 'code' in split) return split;
    const { premises, conclusions, limited, ranges } = new Reach(axiom, kindOf);
    if (premises.has(OWL_TOP_DATA_PROPERTY) || conclusions.has(OWL_TOP_DATA_PROPERTY)) return TOP_PROPERTY;
    if (ranges.some((range) => !valuesIn(range, this.#setting.definitions))) return DATA_RANGE;
    const counted = axiom.kind === 'key' ? comparedBy(axiom) : limited;
    if (counted.length === 0) return undefined;
    const { roles, chains } = (this.#rbox ??= this.#readRbox());
    const tops = [false, true].map((inverse) => roles.id(role(OWL_TOP_OBJECT_PROPERTY, inverse)));
    const ids = counted.map((one) => roles.id(one));
    if (ids.some((id) => tops.some((top) => roles.implies(top, id)))) return TOP_PROPERTY;
    return ids.some((id) => chains.isComposite(id)) ? NOT_COUNTABLE : undefined;
  }

  #readRbox(): { roles: RoleHierarchy; chains: Chains } {
    const inclusions = this.#axioms.flatMap((axiom) => (this.#refused.has(axiom) ? [] : roleInclusionsOf(axiom)));
    const roles = new RoleHierarchy(inclusions);
    return { roles, chains: new Chains(roles, inclusions) };
  }

  get #modules(): Locality {
    const isTaken = (axiom: Axiom): boolean =>
      isOwl(axiom) && !this.#refused.has(axiom) && (axiom.kind !== 'key' || !this.obstacleIn(axiom));
    return (this.#locality ??= new Locality(this.#axioms.filter(isTaken), this.#setting.kindOf));
  }

  /**
   * What the tableau needs for individuals that these names describe. Undefined if saturation is complete for them.
   * `supposed` are further axioms, and `doubted` says which others saturation is not to be trusted with.
   */
  slice(
    names: Iterable<Iri>,
    { supposed = [], doubted, areGround = true, kindOf = this.#setting.kindOf }: SliceOptions = {},
  ): Slice | undefined {
    if (this.beyond.size + supposed.length + (doubted?.size ?? 0) === 0) return undefined;
    const own = supposed.map((axiom) => new Reach(axiom, kindOf));
    for (const reach of own) reach.isGlobal &&= !areGround;
    const module = this.#modules.module([...names, ...own.flatMap(({ conclusions }) => [...conclusions])]);
    const seeds = [...module.filter(({ axiom }) => this.beyond.has(axiom) || doubted?.has(axiom)), ...own];
    return seeds.length > 0 ? new Slice([...module, ...own], seeds, { ...this.#setting, kindOf }) : undefined;
  }

  /** For the facts of these names, with the same options each time. It is kept for the next write. */
  sliceOfFacts(names: readonly Iri[], options: SliceOptions): Slice | undefined {
    if (this.beyond.size === 0 && !options.doubted?.size) return undefined;
    const sorted = [...new Set(names)].sort();
    const key = sorted.join(' ');
    if (this.#ofFacts?.key !== key) this.#ofFacts = { key, slice: this.slice(sorted, options) };
    return this.#ofFacts.slice;
  }

  /** With all the axioms of the names' module, whether saturation takes them or not. */
  whole(names: Iterable<Iri>): Slice {
    const module = this.#modules.module(names);
    return new Slice(module, module, this.#setting);
  }

  /** Whether saturation may miss something about the instances of the class or property. */
  affects(name: Iri): boolean {
    if (this.beyond.size === 0) return false;
    this.#affected ??= this.#modules.leadingTo((axiom) => this.beyond.has(axiom));
    return this.#affected.has(OWL_THING) || this.#affected.has(name);
  }

  /** Whether the axioms have a model, given that saturation finds no contradiction. Undefined if that stays open. */
  get isConsistent(): boolean | undefined {
    if (this.#isConsistent) return this.#isConsistent[0];
    const slice = this.slice([]);
    const facts = { individuals: ['(anything)', ...(slice?.individuals ?? [])], assertions: [] };
    this.#isConsistent = [!slice || new Problem(slice.terminology, facts, budgetFor()).allows()];
    return this.#isConsistent[0];
  }
}

export interface SliceOptions {
  readonly supposed?: readonly Axiom[];
  /** The supposed axioms are about one individual, whose island is read with those of the others that they name. */
  readonly areGround?: boolean;
  readonly doubted?: ReadonlySet<Axiom>;
  /** A question may show that a property holds values. */
  readonly kindOf?: KindOf;
}
