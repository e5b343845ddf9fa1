import { parseStatement } from '../formats/text/parse.ts';
import { startsWith } from '../logic/collections.ts';
import type { Concept } from '../logic/concepts.ts';
import { AxiomIndex } from '../logic/digests.ts';
import { conceptKey } from '../logic/identity.ts';
import { Interner } from '../logic/interning.ts';
import type { Axiom } from '../logic/statements.ts';
import { usesInConcept } from '../logic/uses.ts';
import { reachOf, scopeOf } from '../reasoner/fragment/unrecognized.ts';
import { type KindConflict, Vocabulary } from '../reasoner/fragment/vocabulary.ts';
import { Ontology } from '../reasoner/ontology.ts';
import { denialIncompleteness, isDenied } from '../rewriting/denials.ts';
import type { Classification } from './classification.ts';
import {
  isLive,
  isMappingText,
  type MappedPredicate,
  parseMapping,
  predicatesOf,
  standInFor,
  type StoredMapping,
} from './mapped-predicates.ts';
import { NO_SCOPE } from './predicates.ts';

export type AxiomRow = readonly [id: number, text: string];

/** What JSON adds to an axiom's text. */
export const AXIOM_OVERHEAD = 16;

export interface StoredAxiom {
  readonly id: number;
  readonly axiom: Axiom;
  /** Of its text, which is not kept. */
  readonly length: number;
}

const axiomOf = ({ axiom }: StoredAxiom): Axiom => axiom;

const sizeOf = (texts: readonly { readonly length: number }[]): number =>
  texts.reduce((sum, { length }) => sum + length + AXIOM_OVERHEAD, 0);

/** The axioms of one TBox revision. */
export class Tbox {
  /** In the order of their ids. */
  readonly stored: readonly StoredAxiom[];
  readonly axioms: readonly Axiom[];
  readonly mappings: readonly StoredMapping[];
  readonly uniqueNames: boolean;
  /** The predicates of the mappings that are read live. */
  readonly mapped: ReadonlyMap<number, MappedPredicate>;
  /** What the axioms and the mappings show. */
  readonly vocabulary: Vocabulary;
  /** The uses of a name that cannot stand together. */
  readonly conflicts: readonly KindConflict[];
  /** Those that OWL 2 DL forbids. RDF may have more of them than there are conflicts. */
  readonly misuses: readonly KindConflict[];
  /** Of the axioms' text, as the database sends it. */
  readonly size: number;
  /** What the database has stored for these axioms, if this isolate wrote it. */
  classification: Classification | undefined;
  #byKey: AxiomIndex | undefined;
  #unrecognized: (Axiom & { kind: 'unrecognized' })[] | undefined;
  #open: string[] | undefined;
  /** Without a key, it is that of the earlier axioms. */
  #last: { key: string | undefined; untidy: string; ontology: Ontology } | undefined;

  /** What is known of `earlier` carries over, if these axioms only add to its own. */
  constructor(
    stored: readonly StoredAxiom[],
    mappings: readonly StoredMapping[],
    earlier?: Tbox,
    uniqueNames = earlier?.uniqueNames ?? true,
  ) {
    this.uniqueNames = uniqueNames;
    this.mappings = mappings;
    this.stored = stored;
    this.axioms = stored.map(axiomOf);
    this.mapped = new Map(
      predicatesOf(mappings.filter(isLive).map(({ mapping }) => mapping)).map((one) => [one.id, one]),
    );
    this.size = sizeOf(stored) + sizeOf(mappings.map(({ text }) => text));
    // The vocabulary takes annotation properties first and mappings last.
    const isExtension =
      earlier !== undefined &&
      startsWith(stored, earlier.stored) &&
      earlier.misuses.length + earlier.mappings.length === 0 &&
      !stored
        .slice(earlier.stored.length)
        .some(({ axiom }) => axiom.kind === 'declaration' && axiom.entity === 'annotationProperty');
    let vocabulary = new Vocabulary(isExtension ? earlier.vocabulary : undefined);
    const misuses = vocabulary.add(isExtension ? this.axioms.slice(earlier.stored.length) : this.axioms);
    const conflicts = misuses.length > 0 ? (vocabulary = new Vocabulary()).addUntidyAxioms(this.axioms) : [];
    const ofMappings = vocabulary.add(predicatesOf(mappings.map(({ mapping }) => mapping)).map(standInFor));
    this.vocabulary = vocabulary;
    this.misuses = misuses;
    this.conflicts = [...conflicts, ...ofMappings];
    if (isExtension && earlier.#byKey) this.#byKey = new AxiomIndex(this.axioms, earlier.#byKey);
    if (isExtension && earlier.#last && misuses.length === 0) this.#last = { ...earlier.#last, key: undefined };
  }

  static parse(rows: readonly AxiomRow[], uniqueNames: boolean): Tbox {
    const mappings = rows.filter(([, text]) => isMappingText(text)).map(([id, text]) => parseMapping(id, text));
    const interner = new Interner();
    return new Tbox(
      rows
        .filter(([, text]) => !isMappingText(text))
        .map(([id, text]) => ({
          id,
          axiom: interner.axiom(parseStatement(text, NO_SCOPE) as Axiom),
          length: text.length,
        })),
      mappings,
      undefined,
      uniqueNames,
    );
  }

  /** The stored axiom that says the same. */
  find(axiom: Axiom): StoredAxiom | undefined {
    if (this.stored.length === 0) return undefined;
    const position = (this.#byKey ??= new AxiomIndex(this.axioms)).positionOf(axiom);
    return position === undefined ? undefined : this.stored[position];
  }

  /** Facts matter to the reasoner only by their class expressions, and by showing what a property holds. */
  ontology(expressions: readonly Concept[], { kindOf, mixed }: Vocabulary): Ontology {
    this.#open ??= this.vocabulary.namesOf('property');
    const open = [...this.#open];
    for (const concept of expressions) usesInConcept(concept, (iri) => open.push(iri));
    const key = JSON.stringify([
      expressions.map(conceptKey).sort(),
      open.filter((iri) => kindOf(iri) === 'dataProperty').sort(),
    ]);
    // These change what an axiom is split into, so nothing carries over a change in them.
    this.#unrecognized ??= this.axioms.filter((axiom) => axiom.kind === 'unrecognized');
    const unbounded = this.#unrecognized.filter((axiom) => scopeOf(axiom, kindOf) !== reachOf(axiom).scope);
    const untidy = JSON.stringify([mixed, unbounded]);
    if (this.#last?.untidy !== untidy) this.#last = undefined;
    if (this.#last?.key !== key)
      this.#last = {
        key,
        untidy,
        ontology: new Ontology(this.axioms, expressions, kindOf, isDenied, {
          naming: this.uniqueNames,
          earlier: this.#last?.ontology,
          denialIncompleteness,
        }),
      };
    return this.#last.ontology;
  }
}
