import { role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { type Iri, named } from '../../logic/terms.ts';
import type { ReadOptions } from '../common/document.ts';
import { FunctionalParser } from '../functional/read.ts';
import { type Clause, unescape } from './clauses.ts';
import { encoded, isUrl, OBO } from './ids.ts';
import { type Notes, SCOPE } from './notes.ts';

const ontologyIri = (id: string): Iri => encoded(isUrl(id) ? id : `${OBO}${id}.owl`);

/** The clauses before the first stanza. */
export class Header {
  readonly #clauses: readonly Clause[];
  readonly #notes: Notes;
  readonly #ontology: string | undefined;
  readonly defaultNamespace: string | undefined;

  /** Takes at once what says how ids expand. */
  constructor(clauses: readonly Clause[], notes: Notes) {
    this.#clauses = clauses;
    this.#notes = notes;
    const id = (this.#ontology = this.#text('ontology'));
    this.defaultNamespace = this.#text('default-namespace');
    if (id) notes.ids.unprefixed = encoded(isUrl(id) ? `${id}#` : `${OBO}${id}#`);
    for (const clause of clauses.filter(({ tag }) => tag === 'idspace')) {
      const value = notes.value(clause);
      notes.terms.declare(value.word(), notes.terms.iri(value.word()).value);
    }
  }

  #text(tag: string): string | undefined {
    const clause = this.#clauses.find((each) => each.tag === tag);
    return (clause && unescape(clause.value)) || undefined;
  }

  /** Comes last, since a `property_value` may use any Typedef. */
  read(options: ReadOptions): void {
    const notes = this.#notes;
    const id = this.#ontology;
    const release = id && !isUrl(id) ? this.#text('data-version') : undefined;
    const inIri = [id && 'ontology', release && 'data-version'].map((name) =>
      this.#clauses.find(({ tag, qualifiers }) => tag === name && qualifiers.length === 0),
    );
    const annotations = this.#clauses.flatMap((clause) => {
      if (clause.tag === 'property_value') return notes.propertyValue(clause);
      return inIri.includes(clause) || this.#state(clause, options) ? [] : notes.of(clause, true);
    });
    const version = release && notes.terms.iri(encoded(`${OBO}${id}/${release}/${id}.owl`)).value;
    notes.collector.ontology(id && notes.terms.iri(ontologyIri(id)).value, version, annotations);
  }

  /** False for a clause that is an annotation of the ontology. */
  #state(clause: Clause, options: ReadOptions): boolean {
    const notes = this.#notes;
    const { collector, ids, terms } = notes;
    const { tag } = clause;
    const value = notes.value(clause);
    if (tag === 'import') {
      const target = unescape(clause.value);
      collector.add({
        kind: 'import',
        iri: terms.iri(/[./]/.test(target) ? encoded(target) : ontologyIri(target)).value,
      });
      return clause.qualifiers.length === 0;
    }
    if (tag === 'owl-axioms') {
      this.#embedded(clause, options);
      return true;
    }
    if (tag !== 'subsetdef' && tag !== 'synonymtypedef') return false;
    const name = ids.name(value.word());
    collector.annotationProperties.add(name.value).add(ids.tag(tag));
    const annotations = notes.qualifiers(clause.qualifiers);
    collector.add({ kind: 'subPropertyOf', sub: role(name.value), sup: role(ids.tag(tag)) }, annotations);
    collector.annotate(name, notes.note(tag === 'subsetdef' ? 'comment' : 'name', value.string()));
    for (const scope of value.words(0, 1)) {
      collector.annotate(name, notes.note('scope', SCOPE.test(scope) ? named(ids.tag(scope)) : scope));
    }
    return true;
  }

  /** The axioms that OBO cannot say, in the functional syntax. */
  #embedded(clause: Clause, options: ReadOptions): void {
    const parser = new FunctionalParser(this.#notes.collector, options);
    try {
      parser.write(unescape(clause.value));
      parser.end();
    } catch (error) {
      if (!(error instanceof OntoliteError)) throw error;
      const { line, column } = clause;
      throw new OntoliteError(error.code, `In owl-axioms at line ${line}: ${error.message}`, { line, column });
    }
  }
}
