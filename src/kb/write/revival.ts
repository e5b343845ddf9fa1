import { interpretAll } from '../../formats/rdf/interpret.ts';
import { isKept, type Kept, readPassage } from '../../formats/rdf/passages.ts';
import { type Form, formsIn } from '../../logic/forms.ts';
import type { Axiom, Fact, Statement } from '../../logic/statements.ts';
import { RDFS } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { Read } from '../../sql/core/statement.ts';
import { readMetadataWith } from '../../store/documents.ts';
import { allRows } from '../state/forms.ts';
import type { View } from '../state/session.ts';
import type { Edit, WritePlan } from './plan.ts';

/** Kept triples that have become statements. */
export interface Revival {
  readonly kept: Kept;
  readonly axioms: readonly Axiom[];
  readonly facts: readonly Fact[];
  /** They have the origins that the triples had. */
  readonly forms: ReadonlyMap<Statement, readonly Form[]>;
}

/** Undefined if the triples still say nothing. `context` are passages that may help to read them, and stay as they are. */
export function revive(
  kept: Kept,
  origins: readonly (number | undefined)[],
  kindOf: KindOf,
  context: readonly string[] = [],
): Revival | undefined {
  const triples = readPassage(kept.triples);
  const lines = kept.triples.split('\n').filter((line) => line.trim() !== '');
  if (triples.length < lines.length) return undefined;
  const read = interpretAll([...triples, ...context.flatMap((passage) => readPassage(passage))], kindOf, false);
  const axioms = read.axioms.filter((axiom) => !isKept(axiom) || !context.includes(axiom.triples));
  const isSame = axioms.some(
    (axiom) => isKept(axiom) && axiom.kind === kept.kind && axiom.triples.split('\n').length >= lines.length,
  );
  if (isSame || axioms.length + read.facts.length === 0) return undefined;
  const formsOf = (statement: Statement): Form[] =>
    formsIn(read.forms, statement).flatMap((form) => origins.map((origin) => ({ ...form, origin })));
  return {
    kept,
    axioms,
    facts: read.facts,
    forms: new Map([...axioms, ...read.facts].map((one) => [one, formsOf(one)])),
  };
}

/**
 * The domain and range of an annotation property are metadata. If it is a logical property after the plan, this
 * gives an edit that makes them axioms, so that the order of documents does not matter.
 */
export async function withPromoted(view: View, { before, after, edit }: WritePlan): Promise<Edit | undefined> {
  if (after.tbox === before.tbox || after.misuses.length === 0) return undefined;
  const promoted = after.tbox.axioms.flatMap((axiom) => {
    if (axiom.kind !== 'declaration' || axiom.entity !== 'annotationProperty' || after.isAnnotation(axiom.iri))
      return [];
    return ['domain', 'range'].map((verb) => ({
      isNew: before.isAnnotation(axiom.iri),
      start: `<${axiom.iri}> <${RDFS}${verb}> `,
    }));
  });
  const starts = promoted.filter(({ isNew }) => isNew).map(({ start }) => start);
  const read = (skip: number, limit: number): Read<[string, number][]> =>
    readMetadataWith(view.snapshot.header.id, starts, skip, limit);
  const rows = starts.length > 0 ? await allRows((one) => view.fetch(one), read) : [];
  const stored = [
    ...Map.groupBy(
      rows.filter(([, origin]) => origin !== edit.document?.id),
      ([triples]) => triples,
    ),
  ].map(([triples, own]) =>
    revive(
      { kind: 'metadata', triples },
      own.map(([, origin]) => origin),
      after.declaredKindOf,
    ),
  );
  const incoming = edit.axioms
    .filter((axiom) => axiom.kind === 'metadata')
    .filter(({ triples }) => promoted.some(({ start }) => triples.includes(start)))
    .map((kept) => revive(kept, [undefined], after.declaredKindOf));
  const [old, own] = [stored, incoming].map((some) =>
    some.filter((one): one is Revival => one?.facts.length === 0),
  ) as [Revival[], Revival[]];
  const revivals = [...old, ...own];
  if (revivals.length === 0) return undefined;
  const replaced = new Set<Axiom>(own.map(({ kept }) => kept));
  return {
    ...edit,
    axioms: [...edit.axioms.filter((axiom) => !replaced.has(axiom)), ...revivals.flatMap(({ axioms }) => axioms)],
    forms: new Map([...(edit.forms ?? []), ...revivals.flatMap(({ forms }) => [...forms])]),
    retractedAxioms: [...edit.retractedAxioms, ...old.map(({ kept }) => kept)],
  };
}
