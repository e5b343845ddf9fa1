import { statementKey } from '../logic/identity.ts';
import { type Iri, OWL_NAMED_INDIVIDUAL, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { Impact } from '../reasoner/impact.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import type { Part } from '../reasoner/support.ts';
import { classify, type TaxonomyRow } from '../reasoner/taxonomy.ts';
import type { Vocabulary } from '../reasoner/vocabulary.ts';
import type { TaxonomyChange } from '../store/taxonomy.ts';
import type { Plan } from './plan.ts';
import type { Theory } from './theory.ts';

/** The stored taxonomy, with what it was worked out from. */
export interface Classification {
  readonly parts: readonly Part[];
  /** The properties that hold values. Facts can show that, and it changes what `∃u` means. */
  readonly attributes: string;
  readonly dropped: string;
  readonly rows: ReadonlyMap<Iri, TaxonomyRow>;
  readonly impact: Impact;
}

/** Facts can make a constraint unusable, so the same axioms may have another taxonomy by now. */
const droppedIn = ({ restrictions }: Ontology): string =>
  [...restrictions.dropped.keys()].map(({ origin }) => statementKey(origin)).join();

const known = ({ tbox: { classification }, ontology }: Theory): Classification | undefined =>
  classification && classification.dropped === droppedIn(ontology) ? classification : undefined;

const isSameRow = (a: TaxonomyRow, b: TaxonomyRow | undefined): boolean =>
  a.length === b?.length && a.every((iri, at) => iri === b[at]);

function namesByKind(vocabulary: Vocabulary, kindOf: KindOf): { classes: Set<Iri>; attributes: string } {
  const classes = new Set(vocabulary.namesOf('class')).add(OWL_THING).add(OWL_NOTHING);
  classes.delete(OWL_NAMED_INDIVIDUAL);
  const attributes = [...vocabulary.namesOf('dataProperty'), ...vocabulary.namesOf('property')].filter(
    (iri) => kindOf(iri) === 'dataProperty',
  );
  return { classes, attributes: attributes.sort().join(' ') };
}

/** Classifies the vocabulary's classes, or only those that may have moved since `old`, and gives the rows that differ. */
export function classifyAfter(
  old: Classification | undefined,
  ontology: Ontology,
  vocabulary: Vocabulary,
): [Classification, TaxonomyChange] {
  const { classes, attributes } = namesByKind(vocabulary, ontology.kindOf);
  const affected = old?.attributes === attributes ? old.impact.affectedNames(old.parts, ontology.parts) : undefined;
  const open = [...classes].filter((iri) => !affected || affected.has(iri) || !old!.rows.has(iri));
  const added = classify(ontology, classes, open).filter((row) => !isSameRow(row, old?.rows.get(row[0])));
  const rows = new Map(old?.rows);
  const removed = [...rows.keys()].filter((iri) => !classes.has(iri));
  for (const iri of removed) rows.delete(iri);
  for (const row of added) {
    if (rows.has(row[0])) removed.push(row[0]);
    rows.set(row[0], row);
  }
  return [
    { parts: ontology.parts, attributes, dropped: droppedIn(ontology), rows, impact: old?.impact ?? new Impact() },
    { removed: old && removed, added },
  ];
}

/** Classifies, if the axioms in use have changed. */
export function reclassify({ before, after }: Plan): TaxonomyChange | undefined {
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
  const empty = [...rows.values()].filter((row) => row[1] === OWL_NOTHING && row[0] !== OWL_NOTHING);
  return empty.map(([iri]) => iri).sort();
}
