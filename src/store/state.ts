import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Code } from '../logic/sentences.ts';
import type { Iri } from '../logic/terms.ts';
import type { Predicate } from '../rewriting/predicate-index.ts';
import { jsonOf, type Read } from '../sql/core/statement.ts';
import { AXIOM_OVERHEAD, type AxiomRow } from '../theory/tbox.ts';
import type { InconsistencyPolicy } from './catalog.ts';
import { sql } from './drizzle.cjs';
import { FORMAT, refuseNewer, STORED_FORMAT } from './format.ts';
import { int, toStatement } from './orm.ts';
import { axioms, clashes, kbs, predicates, terms } from './tables.ts';

/** What every batch learns of its knowledge base. */
export interface Header {
  readonly id: number;
  readonly base: Iri;
  readonly policy: InconsistencyPolicy;
  readonly uniqueNames: boolean;
  readonly revision: number;
  readonly tboxRevision: number;
  readonly schemaRevision: number;
  readonly statisticsRevision: number;
  /** `possible` is a clash that a merger which is not followed might resolve. */
  readonly clash: 'none' | 'possible' | 'certain';
  readonly hasBlankNodes: boolean;
  /** Whether the axioms alone are consistent. */
  readonly hasModel: boolean;
  /** Whether any statement is not fully used. */
  readonly hasSkipped: boolean;
  /** Why subsumptions may be missing from the stored hierarchy all the same. */
  readonly openClasses: Code | null;
  /** Whether any mapping is not materialized. */
  readonly hasMappings: boolean;
  /** If so, a number that changes with the definitions of the tables, and otherwise 0. */
  readonly tablesVersion: number;
  /** Whether what is stored as derived is still that of an earlier format's reasoner. */
  readonly isOutdated: boolean;
}

export type PredicateRow = readonly [
  id: number,
  name: string,
  shape: string,
  derived: Predicate['derived'] | null,
  facts: number,
  subjects: number,
  objects: number,
  formFlags: number,
];

export interface State {
  readonly header: Header;
  /** Unless they are the ones that the reader has. */
  readonly schema: { readonly prefixes: [string, Iri][]; readonly predicates: PredicateRow[] } | undefined;
  /** Unless they are the ones that the reader has, or too many to send unasked. */
  readonly axioms: AxiomRow[] | undefined;
}

/** In bytes. A libSQL server sends 5,000,000 in a value. */
const AXIOMS_AT_ONCE = 4_000_000;
const ROWS_AT_ONCE = 50_000;
/** In characters. */
const AXIOMS_UNASKED = 400_000;

type Known = Pick<Header, 'id' | 'tboxRevision' | 'schemaRevision' | 'statisticsRevision' | 'tablesVersion'>;

const NOTHING_KNOWN: Known = { id: 0, tboxRevision: 0, schemaRevision: 0, statisticsRevision: 0, tablesVersion: 0 };

// Every batch has this, so it is built once.
const STATE = toStatement(
  sql`SELECT id, base, policy, revision, tbox_revision, schema_revision, statistics_revision,
    (SELECT max(certain) FROM ${clashes} WHERE kb = k.id),
    EXISTS (SELECT 1 FROM ${terms} WHERE kb = k.id AND key >= '_:' AND key < '_;'),
    CASE WHEN id != ?2 OR schema_revision != ?3 OR statistics_revision != ?4 OR tables_version != ?6 THEN json_object(
      'prefixes', json(prefixes),
      'predicates', (SELECT json_group_array(json_array(id, name, shape, derived, facts, subjects, objects, forms))
        FROM ${predicates} WHERE kb = k.id)) END,
    CASE WHEN (id != ?2 OR tbox_revision != ?5) AND tbox_size <= ${int(AXIOMS_UNASKED)} THEN
      (SELECT json_group_array(json_array(id, text)) FROM ${axioms} WHERE kb = k.id) END,
    has_model, has_gaps, has_mappings, tables_version, unique_names, reasoned_at, open_classes, ${STORED_FORMAT} AS format
  FROM (SELECT *, CASE WHEN has_mappings THEN (SELECT total(rowid * (1 + length(sql))) FROM sqlite_schema) ELSE 0 END AS tables_version
    FROM ${kbs} WHERE name = ?1) k`,
).sql;

/** Gives undefined if there is no such knowledge base. */
export function readState(name: string, known: Known = NOTHING_KNOWN): Read<State | undefined> {
  return {
    statement: {
      sql: STATE,
      args: [name, known.id, known.schemaRevision, known.statisticsRevision, known.tboxRevision, known.tablesVersion],
    },
    decode: ([row]) => {
      if (!row) return undefined;
      // A later Ontolite may have migrated the database since this one started.
      refuseNewer(row[row.length - 1] as number);
      const header: Header = {
        id: row[0] as number,
        base: row[1] as Iri,
        policy: row[2] as InconsistencyPolicy,
        revision: row[3] as number,
        tboxRevision: row[4] as number,
        schemaRevision: row[5] as number,
        statisticsRevision: row[6] as number,
        clash: row[7] === null ? 'none' : row[7] === 1 ? 'certain' : 'possible',
        hasBlankNodes: row[8] === 1,
        hasModel: row[11] === 1,
        hasSkipped: row[12] === 1,
        openClasses: (row[16] as number) < FORMAT ? 'OUTDATED' : (row[row.length - 2] as Code | null),
        hasMappings: row[13] === 1,
        tablesVersion: row[14] as number,
        isOutdated: (row[16] as number) < FORMAT,
        uniqueNames: row[15] === 1,
      };
      const parsed = <T>(json: unknown): T | undefined =>
        typeof json === 'string' ? (JSON.parse(json) as T) : undefined;
      return { header, schema: parsed(row[9]), axioms: parsed(row[10]) };
    },
  };
}

/** The next axioms after an id, as many as one response holds. */
export function readAxioms(kb: number, after: number): Read<{ rows: AxiomRow[]; hasMore: boolean }> {
  const size = sql`length(CAST(json_quote(text) AS BLOB)) + ${int(AXIOM_OVERHEAD)}`;
  const next = sql`SELECT id, text FROM ${axioms} WHERE kb = ${int(kb)} AND id > ${int(after)} ORDER BY id LIMIT ${int(ROWS_AT_ONCE)}`;
  return {
    statement: toStatement(sql`SELECT json_group_array(json_array(id, text)),
        max(id) < (SELECT max(id) FROM ${axioms} WHERE kb = ${int(kb)})
      FROM (SELECT id, text, sum(${size}) OVER (ORDER BY id) AS size, row_number() OVER (ORDER BY id) AS n FROM (${next}))
      WHERE n = 1 OR size <= ${int(AXIOMS_AT_ONCE)}`),
    decode: (result) => ({ rows: jsonOf(result), hasMore: result[0]![1] === 1 }),
  };
}

export const openClassesIn = ({ openClasses }: Header): Incompleteness[] =>
  openClasses ? [incomplete(openClasses, 'everything')] : [];

export const isInconsistent = ({ clash, hasModel }: Header): boolean => clash === 'certain' || !hasModel;
