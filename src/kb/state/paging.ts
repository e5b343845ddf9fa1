import { digestOf } from '../../logic/digests.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';

export interface PageRequest {
  readonly first?: number | undefined;
  readonly after?: string | null | undefined;
}

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export interface Page<T> {
  readonly nodes: readonly T[];
  readonly pageInfo: PageInfo;
}

const DEFAULT_PAGE = 1000;

export function pageSize(first = DEFAULT_PAGE, max?: number): number {
  if (!Number.isInteger(first) || first < 0) throw invalidInput('"first" must be a whole number, and not negative.');
  if (max === undefined && first > limits.pageSize)
    throw exceeded('pageSize', (most) => `"first" may be at most ${most}.`);
  if (max !== undefined && first > max) throw new OntoliteError('LIMIT_EXCEEDED', `"first" may be at most ${max}.`);
  return first;
}

type Position = readonly (string | number)[];

/** Cursors into one list. A cursor is a position in its order, so it outlives changes to the list. */
export class Cursors {
  readonly #list: number;

  constructor(list: string) {
    this.#list = digestOf(list);
  }

  pageInfo(last: Position | undefined, hasNextPage: boolean): PageInfo {
    return { hasNextPage, endCursor: last ? btoa(encodeURI(JSON.stringify([this.#list, ...last]))) : null };
  }

  /** `types` are those of the position's parts. */
  read<T extends Position>(cursor: string | null | undefined, types: readonly ('string' | 'number')[]): T | undefined {
    if (cursor === null || cursor === undefined) return undefined;
    try {
      const [list, ...position] = JSON.parse(decodeURI(atob(cursor))) as unknown[];
      const fits = (part: unknown, at: number): boolean =>
        types[at] === 'string' ? typeof part === 'string' : Number.isSafeInteger(part);
      if (list === this.#list && position.length === types.length && position.every(fits))
        return position as unknown as T;
    } catch {
      // Reported below, like any other cursor that is not ours.
    }
    throw invalidInput('"after" is not an endCursor of this list.');
  }
}

/** A page of items that are sorted by their key. */
export function pageOf<T>(
  list: string,
  items: readonly T[],
  keyOf: (item: T) => string | number,
  request: PageRequest,
): Page<T> {
  const cursors = new Cursors(list);
  const size = pageSize(request.first);
  const [after] = cursors.read<[string]>(request.after, ['string']) ?? [];
  const isLater = (key: string | number): boolean => (typeof key === 'number' ? key > Number(after) : key > after!);
  const start = after === undefined ? 0 : items.findIndex((item) => isLater(keyOf(item)));
  const nodes = start < 0 ? [] : items.slice(start, start + size);
  const last = nodes.at(-1);
  return {
    nodes,
    pageInfo: cursors.pageInfo(last && [String(keyOf(last))], start >= 0 && start + size < items.length),
  };
}

/** A page of rows that are sorted by one key. `read` gives up to `limit` of them after a key, which at first is `start`. */
export async function fetchPage<T, K extends string | number>(
  list: string,
  request: PageRequest,
  start: K,
  read: (after: K, limit: number) => Promise<readonly (readonly [K, T])[]>,
): Promise<Page<T>> {
  const [cursors, first] = [new Cursors(list), pageSize(request.first)];
  const [after = start] = cursors.read<[K]>(request.after, [typeof start as 'string' | 'number']) ?? [];
  const rows = await read(after, first + 1);
  const page = rows.slice(0, first);
  return {
    nodes: page.map(([, node]) => node),
    pageInfo: cursors.pageInfo(page.at(-1) && [page.at(-1)![0]], rows.length > first),
  };
}
