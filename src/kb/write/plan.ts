import { NO_NAMES } from '../../formats/text/names.ts';
import { printStatement } from '../../formats/text/print.ts';
import { append } from '../../logic/collections.ts';
import { AxiomIndex } from '../../logic/digests.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { isKept, passageOf } from '../../formats/rdf/passages.ts';
import { DEFAULT_GRAPH, type Form, type Forms, isSameForm, NO_GRAPH, PLAIN } from '../../logic/forms.ts';
import { conceptKey, statementKey } from '../../logic/identity.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { namesUsedIn } from '../../logic/uses.ts';
import { PREDICATES_PER_KB } from '../../store/catalog.ts';
import type { TextRun } from '../../store/commit.ts';
import type { DocumentChange } from '../../store/documents.ts';
import type { FormChange } from '../../store/form-steps.ts';
import { inRuns } from '../../store/orm.ts';
import { type MappingEdit, type MappingPlan, planMappings } from '../../theory/mapping-plan.ts';
import { predicateFor, type StoredPredicate } from '../../theory/predicates.ts';
import { type StoredAxiom, Tbox } from '../../theory/tbox.ts';
import { Theory } from '../../theory/theory.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { type FactGroup, type IncomingFacts, tooManyPredicates } from './incoming.ts';

/** In characters. It keeps an axiom within what a libSQL server takes and sends at once. */
const MAX_AXIOM = 500_000;

/** What a write asks for. */
export interface Edit {
  readonly document?: DocumentChange | undefined;
  readonly mappings?: MappingEdit;
  /** The revision that it undoes. */
  readonly reverts?: number | undefined;
  readonly axioms: readonly Axiom[];
  /** Of the axioms. Those of metadata say only what its origins are. */
  readonly forms?: Forms | undefined;
  readonly retractedForms?: FormChange['removed'];
  /** After a migration: nothing that is stored as derived can be relied on, and no inconsistency refuses it. */
  readonly isRereading?: boolean;
  readonly facts: IncomingFacts;
  /** Incoming facts that are not to be stored. */
  readonly omitted: ReadonlySet<FactGroup>;
  readonly retractedAxioms: readonly Axiom[];
  /** Those that have a predicate. The others cannot be stored. */
  readonly retractedFacts: readonly StoredFact[];
  /** The predicates that the retraction is known to leave without facts. */
  readonly emptied: ReadonlySet<PredicateId>;
  /** All of them, if any change. */
  readonly prefixes: ReadonlyMap<string, Iri> | undefined;
  readonly uniqueNames?: boolean | undefined;
}

export function checkedLength(text: string): string {
  if (text.length <= MAX_AXIOM) return text;
  throw new OntoliteError(
    'LIMIT_EXCEEDED',
    `An axiom may have ${MAX_AXIOM} characters. This has more: ${text.slice(0, 80)}…`,
  );
}

const textOf = (axiom: Axiom): string => printStatement(axiom, NO_NAMES);

/**
 * The forms that an edit gives to the axiom that is stored as `stored`, by some that say the same. Where one of those is
 * spelled otherwise, the mapping to RDF would not give its triples, so they are written out.
 */
function formsOf(stored: Axiom, alike: readonly Axiom[], given: Forms): Form[] {
  const all = alike.flatMap((axiom) => {
    const forms = given.get(axiom) ?? [PLAIN];
    if (axiom === stored || isKept(axiom) || textOf(axiom) === textOf(stored)) return forms;
    return forms.map((form) =>
      form.graph === NO_GRAPH ? form : { ...form, graph: DEFAULT_GRAPH, spelling: passageOf(axiom, form) },
    );
  });
  const asserted = all.filter(({ graph, origin }) => graph !== NO_GRAPH || origin !== undefined);
  return asserted.length > 0 ? asserted : all;
}

const isPlain = (form: Form): boolean => form.origin === undefined && isSameForm(form, PLAIN);

