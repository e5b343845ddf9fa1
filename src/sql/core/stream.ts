// Pages without a sort of all the answers. SQLite cannot see that `p IN (…)` is a few sorted runs, so they are merged
// here. Matches then come in the order of their first column, and a page stops reading when it is full.
import type { PredicateId } from '../../logic/facts.ts';
import { FACTS } from './statement.ts';

/** Each is a select of its own, and a cursor that stays open. */
export const MAX_MERGED = 64;

/** The matches whose first column meets a condition, such as `> 7`, in the order of that column. */
export type Stream = (condition: string) => string;

/** The SQL for each id of the last row that has been read, if any has. */
export type After = readonly string[] | undefined;

/** A select, and the common tables that it reads. */
export interface Page {
  readonly tables: readonly string[];
  readonly select: string;
}

/** A scan of the facts of some predicates, as the outermost loop. */
export interface Driver {
  readonly alias: string;
  readonly predicates: ReadonlySet<PredicateId>;
  readonly hasObject: boolean;
  /** The id of the subject, if it is a constant. */
  readonly subject: string | undefined;
}

/** The columns (s) or (s, o) of the driver's facts, each row once, by `leading`. The LIMIT keeps the ORDER BY. */
export function merged({ predicates, hasObject, subject }: Driver, leading: 's' | 'o', condition: string): string {
  const isBackwards = leading === 'o' && subject === undefined;
  const columns = isBackwards ? 's AS o, o AS s' : subject ? 'o, s' : hasObject ? 's, o' : 's';
  const range = subject ? `s = ${subject} AND o ${condition}` : `${FACTS}.s ${condition}`;
  const runs = [...predicates].map((p) => `${columns} FROM ${FACTS} WHERE p = ${isBackwards ? -p : p} AND ${range}`);
  const union = runs.length === 1 ? `DISTINCT ${runs[0]}` : runs.join(' UNION SELECT ');
  return `SELECT ${union} ORDER BY ${hasObject ? '1, 2' : '1'} LIMIT -1`;
}

/** The first `limit` of the matches after a position, by sorting them all. */
export function sortedPage(matches: string, names: readonly string[], limit: number, after: After): string {
  const columns = names.join(', ');
  // The first condition follows from the second, but can be tested in an earlier loop.
  const rest = after ? ` WHERE c0 >= ${after[0]} AND (${columns}) > (${after.join(', ')})` : '';
  return `SELECT DISTINCT ${columns} FROM (\n${matches}\n)${rest} ORDER BY ${columns} LIMIT ${limit === Infinity ? -1 : limit}`;
}

/** The first `limit` answers after a position. The names of its tables start with `name`. */
export function pageOfStream(
  stream: Stream,
  names: readonly string[],
  limit: number,
  after: After,
  name: string,
): Page {
  const columns = names.join(', ');
  const start = after ? `${names.length > 1 ? '>=' : '>'} ${after[0]}` : '> 0';
  const later = after ? ` WHERE (${columns}) > (${after.join(', ')})` : '';
  const answers = (condition: string): string => `SELECT DISTINCT ${columns} FROM (\n${stream(condition)}\n)${later}`;
  const head = `${answers(start)} LIMIT ${limit}`;
  if (names.length === 1) return { tables: [], select: head };
  // Answers with the same first column come in any order, so the group that the limit has cut is read whole.
  const tail = answers(`= (SELECT iif(count(*) = ${limit}, max(c0), NULL) FROM ${name}_head)`);
  return {
    tables: [
      `${name}_head AS MATERIALIZED (${head})`,
      `${name}_tail AS MATERIALIZED (${tail} ORDER BY ${columns} LIMIT ${limit})`,
    ],
    select: `SELECT * FROM ${name}_head UNION SELECT * FROM ${name}_tail ORDER BY ${columns} LIMIT ${limit}`,
  };
}
