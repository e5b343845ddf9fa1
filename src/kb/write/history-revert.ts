import { distinctBy } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { CheckedMapping } from '../../logic/mappings.ts';
import { type Axiom, type Fact, isFact } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { type DocumentChange, isFrom } from '../../store/documents.ts';
import {
  type ChangeRow,
  readChange,
  readChangedStatements,
  readDocumentExists,
  readDocumentTexts,
  readLaterChanges,
  type StatementRow,
} from '../../store/history.ts';
import { pagesOf } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';
import type { Change } from './execute.ts';
import { checkRevision, loggedMapping, loggedStatement } from './history.ts';
import { apply, noContent } from './import.ts';
import { checkAll } from './mappings.ts';
import { applyUpdate, changedPrefixes } from './write.ts';

const PAGE = 10_000;

const isGain = ([action]: StatementRow): boolean => action === 'added' || action === 'joined';

const keyOf = ([, ...statement]: StatementRow): string => JSON.stringify(statement);

/** Logged statements, sorted by their kind. */
class Side {
  readonly axioms: Axiom[] = [];
  readonly facts: Fact[] = [];
  readonly prefixes = new Map<string, Iri>();
  readonly mappings: CheckedMapping[] = [];

  add(row: StatementRow): void {
    const [, shape, name, subject] = row;
    if (shape === 'prefix') this.prefixes.set(name, subject);
    else if (shape === 'mapping') this.mappings.push(loggedMapping(row));
    else {
      const statement = loggedStatement(row);
      if (isFact(statement)) this.facts.push(statement);
      else this.axioms.push(statement);
    }
  }
}

/** One attempt to undo a revision. */
class Reversal {
  readonly #view: View;
  readonly #change: ChangeRow;
  readonly #kb: number;
  /** What the revision brought, and what it took away. */
  readonly #gained = new Side();
  readonly #lost = new Side();

  constructor(view: View, change: ChangeRow) {
    this.#view = view;
    this.#change = change;
    this.#kb = view.snapshot.header.id;
  }

