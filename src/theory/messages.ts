import { distance } from 'fastest-levenshtein';
import type { Justification } from '../abox/justifications.ts';
import type { Names } from '../formats/common/document.ts';
import { canName } from '../formats/rdf/vocabulary.ts';
import { printConcept, printName, printStatement } from '../formats/text/print.ts';
import { type Explanation, OntoliteError } from '../logic/errors.ts';
import type { Axiom, EntityKind, Statement } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import { usesIn } from '../logic/uses.ts';
import type { Gap } from '../reasoner/fragment/gaps.ts';
import type { Loss } from '../reasoner/fragment/horn.ts';
import type { KindConflict } from '../reasoner/fragment/vocabulary.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { standInMappings } from './mapped-predicates.ts';

const MAX_LISTED = 5;
const MAX_QUOTED = 300;

const KINDS: Record<EntityKind, string> = {
  class: 'a class',
  datatype: 'a datatype',
  property: 'a property',
  objectProperty: 'a property between individuals',
  dataProperty: 'a property with values',
  annotationProperty: 'an annotation property',
};

const quote = (text: string): string => `“${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}”`;

export function listSome(items: readonly string[], what: string): string[] {
  if (items.length <= MAX_LISTED) return [...items];
  return [...items.slice(0, MAX_LISTED), `There are ${items.length - MAX_LISTED} more ${what}.`];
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
    return new OntoliteError('INCONSISTENT', [opening, ...listSome(sentences, 'conflicts')].join(' '), {
      conflicts: conflicts.map((conflict) => this.explanation(conflict)),
    });
  }

  reason(losses: readonly Loss[], ontology: Ontology): string {
    const sentences = losses.map(({ reason, culprit }) =>
      culprit ? `${reason} The other statement is ${this.#origin(culprit, ontology)}.` : reason,
    );
    return [...new Set(sentences)].join(' ');
  }

  gap({ axiom, losses }: Gap, ontology: Ontology): string {
    return `${this.#origin(axiom, ontology)}: ${this.reason(losses, ontology)}`;
  }

  gaps(gaps: readonly Gap[], ontology: Ontology): string[] {
    const first = gaps.map((gap, at) => (at < MAX_LISTED ? `Not fully used: ${this.gap(gap, ontology)}` : ''));
    return listSome(first, 'skipped statements that could change this');
  }

  ownDoubts(losses: ReadonlySet<Loss>, ontology: Ontology): string[] {
    return losses.size > 0 ? [`The question is not fully supported. ${this.reason([...losses], ontology)}`] : [];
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

  #origin(axiom: Axiom, { expressions }: Ontology): string {
    const concept = expressions.get(axiom);
    return concept ? `a fact of the class ${quote(printConcept(concept, this.names))}` : this.quoted(axiom);
  }
}

export interface Skipped {
  readonly statement: string;
  readonly reason: string;
}
