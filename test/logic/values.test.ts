import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RDF, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { datatype, value } from './typed.ts';

const invalid = expect.objectContaining({ code: 'INVALID_INPUT' });
const tooLong = expect.objectContaining({ code: 'LIMIT_EXCEEDED' });

describe('canonical forms', () => {
  it.each([
    ['0900', 'int', '900', 'integer'],
    [' +900.0\n', 'decimal', '900', 'integer'],
    ['1800/2', 'owl:rational', '900', 'integer'],
    ['-0', 'nonNegativeInteger', '0', 'integer'],
    ['-.000', 'decimal', '0', 'integer'],
    ['-0/7', 'owl:rational', '0', 'integer'],
    ['18446744073709551615', 'unsignedLong', '18446744073709551615', 'integer'],
    ['4.50', 'decimal', '4.5'],
    ['-.05', 'decimal', '-0.05'],
    ['-3/48', 'owl:rational', '-0.0625', 'decimal'],
    ['-02/6', 'owl:rational', '-1/3'],
    ['8.025e1', 'double', '80.25'],
    ['1000000000000000000000', 'double', '1E21'],
    ['.0000001', 'double', '1E-7'],
    ['-0.0', 'double', '-0'],
    ['+0e5', 'double', '0'],
    ['-1e999', 'double', '-INF'],
    ['+INF', 'float', 'INF'],
    ['NaN', 'float', 'NaN'],
    ['0.10000000149', 'float', '0.1'],
    ['16777217', 'float', '16777216'],
    ['16777217.0000000000000001', 'float', '16777218'],
    ['16777218.9999999999999999', 'float', '16777218'],
    ['340282356779733661637539395458142568447', 'float', '3.4028235E38'],
    ['340282356779733661637539395458142568448', 'float', 'INF'],
    ['1.4e-45', 'float', '1E-45'],
    ['-7e-46', 'float', '-0'],
    [' 1 ', 'boolean', 'true'],
    ['0', 'boolean', 'false'],
    [' a\n', 'string', ' a\n'],
    ['a b', 'token', 'a b', 'string'],
    ['en-GB', 'language', 'en-GB', 'string'],
    ['a@b@', 'rdf:PlainLiteral', 'a@b', 'string'],
    ['2024-03-01T00:30:00.500+01:00', 'dateTime', '2024-02-29T23:30:00.5Z'],
    ['2024-01-01T00:00:00-00:00', 'dateTimeStamp', '2024-01-01T00:00:00Z', 'dateTime'],
    ['9999-12-31T24:00:00.0', 'dateTime', '10000-01-01T00:00:00'],
    ['0000-01-01T00:00:00+14:00', 'dateTime', '-0001-12-31T10:00:00Z'],
    ['2024-01-01T00:00:00.0000000000000000001', 'dateTime', '2024-01-01T00:00:00.0000000000000000001'],
    ['2000-02-29+00:00', 'date', '2000-02-29Z'],
    ['2024-01-01+01:00', 'date', '2024-01-01+01:00'],
    ['2004-12-25-12:00', 'date', '2004-12-26+12:00'],
    ['2024-01-01+13:00', 'date', '2023-12-31-11:00'],
    ['24:00:00', 'time', '00:00:00'],
    ['21:30:00+10:30', 'time', '11:00:00Z'],
    ['20:00:00-08:00', 'time', '23:00:00-05:00'],
    ['00:00:00+01:30', 'time', '00:30:00+02:00'],
    ['-0044', 'gYear', '-0044'],
    ['2024-02-00:00', 'gYearMonth', '2024-02Z'],
    ['--02-29', 'gMonthDay', '--02-29'],
    ['--12-25-14:00', 'gMonthDay', '--12-26+10:00'],
    ['---01+14:00', 'gDay', '---01+14:00'],
    ['--02', 'gMonth', '--02'],
    ['PT60M', 'dayTimeDuration', 'PT1H', 'duration'],
    ['-P14M', 'yearMonthDuration', '-P1Y2M', 'duration'],
    ['-P0Y', 'yearMonthDuration', 'PT0S', 'duration'],
    ['P1MT86461.50S', 'duration', 'P1M1DT1M1.5S'],
    ['PT.5S', 'duration', 'PT0.5S'],
    ['0fb7', 'hexBinary', '0FB7'],
    ['YW Jj\nZA= =', 'base64Binary', 'YWJjZA=='],
    [' urn:a ', 'anyURI', 'urn:a'],
    [' 01 ', 'urn:opaque', ' 01 '],
  ])('%j as %s is %j', (lexical, type, canonical, canonicalType = type) => {
    const expected = { kind: 'literal', value: canonical, datatype: datatype(canonicalType) };
    expect(value(lexical, type)).toStrictEqual(expected);
    expect(value(canonical, canonicalType)).toStrictEqual(expected);
  });

  it('lower-cases a language tag, and takes an empty one as none', () => {
    const expected = { kind: 'literal', value: 'Text', datatype: `${RDF}langString`, language: 'en-gb' };
    expect(literal('Text', undefined, 'en-GB')).toEqual(expected);
    expect(literal('Text', `${RDF}langString`, 'EN-gb')).toEqual(expected);
    expect(value('Text@en-GB', 'rdf:PlainLiteral')).toEqual(expected);
    expect(literal('Text', undefined, '')).toStrictEqual({ kind: 'literal', value: 'Text', datatype: `${XSD}string` });
  });

  it('gives a double and a float back exactly', async () => {
    const roundTrips = (type, round) => (number) => {
      const canonical = value(Object.is(number, -0) ? '-0' : number.toExponential(20), type);
      expect(round(Number(canonical.value))).toBe(number);
      expect(value(canonical.value, type)).toEqual(canonical);
    };
    const finite = { noNaN: true, noDefaultInfinity: true };
    await fc.assert(fc.property(fc.double(finite), roundTrips('double', Number)), { seed: 1, numRuns: 2000 });
    await fc.assert(fc.property(fc.float(finite), roundTrips('float', Math.fround)), { seed: 2, numRuns: 2000 });
  });

  it('moves a dateTime to UTC as Date does', async () => {
    const instant = fc.date({ min: new Date('0001-01-01Z'), max: new Date('9998-01-01Z'), noInvalidDate: true });
    const property = fc.property(instant, fc.integer({ min: -840, max: 840 }), (date, offset) => {
      const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, -1);
      const zone = (offset < 0 ? '-' : '+') + new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
      expect(value(local + zone, 'dateTime').value).toBe(date.toISOString().replace(/\.?0*Z/, 'Z'));
    });
    await fc.assert(property, { seed: 3, numRuns: 2000 });
  });
});

