import { expect, test } from 'vitest';
import { NO_NAMES, printName } from '../../src/formats/text/names.ts';
import { parseConcept, parseIndividual, parseName, parseRole, resolveName } from '../../src/formats/text/parse.ts';
import { printTerm } from '../../src/formats/text/print.ts';
import { namedClass, role } from '../../src/logic/concepts.ts';
import { blank, named, OWL_THING } from '../../src/logic/terms.ts';
import { BASE, EX, failure, names, scope } from './text-support.ts';

test.each([
  ['<ub:x>', 'ub:x'],
  ['ex:a/b?c#d', `${EX}a/b?c#d`],
  [':a', `${BASE}a`],
  ['https://example.org/a#b', 'https://example.org/a#b'],
  ['urn:isbn:1', 'urn:isbn:1'],
  ['mailto:a@example.org', 'mailto:a@example.org'],
  ...['Thing', 'true', '42', 'r(a)'].map((text) => [text, BASE + text]),
])('resolveName reads %s', (text, iri) => {
  expect(resolveName(text, names)).toEqual(named(iri));
});

test.each([
  ['', 'empty'],
  ['ub:x', 'prefix "ub" is not declared'],
  ['ub:x?from=http://example.org', 'prefix "ub" is not declared'],
  ['two words', 'valid IRI'],
  ['<relative>', 'valid IRI'],
  ['a\ud800', 'valid IRI'],
  ['_:', 'blank node'],
  ['_:a b', 'blank node'],
])('resolveName refuses %j', (text, message) => {
  expect(failure(() => resolveName(text, names))).toEqual({
    code: 'INVALID_INPUT',
    message: expect.stringContaining(message),
  });
});

test('a declared prefix goes before a scheme, unless // follows', () => {
  const clashing = { base: BASE, prefixes: new Map(Object.entries({ tag: EX, http: EX })) };
  expect(resolveName('tag:a', clashing)).toEqual(named(`${EX}a`));
  expect(resolveName('http://example.org/', clashing)).toEqual(named('http://example.org/'));
});

test('a lone name may be a full IRI or a keyword', () => {
  const iri = 'http://example.org/a#b(c)';
  expect(parseName(iri, names)).toBe(iri);
  expect(parseIndividual(iri, names)).toEqual(named(iri));
  expect(parseConcept(iri, scope)).toEqual(namedClass(iri));
  expect(parseRole(iri, scope)).toEqual(role(iri));
  expect(parseName('not', names)).toBe(`${BASE}not`);
  expect(parseName('Thing', names)).toBe(OWL_THING);
  expect(parseIndividual('true', names)).toEqual(named(`${BASE}true`));
  expect(parseIndividual('_:b1', names)).toEqual(blank('b1'));
});

test.each(['', 'a b', 'ub:x', 'item#5', '42', '_:b'])('%j is no lone name', (text) => {
  expect(failure(() => parseName(text, names)).code).toBe('SYNTAX_ERROR');
});

test('a bare name needs a base', () => {
  expect(failure(() => parseName('a', NO_NAMES)).message).toContain('no base IRI');
});

test.each([
  [`${BASE}pers-20903`, 'pers-20903'],
  [`${BASE}छात्र`, 'छात्र'],
  [`${BASE}value`, 'value'],
  [`${BASE}42`, ':42'],
  [`${BASE}the%20web`, ':the%20web'],
  [`${BASE}a/b`, `<${BASE}a/b>`],
  [`${EX}v1.2`, 'ex:v1.2'],
  [`${EX}v1.`, `<${EX}v1.>`],
  [OWL_THING, 'owl:Thing'],
])('%s is printed as %s', (iri, text) => {
  expect(printName(iri, names)).toBe(text);
});

test('the namespace that saves most is chosen', () => {
  expect(printName(`${EX}geneA`, { base: BASE, prefixes: new Map(Object.entries({ e: EX, g: `${EX}gene` })) })).toBe(
    'g:A',
  );
});

test('a blank node that could not be read again is not printed', () => {
  expect(failure(() => printTerm(blank('a b'), names)).code).toBe('INVALID_INPUT');
});
