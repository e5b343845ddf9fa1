// Which types and fields an ontology gives.
import { Budget } from '../../logic/budget.ts';
import { append } from '../../logic/collections.ts';
import { type Concept, inverseOf, isAnyValue, isThing, role, type Role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { type Iri, OWL_THING, RDFS_COMMENT, RDFS_LABEL } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import { valuesOf, widened } from '../../reasoner/fragment/data-ranges.ts';
import type { RoleId } from '../../reasoner/saturation/roles.ts';
import { lowest, namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import type { FieldRole } from '../../sql/sparql/typed-patterns.ts';
import type { Theory } from '../../theory/theory.ts';
import { checkPrefixes, Naming } from './names.ts';

/** The namespace of the annotations that hold an `Exposure`. */
export const SETTINGS = 'urn:ontolite:typed:';

/** A Worker has 128 MB, and a field takes up to 4 kB in the schema and more when it is introspected. */
export const MAX_FIELDS = 6000;
const MAX_CLASSES = 500;
const TOO_LARGE =
  `A typed schema may have ${MAX_CLASSES} classes and ${MAX_FIELDS} fields, and this one would have more. ` +
  'Choose fewer classes with the mutation "exposeClasses" at /graphql.';

export interface Exposure {
  /** Undefined for all. */
  readonly classes: readonly Iri[] | undefined;
  readonly prefixes: readonly (readonly [prefix: string, namespace: Iri])[];
}

export type Range =
  | { readonly kind: 'class'; readonly iri: Iri }
  /** Where they are not limited to some values, they may be individuals too. */
  | { readonly kind: 'values'; readonly values: ValueSet }
  /** One text is chosen by language. */
  | { readonly kind: 'label' | 'comment' };

export interface Field {
  readonly name: string;
  readonly role: FieldRole;
  readonly range: Range;
  readonly isFunctional: boolean;
}

export interface Type {
  readonly name: string;
  readonly iri: Iri;
  readonly fields: readonly Field[];
}

/** By the IRI of the class. owl:Thing is always among them. */
export type Model = ReadonlyMap<Iri, Type>;

/** The r of `∃r`. */
function roleOf(concept: Concept): Role | undefined {
  if (concept.kind === 'some' && isThing(concept.filler)) return concept.role;
  return concept.kind === 'dataSome' && isAnyValue(concept.range) ? role(concept.property) : undefined;
}

/** The domains and ranges of the properties. */
class Signatures {
  readonly #theory: Theory;
  readonly #exposed: ReadonlySet<Iri>;
  readonly #told = new Map<RoleId, Iri[]>();
  readonly #values = new Map<RoleId, ValueSet>();
  /** Of equally good classes the oldest is taken, so that a new one does not retype a field. */
  readonly #ages: ReadonlyMap<Iri, number>;

  constructor(theory: Theory, exposed: ReadonlySet<Iri>) {
    this.#theory = theory;
    this.#exposed = exposed;
    this.#ages = new Map([...theory.vocabulary.names()].map((iri, at) => [iri, at]));
    for (const axiom of theory.tbox.axioms) {
      if (axiom.kind !== 'subClassOf' || axiom.sup.kind !== 'class' || builtInKind(axiom.sup.iri)) continue;
      const along = roleOf(axiom.sub);
      if (along) append(this.#told, this.#id(along), axiom.sup.iri);
    }
    for (const { axiom } of theory.ontology.parts) {
      if (axiom.kind !== 'dataRange') continue;
      const id = this.#id(role(axiom.property));
      // Only datatypes decide the type of a field, so that a bound or a list of values never changes it.
      this.#values.set(id, valuesOf(widened(axiom.range)).intersection(this.#values.get(id) ?? ValueSet.ALL));
    }
  }

  /** The role is a field of every class at or below one of these. */
  domains(along: Role): Iri[] {
    if (this.#theory.isAnnotation(along.iri)) return [OWL_THING];
    const inferred = lowest(this.#subjects(along), this.#theory.ontology.saturation);
    return [...(this.#told.get(this.#id(along)) ?? []), ...inferred];
  }

  range(along: Role): Range {
    const { ontology, kindOf } = this.#theory;
    if (along.iri === RDFS_LABEL) return { kind: 'label' };
    if (along.iri === RDFS_COMMENT) return { kind: 'comment' };
    if (kindOf(along.iri) !== 'objectProperty') {
      const supers = [...ontology.saturation.form.roles.supers(this.#id(along))];
      return {
        kind: 'values',
        values: supers.reduce((all, id) => all.intersection(this.#values.get(id) ?? all), ValueSet.ALL),
      };
    }
    const isExposed = (iri: Iri): boolean => this.#exposed.has(iri);
    const told = this.#told.get(this.#id(inverseOf(along)))?.filter(isExposed) ?? [];
    const candidates = told.length > 0 ? told : this.#subjects(inverseOf(along)).filter(isExposed);
    const age = (iri: Iri): number => (iri === OWL_THING ? -1 : this.#ages.get(iri)!);
    return { kind: 'class', iri: lowest(candidates, ontology.saturation).sort((a, b) => age(a) - age(b))[0]! };
  }

  isFunctional(along: Role): boolean {
    return this.#theory.ontology.saturation.form.roles.isFunctional(this.#id(along));
  }

  #id(along: Role): RoleId {
    return this.#theory.ontology.saturation.form.roles.id(along);
  }

  #subjects(along: Role): Iri[] {
    return classesOf(this.#theory, this.#theory.ontology.saturation.form.exists(this.#id(along)));
  }
}

function classesOf(theory: Theory, concept: number): Iri[] {
  const { saturation } = theory.ontology;
  const names = namesIn(saturation.context([concept]), saturation.form);
  return [...new Set([OWL_THING, ...names.filter((iri) => theory.isClass(iri) && !builtInKind(iri))])];
}

function nameAll(naming: Naming, iris: Iterable<Iri>, kind: 'class' | 'property'): Map<Iri, string> {
  const owners = new Map<string, Iri>();
  for (const iri of iris) {
    const name = naming.of(iri, kind);
    if (owners.has(name))
      throw new OntoliteError(
        'CONFLICT',
        `<${owners.get(name)}> and <${iri}> have the same digest. Give one a prefix with "setTypedPrefixes".`,
      );
    owners.set(name, iri);
  }
  return new Map([...owners].map(([name, iri]) => [iri, name]));
}

export function modelOf(theory: Theory, base: Iri, exposure: Exposure): Model {
  const chosen = exposure.classes?.filter((iri) => theory.kindOf(iri) === 'class' && !builtInKind(iri));
  const exposed = new Set([OWL_THING, ...(chosen ?? theory.classes)]);
  new Budget(MAX_CLASSES, TOO_LARGE).spend(exposed.size - 1);
  const naming = new Naming(base, checkPrefixes(exposure.prefixes));
  const signatures = new Signatures(theory, exposed);

  const own = theory.properties.filter(
    (iri) => !iri.startsWith(SETTINGS) && (!builtInKind(iri) || theory.isAnnotation(iri)),
  );
  const byDomain = new Map<Iri, Field[]>();
  for (const [iri, name] of nameAll(naming, new Set([RDFS_LABEL, RDFS_COMMENT, ...own]), 'property'))
    for (const along of theory.kindOf(iri) === 'objectProperty' ? [role(iri), role(iri, true)] : [role(iri)]) {
      const range = signatures.range(along);
      const only = range.kind === 'class' ? 'individuals' : theory.kindOf(iri) === 'dataProperty' && 'values';
      const field: Field = {
        name: along.inverse ? `${name}__inverse` : name,
        role: only && theory.kindOf.isMixed!(iri) ? { ...along, only } : along,
        range,
        isFunctional: signatures.isFunctional(along),
      };
      for (const domain of signatures.domains(along)) append(byDomain, domain, field);
    }

  const budget = new Budget(MAX_FIELDS, TOO_LARGE);
  const model = new Map<Iri, Type>();
  for (const [iri, name] of nameAll(naming, exposed, 'class')) {
    const above = [iri, ...classesOf(theory, theory.ontology.saturation.form.named(iri))];
    const fields = [...new Set(above.flatMap((one) => byDomain.get(one) ?? []))];
    budget.spend(fields.length);
    model.set(iri, { name, iri, fields: fields.sort((a, b) => (a.name < b.name ? -1 : 1)) });
  }
  return model;
}
