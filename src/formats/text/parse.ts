import { type Concept, namedClass, role, type Role } from '../../logic/concepts.ts';
import { within } from '../../logic/errors.ts';
import type { Statement } from '../../logic/statements.ts';
import { type Individual, type Iri, isAbsoluteIri, named } from '../../logic/terms.ts';
import type { Labels, Names, Scope } from '../common/document.ts';
import { quote } from './cursor.ts';
import { Declarations, takeHeading, takePrefix } from './declarations.ts';
import { type Ambiguous, Inclusions } from './inclusions.ts';
import { isFullIri } from './names.ts';
import { readConcept, readRole } from './parse-concepts.ts';
import { readStatement, takeSparql } from './parse-statements.ts';
import { Reader } from './reader.ts';

export { resolveName } from './names.ts';

/** Calls `visit` at the start of each statement, in the texts that hold the heading. */
function skim(
  texts: readonly string[],
  heading: string,
  context: Declarations,
  label: (index: number) => string,
  visit: (reader: Reader) => void,
): void {
  texts.forEach((text, index) => {
    if (!text.includes(heading)) return;
    const reader = new Reader(text, context);
    within(label(index), () => {
      while (reader.skipLines()) {
        visit(reader);
        takeSparql(reader);
        while (reader.peek().type !== 'newline' && reader.peek().type !== 'end') reader.next();
      }
    });
  });
}

function declarationsOf(texts: readonly string[], scope: Scope, label: (index: number) => string): Declarations {
  const context = new Declarations(scope);
  const meanings = new Map<string, Iri>();
  skim(texts, 'Prefix:', context, label, (reader) => {
    const { start } = reader.peek();
    const declaration = takePrefix(reader);
    if (!declaration) return;
    const { prefix, iri } = declaration;
    if ((meanings.get(prefix) ?? iri) !== iri) {
      const message = `The prefix ${quote(`${prefix}:`)} already stands for <${meanings.get(prefix)}> in this request.`;
      throw reader.error('INVALID_INPUT', message, start);
    }
    meanings.set(prefix, iri);
    context.declare(declaration);
  });
  skim(texts, 'Datatype:', context, label, (reader) => {
    if (takeHeading(reader, 'Datatype:')) context.datatypes.add(reader.name('a name'));
  });
  return context;
}

function readLines(reader: Reader): (Statement | Ambiguous)[] {
  const statements: (Statement | Ambiguous)[] = [];
  if (!reader.skipLines()) throw reader.expected('a statement');
  do {
    if (!takePrefix(reader)) statements.push(readStatement(reader));
  } while (reader.skipLines());
  return statements;
}

/** Reads the texts of one request. A prefix, a datatype or a property in any of them is known in all. */
export function parseStatements(
  texts: readonly string[],
  scope: Scope,
  label: (index: number) => string,
): { statements: Statement[][]; prefixes: Map<string, Iri> } {
  const context = declarationsOf(texts, scope, label);
  const parsed = texts.map((text, index) => within(label(index), () => readLines(new Reader(text, context))));
  const inclusions = new Inclusions(scope.kindOf);
  if (parsed.some((lines) => lines.some(({ kind }) => kind === 'ambiguous'))) {
    for (const lines of parsed) for (const line of lines) inclusions.note(line);
  }
  return {
    statements: parsed.map((lines) =>
      lines.map((line) => (line.kind === 'ambiguous' ? inclusions.resolve(line) : line)),
    ),
    prefixes: context.declared,
  };
}

function whole<T>(text: string, scope: Scope, read: (reader: Reader) => T): T {
  const reader = new Reader(text, scope);
  reader.skipLines();
  const result = read(reader);
  if (reader.skipLines()) throw reader.expected('the end of the text');
  return result;
}

export function parseStatement(text: string, scope: Scope): Statement {
  const statement = whole(text, scope, readStatement);
  if (statement.kind !== 'ambiguous') return statement;
  const inclusions = new Inclusions(scope.kindOf);
  inclusions.note(statement);
  return inclusions.resolve(statement);
}

/** GraphQL callers pass back `iri` fields, which have no brackets. */
function loneIri(text: string, names: Names): Iri | undefined {
  const iri = text.trim();
  return isFullIri(iri, names) && isAbsoluteIri(iri) ? iri : undefined;
}

export function parseConcept(text: string, scope: Scope): Concept {
  const iri = loneIri(text, scope.names);
  return iri === undefined ? whole(text, scope, readConcept) : namedClass(iri);
}

export function parseRole(text: string, scope: Scope): Role {
  const iri = loneIri(text, scope.names);
  // An IRI may hold `⁻`, but at the end it is surely meant as the inverse.
  return iri === undefined || /⁻¹?$/.test(iri) ? whole(text, scope, readRole) : role(iri);
}

/** No comment may touch the name, or `item#5` would be read as `item`. */
function loneName<T>(text: string, names: Names, labels: Labels | undefined, read: (reader: Reader) => T): T {
  return whole(text, { names, labels, kindOf: () => undefined }, (reader) => {
    const { end } = reader.peek();
    const result = read(reader);
    if (text[end] !== '#') return result;
    throw reader.error('SYNTAX_ERROR', 'Expected the end of the name, but found "#". Write the full IRI.', end);
  });
}

/** `Thing` and `Nothing` are OWL's; any other keyword is a name under the base. */
export function parseName(text: string, names: Names, labels?: Labels): Iri {
  return loneIri(text, names) ?? loneName(text, names, labels, (reader) => reader.className('a name'));
}

export function parseIndividual(text: string, names: Names, labels?: Labels): Individual {
  const iri = loneIri(text, names);
  if (iri !== undefined) return named(iri);
  return loneName(text, names, labels, (reader) =>
    reader.peek().type === 'blank' ? reader.individual() : named(reader.name('an individual')),
  );
}
