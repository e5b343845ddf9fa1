import { expect, test } from 'vitest';
import { row, workbook } from '../formats/workbooks.ts';
import { BASE, failure, Kb } from './client.ts';

test('workbooks are uploaded, several at once, and a damaged one changes nothing', async () => {
  const kb = await Kb.create({ axioms: ['launched Range xsd:date'] });
  const ships = Array.from({ length: 2000 }, (_, at) =>
    row([`s${at}`, at === 0 ? '<c s="1"><v>45657</v></c>' : 'n/a']),
  );
  const sheets = { Notes: [], Ships: [row(['id', 'launched']), ...ships] };
  const bytes = await workbook(sheets, { formats: [14] });
  const csv = { sheet: 'Ships', missing: ['n/a'] };
  expect(await failure(kb.upload(bytes, { csv: { sheet: 'Ships' } }))).toMatchObject({
    code: 'INVALID_INPUT',
    line: 3,
    column: 2,
  });
  expect(await failure(kb.upload(bytes.with(-1500, ~bytes.at(-1500)!), { csv }))).toMatchObject({
    code: 'SYNTAX_ERROR',
  });
  expect(await kb.rows('q(?x) :- launched(?x, _)')).toEqual([]);
  await Promise.all([1, 2, 3].map(() => kb.upload(bytes, { csv, format: 'XLSX' })));
  expect(await kb.rows('q(?x, ?on) :- launched(?x, ?on)')).toEqual(['s0 2024-12-31']);
});

test("JSON-LD takes given contexts beside schema.org's", async () => {
  const kb = await Kb.create();
  const text = JSON.stringify({
    '@context': ['https://schema.org', 'urn:own'],
    id: `${BASE}fram`,
    name: 'Fram',
    masts: 3,
  });
  await kb.import({ text, jsonLd: { contexts: [{ url: 'urn:own', text: `{"masts": "${BASE}masts"}` }] } });
  expect(await kb.rows('q(?x, ?n, ?m) :- <http://schema.org/name>(?x, ?n), masts(?x, ?m)')).toEqual(['fram Fram 3']);
});

test('quoted labels stand for names', async () => {
  const kb = await Kb.create({ facts: ['T1(a)', 'rdfs:label(T1, "front wheel"@en)'] });
  expect(await kb.rows("q(?x) :- 'front wheel'(?x)")).toEqual(['a']);
  expect(await failure(kb.rows("q(?x) :- 'front whel'(?x)"))).toMatchObject({
    code: 'INVALID_INPUT',
    message: expect.stringContaining("'front wheel'"),
  });
});
