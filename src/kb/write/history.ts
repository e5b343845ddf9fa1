import { parseStatement } from '../../formats/text/parse.ts';
import { invalidInput } from '../../logic/errors.ts';
import type { CheckedMapping } from '../../logic/mappings.ts';
import { isFact, type Statement } from '../../logic/statements.ts';
import { fromWrittenKey } from '../../logic/values/literals.ts';
import {
  type ChangeRow,
  pruneLog,
  readChangedStatements,
  readChanges,
  type StatementRow,
} from '../../store/history.ts';
import { Messages } from '../../theory/messages.ts';
import { fromStored, NO_SCOPE, toPredicate } from '../../theory/predicates.ts';
import { fetchPage, type Page, type PageRequest } from '../state/paging.ts';
import type { Session, View } from '../state/session.ts';

export interface ChangedStatement {
  readonly action: 'ADDED' | 'REMOVED';
  readonly kind: 'AXIOM' | 'FACT' | 'PREFIX' | 'MAPPING' | 'SETTING';
  /** In the text syntax. Of a mapping, only the id. */
  readonly statement: string;
}

/** One revision, as the change log has it. */
export interface LoggedChange {
  readonly revision: number;
  /** In ISO 8601. */
  readonly madeAt: string;
  readonly author: string;
  readonly kind: 'UPDATE' | 'IMPORT' | 'REPLACE_DOCUMENT' | 'REMOVE_DOCUMENT' | 'MATERIALIZE';
  readonly reverts: number | null;
  readonly added: number;
  readonly removed: number;
  readonly documentId: string | null;
  readonly documentName: string | null;
  /** Whether `statements` has all of them. */
  readonly complete: boolean;
  statements(request?: PageRequest): Promise<Page<ChangedStatement>>;
}

const KINDS = { update: 'UPDATE', add: 'IMPORT', replace: 'REPLACE_DOCUMENT', remove: 'REMOVE_DOCUMENT' } as const;

export const loggedMapping = ([, , name]: StatementRow): CheckedMapping => JSON.parse(name) as CheckedMapping;

/** Of a row that is no prefix, mapping or setting. */
export function loggedStatement([, shape, name, subject, object]: StatementRow): Statement {
  if (shape === 'axiom') return parseStatement(name, NO_SCOPE);
  if (shape === 'metadata') return { kind: 'metadata', triples: name };
  const fact = fromStored(toPredicate(1, name, shape), [1, subject, object]);
  // An earlier format had another canonical form for some values.
  return fact.kind === 'propertyFact' ? { ...fact, object: fromWrittenKey(object) } : fact;
}

function describe(row: StatementRow, messages: Messages): Omit<ChangedStatement, 'action'> {
  const [, shape, name, subject] = row;
  if (shape === 'prefix') return { kind: 'PREFIX', statement: `Prefix: ${name}: <${subject}>` };
  if (shape === 'setting') return { kind: 'SETTING', statement: `${name}: ${subject}` };
  if (shape === 'mapping') return { kind: 'MAPPING', statement: loggedMapping(row).id };
  const statement = loggedStatement(row);
  return { kind: isFact(statement) ? 'FACT' : 'AXIOM', statement: messages.statement(statement) };
}

async function listStatements(
  view: View,
  kb: number,
  revision: number,
  request: PageRequest,
): Promise<Page<ChangedStatement>> {
  const messages = new Messages(view.snapshot.names);
  return fetchPage<ChangedStatement, number>(`${kb} change ${revision}`, request, 0, async (after, limit) =>
    (await view.fetch(readChangedStatements(kb, revision, { after, limit, actions: ['added', 'removed'] }))).map(
      (row, at) => [after + at + 1, { action: row[0] === 'added' ? 'ADDED' : 'REMOVED', ...describe(row, messages) }],
    ),
  );
}

const changeOf = (session: Session, kb: number, row: ChangeRow): LoggedChange => ({
  revision: row.revision,
  madeAt: row.madeAt,
  author: row.author,
  kind: row.isMaterialization && row.action !== 'remove' ? 'MATERIALIZE' : KINDS[row.action],
  reverts: row.reverts,
  added: row.added,
  removed: row.removed,
  documentId: row.document === null ? null : String(row.document),
  documentName: row.documentName,
  complete: row.isListed === 1,
  statements: (request = {}) => session.run((view) => listStatements(view, kb, row.revision, request)),
});

/** The newest first. */
export async function listChanges(view: View, request: PageRequest): Promise<Page<LoggedChange>> {
  const { id } = view.snapshot.header;
  return fetchPage<LoggedChange, number>(`${id} changes`, request, Number.MAX_SAFE_INTEGER, async (before, limit) =>
    (await view.fetch(readChanges(id, before, limit))).map((row) => [row.revision, changeOf(view.session, id, row)]),
  );
}

export function checkRevision(revision: number): void {
  if (!Number.isSafeInteger(revision) || revision < 1) throw invalidInput('A revision is a whole number, from 1.');
}

export async function pruneChanges(session: Session, before: number): Promise<number> {
  checkRevision(before);
  const { id } = await session.run((view) => view.header());
  return pruneLog(session.database, id, before);
}