  async ofUpdate(): Promise<Change> {
    const [gained, lost] = [this.#gained, this.#lost];
    for await (const rows of this.#rows()) for (const row of rows) (isGain(row) ? gained : lost).add(row);
    await this.#refuseOverwriting([...gained.mappings, ...lost.mappings]);
    const mappings = { retracted: gained.mappings.map(({ id }) => id), asserted: await this.#checked(lost.mappings) };
    return applyUpdate(this.#view, { retract: gained, assert: lost, mappings, reverts: this.#change.revision });
  }

  async ofDocument(): Promise<Change> {
    const [view, gained, lost] = [this.#view, this.#gained, this.#lost];
    const { action, revision } = this.#change;
    const document = await this.#documentChange();
    const content = noContent();
    const send = async (facts: readonly Fact[]): Promise<void> => {
      content.facts.add(facts);
      await content.facts.buffer.sendAhead(view.session.database, this.#kb, 1);
    };
    try {
      const gains = new Set<string>();
      for await (const rows of this.#rows()) {
        for (const row of rows) {
          if (!isGain(row)) lost.add(row);
          else if (action === 'replace') gains.add(keyOf(row));
          if (isGain(row) && ['prefix', 'mapping'].includes(row[1])) gained.add(row);
        }
        await send(lost.facts.splice(0));
      }
      await this.#refuseOverwriting(lost.mappings);
      content.mappings = await this.#checked(distinctBy(lost.mappings, ({ id }) => id));
      if (document.action === 'replace') {
        const kept = new Side();
        for await (const rows of this.#holdings(document.id)) {
          for (const row of rows) if (!gains.has(keyOf(row))) kept.add(row);
          await send(kept.facts.splice(0));
        }
        for (const axiom of kept.axioms) content.axioms.push(axiom);
        content.mappings = distinctBy([...content.mappings, ...kept.mappings], ({ id }) => id);
      }
      // An import takes an axiom away only to spell it differently.
      if (action !== 'add') for (const axiom of lost.axioms) content.axioms.push(axiom);
      const prefixes = changedPrefixes(view.snapshot.names.prefixes, gained.prefixes, lost.prefixes);
      return await apply(view, { ...content, reversal: { reverts: revision, prefixes } }, document, false);
    } catch (error) {
      await content.facts.buffer.discard(view.session.database, this.#kb);
      throw error;
    }
  }

  #rows(): AsyncGenerator<StatementRow[]> {
    return this.#view.fetchAll<StatementRow>(PAGE, (limit, last) =>
      readChangedStatements(this.#kb, this.#change.revision, { after: last ?? 0, limit }),
    );
  }

  async *#holdings(document: number): AsyncGenerator<StatementRow[]> {
    const view = this.#view;
    yield* view.fetchAll<StatementRow>(PAGE, (limit, _, count) => readDocumentTexts(this.#kb, document, count, limit));
    for (const { id: predicate, shape, text, derived } of view.snapshot.predicates.values())
      if (!derived)
        for await (const page of pagesOf(view, { predicate, where: isFrom(document) }))
          yield page.map(([, subject, object]) => ['joined', shape, text, subject, object ?? '']);
  }

  async #documentChange(): Promise<DocumentChange> {
    const { action, revision, earlierName: name, isMaterialization } = this.#change;
    const id = this.#change.document!;
    if (isMaterialization && action !== 'add')
      throw new OntoliteError(
        'UNSUPPORTED',
        `Revision ${revision} cannot be reverted: the log keeps no earlier copy of mapped tables. Materialize them again.`,
      );
    // A change and its revert cancel out.
    const standing: number[] = [];
    for (const later of (await this.#view.fetch(readLaterChanges(this.#kb, id, revision))).toReversed())
      if (later.reverts === standing.at(-1)) standing.pop();
      else standing.push(later.revision);
    if (standing.length > 0) throw this.#conflict(`revision ${standing.at(-1)} has changed document ${id} since`);
    const exists = (await this.#view.fetch(readDocumentExists(id))) === 1;
    if (exists === (action === 'remove')) throw this.#conflict(`document ${id} is ${exists ? 'back' : 'gone'} already`);
    return action === 'add' ? { action: 'remove', id } : { action: action === 'remove' ? 'add' : 'replace', id, name };
  }

  /** A prefix or a mapping has one definition at a time, and one from a later write must not be lost. */
  async #refuseOverwriting(mappings: readonly CheckedMapping[]): Promise<void> {
    const [gained, lost] = [this.#gained, this.#lost];
    for (const [prefix, iri] of this.#view.snapshot.names.prefixes)
      if (lost.prefixes.has(prefix) && ![gained, lost].some(({ prefixes }) => prefixes.get(prefix) === iri))
        throw this.#conflict(`the prefix ${prefix}: has changed since`);
    const known = new Set([...gained.mappings, ...lost.mappings].map((mapping) => JSON.stringify(mapping)));
    if (known.size > 0) this.#view.session.beforeMappingChange();
    const ids = new Set(mappings.map(({ id }) => id));
    for (const { mapping } of (await this.#view.theory()).tbox.mappings)
      if (ids.has(mapping.id) && !known.has(JSON.stringify(mapping)))
        throw this.#conflict(`the mapping ${JSON.stringify(mapping.id)} has changed since`);
  }

  /** Their tables may have changed. */
  #checked(mappings: readonly CheckedMapping[]): Promise<CheckedMapping[]> {
    return checkAll(this.#view.session, mappings, this.#view.snapshot.names);
  }

  #conflict(reason: string): OntoliteError {
    return new OntoliteError('CONFLICT', `Revision ${this.#change.revision} cannot be reverted: ${reason}.`);
  }
}

/** Takes away what a revision brought and brings back what it took away, in a new one. */
export async function revertChange(session: Session, revision: number): Promise<Change> {
  checkRevision(revision);
  return session.run(async (view) => {
    const [change] = await view.fetch(readChange(view.snapshot.header.id, revision));
    if (!change) {
      const reason = revision > (await view.header()).revision ? 'has not been made' : 'has been pruned from the log';
      throw invalidInput(`Revision ${revision} ${reason}.`);
    }
    const reversal = new Reversal(view, change);
    return change.action === 'update' ? reversal.ofUpdate() : reversal.ofDocument();
  });
}
