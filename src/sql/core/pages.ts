// A page either sorts all the answers, or reads them in order and stops when it is full. The second needs a join that
// starts at the first column, which may not be the cheapest join, so a query can have a plan for each.
import { OntoliteError } from '../../logic/errors.ts';
import { limits } from '../../logic/limits.ts';
import type { Block } from '../../rewriting/algebra.ts';
import { Emitter, type Matches } from './emitter.ts';
import { type After, type Page, pageOfStream, sortedPage } from './stream.ts';

/** Merging a row from sorted runs takes about so many times as long as sorting it. */
const STREAM_COST = 2;
/** Estimates can be far off, so a first page risks no join that costs more than this many times the cheapest. */
const MAX_DETOUR = 8;
/** Each gives a page of its own. */
const MAX_STREAMED_BLOCKS = 16;

/** The selects of all blocks, and who wrote them. */
interface Plan {
  readonly emitter: Emitter;
  readonly matches: readonly Matches[];
}

const total = ({ matches }: Plan, amount: (one: Matches) => number): number =>
  matches.reduce((sum, one) => sum + amount(one), 0);

const costOf = (plan: Plan): number => total(plan, ({ estimate }) => estimate().cost);

/** The first `limit` answers after a position: those of each block, merged. */
export function streamedPage({ matches }: Plan, columns: readonly string[], limit: number, after: After): Page {
  const pages = matches.map(({ ordered, sql }, at) =>
    ordered
      ? pageOfStream(ordered.stream, columns, limit, after, `ontolite_page${at}`)
      : { tables: [], select: sortedPage(sql, columns, limit, after) },
  );
  if (pages.length === 1) return pages[0]!;
  const selects = pages.map((_, at) => `SELECT * FROM ontolite_page${at}`);
  return {
    tables: pages.flatMap(({ tables, select }, at) => [...tables, `ontolite_page${at} AS MATERIALIZED (${select})`]),
    select: `${selects.join(' UNION ')} ORDER BY ${columns.join(', ')} LIMIT ${limit}`,
  };
}

/** The plans of a query over stored facts. */
export class PagePlans {
  readonly #blocks: readonly Block[];
  readonly #cheapest: Plan;
  #ordered: Plan | undefined;

  constructor(blocks: readonly Block[], cheapest: Plan) {
    this.#blocks = blocks;
    this.#cheapest = cheapest;
  }

  /** Undefined if sorting is better. A later page shows that there are many answers, whatever the estimate says. */
  streaming(first: number, isLater: boolean): Plan | undefined {
    const cheapest = this.#cheapest;
    if (first === Infinity || cheapest.emitter.dataset.shadow || this.#blocks.length > MAX_STREAMED_BLOCKS)
      return undefined;
    const rows = total(cheapest, ({ ordered, estimate }) => Math.max(ordered?.facts ?? 0, estimate().answers));
    const pages = rows / (STREAM_COST * first * this.#blocks.length);
    if (pages <= 1 && !isLater) return undefined;
    const plan = (this.#ordered ??= this.#inOrder());
    if (!plan.matches.some(({ ordered }) => ordered)) return undefined;
    if (plan === cheapest) return plan;
    const detour = costOf(plan) / costOf(cheapest);
    return detour <= (isLater ? Math.max(pages, MAX_DETOUR) : Math.min(pages, MAX_DETOUR)) ? plan : undefined;
  }

  #inOrder(): Plan {
    const cheapest = this.#cheapest;
    if (cheapest.matches.every(({ ordered }) => ordered)) return cheapest;
    const emitter = new Emitter(cheapest.emitter.dataset);
    // A constant that no fact names has its place in this list as its id, and cursors hold ids.
    emitter.constants.push(...cheapest.emitter.constants);
    try {
      const plan = { emitter, matches: this.#blocks.map((block) => emitter.matches(block, undefined, block.head[0])) };
      return costOf(plan) <= limits.planCost ? plan : cheapest;
    } catch (error) {
      if (error instanceof OntoliteError && error.code === 'LIMIT_EXCEEDED') return cheapest;
      throw error;
    }
  }
}
