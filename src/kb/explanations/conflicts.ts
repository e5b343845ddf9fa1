import { distinctBy } from '../../logic/collections.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { isQueryRule } from '../../rewriting/rules.ts';
import { conflictsAmong, contradiction, type Justification, justification } from '../../services/justifications.ts';
import type { Found } from '../../services/minimal-sets.ts';
import { Sandbox } from '../../services/sandbox.ts';
import { ifViolated, readSuspects, readViolated } from '../../store/checks.ts';
import { readHasRows } from '../../store/database.ts';
import { readWitnesses } from '../../store/witnesses.ts';
import { witnessesOf } from '../mapped/violations.ts';
import { askOf, type EpistemicRule, rulesOf, violationBlocks, violationProbe } from '../rules.ts';
import { readSolutionsAmong } from './excerpt.ts';
import { groundsOf } from './grounds.ts';
import type { Scene } from './scene.ts';
import { type Holds, innerSolutions, supportsOf } from './solutions.ts';

const MAX_SOLUTIONS = 100;

/** For each of some solutions of a violated constraint: it, and statements that alone make its query true. */
async function epistemicConflicts(scene: Scene, rule: EpistemicRule, limit: number): Promise<Justification[]> {
  const { view, theory, target } = scene;
  const ask = await askOf(rule, view.snapshot.names);
  const holds: Holds = async (statements) => {
    const read = readSolutionsAmong(statements, ask, theory, target.kb, new Map());
    return !!read && (await view.fetch(read)).length > 0;
  };
  const solutions = await innerSolutions(scene, ask.select, new Map(), limit);
  const goal = { ...contradiction(theory.kindOf), isEpistemic: true };
  const supports = await supportsOf(scene, ask.select, solutions, holds);
  return supports.map(({ statements }) => justification(goal, [...statements, rule]));
}

/** The ids of the epistemic constraints that are violated. Over mapped facts, no record is kept of that. */
export async function violatedNow({ view, theory, target, read }: Scene): Promise<number[]> {
  const tries = rulesOf(theory).map(async ({ id, rule }) => {
    if (isQueryRule(rule)) return [];
    return (await read(readHasRows(await violationProbe(rule, view.snapshot.names, theory, target)))) ? [id] : [];
  });
  return (await Promise.all(tries)).flat();
}

export async function conflictsIn(scene: Scene, limit: number): Promise<Found<Justification>> {
  const { theory, target, world, read } = scene;
  const { ontology } = theory;
  if (!ontology.consistent) return conflictsAmong(ontology, [], limit);
  const rules = rulesOf(theory);
  const sampled = 4 * (limit + 1);
  const [violated, suspects, ...matches] = await Promise.all([
    scene.violated ?? (target.mapped ? violatedNow(scene) : read(readViolated(target.kb))),
    read(readSuspects(target.kb, limit + 1)),
    witnessesOf(scene.violations ?? [], target, (reads) => Promise.all(reads.map(read)), sampled),
    ...rules.flatMap(({ id, rule }) =>
      isQueryRule(rule) && !target.mapped
        ? read(ifViolated(target.kb, id, readWitnesses(violationBlocks(theory, rule), target, sampled)))
        : [],
    ),
  ]);

  let found: Justification[] = [];
  // With stored types, the search around a clash stops at the first cause.
  let isCut = !ontology.isLite || matches.some((some) => (some?.length ?? 0) >= sampled);
  const add = (more: readonly Justification[]): void => {
    const keyOf = ({ goal, facts, axioms }: Justification): string =>
      [...facts, ...(facts.length > 0 && !goal.isEpistemic ? [] : axioms)].map(statementKey).sort().join();
    found = distinctBy([...found, ...more], keyOf);
  };
  const clashes = (facts: readonly Fact[]): boolean => new Sandbox(ontology, facts).status === 'inconsistent';
  for (const witness of [...suspects, ...matches.flatMap((some) => some ?? [])]) {
    if (found.length > limit) break;
    const among = conflictsAmong(ontology, await groundsOf(witness, world, theory, clashes), limit);
    add(among.found);
    isCut ||= among.isCut;
  }
  for (const { id, rule } of rules) {
    if (isQueryRule(rule) || !violated.includes(id)) continue;
    // Each solution is explained in one way only.
    isCut = true;
    if (found.length < limit) add(await epistemicConflicts(scene, rule, Math.min(limit, MAX_SOLUTIONS)));
  }
  return { found: found.slice(0, limit), isCut: isCut || found.length > limit };
}
