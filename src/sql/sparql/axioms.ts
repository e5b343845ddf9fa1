// The asserted triples that are not facts, which the process has.
import { isClassName, isPropertyName } from '../../formats/rdf/vocabulary.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import {
  linksIn,
  nodesIn,
  SCHEMA_CLASSES,
  SCHEMA_PREDICATES,
  type Select,
  type TriplePattern,
} from '../../logic/sparql.ts';
import { type Iri, named, RDF_TYPE, termKey, writtenKey } from '../../logic/terms.ts';
import { anyTerm } from '../../logic/values/ill-typed.ts';
import { isIdentityProperty } from '../../rewriting/flatten.ts';
import { splitBgp } from '../../rewriting/triple-patterns.ts';
import { distinct, type NamedGraphs, type Plan } from '../plan/plan.ts';
import type { Context, Triple } from './graph.ts';
import { listing } from './matches.ts';

/** Some named graphs, the default graph alone, or all together. */
export type Scope = NamedGraphs | 'default' | 'any';

export const isIn = (scope: Scope, graph: string): boolean =>
  typeof scope === 'string' ? scope === 'any' || graph === '' : graph !== '' && (scope.keys?.includes(graph) ?? true);

/** Each once, or undefined if there are none. */
export function axiomTriples(
  { dataset, byTerm }: Context,
  { subject, predicate, object, leftOut }: Triple,
  scope: Scope,
): Plan | undefined {
  const terms: QueryTerm[] = [subject, typeof predicate === 'string' ? named(predicate) : predicate, object];
  const keys = terms.map((term) => {
    if (term.kind === 'variable') return undefined;
    return byTerm ? writtenKey(term) : term.kind === 'literal' ? undefined : termKey(term);
  });
  const name = typeof scope === 'string' ? undefined : scope.variable;
  const quads = (dataset.axioms?.match(...keys) ?? []).filter(
    (quad) => isIn(scope, quad[3]) && !leftOut?.includes(quad[1]),
  );
  if (name) terms.push(variable(name));
  const rows = quads.map((quad) => quad.slice(0, terms.length).map(anyTerm));
  const plan = listing(terms, rows, byTerm);
  return plan.kind === 'values' && plan.rows.length === 0 ? undefined : distinct(plan, !byTerm);
}

const triplesIn = (select: Select): TriplePattern[] =>
  [...nodesIn(select)].flatMap((node) => (node.kind === 'bgp' ? splitBgp(node).others : []));

/** The terms of RDF, RDFS and OWL that its patterns name as predicates or classes, other than those of facts. */
export function schemaTermsIn(select: Select): Iri[] {
  return triplesIn(select).flatMap(({ predicate, object }) => {
    if (predicate.kind === 'variable') return [];
    const links = linksIn(predicate);
    const isType = predicate.kind === 'link' ? predicate.iri === RDF_TYPE : links.includes(RDF_TYPE);
    const classes = isType && object.kind === 'iri' && !isClassName(object.value) ? [object.value] : [];
    return [...links.filter((iri) => iri !== RDF_TYPE && !isPropertyName(iri) && !isIdentityProperty(iri)), ...classes];
  });
}

export const isOfHierarchy = (iri: Iri): boolean => SCHEMA_PREDICATES.includes(iri) || SCHEMA_CLASSES.includes(iri);

/**
 * Whether all its patterns match the triples of axioms under inference. The hierarchies alone are about names, so they
 * do not call for that unless the query can tell what a blank node among them is.
 */
export function readsAxioms(select: Select): boolean {
  const terms = schemaTermsIn(select);
  const looksInside =
    triplesIn(select).some(({ predicate }) => predicate.kind === 'variable') ||
    nodesIn(select).some((node) => node.kind === 'call' && node.name === 'ISBLANK');
  return terms.some((iri) => looksInside || !isOfHierarchy(iri));
}

/** Whether any of its patterns does. `given` are the variables that have a value. */
export function needsAxioms(select: Select, given: ReadonlyMap<string, unknown>): boolean {
  const isGiven = (term: QueryTerm): boolean => term.kind !== 'variable' || given.has(term.name);
  const asksAll = ({ subject, predicate }: TriplePattern): boolean =>
    isGiven(subject) &&
    (predicate.kind === 'variable' ||
      predicate.kind === 'negated' ||
      (predicate.kind === 'link' && predicate.iri === RDF_TYPE));
  return (
    readsAxioms(select) ||
    triplesIn(select).some(asksAll) ||
    nodesIn(select).some(({ kind }) => kind === 'graph' || kind === 'describe')
  );
}