describe('ill-formed values', () => {
  const forms = {
    integer: ['', '1.0', '1 2', '0x10', '1e3', '\u00A01', '١'],
    byte: ['128', '-129'],
    positiveInteger: ['0'],
    unsignedLong: ['18446744073709551616', '-1'],
    decimal: ['', '.', '-', '1e3', 'INF', '1,5'],
    'owl:rational': ['1', '1/0', '1/-2', '1.5/2'],
    double: ['', '.', 'Infinity', 'inf', '-NaN', '1e', '0x1'],
    boolean: ['TRUE', 'yes', ''],
    string: ['a\0b', '\uD800'],
    normalizedString: ['a\tb'],
    token: [' a', 'a  b'],
    NMTOKEN: ['', 'a b'],
    Name: ['1a'],
    NCName: ['a:b'],
    language: ['a_b', 'abcdefghi'],
    'rdf:PlainLiteral': ['text', 'text@1'],
    'rdf:langString': ['text'],
    date: [
      '2023-02-30',
      '2023-02-29',
      '1900-02-29',
      '2023-04-31',
      '2023-13-01',
      '2023-00-10',
      '23-01-01',
      '02023-01-01',
    ],
    dateTime: ['2024-01-01', '2024-01-01 10:00:00', '2024-01-01T24:00:01', '2024-01-01T10:00:00+14:01'],
    dateTimeStamp: ['2024-01-01T10:00:00'],
    time: ['10:60:00', '23:59:60', '10:00', '10:00:00.', '24:00:00.1', '10:00:00+01:60'],
    gMonthDay: ['--02-30'],
    gDay: ['---32', '---00'],
    duration: ['P', 'PT', 'P1DT', 'P1S', 'P-1D', 'P1.5D', 'P1M1Y', 'PT.S'],
    dayTimeDuration: ['P0M', 'P1YT1H'],
    yearMonthDuration: ['P0D', 'PT1M'],
    hexBinary: ['F', 'GG'],
    base64Binary: ['YQ', 'YR==', 'YWJ=', '===='],
    'rdfs:Literal': ['a'],
    'owl:real': ['1'],
    'urn:opaque': ['\0'],
    'urn:"': ['a'],
  };

  it.each(Object.entries(forms).flatMap(([type, lexicals]) => lexicals.map((lexical) => [lexical, type])))(
    '%j is no %s',
    (lexical, type) => expect(() => value(lexical, type)).toThrow(invalid),
  );

  it('names the value, the datatype and the reason', () => {
    expect(() => value('2023-02-30', 'date')).toThrow('"2023-02-30" is not a valid xsd:date: the month has no day 30.');
  });

  it('refuses a bad language tag, and a tag on another datatype', () => {
    expect(() => literal('a', undefined, 'en"')).toThrow(invalid);
    expect(() => literal('a', `${XSD}string`, 'en')).toThrow(invalid);
  });

  it('limits text by its bytes', () => {
    expect(literal('é'.repeat(500_000)).value).toHaveLength(500_000);
    expect(() => literal(`${'é'.repeat(500_000)}a`)).toThrow(tooLong);
  });

  it('limits a number, as written and as canonical', () => {
    expect(value('9'.repeat(4000), 'integer').value).toHaveLength(4000);
    expect(() => value('9'.repeat(4001), 'integer')).toThrow(tooLong);
    expect(() => value(`1/${2n ** 5000n}`, 'owl:rational')).toThrow(tooLong);
  });
});
