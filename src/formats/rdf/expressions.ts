import { closest, distance } from 'fastest-levenshtein';
import {
  and,
  ANY_VALUE,
  type Bound,
  type Concept,
  type DataRange,
  type Facet,
  inverseOf,
  namedClass,
  not,
  NOTHING,
  or,
  role,
  type Role,
  THING,
} from '../../logic/concepts.ts';
import { limits } from '../../logic/limits.ts';
import { type Individual, type Iri, type Literal, RDF, RDFS, type Term } from '../../logic/terms.ts';
import { type Graph, type HeldTriple, isListTriple, isType, keyOf } from './graph.ts';
import { ExpansionBudget, tooDeep } from './limits.ts';
import { printTerm, type RdfTerm } from './triples.ts';
import {
  canName,
  CARDINALITIES,
  curie,
  DECLARATIONS,
  KNOWN_TERMS,
  NO_SEVERAL_PROPERTIES,
  RESTRICTION_PARTS,
} from './vocabulary.ts';

/** Triples that follow no pattern of the OWL 2 mapping to RDF. The message is the reason that users see. */
export class Malformed extends Error {}

export const isResource = (term: RdfTerm): boolean => term.kind === 'iri' && term.value === `${RDFS}Resource`;

const show = (term: RdfTerm): string => {
  if (term.kind === 'blank') return 'A blank node';
  return term.kind === 'iri' ? curie(term.value) : printTerm(term).slice(0, 80);
};

export function misuse(name: string): string {
  if (name.startsWith('<')) return `${name} is in a misspelt or outdated namespace of RDF, RDFS or OWL.`;
  if (KNOWN_TERMS.includes(name)) return `${name} is reserved vocabulary, and OWL 2 gives it no meaning in this place.`;
  const local = (term: string): string => term.slice(term.indexOf(':') + 1).toLowerCase();
  const near = closest(local(name), KNOWN_TERMS.map(local));
  const suggestion = distance(local(name), near) <= 2 && KNOWN_TERMS.find((term) => local(term) === near);
  return `${name} is not a term of OWL 2.${suggestion ? ` Did you mean ${suggestion}?` : ''}`;
}

/** What is wrong with a literal, in words that are the same for all that have that fault. */
export const illTyped = ({ message }: Error): string =>
  message.replace(/^.* is not a valid /s, 'The value is not a valid ');

function unexpected(term: RdfTerm, expected: string): Error {
  if (term.kind !== 'opaque') return new Malformed(`${show(term)} stands where ${expected} is expected.`);
  return typeof term.fault === 'string' ? new Malformed(term.fault) : term.fault;
}

/** The objects of exactly these predicates, each once. A further part could change the meaning, so none is ignored. */
export function match<const Verbs extends readonly string[]>(
  parts: readonly HeldTriple[],
  ...verbs: Verbs
): { -readonly [Index in keyof Verbs]: RdfTerm } {
  const objects = verbs.map((verb) => {
    const [part, second] = parts.filter((triple) => triple.verb === verb);
    if (part && !second) return part.object;
    throw new Malformed(`The node needs exactly one ${verb}, and has ${part ? 'several' : 'none'}.`);
  });
  const extra = parts.find(({ verb }) => !verbs.includes(verb))?.verb;
  if (extra === undefined) return objects as { [Index in keyof Verbs]: RdfTerm };
  throw new Malformed(KNOWN_TERMS.includes(extra) ? `${extra} cannot go with ${verbs.join(' and ')}.` : misuse(extra));
}

export const has = (parts: readonly HeldTriple[], verb: string): boolean => parts.some((part) => part.verb === verb);

/** Reads lists, class expressions, data ranges and property expressions out of a graph. */
export class Expressions {
  /** The triples that the statement now being read is made of. */
  touched: HeldTriple[] = [];
  /** The labels of its blank individuals. */
  individuals: string[] = [];
  readonly graph: Graph;
  readonly #budget: ExpansionBudget;
  readonly #path = new Set<string>();

  constructor(graph: Graph) {
    this.graph = graph;
    this.#budget = new ExpansionBudget(graph.size);
  }

