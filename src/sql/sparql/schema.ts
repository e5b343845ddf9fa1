// The names and their inferred hierarchies.
import { readPassage } from '../../formats/rdf/passages.ts';
import type { QueryTerm, Variable } from '../../logic/queries.ts';
import {
  EQUIVALENT_CLASS,
  EQUIVALENT_PROPERTY,
  SCHEMA_CLASSES,
  SCHEMA_PREDICATES,
  SUBCLASS_OF,
  SUBPROPERTY_OF,
} from '../../logic/sparql.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, named, OWL, OWL_NOTHING, OWL_THING, RDF, RDF_TYPE } from '../../logic/terms.ts';
import { classesUsedBy } from '../../theory/predicates.ts';
import type { Tables } from '../core/tables.ts';
import { type Plan, union } from '../plan/plan.ts';
import type { Context } from './graph.ts';
import { listing } from './matches.ts';

const [CLASSES, SUBCLASSES] = ['ontolite_classes', 'ontolite_subclasses'];

const PROPERTY_KINDS: Readonly<Record<Iri, EntityKind>> = {
  [`${OWL}ObjectProperty`]: 'objectProperty',
  [`${OWL}DatatypeProperty`]: 'dataProperty',
  [`${OWL}AnnotationProperty`]: 'annotationProperty',
};

/** Each class, and the one that stands for its equivalents. `others` may be missing from the stored taxonomy. */
function classGroups(tables: Tables, others: readonly Iri[]): string {
  const stored = `FROM ${CLASSES} WHERE kb = ${tables.kb}`;
  const loose = `FROM ${tables.each([OWL_THING, OWL_NOTHING, ...others])} WHERE NOT EXISTS (SELECT 1 ${stored} AND iri = value)`;
  return tables.store(`SELECT iri AS c0, representative AS c1 ${stored} UNION SELECT value, value ${loose}`);
}

const equivalents = (groups: string, tables: Tables): string =>
  `SELECT r.c0 AS c0, s.c0 AS c1 FROM ${tables.indexedJoin(groups, 'CROSS', groups)} ON r.c1 = s.c1`;

const subclassEdges = (groups: string, { kb }: Tables): string =>
  [
    `SELECT child AS c0, parent AS c1 FROM ${SUBCLASSES} WHERE kb = ${kb}`,
    ...['c0, c1', 'c1, c0', `c0, '${OWL_THING}'`, `'${OWL_NOTHING}', c0`].map(
      (pair) => `SELECT ${pair} FROM ${groups}`,
    ),
  ].join(' UNION ALL ');

export class Schema {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Each once, if the pattern asks about the names of a kind or about a hierarchy. */
  triples(subject: QueryTerm, predicate: Iri, object: QueryTerm): Plan | undefined {
    if (predicate === RDF_TYPE && object.kind === 'iri' && SCHEMA_CLASSES.includes(object.value))
      return this.#members(object.value, subject);
    if (!SCHEMA_PREDICATES.includes(predicate)) return undefined;
    const [from, to] = [this.#context.fresh(), this.#context.fresh()];
    return {
      kind: 'closure',
      step: this.edges(predicate, from, to),
      ends: [from.name, to.name],
      terms: [subject, object],
    };
  }

  /** Edges whose transitive closure is one of the `SCHEMA_PREDICATES`. */
  edges(predicate: Iri, from: Variable, to: Variable): Plan {
    // The reasoner has no place for RDF's own terms, such as rdfs:Class, but their triples are true all the same.
    const stated = this.#context.theory.tbox.axioms
      .flatMap((axiom) =>
        axiom.kind === 'unrecognized' && axiom.triples.includes(predicate) ? readPassage(axiom.triples) : [],
      )
      .flatMap(({ subject, predicate: link, object }) =>
        link === predicate && subject.kind === 'iri' && object.kind === 'iri' ? [[subject, object]] : [],
      );
    const inferred = this.#inferredEdges(predicate, from, to);
    return stated.length > 0 ? union([inferred, listing([from, to], stated)]) : inferred;
  }

  #inferredEdges(predicate: Iri, from: Variable, to: Variable): Plan {
    const { theory, findings } = this.#context;
    findings.usesAllNames = true;
    if (predicate === SUBCLASS_OF) return this.#ofClasses([from, to], subclassEdges);
    if (predicate === EQUIVALENT_CLASS) return this.#ofClasses([from, to], equivalents);

    const { properties, propertyTaxonomy: taxonomy, kindOf } = theory;
    for (const cause of theory.propertyCases.incompleteness()) findings.incompleteness.add(cause);
    const pairs = properties.flatMap((iri) => {
      const isEmpty = !taxonomy.isSatisfiable(iri);
      const above = predicate !== SUBPROPERTY_OF ? [] : isEmpty ? properties : taxonomy.relatives(iri, 'parents', true);
      const others = [...taxonomy.equivalents(iri), ...above].filter(
        (other) => !isEmpty || kindOf(other) === kindOf(iri),
      );
      return [iri, ...others].map((other) => [named(iri), named(other)]);
    });
    return listing([from, to], pairs);
  }

  /** Those that a path along the links can stay at. */
  names(node: Variable, links: readonly Iri[]): Plan[] {
    const classes = this.#ofClasses([node], (groups) => `SELECT c0 FROM ${groups} WHERE c0 != '${OWL_NOTHING}'`);
    const hasProperties = links.includes(SUBPROPERTY_OF) || links.includes(EQUIVALENT_PROPERTY);
    return hasProperties ? [classes, this.#members(`${RDF}Property`, node)] : [classes];
  }

  #members(type: Iri, subject: QueryTerm): Plan {
    const { theory } = this.#context;
    const kind = PROPERTY_KINDS[type];
    if (!kind && type !== `${RDF}Property`) return this.#ofClasses([subject], (groups) => `SELECT c0 FROM ${groups}`);
    const members = theory.properties.filter((iri) => !kind || theory.kindOf(iri) === kind);
    return listing(
      [subject],
      members.map((iri) => [named(iri)]),
    );
  }

  #ofClasses(terms: readonly QueryTerm[], select: (groups: string, tables: Tables) => string): Plan {
    const { theory } = this.#context;
    return {
      kind: 'table',
      terms,
      select: (tables) => select(classGroups(tables, classesUsedBy(theory.predicates.values())), tables),
    };
  }
}
