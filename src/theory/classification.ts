import type { Facts } from '../reasoner/tableau/problem.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import { memo } from '../logic/collections.ts';
import { ForkableMap } from '../logic/forkable-map.ts';
import { statementKey } from '../logic/identity.ts';
import type { Code } from '../logic/sentences.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import { builtInKind, type KindOf } from '../logic/uses.ts';
import type { Part } from '../reasoner/fragment/support.ts';
import { Vocabulary } from '../reasoner/fragment/vocabulary.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { Saturation } from '../reasoner/saturation/saturation.ts';
import { NO_FACTS } from '../reasoner/tableau/problem.ts';
import { classifyByCases, type Subsumptions } from '../reasoner/taxonomy/by-cases.ts';
import { Impact } from '../reasoner/taxonomy/impact.ts';
import { classify, namesIn, type TaxonomyChange, type TaxonomyRow } from '../reasoner/taxonomy/taxonomy.ts';
import type { Theory } from './theory.ts';

/** The stored taxonomy, with what it was worked out from. */
export interface Classification {
  readonly parts: readonly Part[];
  /** The properties that hold values. Facts can show that, and it changes what `∃u` means. */
  readonly attributes: string;
  readonly dropped: string;
  readonly rows: ForkableMap<Iri, TaxonomyRow>;
  readonly impact: Impact;
  /** The classes that took reasoning by cases. */
  readonly byCases: readonly Iri[];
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

const classesIn = (vocabulary: Vocabulary): Iri[] =>
  [OWL_THING, OWL_NOTHING].concat(vocabulary.namesOf('class').filter((iri) => !builtInKind(iri)));

/** The facts, and the slice that they were read for. */
interface Bearing {
  readonly slice: Slice;
  readonly facts: Facts;
}

function subsumptionsByCases(ontology: Ontology, classes: readonly Iri[], bearing?: Bearing): Subsumptions | undefined {
  const { cases } = ontology;
  if (cases.beyond.size === 0) return undefined;
  if (!ontology.consistent) return { above: new Map(classes.map((iri) => [iri, false])), doubt: undefined };
  const doubted = classes.filter((iri) => iri !== OWL_NOTHING && (bearing?.slice.isUniversal || cases.affects(iri)));
  const slice = bearing?.slice ?? cases.slice(doubted);
  const saturation = new Saturation(ontology.saturation.form);
  const lower = (iri: Iri): Iri[] | undefined => {
    const context = saturation.transient([saturation.form.named(iri)]);
    return ontology.allows(saturation, context) ? namesIn(context, saturation.form) : undefined;
  };
  return slice && classifyByCases(slice, bearing?.facts ?? NO_FACTS, doubted, lower);
}

/** Classifies the vocabulary's classes, or only those that may have moved since `old`, and gives the rows that differ. */
export function classifyAfter(
  old: Classification | undefined,
  ontology: Ontology,
  vocabulary: Vocabulary,
  bearing?: Bearing,
): [Classification, TaxonomyChange] {
  const isClass = (iri: Iri): boolean => vocabulary.isClass(iri);
  const classes = classesIn(vocabulary);
  const fresh = old ? classes.filter((iri) => !old.rows.get(iri)) : classes;
  const [rows, removed] = stillCurrent(old?.rows ?? new ForkableMap(), classes.length - fresh.length, isClass);
  const attributes = attributesIn(vocabulary, ontology.kindOf);
  const exact = subsumptionsByCases(ontology, classes, bearing);
  const byCases = [...(exact?.above.keys() ?? [])];
  const affected = old?.attributes === attributes ? old.impact.affectedNames(old.parts, ontology.parts) : undefined;
  for (const iri of [...byCases, ...(old?.byCases ?? [])]) affected?.add(iri);
  const open = affected ? fresh.concat([...affected].filter((iri) => rows.get(iri))) : classes;
  const added = classify(ontology, isClass, open, exact?.above).filter((row) => !isSameRow(row, rows.get(row[0])));
  for (const row of added) {
    if (rows.get(row[0])) removed.push(row[0]);
    rows.set(row[0], row);
  }
  const impact = old?.impact ?? new Impact();
  return [
    { parts: ontology.parts, attributes, dropped: droppedIn(ontology), rows, impact, byCases },
    { removed: old && removed, added, doubt: exact?.doubt },
  ];
}

const slices = new WeakMap<Theory, Slice | false>();

/** What it takes to classify, if facts can bear on that: through an individual that an axiom leads to, or the top property. */
export function hierarchySlice(theory: Theory): Slice | undefined {
  const { cases } = theory.ontology;
  if (cases.beyond.size === 0 || theory.standIns.size === 0) return undefined;
  const find = (): Slice | false => {
    const classes = theory.classes.filter((iri) => cases.affects(iri));
    const isTied = !!cases.slice(classes)?.isGlobal || !!theory.slice?.isUniversal;
    return isTied && cases.slice([...theory.classes, ...theory.factNames])!;
  };
  return memo(slices, theory, find) || undefined;
}

/** A class that only facts use then has its place too, as long as there are such facts. */
function vocabularyWith({ tbox, standIns }: Theory, { assertions }: Facts): Vocabulary {
  const used = new Set(assertions.map(([name]) => name));
  const vocabulary = new Vocabulary(tbox.vocabulary);
  vocabulary.add([...standIns].filter(([, { name }]) => used.has(name)).map(([fact]) => fact));
  return vocabulary;
}

/** Classifies, if the axioms in use have changed, or the `facts` of the `hierarchySlice`. A code says why they were not read. */
export function reclassify(before: Theory, after: Theory, facts?: Facts | Code): TaxonomyChange | undefined {
  const { tbox, ontology } = after;
  const slice = hierarchySlice(after);
  if (slice) {
    // Any write may change this, so none is kept to start from.
    tbox.classification = undefined;
    if (typeof facts === 'string') return { ...classifyAfter(undefined, ontology, tbox.vocabulary)[1], doubt: facts };
    return facts && classifyAfter(undefined, ontology, vocabularyWith(after, facts), { slice, facts })[1];
  }
  const restedOnFacts = !!hierarchySlice(before);
  if (tbox === before.tbox && droppedIn(ontology) === droppedIn(before.ontology) && !restedOnFacts) return undefined;
  const [classification, change] = classifyAfter(restedOnFacts ? undefined : known(before), ontology, tbox.vocabulary);
  tbox.classification = classification;
  return change;
}

/** Sorted. A class that only facts use is empty only if everything is. `change` is what `reclassify` gave. */
export function unsatisfiableClasses(theory: Theory, change?: TaxonomyChange): readonly Iri[] {
  const { tbox, ontology } = theory;
  if (!ontology.consistent) return theory.classes;
  const empty: Iri[] = [];
  const note = ([iri, representative]: TaxonomyRow): unknown =>
    representative === OWL_NOTHING && iri !== OWL_NOTHING && empty.push(iri);
  if (change && !change.removed) change.added.forEach(note);
  else if (hierarchySlice(theory)) classifyAfter(undefined, ontology, tbox.vocabulary)[1].added.forEach(note);
  else
    (tbox.classification = known(theory) ?? classifyAfter(undefined, ontology, tbox.vocabulary)[0]).rows.forEach(note);
  return empty.sort();
}
