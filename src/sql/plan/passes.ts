// Rewritings of a plan. Constants and comparisons are in its scans from the start, and
// `rewriting/filters.ts` has moved the other filters down.
import { memo } from '../../logic/collections.ts';
import { isVolatile } from '../../logic/sparql.ts';
import { type Computation, type Plan, variablesOf } from './plan.ts';

type Pass = (plan: Plan) => Plan;

/** Applies the rule to each operator, after its operands. */
function bottomUp(rule: Pass): Pass {
  const within = (one: Computation): Computation => {
    if (one.kind === 'exists') return { ...one, plan: pass(one.plan) };
    return one.kind === 'call' ? { ...one, args: one.args.map(within) } : one;
  };
  const pass: Pass = (plan) =>
    rule({
      ...plan,
      ...('input' in plan && { input: pass(plan.input) }),
      ...('right' in plan && { right: pass(plan.right) }),
      ...('step' in plan && { step: pass(plan.step) }),
      ...('parts' in plan && { parts: plan.parts.map(pass) }),
      ...((plan.kind === 'filter' || plan.kind === 'leftJoin') && { conditions: plan.conditions.map(within) }),
    } as Plan);
  return pass;
}

const keys = new WeakMap<Plan, ReadonlySet<string> | null>();

function findKey(plan: Plan): ReadonlySet<string> | undefined {
  const all = variablesOf(plan);
  const ifKept = (key: ReadonlySet<string> | undefined): typeof key => (key?.isSubsetOf(all) ? key : undefined);
  const together = (plans: readonly Plan[]): ReadonlySet<string> | undefined =>
    plans.map(keyOf).reduce((sofar, key) => key && sofar?.union(key));
  switch (plan.kind) {
    case 'scan':
      return plan.isUnique ? all : undefined;
    case 'quads':
      return plan.hasForms ? undefined : all;
    case 'values':
      return plan.rows.length <= 1 ? new Set() : undefined;
    case 'distinct':
      return keyOf(plan.input) ?? all;
    case 'group':
      return all.intersection(new Set(plan.keys));
    case 'closure':
      return all;
    case 'join':
      return plan.parts.every(bindsAll) ? ifKept(together(plan.parts)) : undefined;
    case 'leftJoin':
      return bindsAll(plan.input) && bindsAll(plan.right) ? together([plan.input, plan.right]) : undefined;
    case 'project':
      return plan.dropsSpellings ? undefined : ifKept(keyOf(plan.input));
    case 'extend':
      return plan.assignments.some(({ variable }) => variablesOf(plan.input).has(variable))
        ? undefined
        : keyOf(plan.input);
    case 'filter':
    case 'minus':
    case 'order':
    case 'slice':
    case 'spelling':
      return keyOf(plan.input);
    default:
      return undefined;
  }
}

/** Variables on which no two rows agree, if some are known. */
const keyOf = (plan: Plan): ReadonlySet<string> | undefined =>
  memo(keys, plan, () => findKey(plan) ?? null) ?? undefined;

/** Whether no variable is unbound or has a spelling. Otherwise two different pairs of rows can join to the same row. */
function bindsAll(plan: Plan): boolean {
  if (plan.kind === 'quads') return !plan.isSpelled;
  if (plan.kind === 'join') return plan.parts.every(bindsAll);
  if (plan.kind === 'distinct' || plan.kind === 'project' || plan.kind === 'filter') return bindsAll(plan.input);
  return plan.kind === 'scan' && !plan.spelled;
}

/** Drops each `distinct` below which no duplicate can arise. Of rows without a column, the first is enough. */
const withoutNeedlessDistinct = bottomUp((plan) => {
  if (plan.kind !== 'distinct' || plan.byValue) return plan;
  const { input, size } = plan;
  if (keyOf(input)) return { ...input, ...(size && { size }) };
  return variablesOf(input).size === 0 ? { kind: 'slice', input, offset: 0, limit: 1 } : plan;
});

/** The plan, with at least `limit` of its rows if it has so many. */
function limited(plan: Plan, limit: number): Plan {
  if (plan.kind === 'union') return { ...plan, parts: plan.parts.map((part) => limited(part, limit)) };
  const keepsEachRow =
    plan.kind === 'project' ||
    plan.kind === 'spelling' ||
    plan.kind === 'leftJoin' ||
    (plan.kind === 'extend' &&
      plan.assignments.every((one) => !variablesOf(plan.input).has(one.variable) && !isVolatile(one.expression)));
  if (keepsEachRow) return { ...plan, input: limited(plan.input, limit) };
  return plan.kind === 'order' ? plan : { kind: 'slice', input: plan, offset: 0, limit };
}

/** Cuts rows off before they are joined with optional ones, or anything is computed from them. */
const withLimitsPushed = bottomUp((plan) => {
  if (plan.kind !== 'slice' || plan.limit === undefined || plan.within) return plan;
  const input = limited(plan.input, plan.offset + plan.limit);
  return input.kind === 'slice' && input.input === plan.input ? plan : { ...plan, input };
});

const SPELLED_BY_MAPPINGS = ['#integer', '#date', '#dateTime'];

/** Asks the scans for the spellings of mapped values. With `byValue`, two spellings of one match count once. */
export const withMappedSpellings = (plan: Plan, isSpelled: (name: string) => boolean, byValue: boolean): Plan =>
  bottomUp((one) => {
    if (one.kind === 'distinct' && one.input.kind === 'scan' && one.input.spelled) return { ...one, byValue };
    if (one.kind !== 'scan') return one;
    const spelled = one.variables.flatMap((name, at) =>
      isSpelled(name) && (one.types[at]?.some((type) => SPELLED_BY_MAPPINGS.includes(type)) ?? true) ? at : [],
    );
    return spelled.length > 0 ? { ...one, spelled } : one;
  })(plan);

export const optimized: Pass = (plan) => withLimitsPushed(withoutNeedlessDistinct(plan));
