// Holds a knowledge base against the naive chase. The two share the parser, and `takesCases` asks the product.
import { ontologyOf } from '../../src/abox/in-memory-kb.ts';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { parseStatements } from '../../src/formats/text/parse.ts';
import { parseRules } from '../../src/formats/text/rules.ts';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { memo } from '../../src/logic/collections.ts';
import type { Explanation } from '../../src/logic/errors.ts';
import type { Statement } from '../../src/logic/statements.ts';
import { type Term, termKey } from '../../src/logic/terms.ts';
import { Identities } from '../../src/reasoner/fragment/identities.ts';
import { Vocabulary } from '../../src/reasoner/fragment/vocabulary.ts';
import { BASE, useDatabase } from '../kb/support.ts';
import { chase, type Chase } from '../oracle/chase.ts';
import { entails } from '../oracle/entails.ts';
import { NO_UNIQUE_NAMES } from '../oracle/rules.ts';
import { DECLARATIONS } from './arbitraries.ts';

/** `SEED=7 RUNS=20 npm test -- properties` searches elsewhere, and twenty times as long. */
export const runs = (count: number) => ({
  seed: Number(process.env.SEED ?? 1),
  unbiased: true,
  numRuns: count * Number(process.env.RUNS ?? 1),
});

export type Kb = Awaited<ReturnType<ReturnType<typeof useDatabase>['create']>>;

/** Lends knowledge bases that are dropped afterwards. */
export function useKbs() {
  const { create, database } = useDatabase();
  async function withKb(accept: boolean, use: (kb: Kb) => Promise<void>, uniqueNames = true) {
    const kb = await create({ accept, uniqueNames });
    await use(kb).finally(() => kb.drop());
  }
  return { withKb, database };
}

const scope = { names: { base: BASE, prefixes: new Map() }, kindOf: () => undefined };

