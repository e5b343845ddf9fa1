// What can be said of a query from the names in it.
import { isPropertyName } from '../../formats/rdf/vocabulary.ts';
import { append } from '../../logic/collections.ts';
import type { Comparison, Query } from '../../logic/queries.ts';
import {
  type Bgp,
  linksIn,
  namesOf,
  nodesIn,
  type Pattern,
  SCHEMA_CLASSES,
  SCHEMA_PREDICATES,
  scopeOf,
  type SparqlQuery,
} from '../../logic/sparql.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, type Term, termFromKey } from '../../logic/terms.ts';
import { usesInAtom } from '../../logic/uses.ts';
import { comparisonOf } from '../../rewriting/filters.ts';
import type { Slot } from '../../rewriting/flatten.ts';
import { splitBgp, withBindings } from '../../rewriting/triple-patterns.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Types } from '../plan/plan.ts';
import type { Findings } from './graph.ts';
import { anyOf, typesInRange, typesOfVariable, whyNeverHolds } from './value-types.ts';

const bgpsIn = (pattern: Pattern): Bgp[] => [...nodesIn(pattern)].filter((node) => node.kind === 'bgp');

/** The classes and properties that the query's patterns name outside GRAPH, and what they use each as. */
export function usesOf(
  { select }: SparqlQuery,
  bindings: ReadonlyMap<string, Term> = new Map(),
): Map<Iri, EntityKind[]> {
  const uses = new Map<Iri, EntityKind[]>();
  const asserted = new Set([...nodesIn(select)].flatMap((node) => (node.kind === 'graph' ? bgpsIn(node) : [])));
  for (const bgp of new Set(bgpsIn(select)).difference(asserted)) {
    const { factors, others } = splitBgp(withBindings(bgp, bindings));
    for (const atom of factors.flat(2)) usesInAtom(atom, (iri, kind) => append(uses, iri, kind));
    for (const { subject, predicate, object } of others) {
      const links = predicate.kind === 'variable' ? [] : linksIn(predicate);
      for (const iri of links) if (isPropertyName(iri)) append(uses, iri, 'property');
      // No axiom uses these as names, but a skipped one may give them instances.
      if (object.kind === 'iri' && SCHEMA_CLASSES.includes(object.value))
        for (const iri of SCHEMA_CLASSES)
          if (iri.endsWith('Class') === object.value.endsWith('Class') && !uses.has(iri)) uses.set(iri, []);
      if (links.length === 1 && SCHEMA_PREDICATES.includes(links[0]!))
        for (const end of [subject, object])
          if (end.kind === 'iri') append(uses, end.value, links[0]!.includes('Class') ? 'class' : 'property');
    }
  }
  return uses;
}

/** The names whose axioms could change the result. */
export const namesAffecting = (uses: ReadonlyMap<Iri, unknown>, { usesAllNames }: Findings, theory: Theory): Set<Iri> =>
  new Set([...uses.keys(), ...(usesAllNames ? theory.vocabulary.names() : [])]);

function futileAmong(
  comparisons: readonly Comparison[],
  bindings: ReadonlyMap<string, Term>,
  typesOf: (name: string) => Types,
): string[] {
  const given = withBindings({ kind: 'bgp', triples: [], comparisons }, bindings).comparisons;
  return [...new Set(given.flatMap((comparison) => whyNeverHolds(comparison, typesOf) ?? []))];
}

/** A sentence for each comparison that can never hold. */
export function futileInRules({ rules }: Query, theory: Theory, slots: ReadonlyMap<Slot, Slot>): string[] {
  const bindings = new Map([...slots].map(([slot, key]) => [slot.slice(1), termFromKey(key)]));
  const sentences = rules.flatMap(({ atoms, comparisons }) =>
    futileAmong(comparisons, bindings, (name) =>
      typesOfVariable(name, atoms, (property) => typesInRange(theory, property)),
    ),
  );
  return [...new Set(sentences)];
}

/** The same for those of a SPARQL query that have only variables and constants. */
export function futileComparisons(
  { select }: SparqlQuery,
  theory: Theory,
  bindings: ReadonlyMap<string, Term>,
): string[] {
  const nodes = [...nodesIn(select)];
  const typesIn = (node: (typeof nodes)[number], name: string): Types[] => {
    if (node.kind === 'extend' ? node.variable === name : node.kind === 'values' && node.variables.includes(name))
      return [undefined];
    if (node.kind !== 'bgp' || !scopeOf(node).has(name)) return [];
    const atoms = splitBgp(node).factors.flatMap((factor) => (factor.length === 1 ? factor[0]! : []));
    return [typesOfVariable(name, atoms, (property) => typesInRange(theory, property))];
  };
  const comparisons = nodes.flatMap((node): readonly Comparison[] => {
    if (node.kind === 'bgp') return node.comparisons;
    const comparison = node.kind === 'call' && comparisonOf(node);
    return comparison && namesOf([comparison.left, comparison.right]).length > 0 ? [comparison] : [];
  });
  return futileAmong(comparisons, bindings, (name) => anyOf(nodes.flatMap((node) => typesIn(node, name))));
}
