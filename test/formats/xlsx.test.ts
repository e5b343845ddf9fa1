import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { configureLimits } from '../../src/logic/limits.ts';
import { XSD } from '../../src/logic/terms.ts';
import { byteByByte, EX, read } from './documents.ts';
import { row, workbook, zip } from './workbooks.ts';

/** A column is named after its datatype. */
const properties = { all: () => [], datatypesOf: (iri) => [XSD + iri.slice(EX.length)] };
const table = async (bytes, csv = {}, more = {}) => read(await bytes, { properties, csv, ...more });
const sheet = (rows, options = {}, csv = {}) => table(workbook({ Ships: rows }, options), csv);
const fails = (reading, code, message) =>
  expect(reading).rejects.toMatchObject({ code, message: expect.stringContaining(message) });

const value = async (datatype, cell, options = {}) =>
  (await sheet([row(['id', datatype]), row(['a', cell])], options)).facts[0]?.object.value;
const styled = (number) => `<c s="1"><v>${number}</v></c>`;

describe('cells', () => {
  test.each([
    ['decimal', '0.30000000000000004', 0, '0.3'],
    ['decimal', '1.234', '0.0', '1.234'],
    ['decimal', '1.1000000000000001E-7', 11, '0.00000011'],
    ['decimal', '0.15', 9, '0.15'],
    ['decimal', '12.5', '[Red]0.0 "days";\\h0', '12.5'],
    ['integer', '2.9999999999999996', 0, '3'],
    ['integer', '12345678901234567890', 0, '12345678901234567890'],
    ['integer', '7', '000', '7'],
    ['string', '7', '000', '007'],
    ['string', '1234567', '00000\\-0000', '00123-4567'],
    ['string', '1234.5', 4, '1234.5'],
    ['string', '45657', 14, '2024-12-31'],
    ['date', '45657', '[$-409]d\\-mmm\\-yy;@', '2024-12-31'],
    ['date', '45657', 22, '2024-12-31'],
    ['date', '59', 14, '1900-02-28'],
    ['date', '61', 14, '1900-03-01'],
    ['dateTime', '45657', 14, '2024-12-31T00:00:00'],
    ['dateTime', '45657.604166666664', 14, '2024-12-31T14:30:00'],
    ['dateTime', '45657.999999999993', 22, '2025-01-01T00:00:00'],
    ['time', '0.60416666666666663', 'h:mm AM/PM', '14:30:00'],
    ['time', '1.0474537037037037E-3', 'mm:ss.0', '00:01:30.5'],
    ['string', '1.5', '[h]:mm', 'PT36H0M0S'],
  ])('for xsd:%s, %s in the format %s is %s', async (datatype, number, format, expected) =>
    expect(await value(datatype, styled(number), { formats: [format] })).toBe(expected),
  );

  test('dates may count from 1904', async () =>
    expect(await value('date', styled(44_195), { formats: [14], settings: '<workbookPr date1904="1"/>' })).toBe(
      '2024-12-31',
    ));

  test.each([
    ['string', '<c t="s"><v>1</v></c>', '東京 a\nb_x0041_'],
    ['string', '<x:c xmlns:x="urn:x" t="inlineStr"><x:is><x:t> a &amp; b </x:t></x:is></x:c>', 'a & b'],
    ['string', '<c t="str"><f>A1</f><v>id</v></c>', 'id'],
    ['string', '<c t="str"><f>""</f><v></v></c>', undefined],
    ['integer', '<c><f>1+1</f><v>2</v></c>', '2'],
    ['boolean', '<c t="b"><v>0</v></c>', 'false'],
    ['date', '<c t="d"><v>2024-12-31T00:00:00.000Z</v></c>', '2024-12-31'],
    ['decimal', '1.234,5', '1234.5'],
  ])('for xsd:%s, %s is %j', async (datatype, cell, expected) => {
    const rich =
      '<r><t>東京</t></r><r><t xml:space="preserve"> a_x000D_\nb_x005F_x0041_</t></r><rPh><t>トウキョウ</t></rPh>';
    expect(await value(datatype, cell, { strings: ['<t/>', rich] })).toBe(expected);
  });

  test.each([
    ['string', '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"missing"'],
    ['string', '<c><f>1+1</f><v/></c>', 'never been calculated'],
    ['integer', '<c><v>1.2345678901234568E+17</v></c>', 'rounded'],
    ['integer', 'n/a', 'If "n/a" marks a missing value'],
    ['decimal', '1.234', 'ambiguous'],
    ['date', 45_657, '45657'],
    ['date', styled(60), '1900-02-29'],
  ])('for xsd:%s, %s is refused', (datatype, cell, message) =>
    expect(value(datatype, cell, { formats: [14] })).rejects.toMatchObject({
      code: 'INVALID_INPUT',
      details: { line: 2, column: 2 },
      message: expect.stringMatching(new RegExp(`^In the sheet "Ships".*${message}`)),
    }),
  );

  test('a stored number follows no convention of its column', async () => {
    const { lines } = await sheet([row(['id', 'decimal']), row(['a', 1.234]), row(['b', '0,5'])]);
    expect(lines).toEqual(['decimal(a, 1.234)', 'decimal(b, 0.5)']);
  });

  test('marks for a missing value give no fact, as in CSV, and an id is never missing', async () => {
    const csv = { missing: ['NA', '#N/A', '-1'] };
    const rows = [
      row(['id', 'integer', 'string']),
      row(['NA', -1, 'x']),
      row(['b', 2, '<c t="e"><v>#N/A</v></c>']),
      row([null, 'NA']),
    ];
    const expected = ['integer(b, 2)', 'string(NA, "x")'];
    expect((await sheet(rows, {}, csv)).lines).toEqual(expected);
    expect((await table('id,integer,string\nNA,-1,x\nb,2, #N/A \n,NA', csv)).lines).toEqual(expected);
  });
});

