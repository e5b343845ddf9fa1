import { append, connectedGroups, distinctBy, memo } from '../../logic/collections.ts';
import { DEFAULT_GRAPH, type Form, IMPLIED, isSameForm, PLAIN } from '../../logic/forms.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import { RDF, termKey, writtenKey } from '../../logic/terms.ts';
import { describe, type Node, type Pair } from './describe.ts';
import { type Graph, type HeldTriple, isListTriple } from './graph.ts';
import { canonicalize, canonicalText, longHash, type OuterLabel, type Seed } from './kept.ts';
import { ALONE, graphOf, isKept, type Kept, labelPrefixOf } from './passages.ts';
import type { RdfTerm, Triple } from './triples.ts';
import { STATEMENT } from './vocabulary.ts';

/** That of the fact which the triple states by itself. */
export function formOf(triple: Triple): Form {
  const { object } = triple;
  return { graph: graphOf(triple), spelling: object.kind === 'literal' && object.written ? writtenKey(object) : '' };
}

/** Whether the triples around `main` are just those that the mapping to RDF gives, and no others touch their blank nodes. */
function followsMapping(statement: Statement, main: HeldTriple, graph: Graph): boolean {
  // Its subject depends on the other statements.
  if (statement.kind === 'import') return false;
  const home = graphOf(main);
  const isNode = (node: Node, term: RdfTerm): boolean => {
    if (node.kind === 'description') return hasPairs(term, node.pairs, 1);
    if (node.kind !== 'list')
      return node.kind !== 'opaque' && term.kind !== 'opaque' && writtenKey(term) === termKey(node);
    let cell = term;
    for (const item of node.items) {
      const rest = graph.definitionOf(cell).find(({ verb }) => verb === 'rdf:rest');
      if (!rest || graphOf(rest) !== home || !hasPairs(cell, [[`${RDF}first`, item]], 2)) return false;
      cell = rest.object;
    }
    return cell.kind === 'iri' && cell.value === `${RDF}nil`;
  };
  const isPair = (triple: Triple, [predicate, node]: Pair): boolean =>
    triple.predicate === predicate && graphOf(triple) === home && isNode(node, triple.object);
  const hasPairs = (term: RdfTerm, pairs: readonly Pair[], otherMentions: number): boolean =>
    term.kind === 'blank' &&
    graph.mentionsOf(term) === pairs.length + otherMentions &&
    pairs.every(
      (pair) =>
        graph.definitionOf(term).some((part) => isPair(part, pair)) || (term === main.subject && isPair(main, pair)),
    );

  const [description, more] = describe(statement, ALONE);
  const { subject, pairs } = description!;
  if (more || main.copies) return false;
  if (!subject) return hasPairs(main.subject, pairs, 0);
  return pairs.length === 1 && termKey(subject) === termKey(main.subject) && isPair(main, pairs[0]!);
}

/** Most axioms of a large ontology are one triple of names, which need not be mapped to tell. */
function isEvident(statement: Statement, { verb, object }: HeldTriple): boolean {
  if (statement.kind === 'declaration') return verb === 'owl:Class';
  return (
    statement.kind === 'subClassOf' &&
    verb === 'rdfs:subClassOf' &&
    statement.sub.kind === 'class' &&
    statement.sup.kind === 'class' &&
    object.kind === 'iri'
  );
}

/** Triples that are to be stored as one passage. */
interface Draft {
  readonly triples: readonly Triple[];
  readonly isKept?: true;
  readonly take: (passage: string) => void;
}

const blanksIn = (triples: readonly Triple[]): string[] =>
  triples.flatMap(({ subject, object }) =>
    [subject, object].filter(({ kind }) => kind === 'blank').map(({ value }) => value),
  );

/** Gathers a graph's statements with their forms, from which its triples can be had again exactly. */
export class Sources {
  readonly facts: Fact[] = [];
  readonly forms = new Map<Statement, Form[]>();
  /** The labels of the blank nodes that are individuals of some statement. */
  readonly individuals = new Set<string>();
  readonly #graph: Graph;
  readonly #axioms = new Map<string, Axiom>();
  readonly #irregular = new Map<Statement, HeldTriple[][]>();
  /** Those that are a fact each, which no passage may repeat. */
  readonly #asFacts = new Set<HeldTriple>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** A fact that is just this triple. */
  addFact(fact: Fact, triple: HeldTriple): void {
    this.facts.push(fact);
    if (triple.subject.kind === 'blank' || isListTriple(triple)) this.#asFacts.add(triple);
    for (const label of blanksIn([triple])) this.individuals.add(label);
    if (triple.isImplied) this.forms.set(fact, [IMPLIED]);
    else if (triple.graph || triple.copies) this.forms.set(fact, [triple, ...(triple.copies ?? [])].map(formOf));
  }

