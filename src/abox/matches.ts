// What queries find by cases beyond the stored types and edges.
import { type Concept, namedClass, role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Code } from '../logic/sentences.ts';
import { type Axiom, subClassOf } from '../logic/statements.ts';
import type { KindOf } from '../logic/uses.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import { budgetFor } from '../reasoner/tableau/problem.ts';
import type { Wanted } from '../reasoner/tableau/realization.ts';
import { existentialsOf, type FlatQuery, isVariable, slotsOf } from '../rewriting/flatten.ts';
import { OTHER_END, statementOf, type Tree } from '../rewriting/roll-up.ts';
import { type Findings, Prover } from './proofs.ts';
import { type IslandSource, refute } from './refutation.ts';
import type { Task } from './tasks.ts';

const ANSWER = '(answer)';

/** The keys for which something follows. They are all there are unless it says why not. */
export interface Matches {
  readonly rows: readonly (readonly string[])[];
  readonly incompleteness: readonly Incompleteness[];
}

/** Reasons about every island. */
function* survey(
  source: IslandSource,
  slice: Slice,
  wanted: Wanted,
  visit: (findings: Findings) => void,
): Task<Incompleteness[]> {
  const islands = source.islands(slice, true);
  if (typeof islands === 'string') return [incomplete(islands)];
  const prover = new Prover(slice, wanted, budgetFor());
  const doubts = new Set<Code>();
  yield* islands.each(yield* islands.everyone(), {}, (island) => {
    const findings = prover.about(island);
    if (findings.doubt) doubts.add(findings.doubt);
    visit(findings);
  });
  return [...[...doubts].map((code) => incomplete(code)), ...source.ontology.cases.foreignTo(slice)];
}

/** The instances of the class, each with the individuals that make it one as `OTHER_END` if it `isRelation`. */
export function* instancesOf(
  source: IslandSource,
  concept: Concept,
  kindOf: KindOf,
  isRelation = false,
): Task<Matches> {
  const { cases } = source.ontology;
  const axiom = subClassOf(concept, namedClass(ANSWER));
  const obstacle = cases.obstacleIn(axiom, kindOf);
  if (obstacle) return { rows: [], incompleteness: [obstacle] };
  const slice = cases.slice(source.factNames, { supposed: [axiom], kindOf, areGround: false })!;
  const { concepts } = slice.terminology;
  const wanted: Wanted = isRelation
    ? {
        isClass: () => false,
        relations: [{ name: ANSWER, start: concepts.named(OTHER_END), mark: concepts.named(ANSWER) }],
      }
    : { isClass: (iri) => iri === ANSWER };
  const rows: string[][] = [];
  const incompleteness = yield* survey(source, slice, wanted, ({ certain }) => {
    for (const [, subject, object] of certain) rows.push(object === null ? [subject] : [object, subject]);
  });
  return { rows, incompleteness };
}

/** A row for each way to fill the tree's ends. */
export function* matchesOf(source: IslandSource, { ends, concept }: Tree, kindOf: KindOf): Task<Matches> {
  if (ends.some(isVariable)) return yield* instancesOf(source, concept, kindOf, ends.length === 2);
  const found = (yield* refute(source, statementOf({ ends, concept }), kindOf))!;
  return found === true ? { rows: [ends], incompleteness: [] } : { rows: [], incompleteness: found };
}

/**
 * Whether one model, which bounds the answers from above, has no match that the stored facts lack: all that it says of
 * named individuals in the queries' names is certain, and no unnamed one could stand for an existential variable.
 */
export function* boundsMeet(source: IslandSource, queries: readonly FlatQuery[], kindOf: KindOf): Task<boolean> {
  const atoms = queries.flatMap((query) => query.atoms);
  const classes = new Set(atoms.filter(({ object }) => object === undefined).map(({ iri }) => iri));
  const properties = [...new Set(atoms.filter(({ object }) => object !== undefined).map(({ iri }) => iri))];
  // These make the slice read the names, and follow the edges.
  const supposed = [
    ...[...classes].map(namedClass),
    ...properties.map((iri): Concept => ({ kind: 'self', role: role(iri) })),
  ].map((sub): Axiom => subClassOf(sub, namedClass(ANSWER)));
  const slice = source.ontology.cases.slice(source.factNames, { supposed, kindOf })!;
  const { concepts, roles } = slice.terminology;
  const shapes = queries.flatMap((query) => {
    const existentials = existentialsOf(query);
    return existentials.map((slot) => {
      const own = query.atoms.filter((atom) => slotsOf(atom).includes(slot));
      return {
        classes: own.filter(({ object }) => object === undefined).map(({ iri }) => concepts.named(iri)),
        edges: own.flatMap(({ iri, subject, object }) => {
          const isNamed = !existentials.includes(subject === slot ? object! : subject);
          return object === undefined ? [] : { role: roles.id(role(iri, subject !== slot)), isNamed };
        }),
      };
    });
  });
  const wanted = {
    isClass: (iri: string) => classes.has(iri),
    properties: properties.map((iri) => roles.id(role(iri))),
    shapes,
  };
  let isMet = true;
  const doubts = yield* survey(source, slice, wanted, ({ isDefinite }) => (isMet &&= isDefinite !== false));
  return isMet && doubts.length === 0;
}
