import type { Node } from 'sql-parser-cst';
import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type CheckedMapping, columnsIn, type Mapping, type TermMap } from '../../logic/mappings.ts';
import type { Column, Database } from '../database.ts';
import { checkAccess } from './access.ts';
import { agreedTypes, armsOf, describeSources, repeatedName } from './columns.ts';
import { selectionOf } from './selection.ts';
import { parseSelect, statementTokens } from './syntax.ts';
import { readRelations } from './tables.ts';
import { fold, render, type Token } from './tokens.ts';

interface Source {
  readonly tokens: readonly Token[];
  readonly select: Node;
  readonly sql: string;
  readonly arms: readonly string[];
}

const inMapping = ({ id }: Mapping, { code, message, details }: OntoliteError): OntoliteError =>
  new OntoliteError(code, `In the mapping ${JSON.stringify(id)}: ${message}`, details);

function naming<T>(mapping: Mapping, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof OntoliteError ? inMapping(mapping, error) : error;
  }
}

const findColumn = (columns: readonly Column[], wanted: string): Column | undefined =>
  columns.find(({ name }) => name === wanted) ?? columns.find(({ name }) => fold(name) === fold(wanted));

function respell(map: TermMap, columns: readonly Column[]): TermMap {
  function spell(wanted: string): string {
    const column = findColumn(columns, wanted);
    if (column) return column.name;
    const names = columns.map(({ name }) => JSON.stringify(name)).join(', ');
    throw invalidInput(`The target uses the column ${JSON.stringify(wanted)}, but the source has only ${names}.`);
  }
  if (map.kind === 'constant') return map;
  return map.kind === 'column' ? { ...map, column: spell(map.column) } : { ...map, columns: map.columns.map(spell) };
}

/** Fails at the first fault. No source reaches the database until every one is known to be a SELECT that it may run. */
export async function checkMappings(database: Database, mappings: readonly Mapping[]): Promise<CheckedMapping[]> {
  if (mappings.length === 0) return [];
  const [{ parse }, [rows]] = await Promise.all([
    import('sql-parser-cst'),
    database.batch([readRelations.statement], 'read'),
  ]);
  const catalogue = new Map(readRelations.decode(rows!).map((relation) => [fold(relation.name), relation]));

  const analyse = (source: string): Source => {
    const tokens = statementTokens(source);
    checkAccess(tokens, catalogue);
    return { tokens, select: parseSelect(source, tokens, parse), sql: render(tokens), arms: armsOf(tokens) };
  };
  const known = new Map<string, Source>();
  const sources = mappings.map((mapping) =>
    naming(mapping, () => memo(known, mapping.source, () => analyse(mapping.source))),
  );
  const described = await describeSources(
    database,
    sources.flatMap(({ sql, arms }) => [sql, ...arms]),
  );

  function columnsOf(sql: string): readonly Column[] {
    const columns = described.columns.get(sql);
    if (columns) return columns;
    const missing = /^no such column: (.*)/.exec(described.failure!)?.[1];
    const advice =
      missing !== undefined && sql.includes(`\`${missing}\``) ? ' If it is text, put it in single quotes.' : '';
    throw invalidInput(`The source does not run: ${described.failure}.${advice}`);
  }

  return mappings.map((mapping, at) =>
    naming(mapping, (): CheckedMapping => {
      const { tokens, select, sql, arms } = sources[at]!;
      const columns = columnsOf(sql);
      const repeated = repeatedName(columns, tokens);
      if (repeated !== undefined)
        throw invalidInput(`The source has two columns named ${JSON.stringify(repeated)}. Rename one with AS.`);
      const { id, source, base, database: name } = mapping;
      const triples = mapping.triples.map(({ subject, predicate, object }) => ({
        subject: respell(subject, columns),
        predicate,
        object: respell(object, columns),
      }));
      const types = agreedTypes(columns, arms.map(columnsOf));
      const names = columns.map((column) => column.name);
      const selection = selectionOf(select, tokens, names, catalogue);
      return {
        id,
        source,
        triples,
        base,
        ...(name !== undefined && { database: name }),
        sql,
        types,
        ...(selection && { selection }),
      };
    }),
  );
}

/** The error for the first mapping that a change to the tables has broken. */
export async function findBroken(
  database: Database,
  mappings: readonly CheckedMapping[],
): Promise<OntoliteError | undefined> {
  const described = await describeSources(
    database,
    mappings.map(({ sql }) => sql),
  );
  for (const mapping of mappings) {
    const broken = (problem: string): OntoliteError =>
      inMapping(
        mapping,
        invalidInput(`The source no longer ${problem}. Restore it, or change or retract the mapping.`),
      );
    const columns = described.columns.get(mapping.sql);
    if (!columns) return broken(`runs: ${described.failure}`);
    const used = mapping.triples.flatMap(({ subject, object }) => [...columnsIn(subject), ...columnsIn(object)]);
    const missing = used.find((column) => !findColumn(columns, column));
    if (missing !== undefined) return broken(`has the column ${JSON.stringify(missing)}`);
  }
  return undefined;
}
