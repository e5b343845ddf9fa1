// DESCRIBE gives the concise bounded description: a resource's triples, and those of each blank node that they lead to.
import { reachable } from '../../logic/collections.ts';
import { variable } from '../../logic/queries.ts';
import type { Describe } from '../../logic/sparql.ts';
import { isBlank, type Term } from '../../logic/terms.ts';
import { anyTerm } from '../../logic/values/ill-typed.ts';
import { distinct, extend, join, type Plan, project, union, values } from '../plan/plan.ts';
import { isIn, type Scope } from './axioms.ts';
import type { AxiomTriples, Context, Graph } from './graph.ts';

/** Past this many subjects, it is quicker to go through all the triples once. */
const MAX_LOOKUPS = 8;

function inAxioms(axioms: AxiomTriples, scope: Scope, resources: readonly string[]): Term[][] {
  const all = resources.length > MAX_LOOKUPS ? Map.groupBy(axioms.match(), ([subject]) => subject) : undefined;
  const about = (key: string): ReturnType<AxiomTriples['match']> =>
    (all ? (all.get(key) ?? []) : axioms.match(key)).filter((quad) => isIn(scope, quad[3]));
  const subjects = reachable(resources, (key) => about(key).flatMap(([, , object]) => (isBlank(object) ? object : [])));
  return [...subjects].flatMap(about).map((quad) => quad.slice(0, 3).map(anyTerm));
}

/** `found` gives the solutions that bind the variables among the resources. `facts` is a graph without axioms. */
export function described(
  context: Context,
  { resources, variables }: Describe,
  found: () => Plan,
  facts: Graph,
  scope: Scope,
): Plan {
  const [subject, predicate, object] = variables.map(variable);
  const [start, from, to] = [context.fresh(), context.fresh(), context.fresh()];
  const as = (plan: Plan, name: string, source: typeof start): Plan =>
    project(extend(plan, name, source), new Set([name]));
  const starts = (): Plan =>
    distinct(
      union(
        resources.map((resource) => {
          if (resource.kind !== 'variable') return values([start.name], [[resource]]);
          const isBound = { kind: 'call', name: 'BOUND', args: [resource] } as const;
          return as({ kind: 'filter', input: found(), conditions: [isBound] }, start.name, resource);
        }),
      ),
    );
  const walks: Plan = {
    kind: 'closure',
    step: facts.links(from, to),
    ends: [from.name, to.name],
    terms: [start, subject!],
    onlyToBlankNodes: true,
  };
  const blanks = join([{ ...starts(), size: 'listed' }, walks], new Set([subject!.name]));
  const subjects = distinct(union([as(starts(), subject!.name, start), blanks]));
  const ofFacts = join([
    { ...subjects, size: 'listed' },
    facts.triples({ subject: subject!, predicate: predicate!, object: object! }),
  ]);
  const { axioms } = context.dataset;
  if (!axioms) return ofFacts;
  const rowsFor = (keys: readonly string[]): Term[][] => inAxioms(axioms, scope, keys);
  const given = resources.flatMap((resource) => (resource.kind === 'variable' ? [] : resource.value));
  return union([
    ofFacts,
    given.length === resources.length
      ? values(variables, rowsFor(given))
      : { kind: 'lookup', input: starts(), variable: start.name, variables, rowsFor },
  ]);
}
