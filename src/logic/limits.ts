import { invalidInput, OntoliteError } from './errors.ts';

/** The environment, or a Worker's bindings. */
export type Settings = Readonly<Record<string, unknown>>;

/** An empty setting counts as unset. A Worker's `[vars]` may hold numbers. */
export function setting(settings: Settings, name: string): string | undefined {
  const value = settings[name];
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() || undefined : undefined;
}

const DEFAULTS = {
  /** Also the most that Cloudflare passes to a Worker on its smaller plans. */
  bodyBytes: 100_000_000,
  readerBodyBytes: 4_000_000,
  unpackedBytes: 500_000_000,
  nesting: 200,
  entityCharacters: 1_000_000,
  queryAtoms: 60,
  graphqlTokens: 1_000_000,
  graphqlDepth: 40,
  graphqlAliases: 2000,
  graphqlFields: 20_000,
  graphqlCost: 5_000_000,
  rewritingSteps: 500_000,
  saturationSteps: 20_000_000,
  caseSteps: 50_000_000,
  caseNodes: 250_000,
  ruleSteps: 50_000_000,
  ruleValues: 200_000,
  pageSize: 100_000,
  querySeconds: 30,
  planCost: 1_000_000_000,
  tokenRate: 6000,
  anonymousRate: 600,
};

export type Limit = keyof typeof DEFAULTS;

/** Beyond these, the stack, SQLite's 64 tables in a join, or a timer would overflow. */
const CEILINGS: Partial<Record<Limit, number>> = {
  nesting: 400,
  queryAtoms: 60,
  graphqlDepth: 400,
  querySeconds: 86_400,
};

/** Lists ask for this many unless they are told otherwise, and stored axioms have to stay readable. */
const FLOORS: Partial<Record<Limit, number>> = { pageSize: 1000, nesting: 10 };

const current = { ...DEFAULTS, unpackedBytes: Infinity, planCost: Infinity };

/** Those of this process or isolate. Read one where it is used, since it is set after the modules have loaded. */
export const limits: Readonly<Record<Limit, number>> = current;

export const LIMITS = Object.keys(DEFAULTS) as readonly Limit[];

export const variableOf = (limit: Limit): string => `LIMIT_${limit.replaceAll(/[A-Z]/g, '_$&').toUpperCase()}`;

function read(settings: Settings, limit: Limit): number | undefined {
  const text = setting(settings, variableOf(limit));
  if (text === undefined) return undefined;
  const [floor = 1, ceiling] = [FLOORS[limit], CEILINGS[limit]];
  const value = text === 'none' ? Infinity : /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= floor && value <= (ceiling ?? Infinity)) return value;
  const range = ceiling ? `from ${floor} to ${ceiling}` : `of at least ${floor}, or "none"`;
  throw invalidInput(`${variableOf(limit)} must be a whole number ${range}.`);
}

/** The limits in `lifted` hold only if they are set. */
export function configureLimits(settings: Settings, lifted: readonly Limit[] = []): void {
  const values = LIMITS.map((limit) => [
    limit,
    read(settings, limit) ?? (lifted.includes(limit) ? Infinity : DEFAULTS[limit]),
  ]);
  Object.assign(current, Object.fromEntries(values));
}

/** `sentence` is given the limit's value. The variable's name tells the operator what to raise. */
export const exceeded = (limit: Limit, sentence: (value: string) => string): OntoliteError =>
  new OntoliteError('LIMIT_EXCEEDED', `${sentence(limits[limit].toLocaleString('en'))} (${variableOf(limit)})`);

export const outOfTime = (): OntoliteError =>
  exceeded('querySeconds', (most) => `The query was stopped after ${most} s. Make it more selective.`);
