import { isListTerm, isPlain } from '../../formats/rdf/graph.ts';
import { factOf, interpretAll } from '../../formats/rdf/interpret.ts';
import { isKept } from '../../formats/rdf/passages.ts';
import { formOf } from '../../formats/rdf/sources.ts';
import { printTriple, type Triple } from '../../formats/rdf/triples.ts';
import { distinctBy, memo } from '../../logic/collections.ts';
import { type Form, type Forms, IMPLIED, isSameForm, PLAIN, spellingOf } from '../../logic/forms.ts';
import { statementKey } from '../../logic/identity.ts';
import { isFact, type Statement } from '../../logic/statements.ts';
import { termKey } from '../../logic/terms.ts';
import { schemaTriples, type Source } from '../state/schema-triples.ts';
import type { View } from '../state/session.ts';
import type { Change } from './execute.ts';
import { apply, INLINE_CHUNKS, noContent } from './import.ts';
import { emptiedBy, type FormTest, retractionOf } from './retraction.ts';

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

const formsIn = (forms: Forms, statement: Statement): readonly Form[] =>
  forms.get(statement) ?? [{ ...PLAIN, spelling: isFact(statement) ? spellingOf(statement) : '' }];

/**
 * Removes and then adds quads, as one write on the view's revision. Blank nodes have the labels that queries give. The
 * axioms whose triples change are read again, as an import would read them.
 */
export async function writeQuads(
  view: View,
  { remove, add, dryRun }: { remove: readonly Quad[]; add: readonly Quad[]; dryRun?: boolean | undefined },
): Promise<Change> {
  const { declaredKindOf: kindOf } = await view.theory();
  const around = await sourcesAround(view, remove, add);
  const earlier = [...around.values()].flat();
  const removed = new Set(remove.map(printTriple));
  const staying = earlier.filter((triple) => !removed.has(printTriple(triple)));
  const after = interpretAll(distinctBy([...staying, ...add], printTriple), kindOf, true);

  const going = new Map<string, { statement: Statement; forms: Form[] }>();
  const drop = (statement: Statement, form: Form): unknown =>
    memo(going, statementKey(statement), () => ({ statement, forms: [] })).forms.push(form);
  for (const quad of remove)
    if (quad.object.kind !== 'opaque' && (isPlain(quad) || isListTerm(quad)))
      drop(factOf(quad, quad.object), formOf(quad));
  for (const { statement, form } of around.keys()) drop(statement, form);
  for (const [statement, forms] of interpretAll(earlier, kindOf, true).forms)
    if (forms.includes(IMPLIED)) drop(statement, IMPLIED);

  // A form that comes back keeps its documents.
  const returning = Map.groupBy([...after.axioms, ...after.facts], statementKey);
  const only = new Map<Statement, FormTest>();
  for (const [key, { statement, forms }] of going) {
    const back = returning.get(key)?.flatMap((one) => formsIn(after.forms, one)) ?? [];
    const gone = new Set(
      forms
        .filter((form) => !back.some((other) => isSameForm(form, other)))
        .map(({ graph, spelling }) => `${graph} ${spelling}`),
    );
    if (!isKept(statement)) only.set(statement, ({ graph, spelling }) => gone.has(`${graph} ${spelling}`));
  }
  const statements = Array.from(going.values(), ({ statement }) => statement);
  const retract = { axioms: statements.filter((one) => !isFact(one)), facts: statements.filter(isFact) };
  const retraction = await retractionOf(view, retract, after, only);
  const emptied = await emptiedBy(view, retraction.retractedFacts);

  const content = {
    ...noContent(),
    axioms: after.axioms,
    forms: after.forms,
    warnings: after.warnings,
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
