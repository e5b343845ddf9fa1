import { invalidInput, OntoliteError } from '../logic/errors.ts';
import type { SqlRow } from '../sql/core/statement.ts';
import {
  checksumWith,
  type Heading,
  holdsData,
  identifiers,
  type Opening,
  readTableNames,
  SCRATCH,
  SEQUENCE_PAGE,
  SEQUENCES,
} from './backup.ts';
import { DEFAULT_KB } from './catalog.ts';
import { type Database, GuardFailure, hasCode } from './database.ts';
import { type SQL, sql } from './drizzle.cjs';
import { migrationSteps } from './migrate.ts';
import { MIGRATIONS } from './migrations.generated.ts';
import { abortIf, int, runStep, type Step, toStatement } from './orm.ts';
import { clearAbandoned, closeStagings } from './staging.ts';
import { kbs } from './tables.ts';

type Lines = AsyncIterable<string> | Iterable<string>;

const invalid = (message: string): OntoliteError => invalidInput(`${message} Nothing was restored.`);

const occupied = (): OntoliteError =>
  new OntoliteError(
    'CONFLICT',
    'The database is not empty. Restore into a new one, or pass --replace to discard what it has.',
  );

function fieldsOf(line: string): Partial<Opening & Heading & { checksum: string }> {
  try {
    return (JSON.parse(line) as object | null) ?? {};
  } catch {
    return {};
  }
}

const isName = (name: unknown): boolean => typeof name === 'string' && /^\w+$/.test(name);

const isHeading = ({ table = '', columns }: Partial<Heading>): boolean =>
  isName(table) &&
  (table === SEQUENCES || (table.startsWith('ontolite_') && holdsData(table))) &&
  Array.isArray(columns) &&
  columns.every(isName);

/** Hands over each page with the number of its table, and returns only if the backup is whole. */
async function readBackup(
  lines: Lines,
  latest: number,
  take: (table: number, page: string) => Promise<unknown>,
): Promise<{ format: number; headings: Heading[] }> {
  const headings: Heading[] = [];
  let [format, checksum, isWhole] = [0, '', false];
  for await (const line of lines) {
    if (line === '') continue;
    const fields = line.startsWith('[') ? undefined : fieldsOf(line);
    if (isWhole) throw invalid('The backup goes on after its end.');
    if (format === 0) {
      if (fields?.ontolite !== 'backup' || !Number.isInteger(fields.format) || fields.format! < 1) break;
      format = fields.format!;
      if (format > latest)
        throw new OntoliteError(
          'UNSUPPORTED',
          `The backup has format ${format}, and this Ontolite reads up to ${latest}. Upgrade Ontolite.`,
        );
    } else if (!fields && headings.length > 0) await take(headings.length - 1, line);
    else if (fields && isHeading(fields)) headings.push(fields as Heading);
    else if (fields?.checksum === checksum) isWhole = true;
    else throw invalid('The backup is damaged.');
    checksum = await checksumWith(checksum, line);
  }
  if (!isWhole) throw invalid(format === 0 ? 'It is not a backup of Ontolite.' : 'The backup is cut short.');
  return { format, headings };
}

/** Whether the database has more than a new one does. */
function hasContent(tables: readonly string[]): SQL {
  const tests = tables.filter(holdsData).map((table) => {
    const condition = table === 'ontolite_kbs' ? sql`WHERE name != ${DEFAULT_KB} OR revision > 0` : sql``;
    return sql`EXISTS (SELECT 1 FROM ${sql.identifier(table)} ${condition})`;
  });
  return sql.join(tests, sql` OR `);
}

/** Where the scratch table keeps the ids that the database had given out before. */
const EARLIER_SEQUENCES = -1;

function fillSteps(scratch: SQL, headings: readonly Heading[]): Step[] {
  const rowsOf = (...tables: number[]): SQL =>
    sql`FROM ${scratch} s CROSS JOIN json_each(s.page) j WHERE s.heading IN ${tables.map(int)}`;
  const sequences = headings.findIndex(({ table }) => table === SEQUENCES);
  const given = sql`SELECT j.value ->> 0 AS name, j.value ->> 1 AS seq ${rowsOf(EARLIER_SEQUENCES, sequences)}`;
  return [
    ...headings.flatMap(({ table, columns }, number) => {
      if (table === SEQUENCES) return [];
      const values = columns.map((_, at) => sql`j.value ->> ${int(at)}`);
      return [
        // A migration may have put rows there.
        sql`DELETE FROM ${sql.identifier(table)}`,
        sql`INSERT INTO ${sql.identifier(table)} (${identifiers(columns)}) SELECT ${sql.join(values, sql`, `)} ${rowsOf(number)}`,
      ];
    }),
    sql`DELETE FROM ${sql.raw(SEQUENCES)} WHERE name IN (SELECT name FROM (${given}))`,
    sql`INSERT INTO ${sql.raw(SEQUENCES)} SELECT name, max(seq) FROM (${given}) GROUP BY name`,
  ];
}

/** Running servers cache by these numbers, so they move to where no earlier state of the database had them. */
function outdateCaches(): Step {
  const fresh = int(Date.now() * 1000);
  return sql`UPDATE ${kbs} SET schema_revision = ${fresh}, tbox_revision = ${fresh}`;
}

/**
 * Puts a backup in place of all that Ontolite has in a migrated database. The pages are collected in a scratch table,
 * and one transaction makes the tables anew in the backup's format, fills them and migrates them.
 */
export async function restore(
  database: Database,
  lines: Lines,
  { replace = false, migrations = MIGRATIONS } = {},
): Promise<void> {
  const write = (...steps: Step[]): Promise<SqlRow[][]> => database.batch(steps.map(toStatement), 'write');
  const drop = (table: string): SQL => sql`DROP TABLE IF EXISTS ${sql.identifier(table)}`;
  const tables = readTableNames.decode(await runStep(database, readTableNames.statement, 'read'));
  const isOccupied = hasContent(tables);
  if (!replace && (await runStep(database, sql`SELECT ${isOccupied}`, 'read'))[0]![0]) throw occupied();

  const name = SCRATCH + crypto.randomUUID().replaceAll('-', '');
  const scratch = sql`${sql.identifier(name)}`;
  try {
    await write(
      ...tables.filter((table) => table.startsWith(SCRATCH)).map(drop),
      sql`CREATE TABLE ${scratch} (heading integer, page text)`,
    );
    const { format, headings } = await readBackup(lines, migrations.length, (heading, page) =>
      write(sql`INSERT INTO ${scratch} VALUES (${int(heading)}, ${page})`),
    );
    await write(
      ...(replace ? [] : [abortIf('stale', isOccupied)]),
      sql`INSERT INTO ${scratch} VALUES (${int(EARLIER_SEQUENCES)}, (${SEQUENCE_PAGE}))`,
      ...tables.map(drop),
      ...migrationSteps(0, format, migrations),
      ...fillSteps(scratch, headings),
      ...migrationSteps(format, migrations.length, migrations),
      outdateCaches(),
      closeStagings(sql`1`),
      drop(name),
    );
  } catch (error) {
    await write(drop(name)).catch(() => {});
    if (error instanceof GuardFailure) throw occupied();
    if (!hasCode(error, /^SQL/)) throw error;
    const { message } = error as Error;
    throw message.includes(`no such table: ${name}`)
      ? new OntoliteError('CONFLICT', 'Another restore has started meanwhile. This one did nothing.')
      : invalid(`The backup does not fit the tables of its format (${message}).`);
  }
  await clearAbandoned(database);
}
