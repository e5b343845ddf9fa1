import { and, type Concept, type Role, some, THING } from '../../src/logic/concepts.ts';
import type { Statement } from '../../src/logic/statements.ts';
import { blank, type Individual } from '../../src/logic/terms.ts';
import type { Model } from './model.ts';
import { attributesOf, isPositive, member, outOfScope, type Rule, rulesOf } from './rules.ts';
import { saturate } from './saturate.ts';

/** `holds: true` is always certain, and `holds: false` is unless the chase was cut short. */
export interface Entailment {
  readonly holds: boolean;
  readonly cutShort: boolean;
}

/** Met when the assumptions lead to a clash, or to a model that passes the test. */
interface Goal {
  readonly assumptions: readonly Rule[];
  readonly test: (model: Model) => boolean;
}

const refute = (assumptions: readonly Rule[]): Goal => ({ assumptions, test: () => false });

let frozen = 0;
const freeze = (): Individual => blank(`frozen ${frozen++}`);

const hasValue = (r: Role, value: Individual): Concept => ({ kind: 'hasValue', role: r, value });
const edge = (x: Individual, r: Role, y: Individual): Rule => member(hasValue(r, y), x);

/** Concepts without `or`, whose union is the given one. */
function casesOf(concept: Concept): Concept[] {
  if (concept.kind === 'or') return concept.operands.flatMap(casesOf);
  if (concept.kind === 'some') return casesOf(concept.filler).map((filler) => some(concept.role, filler));
  if (concept.kind !== 'and') return [concept];
  return concept.operands.reduce(
    (cases, operand) => cases.flatMap((left) => casesOf(operand).map((right) => and([left, right]))),
    [THING],
  );
}

function membershipGoals(assumptions: readonly Rule[], concept: Concept, x: Individual): Goal[] {
  const y = freeze();
  switch (concept.kind) {
    case 'and':
      return concept.operands.flatMap((operand) => membershipGoals(assumptions, operand, x));
    case 'not':
      return casesOf(concept.operand).map((each) => refute([...assumptions, member(each, x)]));
    case 'only':
      return membershipGoals([...assumptions, edge(x, concept.role, y)], concept.filler, y);
    case 'cardinality': {
      // At most n is the complement of at least n + 1.
      const opposite =
        concept.bound === 'max'
          ? ({ bound: 'min', count: concept.count + 1 } as const)
          : ({ bound: 'max', count: concept.count - 1 } as const);
      return [refute([...assumptions, member({ ...concept, ...opposite }, x)])];
    }
    case 'dataOnly':
      return [
        refute([
          ...assumptions,
          member({ ...concept, kind: 'dataSome', range: { kind: 'dataNot', operand: concept.range } }, x),
        ]),
      ];
    default:
      if (!isPositive(concept)) throw outOfScope(concept);
      return [
        { assumptions: [...assumptions, member(THING, x)], test: (model) => model.holds(concept, model.intern(x)) },
      ];
  }
}

/** The rule's premise becomes facts about fresh nulls, from which its conclusion must follow. */
function goalsOf(rule: Rule): Goal[] {
  const [x, y, z] = [freeze(), freeze(), freeze()];
  switch (rule.kind) {
    case 'member':
      return membershipGoals([], rule.concept, rule.individual);
    case 'inclusion':
      return casesOf(rule.sub).flatMap((each) => membershipGoals([member(each, x)], rule.sup, x));
    case 'chain': {
      let end = x;
      const path = rule.chain.map((r) => edge(end, r, (end = freeze())));
      return membershipGoals(path, hasValue(rule.sup, end), x);
    }
    case 'disjoint':
      return [refute([edge(x, rule.first, y), edge(x, rule.second, y)])];
    case 'same':
      return [
        {
          assumptions: rule.individuals.map((individual) => member(THING, individual)),
          test: (model) => new Set(rule.individuals.map((individual) => model.find(individual))).size === 1,
        },
      ];
    case 'different':
      return rule.individuals.flatMap((a, at) =>
        rule.individuals.slice(at + 1).map((b) => refute([{ kind: 'supposedSame', individuals: [a, b] }])),
      );
    case 'functional':
      return [
        {
          assumptions: [edge(x, rule.role, y), edge(x, rule.role, z)],
          test: (model) => model.find(y) === model.find(z),
        },
      ];
    default:
      throw outOfScope(rule);
  }
}

export function entails(statements: readonly Statement[], statement: Statement, depth: number): Entailment {
  const rules = statements.flatMap(rulesOf);
  const attributes = attributesOf([...statements, statement]);
  const failures = rulesOf(statement)
    .flatMap(goalsOf)
    .flatMap(({ assumptions, test }) => {
      const { model, cutShort } = saturate([...rules, ...assumptions], attributes, depth);
      return model.clash || test(model) ? [] : { cutShort };
    });
  return { holds: failures.length === 0, cutShort: failures.length > 0 && failures.every(({ cutShort }) => cutShort) };
}