/** The oracle has no {a}. It is the class of what is related to a by a property that relates nothing else to it. */
function withoutNominals(text: string) {
  const named = [...text.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
  const definitions = named.flatMap((name) => [`is_${name}(${name}, ${name})`, `funct is_${name}⁻`]);
  // An individual that only an axiom names is an answer like any other.
  const values = [...text.matchAll(/ value ([a-z]\w*)/g)].map(([, name]) => `Thing(${name})`);
  return [...definitions, ...values, text.replaceAll(/\{(\w+)\}/g, '(is_$1 value $1)')];
}

/** Among the statements that the oracle is given, it stands for that setting. */
export const WITHOUT_UNIQUE_NAMES = 'uniqueNames: false';

const parsed = new Map<string, Statement[]>([[WITHOUT_UNIQUE_NAMES, [NO_UNIQUE_NAMES]]]);

const parseOne = (text: string) =>
  memo(parsed, text, () =>
    parseStatements([...DECLARATIONS, ...withoutNominals(text)], scope, String)
      .statements.slice(DECLARATIONS.length)
      .flat(),
  );

const parse = (texts: readonly string[]) => [...DECLARATIONS, ...texts].flatMap(parseOne);

const chased = new WeakMap<readonly string[], Map<number, Chase>>();

const chaseOf = (statements: readonly string[], depth: number) =>
  memo(
    memo(chased, statements, () => new Map<number, Chase>()),
    depth,
    () => chase(parse(statements), depth),
  );

/**
 * The chase does not try each value that an unknown one may be, so where that matters it only bounds the answers from
 * below. test/cases holds such answers against models.
 */
function takesCases(statements: readonly string[]) {
  const parsed = parse(statements);
  const vocabulary = new Vocabulary();
  vocabulary.add(parsed);
  const { cases } = ontologyOf(parsed, { kindOf: vocabulary.kindOf, identities: new Identities([]) });
  return [...cases.beyond.values()]
    .flat()
    .some(({ code }) => ['FEW_VALUES', 'DATATYPE_CASES', 'DISJOINT_VALUES'].includes(code));
}

const MAX_SIZE = 1500;

/**
 * Chases deeper until the oracle gives `actual`, or has no more to find. An infinite chase only ever gains
 * conclusions, so agreeing at one depth is not enough: it has to agree at a depth that the query could reach.
 */
function settle<T>(actual: T, statements: readonly string[], at: (depth: number) => { value: T; cutShort: boolean }) {
  for (let depth = 2; ; depth++) {
    const { value, cutShort } = at(depth);
    const agrees = JSON.stringify(value) === JSON.stringify(actual);
    const isLarge = cutShort && chaseOf(statements, depth).size > MAX_SIZE / 10;
    if (!cutShort || depth >= 12 || (agrees && (depth >= 6 || isLarge))) return value;
    fc.pre(!isLarge || chaseOf(statements, depth).size < MAX_SIZE);
  }
}

const settleConsistency = (actual: boolean, statements: readonly string[]) =>
  settle(actual, statements, (depth) => {
    const { consistent, cutShort } = chaseOf(statements, depth);
    return { value: consistent, cutShort: consistent && cutShort };
  });

/** Gives the truth, which a verdict that is not complete may miss. */
export function expectConsistency(actual: boolean, statements: readonly string[], complete = true) {
  const expected = settleConsistency(actual, statements);
  if (!actual && expected && takesCases(statements)) return false;
  if (complete) expect(actual, `consistency of ${statements.join('; ')}`).toBe(expected);
  return expected;
}

export function expectMinimal({ axioms, facts }: Explanation) {
  const statements = [...axioms, ...facts];
  expectConsistency(false, statements);
  for (const dropped of statements)
    expectConsistency(
      true,
      statements.filter((statement) => statement !== dropped),
    );
}

/** To the oracle a blank node is no answer. */
const keysOf = (rows: readonly (readonly (Term | null)[])[]) =>
  rows
    .filter((row) => row.every((term) => term!.kind !== 'blank'))
    .map((row) => row.map((term) => termKey(term!)).join(' '))
    .sort();

export async function answerKeys(kb: KnowledgeBase, query: string) {
  const { terms, complete } = await kb.answers(query);
  return { rows: keysOf(terms), complete };
}

/** What says that it is incomplete only has to be right. */
export function expectRows(rows: string[], complete: boolean, statements: readonly string[], query: string) {
  const rules = parseRules(query, scope);
  const expected = settle(rows, statements, (depth) => {
    const result = chaseOf(statements, depth);
    fc.pre(result.consistent || complete);
    return { value: keysOf(result.answers(rules)).filter((row) => complete || rows.includes(row)), ...result };
  });
  if (rows.length > expected.length && takesCases(statements))
    expect(rows, query).toEqual(expect.arrayContaining(expected));
  else expect(rows, query).toEqual(expected);
}

export async function expectAnswers(kb: KnowledgeBase, statements: readonly string[], query: string) {
  const { rows, complete } = await answerKeys(kb, query);
  expectRows(rows, complete, statements, query);
  return { rows, complete };
}

/** "Yes" has to be right even where "no" would not be complete. */
export function expectEntailment(holds: boolean, complete: boolean, statements: readonly string[], question: string) {
  if (!holds && !complete) return;
  const asked = parseOne(question);
  const given = [...parse(statements), ...asked.slice(0, -1)];
  const expected = settle(holds, statements, (depth) => {
    const { holds: value, cutShort } = entails(given, asked.at(-1)!, depth);
    return { value, cutShort };
  });
  if (!holds || expected || !takesCases([...statements])) expect(holds, question).toBe(expected);
}

export async function expectVerdict(kb: KnowledgeBase, statements: readonly string[], question: string) {
  const { holds, complete } = await kb.entails(question);
  expectEntailment(holds, complete, statements, question);
  return { holds, complete };
}

export const codeOf = (promise: Promise<unknown>) =>
  promise.then(
    () => undefined,
    (error) => {
      if (!error.code || error.code.startsWith('SQL')) throw error;
      return error as { code: string; message: string; details: { conflicts: Explanation[] } };
    },
  );

/** Asserts the statements one by one, and gives those that were taken. Only `codes` are reasons to refuse one. */
export async function load(
  kb: KnowledgeBase,
  { axioms = [] as string[], facts = [] as string[] },
  codes = ['UNSUPPORTED', 'INCONSISTENT'],
) {
  if (!(await codeOf(kb.assert({ axioms: [...DECLARATIONS, ...axioms], facts })))) return [...axioms, ...facts];
  await kb.assert({ axioms: DECLARATIONS });
  const taken: string[] = [];
  for (const [list, statement] of [...axioms.map((one) => ['axioms', one]), ...facts.map((one) => ['facts', one])]) {
    const error = await codeOf(kb.assert({ [list!]: [statement] }));
    if (error) expect(codes, error.message).toContain(error.code);
    else taken.push(statement!);
  }
  return taken;
}

/** Counts outcomes, so that a test can show that its cases were not all trivial. */
export function counter() {
  const counts: Record<string, number> = {};
  return { counts, note: (outcome: string) => (counts[outcome] = (counts[outcome] ?? 0) + 1) };
}