/** The knowledge base as it would be after an edit, worked out without the facts. */
export class WritePlan {
  readonly edit: Edit;
  readonly before: Theory;
  readonly after: Theory;
  readonly mappings: MappingPlan;
  readonly added: readonly StoredAxiom[];
  readonly removed: readonly StoredAxiom[];
  /** Retracted, although they were never asserted. */
  readonly absent: readonly Axiom[];
  /** The predicate of each group of incoming facts. */
  readonly groups = new Map<StoredPredicate, FactGroup>();
  readonly newPredicates: StoredPredicate[] = [];
  /** The ids of each removed axiom and of the added one that says the same, and keeps its origins. */
  readonly respelled: [from: number, to: number][] = [];
  /** By the axiom's id, all the forms that the edit gives to each that has more than the plain one. */
  readonly forms = new Map<number, Form[]>();
  readonly #snapshot: Snapshot;
  #lastId: PredicateId;
  /** The edit's axioms that were there before. */
  readonly #repeated: StoredAxiom[] = [];
  #new: ReadonlySet<Axiom> | undefined;

  constructor(snapshot: Snapshot, before: Theory, edit: Edit) {
    this.#snapshot = snapshot;
    this.#lastId = snapshot.header.id * PREDICATES_PER_KB;
    this.before = before;
    this.edit = edit;
    const { tbox } = before;

    const retracted = edit.retractedAxioms.filter(({ kind }) => kind !== 'metadata');
    this.absent = retracted.filter((axiom) => !tbox.find(axiom));
    const removed = new Set(retracted.flatMap((axiom) => tbox.find(axiom) ?? []));
    const added: StoredAxiom[] = [];
    const lastId = Math.max(tbox.stored.at(-1)?.id ?? 0, tbox.mappings.at(-1)?.id ?? 0);
    const index = new AxiomIndex(edit.axioms);
    const { repeats } = index;
    const repeating = new Map<number, Axiom[]>();
    for (const at of edit.forms ? repeats : [])
      append(repeating, index.positionOf(edit.axioms[at]!)!, edit.axioms[at]!);
    for (let at = 0; at < edit.axioms.length; at++) {
      const axiom = edit.axioms[at]!;
      if (axiom.kind === 'metadata' || repeats.has(at)) continue;
      const stored = tbox.find(axiom);
      const stays = stored && !this.#showsMore(axiom);
      if (edit.forms && (stays || edit.forms.has(axiom) || repeating.has(at))) {
        const forms = formsOf(stays ? stored.axiom : axiom, [axiom, ...(repeating.get(at) ?? [])], edit.forms);
        if (!forms.every(isPlain)) this.forms.set(stays ? stored.id : lastId + added.length + 1, forms);
      }
      if (stays) {
        removed.delete(stored);
        this.#repeated.push(stored);
        continue;
      }
      if (stored) {
        removed.add(stored);
        this.respelled.push([stored.id, lastId + added.length + 1]);
      }
      added.push({ id: lastId + added.length + 1, axiom, length: checkedLength(textOf(axiom)).length });
    }
    this.added = added;
    this.removed = [...removed];

    this.#assignPredicates();
    const kept = [...before.predicates.values()].filter((one) => !edit.emptied.has(one.id) || this.groups.has(one));
    const mappings = (this.mappings = planMappings(tbox.mappings, edit.mappings ?? {}, lastId + added.length));
    for (const { text } of mappings.added) checkedLength(text);
    const { uniqueNames = tbox.uniqueNames } = edit;
    const changesAxioms =
      uniqueNames !== tbox.uniqueNames ||
      added.length + removed.size + mappings.added.length + mappings.removed.length + mappings.rewritten.length > 0;
    const staying = removed.size > 0 ? tbox.stored.filter((stored) => !removed.has(stored)) : tbox.stored;
    const next = changesAxioms
      ? new Tbox(staying.length > 0 ? staying.concat(added) : added, mappings.all, tbox, uniqueNames)
      : tbox;
    const isSame = !changesAxioms && this.newPredicates.length === 0 && kept.length === snapshot.predicates.size;
    this.after = isSame ? before : new Theory(next, [...kept, ...this.newPredicates]);
  }

