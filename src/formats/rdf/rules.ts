// Reads rules in SWRL's vocabulary for RDF.
import { role } from '../../logic/concepts.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { isBuiltIn, propertyAtom, type Rule, type RuleAtom, withShortVariables } from '../../logic/rules.ts';
import { type Expressions, has, Malformed, match } from './expressions.ts';
import { type HeldTriple, isType } from './graph.ts';
import type { RdfTerm } from './triples.ts';

/** Protégé's namespaces for variables, which some documents leave undeclared. */
const VARIABLE = /^urn:swrl(?::var)?#/;

class RuleReader {
  readonly #read: Expressions;

  constructor(read: Expressions) {
    this.#read = read;
  }

  atoms(list: RdfTerm): RuleAtom[] {
    return this.#list(list).map((node) => this.#atom(node));
  }

  /** Its cells may have the type swrl:AtomList. */
  #list(head: RdfTerm): RdfTerm[] {
    const { graph, touched } = this.#read;
    const start = touched.length;
    const items = this.#read.list(head);
    const cells = touched.slice(start).filter(({ verb }) => verb === 'rdf:first');
    for (const { subject } of cells)
      touched.push(...graph.definitionOf(subject).filter(({ verb }) => verb === 'swrl:AtomList'));
    return items;
  }

  #term(node: RdfTerm): QueryTerm {
    const declarations = this.#read.graph.definitionOf(node).filter(({ verb }) => verb === 'swrl:Variable');
    this.#read.touched.push(...declarations);
    const isVariable = declarations.length > 0 || (node.kind === 'iri' && VARIABLE.test(node.value));
    return isVariable ? variable(node.value) : this.#read.term(node);
  }

  #atom(node: RdfTerm): RuleAtom {
    const read = this.#read;
    const triples = read.graph.definitionOf(node);
    read.touched.push(...triples);
    const parts = triples.filter((triple) => !isType(triple));
    if (has(parts, 'swrl:builtin')) {
      const [name, list] = match(parts, 'swrl:builtin', 'swrl:arguments');
      const terms = this.#list(list).map((item) => this.#term(item));
      return { kind: 'builtIn', iri: read.name(name, 'a built-in'), terms };
    }
    if (has(parts, 'swrl:classPredicate')) {
      const [concept, term] = match(parts, 'swrl:classPredicate', 'swrl:argument1');
      if (!read.isDataRange(concept))
        return { kind: 'classAtom', concept: read.concept(concept), term: this.#term(term) };
      return { kind: 'rangeAtom', range: read.dataRange(concept), term: this.#term(term) };
    }
    if (has(parts, 'swrl:dataRange')) {
      const [range, term] = match(parts, 'swrl:dataRange', 'swrl:argument1');
      return { kind: 'rangeAtom', range: read.dataRange(range), term: this.#term(term) };
    }
    if (has(parts, 'swrl:propertyPredicate')) {
      const [property, from, to] = match(parts, 'swrl:propertyPredicate', 'swrl:argument1', 'swrl:argument2');
      if (isBuiltIn(property.value))
        return { kind: 'builtIn', iri: property.value, terms: [from, to].map((term) => this.#term(term)) };
      const isIdentity = property.kind === 'iri' && /owl#(?:sameAs|differentFrom)$/.test(property.value);
      return propertyAtom(isIdentity ? role(property.value) : read.role(property), this.#term(from), this.#term(to));
    }
    const isSame = has(triples, 'swrl:SameIndividualAtom');
    if (isSame === has(triples, 'swrl:DifferentIndividualsAtom'))
      throw new Malformed('A rule has an atom of none of the kinds that SWRL has.');
    const terms = match(parts, 'swrl:argument1', 'swrl:argument2').map((term) => this.#term(term));
    return { kind: isSame ? 'same' : 'different', terms };
  }
}

export const isRuleNode = (triples: readonly HeldTriple[]): boolean =>
  ['swrl:Imp', 'swrl:body', 'swrl:head'].some((verb) => has(triples, verb));

/** From the triples of its own node. */
export function readRule(triples: readonly HeldTriple[], read: Expressions): Rule {
  const parts = triples.filter((triple) => !isType(triple));
  const reader = new RuleReader(read);
  const [body, head] = match(parts, 'swrl:body', 'swrl:head').map((list) => reader.atoms(list));
  return withShortVariables({ kind: 'rule', body: body!, head: head! });
}
