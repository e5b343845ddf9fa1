import { startsWith } from '../logic/collections.ts';
import { type Concept, conjunctsOf, namedClass } from '../logic/concepts.ts';
import { conceptKey } from '../logic/identity.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Rule } from '../logic/rules.ts';
import { type Axiom, subClassOf } from '../logic/statements.ts';
import { type Iri, isValue, OWL, RDF, RDFS } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { Cases } from './cases/cases.ts';
import { definitionsIn } from './fragment/definitions.ts';
import { isBasic, isLite } from './fragment/dl-lite.ts';
import type { Definitions } from './fragment/horn.ts';
import { Modules } from './fragment/modules.ts';
import { SkippedAxioms } from './fragment/skipped.ts';
import {
  type HornAxiom,
  type IntegrityConstraint,
  isAboutRoles,
  isIntegrityConstraint,
  type Part,
  supportOf,
  type Surroundings,
} from './fragment/support.ts';
import { Identities, isIdentityAxiom } from './fragment/identities.ts';
import { Restrictions } from './restrictions.ts';
import type { Context } from './saturation/context.ts';
import { NormalForm } from './saturation/normal-form.ts';
import { Saturation } from './saturation/saturation.ts';

const NOT_IMPORTED = incomplete('NOT_IMPORTED', 'everything');

const BAD_DEFINITION = incomplete('DATATYPE_DEFINITION', 'everything');

