// The owner's settings are annotations, so that they travel with an export.
import { printName } from '../../formats/text/names.ts';
import { parseName } from '../../formats/text/parse.ts';
import { invalidInput, within } from '../../logic/errors.ts';
import { type Fact, propertyFact, type PropertyFact } from '../../logic/statements.ts';
import { type Iri, isAbsoluteIri, named, OWL_THING, XSD } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { readRange } from '../../store/facts.ts';
import type { Session, View } from '../state/session.ts';
import type { Change } from '../write/execute.ts';
import { writeFacts } from './edit.ts';
import { type Exposure, modelOf, SETTINGS } from './model.ts';
import { checkPrefixes } from './names.ts';

const EXPOSED = `${SETTINGS}exposed`;
const PREFIX = `${SETTINGS}prefix`;
const TRUE = literal('true', `${XSD}boolean`);

async function factsOf(view: View, property: Iri): Promise<PropertyFact[]> {
  const { predicates, header } = view.snapshot;
  const reads = [...predicates.values()]
    .filter(({ name, holds, derived }) => name === property && holds === 'values' && !derived)
    .map(async ({ id }) => {
      const rows = await view.fetch(readRange(header.id, { predicate: id }, [0, 0], -1));
      return rows.map(([, , subject, object]) => view.snapshot.factOf([id, subject, object]) as PropertyFact);
    });
  return (await Promise.all(reads)).flat();
}

export async function readExposure(view: View): Promise<Exposure> {
  const [marks, prefixes] = await Promise.all([factsOf(view, EXPOSED), factsOf(view, PREFIX)]);
  const classes = marks.filter(({ object }) => object.value === TRUE.value).map(({ subject }) => subject.value);
  return {
    classes: marks.length > 0 ? classes.sort() : undefined,
    prefixes: prefixes
      .map(({ subject, object }) => [object.value, subject.value] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  };
}

function replace(session: Session, property: Iri, make: (view: View) => Promise<readonly Fact[]>): Promise<Change> {
  return writeFacts(session, async (view) => {
    const assert = await make(view);
    const axioms = assert.length > 0 ? [`AnnotationProperty: <${property}>`] : [];
    return { retract: await factsOf(view, property), assert, axioms, isPinned: true };
  });
}

/** Without `names`, every class is exposed. */
export function exposeClasses(session: Session, names: readonly string[] | null | undefined): Promise<Change> {
  return replace(session, EXPOSED, async (view) => {
    if (!names) return [];
    if (names.length === 0) throw invalidInput('Name at least one class, such as "Thing", or pass null for all.');
    const theory = await view.theory();
    const classes = names.map((name, at) =>
      within(`classes[${at}]`, () => {
        const iri = parseName(name, view.snapshot.names);
        if (iri === OWL_THING || theory.classes.includes(iri)) return iri;
        throw invalidInput(`There is no class ${printName(iri, view.snapshot.names)}.`);
      }),
    );
    // It fails if they are still too many.
    modelOf(theory, view.snapshot.names.base, { classes, prefixes: [] });
    return classes.map((iri) => propertyFact(EXPOSED, named(iri), TRUE));
  });
}

export function setTypedPrefixes(
  session: Session,
  prefixes: readonly { readonly name: string; readonly iri: string }[],
): Promise<Change> {
  const invalid = prefixes.find(({ iri }) => !isAbsoluteIri(iri));
  if (invalid) throw invalidInput(`${JSON.stringify(invalid.iri)} is not an absolute IRI.`);
  checkPrefixes(prefixes.map(({ name, iri }) => [name, iri]));
  const facts = prefixes.map(({ name, iri }) => propertyFact(PREFIX, named(iri), literal(name)));
  return replace(session, PREFIX, () => Promise.resolve(facts));
}
