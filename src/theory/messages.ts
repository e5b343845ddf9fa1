import { distance } from 'fastest-levenshtein';
import { type Justification, restsOnUniqueNames } from '../abox/justifications.ts';
import type { Names } from '../formats/common/document.ts';
import { canName } from '../formats/rdf/vocabulary.ts';
import { printName } from '../formats/text/names.ts';
import { printConcept, printStatement } from '../formats/text/print.ts';
import { type Explanation, OntoliteError } from '../logic/errors.ts';
import { type Incompleteness, sentenceOf } from '../logic/incompleteness.ts';
import type { Axiom, EntityKind, Statement } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import { usesIn } from '../logic/uses.ts';
import type { KindConflict } from '../reasoner/fragment/vocabulary.ts';
import { expressionOf } from '../reasoner/ontology.ts';
import { standInMappings } from './mapped-predicates.ts';

const MAX_LISTED = 5;
const MAX_QUOTED = 300;

const UNIQUE_NAMES =
  'Different names are taken for different individuals here. To have them merged, state SameIndividual, or set uniqueNames to false (setUniqueNames, or "ontolite import --no-unique-names").';

const KINDS: Record<EntityKind, string> = {
  class: 'a class',
  datatype: 'a datatype',
  property: 'a property',
  objectProperty: 'a property between individuals',
  dataProperty: 'a property with values',
  annotationProperty: 'an annotation property',
};

const quote = (text: string): string => `“${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}”`;

export function listSome<T>(items: readonly T[], what: string, word: (item: T) => string = String): string[] {
  const listed = items.slice(0, MAX_LISTED).map(word);
  return items.length > MAX_LISTED ? [...listed, `There are ${items.length - MAX_LISTED} more ${what}.`] : listed;
}

const localName = (iri: Iri): string => iri.replace(/^.*[#/:]/, '').toLowerCase();

/** Puts statements into words, with the short names of one knowledge base. */
export class Messages {
  readonly names: Names;
  /** Without prefixes, so that the text means the same wherever the base does. */
  readonly #portable: Names;

  constructor(names: Names) {
    this.names = names;
    this.#portable = { base: names.base, prefixes: new Map() };
  }

  /** For programs: it can be asserted or retracted as it is. */
  statement(statement: Statement): string {
    return printStatement(statement, this.#portable);
  }

  quoted(statement: Statement): string {
    const mapping = standInMappings.get(statement);
    return mapping === undefined
      ? quote(printStatement(statement, this.names))
      : `the mapping ${JSON.stringify(mapping)}`;
  }

  explanation({ axioms, facts }: Justification): Explanation {
    return { axioms: axioms.map((axiom) => this.statement(axiom)), facts: facts.map((fact) => this.statement(fact)) };
  }

  inconsistent(opening: string, conflicts: readonly Justification[]): OntoliteError {
    const sentences = conflicts.map(({ axioms, facts }) => {
      const statements = [...facts, ...axioms].map((statement) => this.quoted(statement));
      return statements.length === 1
        ? `${statements[0]} cannot hold.`
        : `These cannot all hold: ${statements.join(', ')}.`;
    });
    const advice = conflicts.some(restsOnUniqueNames) ? [UNIQUE_NAMES] : [];
    return new OntoliteError('INCONSISTENT', [opening, ...listSome(sentences, 'conflicts'), ...advice].join(' '), {
      conflicts: conflicts.map((conflict) => this.explanation(conflict)),
    });
  }

  reason(causes: readonly Incompleteness[]): string {
    const sentences = causes.map((cause) =>
      cause.culprit ? `${sentenceOf(cause)} The other statement is ${this.#origin(cause.culprit)}.` : sentenceOf(cause),
    );
    return [...new Set(sentences)].join(' ');
  }

  /** The causes are those of one axiom. */
  skipped(causes: readonly Incompleteness[]): string {
    return `${this.#origin(causes[0]!.axiom!)}: ${this.reason(causes)}`;
  }

  /** `statement` is left out where the misuse is in a query. */
  misuse({ iri, wanted, kind, cause }: Omit<KindConflict, 'statement'>, statement?: Statement): string {
    const name = printName(iri, this.names);
    const why = cause ? `${this.quoted(cause)} made it ${KINDS[kind]}` : `it is built in as ${KINDS[kind]}`;
    const role = kind === 'annotationProperty' && wanted !== 'class' ? 'a property to reason with' : KINDS[wanted];
    return `${statement ? this.quoted(statement) : 'The query'} uses ${name} as ${role}, but ${why}.`;
  }

  /** RDF writes axioms as triples, such as `rdfs:subClassOf(A, B)`. Stored as facts, they would have no effect. */
  refuseReserved(statement: Statement): void {
    usesIn(statement, (iri, kind) => this.refuseReservedName(iri, kind));
  }

  refuseReservedName(iri: Iri, kind: EntityKind): void {
    if (canName(iri, kind)) return;
    throw new OntoliteError(
      'UNSUPPORTED',
      `${printName(iri, this.names)} belongs to the vocabulary of RDF or OWL, and cannot be used as ${KINDS[kind]}. ` +
        'Write axioms in the text syntax, or import them as a document.',
    );
  }

  unknownName(iri: Iri, kind: EntityKind, candidates: readonly Iri[]): string {
    const wanted = localName(iri);
    const tolerance = Math.min(2, Math.floor(wanted.length / 3));
    const near = candidates
      .map((candidate) => ({ candidate, edits: distance(wanted, localName(candidate)) }))
      .filter(({ edits }) => edits <= tolerance)
      .sort((a, b) => a.edits - b.edits)
      .slice(0, 3)
      .map(({ candidate }) => printName(candidate, this.names));
    const hint = near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : '';
    return `There is no ${kind === 'class' ? 'class' : 'property'} ${printName(iri, this.names)}.${hint}`;
  }

  #origin(axiom: Axiom): string {
    const concept = expressionOf(axiom);
    return concept ? `a fact of the class ${quote(printConcept(concept, this.names))}` : this.quoted(axiom);
  }
}

export interface Skipped {
  readonly statement: string;
  readonly reason: string;
}
