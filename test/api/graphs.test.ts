import { expect, test } from 'vitest';
import { BASE, Kb, send } from './client.ts';

const XSD = 'http://www.w3.org/2001/XMLSchema#';

test('an import keeps graphs and spellings, and sums up what it skipped', async () => {
  const kb = await Kb.create();
  const lines = [
    '"1.0"^^<#decimal> <urn:g>',
    '"01"^^<#integer> <urn:h>',
    '"few"^^<#integer> <urn:g>',
    '"many"^^<#integer>',
  ].map((end) => `<${BASE}a> <${BASE}n> ${end.replace('#', XSD)} .`);
  const fields = 'added skippedByCause { code reason count examples }';
  const text = JSON.stringify(lines.join('\n'));
  expect(await send(`mutation { importDocument(kb: "${kb.name}", text: ${text}) { ${fields} } }`)).toEqual({
    importDocument: {
      added: 3,
      skippedByCause: [
        {
          code: 'UNRECOGNIZED',
          reason: expect.stringContaining('not a valid xsd:integer'),
          count: 2,
          examples: [':a :n "few"^^xsd:integer .', ':a :n "many"^^xsd:integer .'],
        },
      ],
    },
  });
  expect((await kb.read('export(format: N_QUADS)')).trim().split('\n').sort()).toEqual(lines.toSorted());
  expect(await kb.read('answers(query: "q(?v) :- n(a, ?v)") { rows }')).toEqual({ rows: [['1']] });
});
