import { OntoliteError } from '../logic/errors.ts';
import type { Form } from '../logic/forms.ts';
import type { Read } from '../sql/core/statement.ts';
import { Chunk } from './chunk.ts';
import type { Database, Mode } from './database.ts';
import { eq, type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { build, int, runStep, type Step, toStatement } from './orm.ts';
import { facts, predicates, staged, stagedForms, stagings, terms } from './tables.ts';

/** Writes exclude each other, so those that stage and commit in one batch can all use the same numbers. */
export const INLINE = 0;
export const RETRACTED = -1;
export const INLINE_DERIVED = -2;
/** The terms of the derived predicates that a write drops. */
export const DROPPED = -3;
/** The forms that a write brings, and those that it takes away, under their real predicates. */
export const INCOMING_FORMS = -10;
export const OUTGOING_FORMS = -11;

const ABANDONED_AFTER_SECONDS = 3600;
/** A staging with this as its time is being cleared away. It takes no facts and cannot be committed. */
const CLOSED = int(0);

export const stagingIsOpen = (staging: number): SQL =>
  sql`EXISTS (SELECT 1 FROM ${stagings} WHERE id = ${int(staging)} AND active_at > ${CLOSED})`;

export const stage = (chunk: Chunk, kb: number, staging: number): Step[] =>
  chunk.steps(kb, staging, staging > INLINE ? stagingIsOpen(staging) : sql`1`);

/** Forgets the terms of some staged facts that nothing else uses, unless a write in progress may be counting on them. */
export function collectTerms(kb: number, staging: number): Step {
  const own = sql`FROM ${staged} WHERE staging = ${int(staging)}`;
  const properties = sql`FROM ${predicates} WHERE kb = ${int(kb)} AND shape NOT IN ('class', 'expression')`;
  return sql`DELETE FROM ${terms} WHERE id IN (SELECT s ${own} UNION SELECT o ${own}) AND +kb = ${int(kb)}
    AND NOT EXISTS (SELECT 1 FROM ${stagings} WHERE kb = ${int(kb)} AND id != ${int(staging)} AND active_at > ${CLOSED})
    AND NOT EXISTS (SELECT 1 FROM ${facts} WHERE s = ${terms.id} AND o = 0)
    AND NOT EXISTS (SELECT 1 FROM ${facts}
      WHERE p IN (SELECT id ${properties} UNION ALL SELECT -id ${properties}) AND s = ${terms.id})`;
}

export const clearStaging = (staging: number): Step[] => [
  build.delete(staged).where(eq(staged.staging, int(staging))),
  ...(staging > INLINE
    ? [
        build.delete(stagedForms).where(eq(stagedForms.staging, int(staging))),
        build.delete(stagings).where(eq(stagings.id, int(staging))),
      ]
    : []),
];

async function discardStaging(database: Database, kb: number, staging: number): Promise<void> {
  await database.batch([collectTerms(kb, staging), ...clearStaging(staging)].map(toStatement), 'write');
}

const IS_ABANDONED = sql`active_at < unixepoch() - ${int(ABANDONED_AFTER_SECONDS)}`;

export const readHasAbandoned: Read<0 | 1> = readJson(
  sql`SELECT EXISTS (SELECT 1 FROM ${stagings} WHERE ${IS_ABANDONED})`,
);

export const closeStagings = (condition: SQL): SQL =>
  sql`UPDATE ${stagings} SET active_at = ${CLOSED} WHERE ${condition} RETURNING kb, id`;

/** Clears away what writers that died have left. If that fails, a later write does it. */
export async function clearAbandoned(database: Database): Promise<void> {
  const closed = await runStep(database, closeStagings(IS_ABANDONED), 'write').catch(() => []);
  for (const row of closed) await discardStaging(database, row[0] as number, row[1] as number).catch(() => {});
}

async function openStaging(database: Database, kb: number): Promise<number> {
  const insertion = build
    .insert(stagings)
    .values({ kb, activeAt: sql`unixepoch()` })
    .returning({ id: stagings.id });
  return (await runStep(database, insertion, 'write'))[0]![0] as number;
}

/** Runs the steps, shows that the staging is still in use, and fails if it has been cleared away. */
async function keepOpen(
  database: Database,
  staging: number,
  steps: readonly Step[],
  mode: Mode = 'write',
): Promise<void> {
  const keepAlive = sql`UPDATE ${stagings} SET active_at = unixepoch()
    WHERE id = ${int(staging)} AND active_at > ${CLOSED} RETURNING id`;
  const [open] = await database.batch([keepAlive, ...steps].map(toStatement), mode);
  if (open!.length === 0)
    throw new OntoliteError(
      'CONFLICT',
      'The write was idle for an hour, or its knowledge base was dropped or restored meanwhile. Nothing was done; try again.',
    );
}

/** Facts that a write is going to add. */
export class StagingBuffer {
  /** Those that have not been sent ahead. */
  readonly chunks: Chunk[] = [];
  /** The predicates that have facts with forms. */
  readonly formed = new Set<number>();
  staging: number;
  #sending: Promise<void> | undefined;

  constructor(inline: number) {
    this.staging = inline;
  }

  add(predicate: number, subject: string, object?: string | null, form?: Form): void {
    let chunk = this.chunks.at(-1);
    if (!chunk || chunk.isFull) this.chunks.push((chunk = new Chunk(this.formed)));
    if (form) this.formed.add(predicate);
    chunk.add(predicate, subject, object, form);
  }

  /** Sends all but the last `keep` chunks to the database, where nothing sees them before the commit. */
  async sendAhead(database: Database, kb: number, keep: number): Promise<void> {
    await this.startSending(database, kb, keep);
    await this.#sending;
  }

  /** Leaves the last of them under way, so that more can be read meanwhile. `sendAhead` has to follow. */
  async startSending(database: Database, kb: number, keep: number): Promise<void> {
    while (this.chunks.length > keep) {
      if (this.staging <= INLINE) this.staging = await openStaging(database, kb);
      const steps = stage(this.chunks.shift()!, kb, this.staging);
      await this.#sending;
      this.#sending = keepOpen(database, this.staging, steps, 'staging');
      // Whoever waits for it next is told.
      this.#sending.catch(() => {});
    }
  }

  /** Fails if the facts that were sent ahead are gone. */
  async checkOpen(database: Database): Promise<void> {
    if (this.staging > INLINE) await keepOpen(database, this.staging, []);
  }

  /** If this fails too, a later write clears the facts away. */
  async discard(database: Database, kb: number): Promise<void> {
    await this.#sending?.catch(() => {});
    if (this.staging > INLINE) await discardStaging(database, kb, this.staging).catch(() => {});
  }
}
