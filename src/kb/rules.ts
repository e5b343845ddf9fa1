import type { Names } from '../formats/document.ts';
import { memo } from '../logic/collections.ts';
import type { Axiom } from '../logic/statements.ts';
import type { Rule } from '../reasoner/support.ts';
import type { Block } from '../rewriting/algebra.ts';
import { blindSpots } from '../rewriting/blind-spots.ts';
import { flatten } from '../rewriting/flatten.ts';
import { rewrite } from '../rewriting/rewrite.ts';
import { isQueryRule, type QueryRule, twinsOf, violationOf, withTwinsApart } from '../rewriting/rules.ts';
import { Emitter, type Target } from '../sql/emitter.ts';
import { keysOf } from '../sql/mapped/unfolder.ts';
import type { SqlStatement } from '../sql/statement.ts';
import { newAnswers, type NewFacts } from '../sql/witnesses.ts';
import type { RuleCheck } from '../store/checks.ts';
import { type AskQuery, compileAsk, parseAsk } from './sparql/constraint.ts';
import type { Theory } from './theory.ts';

/** A key, denial or epistemic constraint that is in use, with the id of its axiom. */
export interface StoredRule<R extends Rule = Rule> {
  readonly id: number;
  readonly rule: R;
}

export type EpistemicRule = Exclude<Rule, QueryRule>;

export function rulesOf({ ontology, tbox }: Theory): StoredRule[] {
  const used = new Set<Axiom>(ontology.rules);
  return used.size === 0
    ? []
    : tbox.stored.flatMap(({ id, axiom }) => (used.has(axiom) ? { id, rule: axiom as Rule } : []));
}

const rewritten = new WeakMap<Theory, Map<Rule, readonly Block[]>>();

export const violationBlocks = (theory: Theory, rule: QueryRule): readonly Block[] =>
  memo(
    memo(rewritten, theory, () => new Map<Rule, readonly Block[]>()),
    rule,
    () => withTwinsApart(rewrite(violationOf(rule, theory.ontology), theory.sources)),
  );

const parsed = new WeakMap<Rule, AskQuery>();

/** The prefixes that a constraint uses are written into it, so only the base is needed. */
export async function askOf(rule: EpistemicRule, { base }: Names): Promise<AskQuery> {
  const ask = parsed.get(rule) ?? (await parseAsk(rule.sparql, { base, prefixes: new Map() }));
  parsed.set(rule, ask);
  return ask;
}

/** Has a row if the constraint is violated. */
export const violationProbe = async (
  rule: EpistemicRule,
  names: Names,
  theory: Theory,
  target: Target,
): Promise<SqlStatement> => compileAsk(await askOf(rule, names), theory, target).exists;

export function anyOf(blocks: readonly Block[], target: Target, condition = ''): SqlStatement | undefined {
  if (blocks.length === 0) return undefined;
  const emitter = new Emitter(target);
  const selects = blocks
    .map((block) => (target.mapped ? keysOf(emitter, block) : emitter.block(block)))
    .join(' UNION ALL ');
  return emitter.parameters.statement(`${emitter.prologue}SELECT 1 FROM (${selects})${condition}`);
}

/** The queries that a write's batch runs to find violated rules. */
export function ruleChecks(theory: Theory, names: Names, target: Target, newFacts: NewFacts): Promise<RuleCheck[]> {
  return Promise.all(
    rulesOf(theory).map(async ({ id, rule }): Promise<RuleCheck> => {
      if (!isQueryRule(rule))
        return { id, isMonotone: false, certain: { all: await violationProbe(rule, names, theory, target) } };
      const check = (blocks: readonly Block[], condition?: string): RuleCheck['certain'] => ({
        all: anyOf(blocks, target, condition),
        fresh: anyOf(newAnswers(blocks, newFacts), target, condition),
      });
      // A blank node that shares a key may just be the same individual.
      const twins = rule.kind === 'key' && rewrite(flatten(twinsOf(rule), new Map(), theory.ontology), theory.sources);
      return {
        id,
        isMonotone: true,
        certain: check(violationBlocks(theory, rule)),
        ...(twins && { possible: check(withTwinsApart(twins), ' WHERE c0 != c1') }),
      };
    }),
  );
}

/** Why a violation might go unnoticed. */
export async function ruleDoubts(theory: Theory, names: Names, target: Target): Promise<string[]> {
  const { ontology } = theory;
  const doubts = ontology.rules.map(async (rule) =>
    isQueryRule(rule)
      ? blindSpots(violationOf(rule, ontology), ontology)
      : compileAsk(await askOf(rule, names), theory, target).doubts,
  );
  return (await Promise.all(doubts)).flat();
}