  /** A statement that the triples make up, the main one first. It is false if no form of it can hold them. */
  add(given: Statement, triples: readonly HeldTriple[], parts: readonly HeldTriple[]): boolean {
    const main = triples[0]!;
    const size = this.#axioms.size;
    const statement = isFact(given) ? given : memo(this.#axioms, JSON.stringify(given), () => given);
    const isNew = isFact(given) ? this.facts.push(given) > 0 : this.#axioms.size > size;
    if (isKept(statement)) return true;
    if (isFact(statement) && (statement.kind === 'propertyFact' || statement.concept.kind === 'class')) {
      // It came in the text syntax, or the triples say it in a roundabout way.
      if (main.predicate === STATEMENT) return true;
      this.forms.set(statement, [IMPLIED]);
      return false;
    }
    if (main.isImplied) {
      if (isNew) this.forms.set(statement, [IMPLIED]);
      return true;
    }
    const earlier = isNew ? [] : (this.forms.get(statement) ?? [PLAIN]).filter((form) => form !== IMPLIED);
    const form = { graph: graphOf(main), spelling: '' };
    const isRepeat = earlier.some((other) => isSameForm(other, form));
    // A class expression's facts share one text, whose operands may be in another order.
    const isMapped =
      !(parts.length > 0 && (isRepeat || (isFact(statement) && parts.some(isListTriple)))) &&
      (isEvident(statement, main) || followsMapping(statement, main, this.#graph));
    if (isMapped && isNew && !main.graph) return true;
    this.forms.set(statement, isMapped && !isRepeat ? [...earlier, form] : earlier);
    if (!isMapped) append(this.#irregular, statement, [...triples, ...parts]);
    return true;
  }

  /** `hasReleased` says that blank nodes may be individuals of facts which have left already. */
  finish(kept: readonly (readonly [Kept['kind'], Seed])[], hasReleased: boolean): Axiom[] {
    const quadsOf = (triples: readonly HeldTriple[]): Triple[] =>
      triples.filter((triple) => !this.#asFacts.has(triple)).flatMap((triple) => [triple, ...(triple.copies ?? [])]);
    const drafts: Draft[] = [];
    this.#joinVersions();
    for (const [statement, groups] of this.#irregular)
      for (const triples of groups)
        drafts.push({
          triples: quadsOf(triples.filter(({ isImplied }) => !isImplied)),
          take: (spelling) => this.forms.get(statement)!.push({ graph: DEFAULT_GRAPH, spelling }),
        });
    // A triple that stands by itself is an item in each of its graphs, so that one can go without the others.
    const itemsOf = (triples: readonly HeldTriple[]): Triple[][] =>
      triples.length === 1 && blanksIn(triples).length === 0
        ? quadsOf(triples).map((quad) => [quad])
        : [quadsOf(triples)];
    for (const [kind, { triples, reason = '' }] of kept)
      for (const quads of itemsOf(triples))
        drafts.push({
          triples: quads,
          isKept: true,
          take: (text) => {
            const item: Axiom = kind === 'metadata' ? { kind, triples: text } : { kind, triples: text, reason };
            if (text !== '') this.#axioms.set(JSON.stringify(item), item);
          },
        });
    this.#print(drafts, hasReleased);
    for (const [statement, forms] of this.forms)
      if (forms.length > 1)
        this.forms.set(
          statement,
          distinctBy(forms, ({ graph, spelling }) => `${graph} ${spelling}`),
        );
    return [...this.#axioms.values()];
  }

  /** The type of an ontology with a version belongs to that one statement. */
  #joinVersions(): void {
    for (const axiom of this.#axioms.values()) {
      if (axiom.kind !== 'ontology' || !axiom.version) continue;
      this.#axioms.delete(JSON.stringify({ kind: 'ontology', iri: axiom.iri }));
      const isItsType = ({ verb, subject }: HeldTriple): boolean =>
        verb === 'owl:Ontology' && subject.value === axiom.iri;
      this.#irregular.get(axiom)?.[0]!.push(...this.#graph.assertions.filter(isItsType));
    }
  }

  /**
   * An individual keeps its label. A blank node in several passages is labelled by all that they hold, so that
   * importing a document again gives the same passages.
   */
  #print(drafts: readonly Draft[], hasReleased: boolean): void {
    const graph = this.#graph;
    const isIndividual = (label: string): boolean => {
      const node = { kind: 'blank', value: label } as const;
      if (this.individuals.has(label) || graph.graphLabels.has(label)) return true;
      return hasReleased && !graph.isSyntax(node) && graph.definitionOf(node).length === 0;
    };
    const asItIs: OuterLabel = (label) => (isIndividual(label) ? label : undefined);
    const inner = new Map(
      drafts.map((draft) => [draft, new Set(blanksIn(draft.triples).filter((label) => !isIndividual(label)))]),
    );
    const seen = new Map<string, number>();
    for (const group of connectedGroups(drafts, (draft) => inner.get(draft)!)) {
      const { text, labels } = canonicalize(
        group.flatMap(({ triples }) => triples),
        asItIs,
      );
      // Two parts of a graph may be alike but for their blank nodes.
      const twins = inner.get(group[0]!)!.size > 0 ? (seen.get(text) ?? 0) : 0;
      seen.set(text, twins + 1);
      if (group.length === 1 && twins === 0) {
        group[0]!.take(text);
        continue;
      }
      const users = Map.groupBy(
        group.flatMap((draft) => [...inner.get(draft)!]),
        (label) => label,
      );
      const isShared = (label: string): boolean => (users.get(label)?.length ?? 0) > (twins > 0 ? 0 : 1);
      // An annotation keeps the text that it has in any syntax, and its axiom takes the labels from it.
      const [host, another] = twins > 0 ? [] : group.filter((draft) => draft.isKept);
      const hosted = host && !another ? canonicalize(host.triples, asItIs) : undefined;
      const outer: OuterLabel = (label) => {
        if (!isShared(label)) return asItIs(label);
        const own = hosted?.labels.get(label);
        return own ? hostPrefix + own : prefix + labels.get(label);
      };
      const [prefix, hostPrefix] = [`s${longHash(text)}_${twins}`, hosted && labelPrefixOf(hosted.text)];
      for (const draft of group)
        draft.take(hosted && draft === host ? hosted.text : canonicalText(draft.triples, outer));
    }
  }
}
