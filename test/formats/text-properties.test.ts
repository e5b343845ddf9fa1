import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readText, writeText } from '../../src/formats/text/document.ts';
import { NO_NAMES, printName } from '../../src/formats/text/names.ts';
import {
  parseConcept,
  parseIndividual,
  parseName,
  parseRole,
  parseStatement,
  parseStatements,
  resolveName,
} from '../../src/formats/text/parse.ts';
import { printConcept, printRole, printRule, printStatement, printTerm } from '../../src/formats/text/print.ts';
import { parseRules } from '../../src/formats/text/rules.ts';
import { OntoliteError } from '../../src/logic/errors.ts';
import { isFact } from '../../src/logic/statements.ts';
import { XSD } from '../../src/logic/terms.ts';
import * as any from './text-arbitraries.ts';
import { BASE, EX, names, scope, streamOf } from './text-support.ts';

const runs = (numRuns) => ({ seed: 20240229, numRuns });
const kindOf = () => undefined;

const awkwardPrefixes = Object.entries({ Class: BASE, not: EX, urn: 'urn:x:', xsd: EX, 'a.b': EX, _: EX, 1: EX });
const anyNames = fc.oneof(
  { weight: 4, arbitrary: fc.constant(names) },
  fc.constantFrom(NO_NAMES, { base: XSD, prefixes: new Map(awkwardPrefixes) }),
);

test('a printed statement is one line that parses back to itself', async () => {
  await fc.assert(
    fc.property(any.statement, anyNames, (statement, names) => {
      const text = printStatement(statement, names);
      expect(text).not.toMatch(/[\n\r\u2028]/);
      expect(parseStatement(text, { names, kindOf }), text).toEqual(statement);
    }),
    runs(10_000),
  );
}, 60_000);

test('what is printed without names means the same under any names', async () => {
  await fc.assert(
    fc.property(any.statement, anyNames, (statement, names) => {
      const { statements } = parseStatements([printStatement(statement, NO_NAMES)], { names, kindOf }, String);
      expect(statements).toEqual([[statement]]);
    }),
    runs(1000),
  );
}, 60_000);

test('names, individuals, properties, class expressions and rules parse back', async () => {
  await fc.assert(
    fc.property(
      any.iri,
      any.individual,
      any.role,
      any.concept,
      any.rule,
      anyNames,
      (iri, who, role, concept, rule, names) => {
        expect(parseName(printName(iri, names), names)).toBe(iri);
        expect(parseIndividual(printTerm(who, names), names)).toEqual(who);
        expect(resolveName(printTerm(who, names), names)).toEqual(who);
        expect(parseRole(printRole(role, names), { names, kindOf })).toEqual(role);
        expect(parseConcept(printConcept(concept, names), { names, kindOf })).toEqual(concept);
        expect(parseRules(printRule(rule, names), { names, kindOf }).rules).toEqual([rule]);
      },
    ),
    runs(2000),
  );
}, 60_000);

test('a written document reads back, however it is cut into chunks', async () => {
  // A declared datatype would turn a generated class of the same name into a datatype.
  const statements = fc.array(
    any.statement.filter((each) => each.kind !== 'datatypeDefinition' && each.entity !== 'datatype'),
  );
  await fc.assert(
    fc.asyncProperty(statements, fc.integer({ min: 1, max: 200 }), async (all, size) => {
      const [axioms, facts] = [all.filter((each) => !isFact(each)), all.filter(isFact)];
      const text = (await Array.fromAsync(writeText({ ...scope, axioms, facts: streamOf([facts]) }))).join('');
      const chunks = streamOf(text.match(new RegExp(`[^]{1,${size}}`, 'g')));
      const options = { names: { base: BASE, prefixes: new Map() }, kindOf, blankPrefix: '' };
      const parts = await Array.fromAsync(readText(chunks, options));
      expect(parts.flatMap((part) => part.axioms)).toEqual(axioms);
      expect(parts.flatMap((part) => part.facts)).toEqual(facts);
    }),
    runs(300),
  );
}, 60_000);

const PIECES = [
  ...any.WORDS,
  ...`( ( ) ) , . [ ] { } ⊑ ⊑ ≡ ⊓ ⊔ ¬ ∃ ∀ ⁻ ∘ ⊤ ≥ = < > :- <- ^^ @fr " """ "a" \\ # 2 -4.5 ?x _:b A r (a) (a,b) (?x) q(?x):-
    ex:a.b no:a xsd:integer rdf:type <urn:a> <a> Prefix: Datatype: Functional: DisjointClasses: \ud800`.split(/\s+/),
  '\n',
];
const soup = fc.tuple(fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }), fc.constantFrom(' ', ' ', ''));
const damaged = fc
  .tuple(any.statement, fc.nat(), fc.nat(6), fc.constantFrom('', ...PIECES))
  .map(([statement, place, cut, piece]) => {
    const text = printStatement(statement, names);
    const at = place % (text.length + 1);
    return text.slice(0, at) + piece + text.slice(at + cut);
  });

test('any text gives an error with a place, or statements that can be printed and read again', async () => {
  const outcomes = { read: 0, refused: 0 };
  const attempt = (read) => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof OntoliteError)) throw error;
      expect(error.message).toContain(`Line ${error.details.line}, column ${error.details.column}: `);
      return undefined;
    }
  };
  await fc.assert(
    fc.property(
      fc.oneof(
        soup.map(([pieces, space]) => pieces.join(space)),
        damaged,
        fc.string({ unit: 'binary' }),
      ),
      (text) => {
        for (const parse of [parseConcept, parseRole, parseRules, parseStatement]) attempt(() => parse(text, scope));
        for (const parse of [parseName, parseIndividual]) attempt(() => parse(text, names));
        const statements = attempt(() => parseStatements([text], scope, String).statements.flat());
        outcomes[statements ? 'read' : 'refused']++;
        for (const each of statements ?? []) expect(parseStatement(printStatement(each, names), scope)).toEqual(each);
      },
    ),
    runs(6000),
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
}, 60_000);