const withoutSeparator = (iri: Iri): Iri => iri.replace(/[#/]$/, '');

/** Whether what is known of any instance of the context already matches a denial. That takes query answering. */
export type DenialTest = (ontology: Ontology, saturation: Saturation, context: Context) => boolean;

interface OntologyOptions {
  /** Whether names are unique. An excerpt gives the identities of the whole instead. */
  readonly naming?: Identities | boolean;
  /** If the axioms only add to its own, what it has worked out carries over. */
  readonly earlier?: Ontology | undefined;
  /** Why a match of this constraint or rule may be missed. */
  readonly denialIncompleteness?: (rule: IntegrityConstraint | Rule, ontology: Ontology) => readonly Incompleteness[];
}

/** What the axioms give each by itself. */
interface Split {
  readonly parts: readonly Part[];
  readonly leftOut: readonly (readonly [Pick<Part, 'origin'>, Incompleteness])[];
}

/** The C of an axiom "name ⊑ C", which stands for the facts of that class expression. */
export const expressionOf = (axiom: Axiom): Concept | undefined =>
  axiom.kind === 'subClassOf' &&
  axiom.sub.kind === 'class' &&
  axiom.sup.kind !== 'class' &&
  axiom.sub.iri === conceptKey(axiom.sup)
    ? axiom.sup
    : undefined;

const axiomsOf = (parts: readonly Part[]): HornAxiom[] => parts.map(({ axiom }) => axiom);

/** A set of axioms, split into what the reasoner uses and what it has to leave out. */
export class Ontology implements Surroundings {
  readonly axioms: readonly Axiom[];
  readonly kindOf: KindOf;
  readonly definitions: Definitions;
  /**
   * A fact `C(a)` with a class expression is stored under a name for C, its `conceptKey`. These are the axioms
   * "name ⊑ C", each with its C.
   */
  readonly expressions: ReadonlyMap<Axiom, Concept>;
  readonly parts: readonly Part[];
  readonly identities: Identities;
  /** Whether rewriting alone answers queries, so that nothing derived but equal names has to be stored. */
  readonly isLite: boolean;
  /** The axioms that shape the role hierarchy and the automata. */
  readonly rbox: readonly HornAxiom[];
  readonly constraints: readonly IntegrityConstraint[];
  readonly restrictions: Restrictions;
  readonly #isDenied: DenialTest;
  readonly #split: Split;
  /** The normal form of the first so many parts, until that of all is made from it. */
  #start: { readonly form: NormalForm; readonly parts: number } | undefined;
  /** With the class expressions' own. */
  readonly #origins: readonly Axiom[];
  readonly #denialIncompleteness: OntologyOptions['denialIncompleteness'];
  #cases: Cases | undefined;
  #skipped: SkippedAxioms | undefined;
  #saturation: Saturation | undefined;
  #modules: Modules | undefined;
  #universal: readonly Incompleteness[] | undefined;

  constructor(
    axioms: readonly Axiom[],
    expressions: readonly Concept[],
    kindOf: KindOf,
    isDenied: DenialTest,
    { naming = true, earlier, denialIncompleteness }: OntologyOptions = {},
  ) {
    this.#isDenied = isDenied;
    this.#denialIncompleteness = denialIncompleteness;
    this.axioms = axioms;
    this.kindOf = kindOf;
    const base = earlier && earlier.#leadsTo(axioms, expressions) ? earlier : undefined;
    this.definitions = base?.definitions ?? definitionsIn(axioms);
    this.expressions =
      base?.expressions ??
      new Map(expressions.map((concept) => [subClassOf(namedClass(conceptKey(concept)), concept), concept]));
    const all = expressions.length > 0 ? axioms.concat([...this.expressions.keys()]) : axioms;
    this.#split = this.#splitAll(base ? axioms.slice(base.axioms.length) : all, base && base.#split);

    const { parts } = this.#split;
    const { dropped } = (this.restrictions = new Restrictions(parts, kindOf));
    this.parts = dropped.size > 0 ? parts.filter((part) => !dropped.has(part)) : parts;
    const hasSameIdentities =
      !!base && base.identities.uniqueNames === naming && !axioms.slice(base.axioms.length).some(isIdentityAxiom);
    this.identities = hasSameIdentities ? base.identities : new Identities(axioms, naming);
    this.isLite = this.parts.every((part) => this.isLitePart(part));
    this.rbox = axiomsOf(this.parts.filter(({ axiom }) => isAboutRoles(axiom)));
    this.constraints = axiomsOf(this.parts.filter(({ axiom }) => isIntegrityConstraint(axiom))).filter(
      isIntegrityConstraint,
    );
    this.#origins = all;
    const known = base && base.#saturation?.form;
    const form = hasSameIdentities || known?.nominals.size === 0 ? known : undefined;
    if (
      base &&
      form &&
      startsWith(this.parts, base.parts) &&
      this.rbox.length === base.rbox.length &&
      form.suits(kindOf)
    )
      this.#start = { form, parts: base.parts.length };
  }

  /** Keys merge by the classes that single facts give, so any other class of a key takes stored types. */
  isLitePart(part: Part): boolean {
    const { axiom } = part;
    if (axiom.kind === 'key' && !this.identities.uniqueNames) return conjunctsOf(axiom.concept).every(isBasic);
    return isLite(axiom) && !this.restrictions.merging.has(part);
  }

  /** Of the properties that are functional, have a maximum or are in a key. */
  get identifyingNames(): Iri[] {
    const { limits, keys, roles } = this.saturation.form;
    return [...limits.all.map(({ role }) => role), ...keys.flatMap(({ paths }) => paths.flat())].map(
      (id) => roles.role(id).iri,
    );
  }

  /** All that identities add to what the axioms say of classes: which of the individuals in them are one, and which two. */
  get nominalIdentities(): string {
    const { identities } = this;
    if (identities.uniqueNames && identities.sets.length + identities.differences.length === 0) return '';
    const names = [...this.saturation.form.nominals.keys()].filter((key) => !isValue(key)).sort();
    const stated = identities.about(names);
    return names.length === 0 || (identities.uniqueNames && stated.length === 0)
      ? ''
      : JSON.stringify([identities.uniqueNames, stated]);
  }

  /** Whether those are these axioms, followed by some that cannot change what these are split into. */
  #leadsTo(axioms: readonly Axiom[], expressions: readonly Concept[]): boolean {
    const isSelfContained = (axiom: Axiom): boolean =>
      axiom.kind === 'declaration'
        ? axiom.entity !== 'annotationProperty'
        : axiom.kind !== 'datatypeDefinition' && axiom.kind !== 'ontology';
    const keysOf = (concepts: Iterable<Concept>): string => JSON.stringify([...concepts].map(conceptKey));
    return (
      startsWith(axioms, this.axioms) &&
      axioms.slice(this.axioms.length).every(isSelfContained) &&
      keysOf(this.expressions.values()) === keysOf(expressions)
    );
  }

  #splitAll(origins: readonly Axiom[], start: Split | undefined): Split {
    const [parts, leftOut] = [start?.parts.slice() ?? [], start?.leftOut.slice() ?? []];
    const present = new Set([OWL, RDF, RDFS].map(withoutSeparator));
    for (const axiom of this.axioms)
      if (axiom.kind === 'ontology')
        for (const iri of [axiom.iri, axiom.version ?? axiom.iri]) present.add(withoutSeparator(iri));
    for (const origin of origins) {
      const support = supportOf(origin, this);
      for (const axiom of support.parts) parts.push({ axiom, origin });
      for (const cause of support.leftOut) leftOut.push([{ origin }, cause]);
      if (origin.kind === 'import' && !present.has(withoutSeparator(origin.iri)))
        leftOut.push([{ origin }, NOT_IMPORTED]);
      if (origin.kind === 'datatypeDefinition' && this.definitions.get(origin.iri) !== origin.range)
        leftOut.push([{ origin }, BAD_DEFINITION]);
    }
    return { parts, leftOut };
  }

  /** What saturation does not take in full goes to the complete reasoner. */
  get cases(): Cases {
    if (this.#cases) return this.#cases;
    const { dropped, weakened } = this.restrictions;
    const causes = [...this.#split.leftOut, ...dropped, ...weakened].map(([{ origin }, cause]) => ({
      ...cause,
      axiom: origin,
    }));
    const { kindOf, definitions, identities } = this;
    return (this.#cases = new Cases(this.#origins, causes, { kindOf, definitions, identities }));
  }

  /** What neither takes in full. */
  get skipped(): SkippedAxioms {
    if (this.#skipped) return this.#skipped;
    const causes = [...this.cases.leftOut];
    for (const { axiom, origin } of this.parts)
      if (isIntegrityConstraint(axiom) || axiom.kind === 'rule')
        for (const { code } of this.#denialIncompleteness?.(axiom, this) ?? [])
          causes.push({ code, scope: 'connected', axiom: origin, isTolerated: true });
    return (this.#skipped = new SkippedAxioms(causes, this.#origins));
  }

  /** Shared by all questions that add no axiom. */
  get saturation(): Saturation {
    if (!this.#saturation) {
      const axioms = axiomsOf(this.parts.slice(this.#start?.parts));
      this.#saturation = new Saturation(new NormalForm(axioms, this.kindOf, this.#start?.form, this));
      this.#start = undefined;
    }
    return this.#saturation;
  }

  /** Whether the axioms have a model at all. */
  get consistent(): boolean {
    return this.allows(this.saturation, this.saturation.context([])) && this.cases.isConsistent !== false;
  }

  /** Whether the context can have an instance, denials included. */
  allows(saturation: Saturation, context: Context): boolean {
    return context.satisfiable && (this.constraints.length === 0 || !this.#isDenied(this, saturation, context));
  }

  saturate(axioms: readonly HornAxiom[], kindOf = this.kindOf): Saturation {
    return new Saturation(new NormalForm(axioms, kindOf, undefined, this));
  }

  module(names: Iterable<Iri>): Part[] {
    return this.#index.of(names);
  }

  /**
   * The skipped axioms that could move something with these names in a hierarchy. One that makes another class the same as
   * owl:Thing puts it above everything, and what is at either end of the hierarchy is related to every other name.
   */
  skippedMoving(names: Iterable<Iri>, isAtAnEnd: boolean): readonly Incompleteness[] {
    const { all } = this.skipped;
    if (isAtAnEnd || all.length === 0) return all;
    this.#universal ??= this.#index.universal(all);
    return [...new Set([...this.skipped.affecting(names), ...this.#universal])];
  }

  get #index(): Modules {
    return (this.#modules ??= new Modules(this.parts));
  }
}
