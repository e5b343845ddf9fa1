import { Budget } from '../../logic/budget.ts';
import type { PredicateId } from '../../logic/facts.ts';
import type { Block } from '../../rewriting/algebra.ts';
import type { Emitter } from './emitter.ts';
import { isAboutRepresentatives } from './equal-names.ts';
import { CLASHES, CONSTRAINTS, FACTS, TERMS } from './statement.ts';
import { witnessBlocks } from './witnesses.ts';

const MAX_SELECTS = 400;

/** A key or denial: the id of its axiom, and the rewriting of its violation. */
export interface Violation {
  readonly id: number;
  readonly blocks: readonly Block[];
}

const factOf = (p: string, s: string, o: string): string =>
  `iif(${p} > 0, json_array(${p}, ${s}, ${o}), json_array(-${p}, ${o}, ${s}))`;

const setOf = (facts: readonly string[]): string => `json_array(${facts.map((fact) => `json(${fact})`).join(', ')})`;

/** Selects the pairs of facts that violate a `Constraint`. A fact that does so alone is paired with itself. */
function clashingPairs(kb: number): string {
  const isNamed = (fact: string): string => `(SELECT key FROM ${TERMS} WHERE id = ${fact}.o) NOT GLOB '_*'`;
  return `SELECT ${setOf(['f', 'g'].map((fact) => factOf(`${fact}.p`, `${fact}.s`, `${fact}.o`)))} AS facts
    FROM ${CLASHES} k CROSS JOIN ${CONSTRAINTS} c ON c.kb = k.kb AND (k.o = 0) = (c.kind IN ('subject', 'functional'))
    CROSS JOIN main.${FACTS} f ON f.p = c.p AND f.s = k.s AND k.o IN (0, f.o)
    CROSS JOIN ${CONSTRAINTS} d ON d.kb = k.kb AND d.kind = c.kind AND d.number = c.number
    CROSS JOIN main.${FACTS} g ON g.p = d.p AND g.s = k.s AND k.o IN (0, g.o)
    WHERE k.kb = ${kb} AND k.certain = 1 AND CASE c.kind
      WHEN 'functional' THEN f.o < g.o AND ${isNamed('f')} AND ${isNamed('g')}
      WHEN 'loop' THEN f.s = f.o
      ELSE c.side < d.side END`;
}

/**
 * Common tables that replace the facts by those in no minimal conflict: the intersection of all repairs (Lembo and
 * others, 2015). They start from the recorded clashes, so they cost little where there are few.
 */
export function* repairedFacts(
  kb: number,
  violations: readonly Violation[],
  derived: readonly PredicateId[],
  emitter: Emitter,
): Generator<string> {
  const budget = new Budget(MAX_SELECTS, 'The keys and denials can be violated in too many ways to answer under IAR.');
  const selects = [clashingPairs(kb)];
  for (const { id, blocks } of violations)
    for (const block of blocks.values().flatMap(witnessBlocks)) {
      budget.spend();
      const facts = Array.from({ length: block.facts }, (_, at) =>
        factOf(`c${3 * at}`, `c${3 * at + 1}`, `c${3 * at + 2}`),
      );
      const isViolated = `EXISTS (SELECT 1 FROM ${CLASHES} WHERE kb = ${kb} AND certain = 1 AND s = ${-id})`;
      selects.push(`SELECT ${setOf(facts)} FROM (${emitter.block(block)}) WHERE ${isViolated}`);
    }
  yield `ontolite_members AS MATERIALIZED (
    SELECT conflict, fact, count(*) OVER (PARTITION BY conflict) AS size FROM (
      SELECT DISTINCT c.facts AS conflict, m.value AS fact FROM (${selects.join(' UNION ALL ')}) c CROSS JOIN json_each(c.facts) m))`;
  yield `ontolite_doubted AS MATERIALIZED (
    SELECT fact ->> 0 AS p, fact ->> 1 AS s, fact ->> 2 AS o FROM ontolite_members WHERE conflict NOT IN (
      SELECT larger.conflict FROM ontolite_members smaller
      JOIN ontolite_members larger ON larger.fact = smaller.fact AND larger.size > smaller.size
      WHERE smaller.size < (SELECT max(size) FROM ontolite_members)
      GROUP BY larger.conflict, smaller.conflict HAVING count(*) = max(smaller.size)))`;
  // What equal names share may rest on a conflict, so it counts only while there is none.
  const { same } = emitter.dataset;
  const isSound = `+p NOT IN (${derived.join()}) OR NOT EXISTS (SELECT 1 FROM ${CLASHES} WHERE kb = ${kb} AND certain = 1)`;
  const counts = same ? `(${isSound}) AND (abs(p) = ${same} OR ${isAboutRepresentatives(same, 'stored')})` : '1';
  // With NOT IN, each fact that is not doubted would scan all the doubted ones for a NULL.
  yield `${FACTS} AS NOT MATERIALIZED (SELECT p, s, o FROM main.${FACTS} stored
    WHERE ${counts} AND ((+p, +s, +o) IN (SELECT p, s, o FROM ontolite_doubted UNION ALL SELECT -p, o, s FROM ontolite_doubted)) IS NOT TRUE)`;
}
