import { isListTerm, isPlain } from '../../formats/rdf/graph.ts';
import { factOf, interpretAll } from '../../formats/rdf/interpret.ts';
import { isKept } from '../../formats/rdf/passages.ts';
import { formOf } from '../../formats/rdf/sources.ts';
import { printTriple, type Triple } from '../../formats/rdf/triples.ts';
import { NO_NAMES } from '../../formats/text/names.ts';
import { printStatement } from '../../formats/text/print.ts';
import { append, distinctBy, memo } from '../../logic/collections.ts';
import { type Form, formsIn, IMPLIED } from '../../logic/forms.ts';
import { statementKey } from '../../logic/identity.ts';
import { isFact, type Statement } from '../../logic/statements.ts';
import { termKey } from '../../logic/terms.ts';
import { schemaTriples, type Source } from '../state/schema-triples.ts';
import type { View } from '../state/session.ts';
import type { Change } from './execute.ts';
import { apply, INLINE_CHUNKS, noContent } from './import.ts';
import { emptiedBy, type FormTest, retractionOf, type Side } from './retraction.ts';

export type Quad = Triple;

/** Past this many terms, one pass over all of the schema's triples is quicker than a search for each. */
const MAX_SEARCHES = 30;

const blanksIn = ({ subject, object }: Triple): string[] =>
  [subject, object].flatMap((term) => (term.kind === 'blank' ? termKey(term) : []));

/** The statements, with their triples, that have one of the quads or whose meaning the quads may change. */
async function sourcesAround(
  view: View,
  removed: readonly Quad[],
  added: readonly Quad[],
): Promise<Map<Source, Triple[]>> {
  const found = new Map<Source, Triple[]>();
  const joining = added.filter((quad) => !isPlain(quad) || blanksIn(quad).length > 0);
  if (removed.length + joining.length === 0) return found;
  const schema = await schemaTriples(view);
  const lines = new Set(removed.map(printTriple));
  // A name may get the parts of an expression one at a time.
  const names = new Set(joining.filter((quad) => !isPlain(quad)).map(({ subject }) => termKey(subject)));
  const blanks = new Set(joining.flatMap(blanksIn));
  const isAffected = ({ statement }: Source, triple: Triple): boolean =>
    blanksIn(triple).some((key) => blanks.has(key)) ||
    (statement.kind === 'unrecognized' && names.has(termKey(triple.subject))) ||
    lines.has(printTriple(triple));
  const made = new Map<Source, Triple[]>();
  for (
    let keys = [...new Set([...removed.map(({ subject }) => termKey(subject)), ...names, ...blanks])];
    keys.length > 0;
  ) {
    const candidates = keys.length > MAX_SEARCHES ? schema.sources : keys.flatMap((key) => schema.naming(key));
    keys = [];
    for (const source of candidates) {
      const triples = memo(made, source, () => schema.triplesOf(source));
      if (found.has(source) || !triples.some((triple) => isAffected(source, triple))) continue;
      found.set(source, triples);
      for (const key of triples.flatMap(blanksIn)) if (blanks.size < blanks.add(key).size) keys.push(key);
    }
  }
  return found;
}

const formKey = ({ graph, spelling }: Form): string => `${graph} ${spelling}`;

/** Without a spelling of its own, an axiom's triples depend on how the axiom is spelled. */
const sourceKey = (statement: Statement, form: Form): string =>
  `${form.spelling || isFact(statement) || isKept(statement) ? statementKey(statement) : printStatement(statement, NO_NAMES)} ${formKey(form)}`;

/** The statements that lose a form, each with a test for those that it loses. Kept triples have no forms, and go whole. */
function losses(sources: readonly Source[]): [Side, Map<Statement, FormTest>] {
  const groups = [...Map.groupBy(sources, ({ statement }) => statementKey(statement)).values()];
  const only = new Map<Statement, FormTest>();
  for (const group of groups) {
    const [{ statement }, gone] = [group[0]!, new Set(group.map(({ form }) => formKey(form)))];
    if (!isKept(statement)) only.set(statement, (form) => gone.has(formKey(form)));
  }
  const statements = groups.map((group) => group[0]!.statement);
  return [{ axioms: statements.filter((one) => !isFact(one)), facts: statements.filter(isFact) }, only];
}

/**
 * Removes and then adds quads, as one write on the view's revision. Blank nodes have the labels that queries give. The
 * axioms whose triples change are read again, as an import would read them.
 */
export async function writeQuads(
  view: View,
  { remove, add, dryRun }: { remove: readonly Quad[]; add: readonly Quad[]; dryRun?: boolean | undefined },
): Promise<Change> {
  const { declaredKindOf: kindOf } = await view.theory();
  const added = new Set(add.map(printTriple));
  const going = remove.filter((quad) => !added.has(printTriple(quad)));
  const removed = new Set(going.map(printTriple));
  const around = await sourcesAround(view, going, add);
  const earlier = [...around.values()].flat();
  const staying = earlier.filter((triple) => !removed.has(printTriple(triple)));
  const read = interpretAll(distinctBy([...staying, ...add], printTriple), kindOf, true);
  const sourcesIn = ({ axioms, facts, forms }: typeof read): Source[] =>
    [...axioms, ...facts].flatMap((statement) => formsIn(forms, statement).map((form) => ({ statement, form })));
  const keyOf = ({ statement, form }: Source): string => sourceKey(statement, form);

  // What reads as it did is left alone, so that it keeps its documents and gains no other origin.
  const implied = sourcesIn(interpretAll(earlier, kindOf, true)).filter(({ form }) => form === IMPLIED);
  const [before, returning] = [
    [...around.keys(), ...implied],
    new Set(around.size > 0 ? sourcesIn(read).map(keyOf) : []),
  ];
  const isAddedAgain = (source: Source): boolean =>
    !!around.get(source)?.some((triple) => added.has(printTriple(triple)));
  const untouched = new Set(before.filter((source) => !isAddedAgain(source)).map(keyOf));
  const forms = new Map<Statement, Form[]>();
  for (const source of sourcesIn(read))
    if (untouched.size === 0 || !untouched.has(keyOf(source))) append(forms, source.statement, source.form);
  const after = {
    axioms: read.axioms.filter((one) => forms.has(one)),
    facts: read.facts.filter((one) => forms.has(one)),
    forms,
  };

  const ofFacts = going.flatMap((quad): Source[] =>
    quad.object.kind !== 'opaque' && (isPlain(quad) || isListTerm(quad))
      ? [{ statement: factOf(quad, quad.object), form: formOf(quad) }]
      : [],
  );
  const [retract, only] = losses([...ofFacts, ...before.filter((source) => !returning.has(keyOf(source)))]);
  const retraction = await retractionOf(view, retract, after, only);
  const emptied = await emptiedBy(view, retraction.retractedFacts);

  const content = {
    ...noContent(),
    axioms: after.axioms,
    forms: after.forms,
    warnings: read.warnings,
    retraction: { ...retraction, emptied },
    dryRun,
  };
  const [{ buffer }, { database }, kb] = [content.facts, view.session, view.snapshot.header.id];
  let isWritten = false;
  try {
    content.facts.add(after.facts, after.forms);
    await buffer.sendAhead(database, kb, INLINE_CHUNKS);
    const change = await apply(view, content, undefined, false);
    isWritten = !dryRun;
    return change;
  } finally {
    if (!isWritten) await buffer.discard(database, kb);
  }
}
