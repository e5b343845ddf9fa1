import type { Names } from '../../../formats/common/document.ts';
import { invalidInput } from '../../../logic/errors.ts';
import type { Mapping } from '../../../logic/mappings.ts';
import type { Axiom } from '../../../logic/statements.ts';
import type { Database } from '../../../store/database.ts';
import { readTables, type Table } from '../../../store/sources/schema.ts';
import { fold } from '../../../store/sources/tokens.ts';
import { documentNumber } from '../../state/documents.ts';
import type { Session } from '../../state/session.ts';
import type { Change } from '../execute.ts';
import { apply, noContent } from '../import.ts';
import { checkAll } from '../mappings.ts';
import { Draft } from './draft.ts';
import { analyse } from './structure.ts';

const SKIPPED = { view: 'The view', virtual: 'The virtual table', shadow: 'The shadow table' } as const;

function choose(all: readonly Table[], wanted: readonly string[] | undefined): readonly Table[] {
  if (!wanted) return all.filter(({ kind }) => kind !== 'shadow');
  const unknown = wanted.find((name) => !all.some((table) => fold(table.name) === fold(name)));
  if (unknown !== undefined)
    throw invalidInput(`The database has no table ${JSON.stringify(unknown)} that can be mapped.`);
  return all.filter((table) => wanted.some((name) => fold(name) === fold(table.name)));
}

/** Drafts a DL-Lite ontology and its mappings from the user's tables, keys and foreign keys. Nothing is written. */
export async function bootstrap(
  database: Database,
  names: Names,
  { tables }: { readonly tables?: readonly string[] | undefined } = {},
): Promise<{ axioms: Axiom[]; mappings: Mapping[]; warnings: string[] }> {
  const [rows] = await database.batch([readTables.statement], 'read');
  const chosen = choose(readTables.decode(rows!), tables);
  const warnings = chosen.flatMap(({ kind, name }) =>
    kind === 'table' ? [] : `${SKIPPED[kind]} ${JSON.stringify(name)} was skipped. Write a mapping for it by hand.`,
  );
  const ordinary = chosen.filter(({ kind }) => kind === 'table');
  if (ordinary.length === 0) warnings.push('There is no table to map.');
  const { entities, links } = analyse(ordinary, warnings);
  const draft = new Draft(names.base, entities, links);
  return { axioms: draft.axioms, mappings: draft.mappings, warnings: [...warnings, ...draft.warnings] };
}

export interface BootstrapOptions {
  readonly tables?: readonly string[] | null | undefined;
  readonly database?: string | null | undefined;
  /** The id of an earlier draft. */
  readonly replace?: string | null | undefined;
}

/** Adds the draft as a document, so that it can be removed or replaced as one. */
export async function addDraft(session: Session, { tables, database, replace }: BootstrapOptions): Promise<Change> {
  const names = await session.run(async ({ snapshot }) => snapshot.names);
  const { axioms, mappings, warnings } = await bootstrap(session.source(database ?? undefined), names, {
    tables: tables ?? undefined,
  });
  const placed =
    typeof database === 'string'
      ? mappings.map((one) => ({ ...one, id: `${database}.${one.id}`, database }))
      : mappings;
  const content = { ...noContent(), axioms, warnings, mappings: await checkAll(session, placed, names) };
  const name = `Drafted from ${database ?? 'the tables'}`;
  const place =
    typeof replace === 'string'
      ? ({ action: 'replace', id: documentNumber(replace) } as const)
      : ({ action: 'add' } as const);
  return session.run((view) => apply(view, content, { name, ...place }, false));
}
