import { distinctBy, memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type Form, isNamedGraph, isSameForm } from '../../logic/forms.ts';
import type { CheckedMapping } from '../../logic/mappings.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Action } from '../../store/change-recorder.ts';
import { DIRECT, type DocumentChange, isFrom } from '../../store/documents.ts';
import {
  type ChangeRow,
  readChange,
  readChangedStatements,
  readDocumentExists,
  readDocumentForms,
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
import type { FormTest } from './retraction.ts';
import { applyUpdate, changedPrefixes } from './write.ts';

const PAGE = 10_000;

const isGain = ([action]: StatementRow): boolean => action === 'added' || action === 'joined';

const keyOf = ([, ...statement]: StatementRow): string => JSON.stringify(statement);

/** By the key of its row, a statement with the forms that rows of the log name. */
class LoggedForms extends Map<string, { row: StatementRow; forms: Form[] }> {
  add([action, shape, name, subject, json]: StatementRow): void {
    const [object, graph, spelling, origin] = JSON.parse(json) as [string, string, string, number];
    const row: StatementRow = [action, shape, name, subject, object];
    memo(this, keyOf(row), () => ({ row, forms: [] })).forms.push({ graph, spelling, origin });
  }

  of(row: StatementRow): Form[] {
    return (this.size > 0 && this.get(keyOf(row))?.forms) || [];
  }
}

/** Logged statements, sorted by their kind. */
class Side {
  readonly axioms: Axiom[] = [];
  readonly facts: Fact[] = [];
  readonly prefixes = new Map<string, Iri>();
  readonly mappings: CheckedMapping[] = [];
  /** The opposite of what it was set to. */
  formerUniqueNames: boolean | undefined;

  /** Gives the statement, if the row is one. */
  add(row: StatementRow): Statement | undefined {
    const [, shape, name, subject] = row;
    if (shape === 'prefix') return void this.prefixes.set(name, subject);
    if (shape === 'setting') return void (this.formerUniqueNames = subject !== 'true');
    if (shape === 'mapping') return void this.mappings.push(loggedMapping(row));
    const statement = loggedStatement(row);
    if (isFact(statement)) this.facts.push(statement);
    else this.axioms.push(statement);
    return statement;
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
  readonly #formed = new LoggedForms();
  readonly #unformed = new LoggedForms();
  /** Of the statements that come back. */
  readonly #forms = new Map<Statement, readonly Form[]>();

  constructor(view: View, change: ChangeRow) {
    this.#view = view;
    this.#change = change;
    this.#kb = view.snapshot.header.id;
  }

  async ofUpdate(): Promise<Change> {
    const [gained, lost] = [this.#gained, this.#lost];
    await this.#readForms();
    await this.#forgetLostOrigins();
    const only = new Map<Statement, FormTest>();
    for await (const rows of this.#rows())
      for (const row of rows) {
        const logged = isGain(row) ? this.#formed : this.#unformed;
        const forms = logged.of(row);
        logged.delete(keyOf(row));
        if (!isGain(row)) this.#bringBack(lost, row, forms);
        // A new statement stays only for the graphs that it has joined since.
        else
          this.#takeAway(row, only, ({ graph }) => !isNamedGraph(graph) || forms.some((form) => form.graph === graph));
      }
    for (const { row, forms } of this.#unformed.values()) this.#bringBack(lost, row, forms);
    for (const { row, forms } of this.#formed.values())
      this.#takeAway(row, only, (form) => forms.some((one) => isSameForm(one, form) && one.origin === form.origin));
    await this.#refuseOverwriting([...gained.mappings, ...lost.mappings]);
    const mappings = { retracted: gained.mappings.map(({ id }) => id), asserted: await this.#checked(lost.mappings) };
    return applyUpdate(this.#view, {
      retract: gained,
      assert: lost,
      forms: this.#forms,
      only,
      mappings,
      uniqueNames: gained.formerUniqueNames,
      reverts: this.#change.revision,
    });
  }

  async ofDocument(): Promise<Change> {
    const [view, gained, lost] = [this.#view, this.#gained, this.#lost];
    const { action, revision } = this.#change;
    const document = await this.#documentChange();
    const content = { ...noContent(), forms: this.#forms };
    const own = (forms: readonly Form[]): Form[] => forms.map(({ graph, spelling }) => ({ graph, spelling }));
    if (action !== 'add') await this.#readForms();
    const send = async (facts: readonly Fact[]): Promise<void> => {
      content.facts.add(facts, this.#forms);
      for (const fact of facts) this.#forms.delete(fact);
      await content.facts.buffer.sendAhead(view.session.database, this.#kb, 1);
    };
    try {
      const gains = new Set<string>();
      for await (const rows of this.#rows()) {
        for (const row of rows) {
          if (!isGain(row)) this.#bringBack(lost, row, own(this.#unformed.of(row)));
          else if (action === 'replace') gains.add(keyOf(row));
          if (isGain(row) && ['prefix', 'mapping', 'setting'].includes(row[1])) gained.add(row);
        }
        await send(lost.facts.splice(0));
      }
      await this.#refuseOverwriting(lost.mappings);
      content.mappings = await this.#checked(distinctBy(lost.mappings, ({ id }) => id));
      if (document.action === 'replace') {
        const kept = new Side();
        const held = new LoggedForms();
        for await (const rows of view.fetchAll<StatementRow>(PAGE, (limit, _, count) =>
          readDocumentForms(this.#kb, document.id, count, limit),
        ))
          for (const row of rows) held.add(row);
        for await (const rows of this.#holdings(document.id)) {
          for (const row of rows.filter((one) => !gains.has(keyOf(one)))) {
            const old = held.of(row).filter((form) => !this.#formed.of(row).some((one) => isSameForm(one, form)));
            this.#bringBack(kept, row, own([...old, ...this.#unformed.of(row)]));
          }
          await send(kept.facts.splice(0));
        }
        for (const axiom of kept.axioms) content.axioms.push(axiom);
        content.mappings = distinctBy([...content.mappings, ...kept.mappings], ({ id }) => id);
      }
      // An import takes an axiom away only to spell it differently.
      if (action !== 'add') for (const axiom of lost.axioms) content.axioms.push(axiom);
      const prefixes = changedPrefixes(view.snapshot.names.prefixes, gained.prefixes, lost.prefixes);
      return await apply(
        view,
        { ...content, uniqueNames: gained.formerUniqueNames, reversal: { reverts: revision, prefixes } },
        document,
        false,
      );
    } catch (error) {
      await content.facts.buffer.discard(view.session.database, this.#kb);
      throw error;
    }
  }

  #bringBack(side: Side, row: StatementRow, forms: readonly Form[]): void {
    const statement = side.add(row);
    if (statement && forms.length > 0) this.#forms.set(statement, forms);
  }

  #takeAway(row: StatementRow, only: Map<Statement, FormTest>, test: FormTest): void {
    const statement = this.#gained.add(row);
    if (statement) only.set(statement, test);
  }

  async #readForms(): Promise<void> {
    for (const [action, logged] of [
      ['formed', this.#formed],
      ['unformed', this.#unformed],
    ] as const)
      for await (const rows of this.#rows([action])) for (const row of rows) logged.add(row);
  }

  /** A form whose document is gone comes back as asserted by itself. */
  async #forgetLostOrigins(): Promise<void> {
    const exists = new Map([[DIRECT, true]]);
    for (const { forms } of this.#unformed.values())
      for (const [at, form] of forms.entries()) {
        const origin = form.origin!;
        if (!exists.has(origin)) exists.set(origin, (await this.#view.fetch(readDocumentExists(origin))) === 1);
        if (!exists.get(origin)) forms[at] = { ...form, origin: DIRECT };
      }
  }

  #rows(actions: readonly Action[] = ['added', 'removed', 'joined', 'left']): AsyncGenerator<StatementRow[]> {
    return this.#view.fetchAll<StatementRow>(PAGE, (limit, last) =>
      readChangedStatements(this.#kb, this.#change.revision, { after: last ?? 0, limit, actions }),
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
