import { documentNumber } from '../state/documents.ts';
import type { Session } from '../state/session.ts';
import { bootstrap } from './bootstrap/tables.ts';
import type { Change } from './execute.ts';
import { apply, noContent } from './import.ts';
import { checkAll } from './mappings.ts';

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
