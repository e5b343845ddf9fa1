import { append, distinctBy } from '../../logic/collections.ts';
import { invalidInput } from '../../logic/errors.ts';
import { type Individual, type Iri, RDF_TYPE, type Term, XSD_STRING } from '../../logic/terms.ts';
import { printTerm, printTriple, type Triple } from '../rdf/triples.ts';

export const RR = 'http://www.w3.org/ns/r2rml#';
/** RML's, for the base of one triples map, which R2RML cannot state. */
export const BASE_IRI = 'http://w3id.org/rml/baseIRI';
/** Ontolite's own, for a mapping that reads another database. */
export const DATABASE = 'urn:ontolite:database';

const OF_TRIPLES_MAPS = new Set(
  ['logicalTable', 'subjectMap', 'subject', 'predicateObjectMap'].map((name) => RR + name),
);

/** A name in R2RML's namespace, or a full IRI. */
type Property = string;

const iriOf = (property: Property): Iri => (property.includes(':') ? property : RR + property);
const label = (iri: Iri): string => (iri.startsWith(RR) ? `rr:${iri.slice(RR.length)}` : `<${iri}>`);
const isTyping = ({ predicate, object }: Triple): boolean => predicate === RDF_TYPE && object.value.startsWith(RR);

/** The triples of an R2RML document. It remembers which were asked for, so that none is dropped in silence. */
export class MappingGraph {
  readonly #triples: readonly Triple[];
  readonly #bySubject = new Map<string, Triple[]>();
  readonly #used = new Set<Triple>();
  readonly #visited = new Set<string>();

  constructor(triples: readonly Triple[]) {
    this.#triples = distinctBy(triples, printTriple);
    for (const triple of this.#triples) append(this.#bySubject, printTerm(triple.subject), triple);
  }

  triplesMaps(): Individual[] {
    const telling = this.#triples.filter(
      (triple) =>
        OF_TRIPLES_MAPS.has(triple.predicate) || (isTyping(triple) && triple.object.value === `${RR}TriplesMap`),
    );
    return distinctBy(
      telling.map(({ subject }) => subject),
      printTerm,
    );
  }

  all(node: Individual, property: Property): Term[] {
    const key = printTerm(node);
    this.#visited.add(key);
    const found = this.#bySubject.get(key)?.filter(({ predicate }) => predicate === iriOf(property)) ?? [];
    return found.map((triple) => {
      const { object } = triple;
      this.#used.add(triple);
      if (object.kind !== 'opaque') return object;
      throw typeof object.fault === 'string' ? invalidInput(object.fault) : object.fault;
    });
  }

  optional(node: Individual, property: Property): Term | undefined {
    const [first, second] = this.all(node, property);
    if (second) throw invalidInput(`${label(iriOf(property))} is given more than once.`);
    return first;
  }

  nodes(node: Individual, property: Property): Individual[] {
    return this.all(node, property).map((term) => {
      if (term.kind !== 'literal') return term;
      throw invalidInput(`${label(iriOf(property))} takes a resource, and not the value ${printTerm(term)}.`);
    });
  }

  string(node: Individual, property: Property): string | undefined {
    const term = this.optional(node, property);
    if (term === undefined || (term.kind === 'literal' && term.datatype === XSD_STRING)) return term?.value;
    throw invalidInput(`${label(iriOf(property))} takes a string.`);
  }

  iri(node: Individual, property: Property): Iri | undefined {
    const term = this.optional(node, property);
    if (term === undefined || term.kind === 'iri') return term?.value;
    throw invalidInput(`${label(iriOf(property))} takes an IRI.`);
  }

  /** Fails if the node has an R2RML property that was not asked for: it is misspelt or misplaced. */
  finish(node: Individual, what: string): void {
    const triples = this.#bySubject.get(printTerm(node)) ?? [];
    const stray = triples.find((triple) => triple.predicate.startsWith(RR) && !this.#used.has(triple));
    if (stray) throw invalidInput(`${label(stray.predicate)} is not a property of ${what}.`);
  }

  unused(): Triple[] {
    return this.#triples.filter(
      (triple) => !this.#used.has(triple) && !(isTyping(triple) && this.#visited.has(printTerm(triple.subject))),
    );
  }
}