describe('layout', () => {
  test('a title, gaps, merged cells and hidden rows', async () => {
    const rows = [
      row(['Fleet']),
      row(['<c r="B3" t="str"><v>id</v></c>', 'string', 'integer'], 'r="3"'),
      row([null, 'a', 'Oslo', 1]),
      row([null, 'b', 'covered', 2], 'hidden="1"'),
      row([null, null, null]),
      row([null, 'c', 'wide', 3]),
    ];
    const { lines, warnings } = await sheet(rows, { merges: ['A1:D1', 'C4:C6', 'C7:D7'] });
    expect(lines).toEqual([
      'integer(a, 1)',
      'integer(b, 2)',
      'string(a, "Oslo")',
      'string(b, "Oslo")',
      'string(c, "wide")',
    ]);
    expect(warnings).toEqual(
      ['Line 3 was taken', 'Line 5 is hidden', 'C7:D7'].map((text) => expect.stringContaining(text)),
    );
    expect((await sheet(rows, {}, { headerLine: 3, class: 'Ship' })).lines).toContain('Ship(a)');
    await fails(sheet(rows, {}, { headerLine: 2 }), 'INVALID_INPUT', 'no header on line 2');
  });

  test('the first visible sheet is read, unless another is named', async () => {
    const of = (id) => [row(['id', 'integer']), row([id, 1])];
    const bytes = workbook({ _old: of('a'), Ships: of('b'), Ports: of('c') });
    expect(await table(bytes)).toMatchObject({
      lines: ['integer(b, 1)'],
      warnings: [expect.stringContaining('"Ports"')],
    });
    expect(await table(bytes, { sheet: 'ports' })).toMatchObject({ lines: ['integer(c, 1)'], warnings: [] });
    await fails(table(bytes, { sheet: 'Crew' }), 'INVALID_INPUT', '"_old", "Ships", "Ports"');
  });

  test('a zero that may be no result gives a warning', async () => {
    const rows = [row(['id', 'integer']), row(['a', '<c><f>1+1</f><v>0</v></c>'])];
    expect((await sheet(rows, { settings: '<calcPr fullCalcOnLoad="1"/>' })).warnings).toEqual([
      expect.stringContaining('calculated'),
    ]);
  });
});

describe('files', () => {
  const rows = [row(['id', 'integer']), ...Array.from({ length: 3000 }, (_, at) => row([`a${at}`, at]))];

  test('may be long, gzipped, in pieces, uncompressed or zip64', async () => {
    const bytes = await workbook({ rows });
    for (const source of [
      gzipSync(bytes),
      byteByByte(bytes),
      workbook({ rows }, { packing: { level: 0, zip64: true } }),
    ])
      expect((await table(source)).facts.map(({ object }) => Number(object.value))).toEqual([...Array(3000).keys()]);
  });

  test('damage is noticed, even in a digit', async () => {
    const bytes = Buffer.from(await workbook({ rows }, { packing: { level: 0 } }));
    await fails(table(bytes.subarray(0, -200)), 'SYNTAX_ERROR', 'damaged');
    bytes.write('<v>8', bytes.indexOf('<v>7'));
    await fails(table(bytes), 'SYNTAX_ERROR', 'damaged');
    bytes.write('XX', bytes.lastIndexOf('PK\x03\x04'));
    await fails(table(bytes), 'SYNTAX_ERROR', 'damaged');
    for (const cell of ['<c t="s"><v>9</v></c>', '<c><c/></c>', '<c r="ZZZZ2"/>', '<c>'])
      await fails(value('string', cell), 'SYNTAX_ERROR', 'damaged');
  });

  test('what is no workbook is named', async () => {
    await fails(table(Buffer.from('d0cf11e0a1b11ae1', 'hex')), 'UNSUPPORTED', '.xls, or an encrypted');
    await fails(table(zip({ '[Content_Types].xml': '<Types/>' })), 'UNSUPPORTED', 'no Excel workbook');
    await fails(
      table(zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }, { level: 0 })),
      'UNSUPPORTED',
      'OpenDocument',
    );
    await fails(table('id,a\n1,2', {}, { format: 'XLSX' }), 'SYNTAX_ERROR', 'looks like CSV');
    await fails(table(workbook({ rows }), {}, { format: 'TURTLE' }), 'UNSUPPORTED', 'looks like XLSX');
  });

  test('the unpacked size is bounded', async () => {
    onTestFinished(() => configureLimits({}, ['unpackedBytes', 'planCost']));
    configureLimits({ LIMIT_UNPACKED_BYTES: 100_000 });
    await fails(sheet(rows), 'LIMIT_EXCEEDED', 'LIMIT_UNPACKED_BYTES');
  });
});
