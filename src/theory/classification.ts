import { ForkableMap } from '../logic/forkable-map.ts';
import { statementKey } from '../logic/identity.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import { builtInKind, type KindOf } from '../logic/uses.ts';
import type { Part } from '../reasoner/fragment/support.ts';
import type { Vocabulary } from '../reasoner/fragment/vocabulary.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { Impact } from '../reasoner/taxonomy/impact.ts';
import { classify, type TaxonomyChange, type TaxonomyRow } from '../reasoner/taxonomy/taxonomy.ts';
import type { Theory } from './theory.ts';

/** The stored taxonomy, with what it was worked out from. */
export interface Classification {
  readonly parts: readonly Part[];
  /** The properties that hold values. Facts can show that, and it changes what `∃u` means. */
  readonly attributes: string;
  readonly dropped: string;
  readonly rows: ForkableMap<Iri, TaxonomyRow>;
  readonly impact: Impact;
}

/** What a taxonomy depends on besides the parts that differ from one list of axioms to the next. */
const droppedIn = ({ restrictions, nominalIdentities }: Ontology): string =>
  [...restrictions.dropped.keys()].map(({ origin }) => statementKey(origin)).join() + nominalIdentities;

const known = ({ tbox: { classification }, ontology }: Theory): Classification | undefined =>
  classification && classification.dropped === droppedIn(ontology) ? classification : undefined;

const isSameRow = (a: TaxonomyRow, b: TaxonomyRow | undefined): boolean =>
  a.length === b?.length && a.every((iri, at) => iri === b[at]);

function attributesIn(vocabulary: Vocabulary, kindOf: KindOf): string {
  const candidates = vocabulary.namesOf('dataProperty', 'property');
  return candidates
    .filter((iri) => kindOf(iri) === 'dataProperty')
    .sort()
    .join(' ');
}

type Rows = Classification['rows'];

/** A copy of the rows that are still those of classes, and the names of the others. `count` says how many are. */
function stillCurrent(rows: Rows, count: number, isClass: (iri: Iri) => boolean): [kept: Rows, gone: Iri[]] {
  if (count === rows.size) return [rows.fork(), []];
  const [kept, gone] = [new ForkableMap<Iri, TaxonomyRow>(), [] as Iri[]];
  rows.forEach((row, iri) => (isClass(iri) ? kept.set(iri, row) : gone.push(iri)));
  return [kept, gone];
}

/** Classifies the vocabulary's classes, or only those that may have moved since `old`, and gives the rows that differ. */
export function classifyAfter(
  old: Classification | undefined,
  ontology: Ontology,
  vocabulary: Vocabulary,
): [Classification, TaxonomyChange] {
  const isClass = (iri: Iri): boolean => vocabulary.isClass(iri);
  const classes = [OWL_THING, OWL_NOTHING].concat(vocabulary.namesOf('class').filter((iri) => !builtInKind(iri)));
  const fresh = old ? classes.filter((iri) => !old.rows.get(iri)) : classes;
  const [rows, removed] = stillCurrent(old?.rows ?? new ForkableMap(), classes.length - fresh.length, isClass);
  const attributes = attributesIn(vocabulary, ontology.kindOf);
  const affected = old?.attributes === attributes ? old.impact.affectedNames(old.parts, ontology.parts) : undefined;
  const open = affected ? fresh.concat([...affected].filter((iri) => rows.get(iri))) : classes;
  const added = classify(ontology, isClass, open).filter((row) => !isSameRow(row, rows.get(row[0])));
  for (const row of added) {
    if (rows.get(row[0])) removed.push(row[0]);
    rows.set(row[0], row);
  }
  return [
    { parts: ontology.parts, attributes, dropped: droppedIn(ontology), rows, impact: old?.impact ?? new Impact() },
    { removed: old && removed, added },
  ];
}

/** Classifies, if the axioms in use have changed. */
export function reclassify(before: Theory, after: Theory): TaxonomyChange | undefined {
  const { tbox, ontology } = after;
  if (tbox === before.tbox && droppedIn(ontology) === droppedIn(before.ontology)) return undefined;
  const [classification, change] = classifyAfter(known(before), ontology, tbox.vocabulary);
  tbox.classification = classification;
  return change;
}

/** Sorted. A class that only facts use is empty only if everything is. */
export function unsatisfiableClasses(theory: Theory): readonly Iri[] {
  const { tbox, ontology } = theory;
  if (!ontology.consistent) return theory.classes;
  const { rows } = (tbox.classification = known(theory) ?? classifyAfter(undefined, ontology, tbox.vocabulary)[0]);
  const empty: Iri[] = [];
  rows.forEach((row, iri) => row[1] === OWL_NOTHING && iri !== OWL_NOTHING && empty.push(iri));
  return empty.sort();
}
