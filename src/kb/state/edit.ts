import type { Names, Scope } from '../../formats/common/document.ts';
import { parseName, parseStatements, resolveName } from '../../formats/text/parse.ts';
import { pinPrefixes, unpinBase } from '../../formats/text/sparql.ts';
import { namedClass } from '../../logic/concepts.ts';
import { invalidInput, within } from '../../logic/errors.ts';
import { type Axiom, classFact, type Fact, isFact, relating, type Statement } from '../../logic/statements.ts';
import { type Iri, OWL_NAMED_INDIVIDUAL, RDF_TYPE, type Term } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { literal } from '../../logic/values/literals.ts';
import { Messages } from '../../theory/messages.ts';

type Optional<T> = T | null | undefined;

export interface TermInput {
  readonly name?: Optional<string>;
  readonly literal?: Optional<{
    readonly value: string;
    readonly datatype?: Optional<string>;
    readonly language?: Optional<string>;
  }>;
}

export interface TripleInput {
  readonly subject: string;
  readonly predicate: string;
  readonly object: TermInput;
}

export interface StatementsInput {
  readonly axioms?: Optional<readonly string[]>;
  readonly facts?: Optional<readonly string[]>;
  readonly triples?: Optional<readonly TripleInput[]>;
}

export interface Statements {
  readonly axioms: readonly Axiom[];
  readonly facts: readonly Fact[];
  readonly prefixes: ReadonlyMap<string, Iri>;
}

function iriOf(text: string, names: Names): Iri {
  const name = resolveName(text, names);
  if (name.kind === 'blank') throw invalidInput(`The blank node ${text} can only be an individual.`);
  return name.value;
}

export function readTerm({ name, literal: value }: TermInput, names: Names): Term {
  if (typeof name === 'string' && !value) return resolveName(name, names);
  if (typeof name === 'string' || !value) throw invalidInput('A term has either a name or a literal.');
  const datatype = typeof value.datatype === 'string' ? iriOf(value.datatype, names) : undefined;
  return literal(value.value, datatype, value.language ?? undefined);
}

function readTriple(triple: TripleInput, names: Names): Statement {
  const subject = resolveName(triple.subject, names);
  const property = iriOf(triple.predicate, names);
  const object = readTerm(triple.object, names);
  if (property !== RDF_TYPE) return relating(property, subject, object);
  if (object.kind !== 'iri') throw invalidInput('The object of rdf:type must be the name of a class.');
  const written = triple.object.name!;
  return classFact(
    namedClass(['Thing', 'Nothing'].includes(written) ? parseName(written, names) : object.value),
    subject,
  );
}

/** Statements about individuals that are kept among the axioms, and declarations that are kept among the facts. */
const fitsEither = (statement: Statement): boolean =>
  statement.kind === 'negativeFact' ||
  'individuals' in statement ||
  (statement.kind === 'classFact' &&
    statement.concept.kind === 'class' &&
    statement.concept.iri === OWL_NAMED_INDIVIDUAL);

/** A constraint must keep its meaning when a prefix of the knowledge base changes. */
export const withPrefixes = <T extends Statement>(
  statement: T,
  { base, prefixes }: Names,
  declared: ReadonlyMap<string, Iri>,
): T =>
  statement.kind === 'epistemicConstraint'
    ? { ...statement, sparql: pinPrefixes(unpinBase(statement.sparql, base), new Map([...declared, ...prefixes])) }
    : statement;

/** Reads one side of a request. `path` is put before the argument's name in an error. */
export function readStatements(input: StatementsInput, scope: Scope, path = ''): Statements {
  const [axiomTexts, factTexts] = [input.axioms ?? [], input.facts ?? []];
  const messages = new Messages(scope.names);
  const triples = (input.triples ?? []).map((triple, at) =>
    within(`${path}triples[${at}]`, () => {
      const statement = readTriple(triple, scope.names);
      messages.refuseReserved(statement);
      return statement;
    }),
  );

  const inTriples = new Set(triples.flatMap((fact) => (fact.kind === 'propertyFact' ? fact.property : [])));
  const kindOf: KindOf = (iri) => scope.kindOf(iri) ?? (inTriples.has(iri) ? 'property' : undefined);
  const label = (at: number): string =>
    at < axiomTexts.length ? `${path}axioms[${at}]` : `${path}facts[${at - axiomTexts.length}]`;
  const { statements, prefixes } = parseStatements([...axiomTexts, ...factTexts], { ...scope, kindOf }, label);
  statements.forEach((group, at) =>
    within(label(at), () => {
      for (const statement of group) {
        messages.refuseReserved(statement);
        if (isFact(statement) === at >= axiomTexts.length || fitsEither(statement)) continue;
        const [is, list] = isFact(statement) ? ['a fact', 'facts'] : ['an axiom', 'axioms'];
        throw invalidInput(`${messages.quoted(statement)} is ${is}. Pass it among the ${list}.`);
      }
    }),
  );
  const all = [...statements.flat(), ...triples].map((statement) => withPrefixes(statement, scope.names, prefixes));
  return {
    axioms: all.filter((statement) => !isFact(statement)),
    facts: all.filter(isFact),
    prefixes,
  };
}