  /** `δ(u)` is the same class as `∃u`, but also shows that u holds values. */
  #showsMore(axiom: Axiom): boolean {
    const { kindOf } = this.before.tbox.vocabulary;
    return namesUsedIn(axiom, (iri, kind) => kind === 'dataProperty' && kindOf(iri) !== kind).length > 0;
  }

  /** Of the added axioms and mappings. Printing an axiom again when it is sent spares holding all the texts at once. */
  get texts(): TextRun[] {
    const runsOf = <T extends { readonly id: number }>(
      items: readonly T[],
      lengthOf: (item: T) => number,
      print: (item: T) => string,
      areMappings: boolean,
    ): TextRun[] =>
      inRuns(items, lengthOf).map((run) => ({
        firstId: run[0]!.id,
        count: run.length,
        areMappings,
        texts: () => run.map(print),
      }));
    return [
      ...runsOf(
        this.added,
        ({ length }) => length,
        ({ axiom }) => textOf(axiom),
        false,
      ),
      ...runsOf(
        this.mappings.added,
        ({ text }) => text.length,
        ({ text }) => text,
        true,
      ),
    ];
  }

  get formChange(): FormChange {
    const { facts, retractedForms = [] } = this.edit;
    return {
      stored: this.#snapshot.withForms,
      areStaged: facts.buffer.formed.size > 0,
      haveOrigins: facts.haveOrigins,
      added: [...this.forms].flatMap(([id, forms]) => forms.map((form) => [id, form] as const)),
      repeated: [...this.#repeated.map(({ id }) => id), ...this.respelled.map(([, id]) => id)].filter(
        (id) => !this.forms.has(id),
      ),
      removed: retractedForms,
    };
  }

  /** Whether it may change triples other than those of plain facts. */
  get touchesSchema(): boolean {
    const { axioms, retractedAxioms, retractedFacts, retractedForms = [], isRereading } = this.edit;
    const isOfSchema = (of: StoredFact | number): boolean =>
      typeof of === 'number' || this.#snapshot.predicates.get(of[0])!.shape === 'expression';
    return (
      !!isRereading ||
      axioms.length + retractedAxioms.length + this.mappings.asserted.length > 0 ||
      this.groups.keys().some(({ shape }) => shape === 'expression') ||
      retractedFacts.some(isOfSchema) ||
      retractedForms.some(([of]) => isOfSchema(of))
    );
  }

  get assertedIds(): number[] {
    return this.added
      .map(({ id }) => id)
      .concat(
        this.#repeated.map(({ id }) => id),
        this.mappings.asserted,
      );
  }

  /** An id that no predicate has, or has just had. */
  nextId(): PredicateId {
    const { predicates, header } = this.#snapshot;
    while (predicates.has(++this.#lastId));
    if (this.#lastId >= (header.id + 1) * PREDICATES_PER_KB) throw tooManyPredicates();
    return this.#lastId;
  }

  #assignPredicates(): void {
    for (const group of this.edit.facts.groups) {
      if (this.edit.omitted.has(group)) continue;
      let predicate = this.#snapshot.predicateOf(group.facts[0]!);
      if (!predicate) this.newPredicates.push((predicate = predicateFor(this.nextId(), group.facts[0]!)));
      this.groups.set(this.before.predicates.get(predicate.id) ?? predicate, group);
    }
  }

  /** Whether a statement of the new vocabulary comes with this edit. */
  brings(statement: Statement): boolean {
    if (!isFact(statement)) return (this.#new ??= new Set(this.added.map(({ axiom }) => axiom))).has(statement);
    const predicate = this.after.standIns.get(statement);
    return !!predicate && !this.#snapshot.predicates.has(predicate.id);
  }

  /** What this edit asserts and cannot have in full, and what it costs other axioms; with the facts behind each. */
  get newlySkipped(): { axiom: Axiom; causes: readonly Incompleteness[]; facts: readonly Fact[] }[] {
    const { skipped, expressions } = this.after.ontology;
    if (skipped.byAxiom.size === 0) return [];
    const keyOf = ([axiom, causes]: readonly [Axiom, readonly Incompleteness[]]): string =>
      `${causes.map(({ isTolerated }) => Number(!!isTolerated)).join('')} ${statementKey(axiom)}`;
    const old = new Set([...this.before.ontology.skipped.byAxiom].map(keyOf));
    const repeated = new Set(this.#repeated.map(({ axiom }) => axiom));
    const byName = new Map([...this.groups].map(([{ name }, { facts }]) => [name, facts]));
    return [...skipped.byAxiom].flatMap(([axiom, causes]) => {
      const concept = expressions.get(axiom);
      const facts = (concept && byName.get(conceptKey(concept))) ?? [];
      const isNew = facts.length > 0 || repeated.has(axiom) || this.brings(axiom) || !old.has(keyOf([axiom, causes]));
      return isNew ? { axiom, causes, facts } : [];
    });
  }
}