  #definition(node: RdfTerm): readonly HeldTriple[] {
    const triples = this.graph.definitionOf(node);
    this.#budget.spend(triples.length + 1);
    return triples;
  }

  /** Reads the parts of a blank node, or `only` one. Its types add nothing to them, and may be missing. */
  #inside<T>(node: RdfTerm, read: (parts: readonly HeldTriple[]) => T, only?: HeldTriple): T {
    if (this.#path.has(node.value)) throw new Malformed('An expression contains itself.');
    if (this.#path.size === limits.nesting) throw tooDeep();
    const triples = this.#definition(node);
    for (const triple of triples) {
      const isRead = isType(triple) ? isExpressionType(triple) : triple === (only ?? triple);
      if (isRead) this.touched.push(triple);
    }
    this.#path.add(node.value);
    try {
      return read(triples.filter((triple) => !isType(triple)));
    } finally {
      this.#path.delete(node.value);
    }
  }

  list(head: RdfTerm): RdfTerm[] {
    const items: RdfTerm[] = [];
    const seen = new Set<string>();
    for (let cell = head; keyOf(cell) !== `${RDF}nil`;) {
      if (seen.has(keyOf(cell))) throw new Malformed('A list runs in a circle.');
      seen.add(keyOf(cell));
      const triples = this.#definition(cell).filter(isListTriple);
      if (triples.length === 0) throw unexpected(cell, 'a list');
      const [first, rest] = match(
        triples.filter((triple) => !isType(triple)),
        'rdf:first',
        'rdf:rest',
      );
      this.touched.push(...triples);
      items.push(first);
      cell = rest;
    }
    return items;
  }

  name(term: RdfTerm, expected: string): Iri {
    if (term.kind !== 'iri') throw unexpected(term, expected);
    return term.value;
  }

  entity(term: RdfTerm, kind: 'class' | 'datatype' | 'property'): Iri {
    const iri = this.name(term, `a ${kind} name`);
    if (kind === 'class' && this.isDataRange(term)) throw unexpected(term, 'a class, not a datatype,');
    if (!canName(iri, kind)) throw new Malformed(misuse(curie(iri)));
    return iri;
  }

  individual(term: RdfTerm): Individual {
    if (this.graph.isSyntax(term)) throw new Malformed('An expression or an axiom is used as an individual.');
    if (term.kind !== 'iri' && term.kind !== 'blank') throw unexpected(term, 'an individual');
    if (term.kind === 'blank') this.individuals.push(term.value);
    return term;
  }

  literal(term: RdfTerm): Literal {
    if (term.kind !== 'literal') throw unexpected(term, 'a value');
    return term;
  }

  term(term: RdfTerm): Term {
    return term.kind === 'literal' ? term : this.individual(term);
  }

  role(node: RdfTerm): Role {
    if (node.kind !== 'blank') return role(this.entity(node, 'property'));
    // Any further owl:inverseOf is an axiom about the expression, and is read on its own.
    const part = this.#definition(node).find(({ verb }) => verb === 'owl:inverseOf');
    if (!part) throw unexpected(node, 'a property');
    return this.#inside(node, () => inverseOf(this.role(part.object)), part);
  }

  /** Whether the node shows by itself that it is no class. */
  isDataRange(node: RdfTerm): boolean {
    for (let depth = 0; depth <= limits.nesting; depth++) {
      if (node.kind === 'iri')
        return this.graph.is(node.value, 'datatype') && !this.graph.isDeclared(node.value, 'class');
      if (node.kind !== 'blank') return depth > 0;
      const triples = this.#definition(node);
      if (triples.some(marksDataRange)) return true;
      const list = triples.find(({ verb }) => /^owl:(?:oneOf|unionOf|intersectionOf)$/.test(verb));
      const first = list && this.#definition(list.object).find(({ verb }) => verb === 'rdf:first');
      if (!first) return false;
      if (list.verb === 'owl:oneOf') return first.object.kind === 'literal';
      node = first.object;
    }
    return false;
  }

  /** Whether the filler or range of this property is a data range. One that does not show it follows the property. */
  takesValues({ iri, inverse }: Role, filler: RdfTerm): boolean {
    if (this.isDataRange(filler)) return true;
    const isOpen = filler.kind === 'iri' && !this.graph.is(filler.value, 'class');
    return isOpen && !inverse && this.graph.is(iri, 'dataProperty');
  }

  dataProperty({ iri, inverse }: Role): Iri {
    if (inverse) throw new Malformed('The inverse of a property cannot hold values.');
    return iri;
  }

  dataRange(node: RdfTerm): DataRange {
    if (node.kind !== 'blank') return { kind: 'datatype', iri: this.entity(node, 'datatype') };
    return this.#inside(node, (parts) => this.dataRangeFrom(parts));
  }

  dataRangeFrom(parts: readonly HeldTriple[]): DataRange {
    if (has(parts, 'owl:onDatatype') || has(parts, 'owl:withRestrictions')) {
      const [datatype, list] = match(parts, 'owl:onDatatype', 'owl:withRestrictions');
      const facets = this.list(list).map((node) => this.#facet(node));
      const iri = this.entity(datatype, 'datatype');
      return facets.length > 0 ? { kind: 'facets', datatype: iri, facets } : { kind: 'datatype', iri };
    }
    const verb = parts[0]?.verb;
    if (verb === undefined) throw new Malformed('A blank node stands for a data range, but nothing defines it.');
    const [object] = match(parts, verb);
    if (verb === 'owl:datatypeComplementOf' || verb === 'owl:complementOf') {
      return { kind: 'dataNot', operand: this.dataRange(object) };
    }
    const noValue: DataRange = { kind: 'dataNot', operand: ANY_VALUE };
    if (verb === 'owl:oneOf') {
      const values = this.list(object).map((item) => this.literal(item));
      return values.length > 0 ? { kind: 'dataOneOf', values } : noValue;
    }
    if (verb !== 'owl:intersectionOf' && verb !== 'owl:unionOf') throw new Malformed(misuse(verb));
    const kind = verb === 'owl:unionOf' ? 'dataOr' : 'dataAnd';
    const operands = this.list(object).map((item) => this.dataRange(item));
    return operands.length > 1 ? { kind, operands } : (operands[0] ?? (kind === 'dataOr' ? noValue : ANY_VALUE));
  }

  #facet(node: RdfTerm): Facet {
    const [part, second] = [...this.#definition(node), ...this.graph.notesOn(node)];
    if (node.kind !== 'blank' || !part || second) throw new Malformed('A facet is a blank node with one value.');
    this.touched.push(part);
    return { facet: part.predicate, value: this.literal(part.object) };
  }

  concept(node: RdfTerm): Concept {
    if (node.kind !== 'blank') return namedClass(this.entity(node, 'class'));
    if (this.#definition(node).some(marksDataRange))
      throw new Malformed('A data range stands where a class is expected.');
    return this.#inside(node, (parts) => this.conceptFrom(parts));
  }

  concepts(list: RdfTerm): Concept[] {
    return this.list(list).map((item) => this.concept(item));
  }

  conceptFrom(parts: readonly HeldTriple[]): Concept {
    if (parts.some(({ verb }) => RESTRICTION_PARTS.has(verb))) return this.#restriction(parts);
    const verb = parts[0]?.verb;
    if (verb === undefined) throw new Malformed('A blank node stands for a class, but nothing defines it.');
    const [object] = match(parts, verb);
    if (verb === 'owl:intersectionOf') return and(this.concepts(object));
    if (verb === 'owl:unionOf') return or(this.concepts(object));
    if (verb === 'owl:complementOf') return not(this.concept(object));
    if (verb !== 'owl:oneOf') throw new Malformed(misuse(verb));
    const individuals = this.list(object).map((item) => this.individual(item));
    return individuals.length > 0 ? { kind: 'oneOf', individuals } : NOTHING;
  }

  #restriction(parts: readonly HeldTriple[]): Concept {
    if (has(parts, 'owl:onProperties')) throw new Malformed(NO_SEVERAL_PROPERTIES);
    for (const [bound, verbs] of Object.entries(CARDINALITIES)) {
      if (verbs.some((verb) => has(parts, verb))) return this.#cardinality(parts, bound as Bound);
    }
    const verb = parts.find((part) => !/^owl:on(?:Property|Class|DataRange)$/.test(part.verb))?.verb;
    if (verb === undefined) throw new Malformed('The restriction has no filler, value or cardinality.');
    if (!RESTRICTION_PARTS.has(verb)) throw new Malformed(misuse(verb));
    const [property, object] = match(parts, 'owl:onProperty', verb);
    const role = this.role(property);
    if (verb === 'owl:hasValue') return { kind: 'hasValue', role, value: this.term(object) };
    if (verb === 'owl:hasSelf') {
      if (this.literal(object).value !== 'true') throw unexpected(object, 'true');
      return { kind: 'self', role };
    }
    const isSome = verb === 'owl:someValuesFrom';
    if (isResource(object)) return isSome ? { kind: 'some', role, filler: THING } : THING;
    if (!this.takesValues(role, object)) return { kind: isSome ? 'some' : 'only', role, filler: this.concept(object) };
    return { kind: isSome ? 'dataSome' : 'dataOnly', property: this.dataProperty(role), range: this.dataRange(object) };
  }

  #cardinality(parts: readonly HeldTriple[], bound: Bound): Concept {
    const [unqualified, qualified] = CARDINALITIES[bound];
    const qualifier = has(parts, 'owl:onDataRange') ? 'owl:onDataRange' : 'owl:onClass';
    const [property, number, filler] = has(parts, qualified)
      ? match(parts, 'owl:onProperty', qualified, qualifier)
      : match(parts, 'owl:onProperty', unqualified);
    const digits = this.literal(number).value.trim();
    const count = Number(digits);
    if (!/^\d+$/.test(digits) || !Number.isSafeInteger(count)) throw unexpected(number, 'a count');
    const role = this.role(property);
    if (filler ? qualifier === 'owl:onClass' : role.inverse || !this.graph.is(role.iri, 'dataProperty')) {
      return { kind: 'cardinality', bound, count, role, filler: filler ? this.concept(filler) : THING };
    }
    const range = filler ? this.dataRange(filler) : ANY_VALUE;
    return { kind: 'dataCardinality', bound, count, property: this.dataProperty(role), range };
  }
}

export const marksDataRange = ({ verb }: HeldTriple): boolean =>
  DECLARATIONS.get(verb) === 'datatype' || verb === 'owl:onDatatype' || verb === 'owl:datatypeComplementOf';

export const isExpressionType = ({ verb }: HeldTriple): boolean => DECLARATIONS.has(verb) || verb === 'owl:Restriction';
