import * as fc from 'fast-check';
import { ValueSet } from '../../src/logic/values/sets/value-set.ts';
import { expect, it } from 'vitest';
import { OntoliteError } from '../../src/logic/errors.ts';
import { regionOf, regionsOf } from '../../src/logic/values/datatypes.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { datatype, value } from './typed.ts';

const INTEGERS = [
  'long',
  'int',
  'short',
  'byte',
  'unsignedLong',
  'unsignedInt',
  'unsignedShort',
  'unsignedByte',
].concat(['integer', 'positiveInteger', 'negativeInteger', 'nonPositiveInteger', 'nonNegativeInteger', 'decimal']);
const STRINGS = ['string', 'normalizedString', 'token', 'NMTOKEN', 'Name', 'NCName', 'language'];

function isValid(lexical, type) {
  try {
    value(lexical, type);
    return true;
  } catch (error) {
    if (error instanceof OntoliteError) return false;
    throw error;
  }
}

const has = (type, member) => regionsOf(datatype(type)).has(regionOf(member));

function expectMembership(lexical, widest, types) {
  for (const type of types)
    expect(has(type, value(lexical, widest)), `${lexical} in ${type}`).toBe(isValid(lexical, type));
}

it('cuts the integers at every bound', () => {
  const bounds = [0n, 7n, 8n, 15n, 16n, 31n, 32n, 63n, 64n, 80n].flatMap((bits) => [2n ** bits, -(2n ** bits)]);
  for (const bound of bounds)
    for (const step of [-1n, 0n, 1n]) expectMembership(String(bound + step), 'integer', INTEGERS);
  expectMembership('0.5', 'decimal', INTEGERS);
});

it('has a string in a datatype just when it is valid there', async () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'Z', 'é', '1', '-', ':', ' ', '\n', '!'), maxLength: 4 });
  await fc.assert(
    fc.property(text, (lexical) => expectMembership(lexical, 'string', STRINGS)),
    { seed: 1, numRuns: 500 },
  );
});

it('divides instants and durations by their subtypes', () => {
  for (const zone of ['', 'Z', '+01:00'])
    expectMembership(`2024-01-01T00:00:00${zone}`, 'dateTime', ['dateTime', 'dateTimeStamp']);
  const durations = ['duration', 'dayTimeDuration', 'yearMonthDuration'];
  for (const lexical of ['P1M', 'PT1M', '-P1Y', 'P1D', 'P1MT1M']) expectMembership(lexical, 'duration', durations);
  expect(durations.filter((type) => has(type, value('P0D', 'duration')))).toEqual(durations);
});

it.each([
  ['0', 'integer', 'zero', 1],
  ['127', 'integer', 'int8', 127],
  ['128', 'integer', 'uint8', 128],
  ['-1', 'integer', '-int8', 128],
  ['4294967296', 'integer', 'int64', 2 ** 63 - 2 ** 32],
  ['0.5', 'decimal', 'decimal', Infinity],
  ['1/3', 'owl:rational', 'rational', Infinity],
  ['1', 'double', 'double', 2 ** 64 - 2 ** 53],
  ['1', 'boolean', 'boolean', 2],
  ['P0M', 'duration', 'zeroDuration', 1],
  ['2024-01-01Z', 'date', 'date', Infinity],
  ['a\tb', 'string', 'string', Infinity],
  ['a ', 'string', 'normalizedString', Infinity],
  ['', 'string', 'token', Infinity],
  ['a\u00D7', 'string', 'token', Infinity],
  ['\u0301a', 'string', 'NMTOKEN', Infinity],
  [':', 'string', 'Name', Infinity],
  ['\u{10000}_.-\u0301', 'string', 'NCName', Infinity],
  ['de-1996', 'string', 'language', Infinity],
  ['a@fr', 'rdf:PlainLiteral', 'langString', Infinity],
  ['a', 'urn:opaque', 'urn:opaque', Infinity],
])('puts %j as %s in the region %s', (lexical, type, region, size) => {
  expect(regionOf(value(lexical, type))).toBe(region);
  expect(has(type, value(lexical, type))).toBe(true);
  expect(ValueSet.ofRegions([region]).size).toBe(size);
});

it('counts the values of small datatypes', () => {
  const size = (type) =>
    [...regionsOf(datatype(type))].reduce((sum, region) => sum + ValueSet.ofRegions([region]).size, 0);
  expect(['byte', 'unsignedByte'].map(size)).toEqual([256, 256]);
});

it('nests the wide datatypes and keeps the others apart', () => {
  const of = (type) => regionsOf(datatype(type));
  expect([...of('owl:real').difference(of('owl:rational'))]).toEqual(['real']);
  expect([...of('owl:rational').difference(of('decimal'))]).toEqual(['rational']);
  expect(of('rdf:PlainLiteral')).toEqual(of('string').union(of('rdf:langString')));
  expect(of('rdfs:Literal')).toBeUndefined();
  const apart = ['owl:real', 'double', 'float', 'rdf:PlainLiteral', 'anyURI', 'dateTime', 'date', 'duration', 'urn:a'];
  for (const a of apart) for (const b of apart) expect(of(a).isDisjointFrom(of(b))).toBe(a !== b);
});

it('places the longest string', () => {
  expect(regionOf(literal(`${'a-'.repeat(499_999)}a`))).toBe('language');
});
