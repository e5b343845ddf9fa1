// Asks the database for the columns of sources, without reading a row.
import { OntoliteError } from '../../logic/errors.ts';
import { naturalType } from '../../theory/natural-types.ts';
import type { Column, Database } from '../database.ts';
import { canBeName, fold, nameOf, render, spelling, type Token } from './tokens.ts';

/** The columns of the sources up to the first that does not run, and what the database said of that one. */
export interface Described {
  readonly columns: ReadonlyMap<string, readonly Column[]>;
  readonly failure?: string;
}

const BATCH_SIZE = 1000;

/** The drivers put codes before SQLite's message, and sqld puts the statement behind it. */
const reasonOf = (error: Error): string =>
  error.message
    .replace(/^(?:[A-Z_]+: |SQL(?:ite)? (?:input )?error: )+/, '')
    .replace(/ \(at offset \d+\)$| in SELECT \* FROM \([^]*$/, '');

/** One round trip for each thousand. A batch fails as a whole, so a failure is found by halving. */
export async function describeSources(database: Database, sources: Iterable<string>): Promise<Described> {
  const columns = new Map<string, readonly Column[]>();
  async function describe(batch: readonly string[]): Promise<string | undefined> {
    if (batch.length <= BATCH_SIZE) {
      try {
        const results = await database.describe(batch.map((sql) => `SELECT * FROM (${sql}) LIMIT 0`));
        batch.forEach((sql, at) => columns.set(sql, results[at]!));
        return undefined;
      } catch (error) {
        if (!(error instanceof Error) || (error instanceof OntoliteError && error.code === 'UNAVAILABLE')) throw error;
        if (batch.length === 1) return reasonOf(error);
      }
    }
    const half = Math.ceil(batch.length / 2);
    return (await describe(batch.slice(0, half))) ?? describe(batch.slice(half));
  }
  const distinct = [...new Set(sources)];
  const failure = distinct.length === 0 ? undefined : await describe(distinct);
  return { columns, ...(failure !== undefined && { failure }) };
}

/** In a subquery, SQLite renames the second column `a` to `a:1`. */
export function repeatedName(columns: readonly Column[], tokens: readonly Token[]): string | undefined {
  const names = new Set(columns.map(({ name }) => fold(name)));
  const isWritten = (name: string): boolean => tokens.some((token) => canBeName(token) && nameOf(token) === name);
  for (const { name } of columns) {
    const original = /^([^]*):\d+$/.exec(name)?.[1];
    if (original !== undefined && names.has(fold(original)) && !isWritten(name)) return original;
  }
  return undefined;
}

/** Each SELECT of a compound as a source of its own; nothing for a source that is no compound. */
export function armsOf(tokens: readonly Token[]): string[] {
  const arms: Token[][] = [];
  const common: Token[] = [];
  let current: Token[] | undefined = common;
  let depth = 0;
  for (const token of tokens) {
    const word = spelling(token);
    depth += Number(word === '(') - Number(word === ')');
    if (depth === 0 && (word === 'select' || word === 'values')) arms.push((current = [...common]));
    else if (depth === 0 && ['union', 'intersect', 'except', 'order', 'limit'].includes(word)) current = undefined;
    current?.push(token);
  }
  return arms.length > 1 ? arms.map(render) : [];
}

/** SQLite declares for a compound the types of just one of its arms. A type holds only if all agree on it. */
export const agreedTypes = (columns: readonly Column[], arms: readonly (readonly Column[])[]): Record<string, string> =>
  Object.fromEntries(
    columns.map(({ name, type }, at) => [
      name,
      arms.every((arm) => naturalType(arm[at]!.type) === naturalType(type)) ? type : '',
    ]),
  );
