// FUZZ_RUNS and FUZZ_SEED make a longer or another search.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTarget, printTarget } from '../../src/formats/mappings/target.ts';
import { readDocument } from '../../src/formats/read.ts';
import { NO_NAMES } from '../../src/formats/text/names.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { printStatement } from '../../src/formats/text/print.ts';
import { OntoliteError } from '../../src/logic/errors.ts';
import { statementKey } from '../../src/logic/identity.ts';
import { names, options, stream } from '../formats/documents.ts';
import { useDatabase } from '../kb/support.ts';
import { DOCUMENTS, QUERIES, SOURCES } from './samples.ts';

const SEARCH = { seed: Number(process.env['FUZZ_SEED'] ?? 1), numRuns: Number(process.env['FUZZ_RUNS'] ?? 250) };

const properties = { all: () => [], datatypesOf: () => [] };

const AWKWARD = [
  ...String.raw`( ) [ ] { } < > " ' """ \ \u \u0000 # % & ; : , . * = ! ^^ @ _: ? - -1 0 1e999 99999999999999999999 &#0; &#x110000;
    __proto__ constructor toString owl:Thing rdf:type xsd:integer <> é 😀`.split(/\s+/),
  ...'||| |\n|\r|\t|\0|\ud800|\u00a0|\u2028|\ufeff'.split('|'),
];

/** The sample with a few of its tokens replaced, dropped, added to or moved, and perhaps cut short. */
function damaged(sample: string) {
  const tokens = sample.match(/\w+|[^]/g)!;
  const place = fc.noBias(fc.nat(tokens.length - 1));
  const run = fc.tuple(place, fc.nat(12)).map(([from, length]) => tokens.slice(from, from + length).join(''));
  const word = fc.constantFrom(...tokens.filter((token) => /\w/.test(token)));
  const edit = fc.tuple(
    place,
    fc.constantFrom(0, 1, 1, 1, 2, 5, 20, Infinity),
    fc.oneof(fc.constantFrom(...AWKWARD), word, run),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, edit) => all.toSpliced(...edit), tokens).join(''));
}

/** Runs `use` on the sample, which must pass, and on damaged copies, of which some must pass and some not. */
async function fuzz(sample: string, use: (text: string) => Promise<unknown>) {
  await use(sample);
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(damaged(sample), async (text) => {
    try {
      await use(text);
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof OntoliteError)) throw error;
      expect(['SYNTAX_ERROR', 'INVALID_INPUT', 'UNSUPPORTED', 'LIMIT_EXCEEDED']).toContain(error.code);
      outcomes.add('refused');
    }
  });
  await fc.assert(property, { ...SEARCH, endOnFailure: true });
  expect(outcomes.size).toBe(2);
}

/** What was read is stored as text, so a failure here is a defect and no refusal. */
function reread<T>(text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (cause) {
    throw new Error(`This was printed and cannot be read: ${text}`, { cause });
  }
}

test.for(Object.entries(DOCUMENTS))(
  'damaged %s is refused with a code, or gives statements that print and parse back',
  ([format, sample]) =>
    fuzz(sample, async (text) => {
      const source =
        text.isWellFormed() && text.length % 4 === 0
          ? stream(text.match(/[^]{1,50}/gu)?.map((piece) => Buffer.from(piece)) ?? [])
          : text;
      const parts = await Array.fromAsync(
        readDocument(source, {
          ...options,
          properties,
          format: text.length % 3 === 0 && text !== sample ? undefined : format,
        }),
      );
      for (const statement of parts.flatMap(({ axioms, facts }) => [...axioms, ...facts])) {
        const printed = printStatement(statement, NO_NAMES);
        const again = reread(printed, (line) => parseStatement(line, { names: NO_NAMES, kindOf: () => undefined }));
        expect(statementKey(again), printed).toBe(statementKey(statement));
      }
      for (const { triples } of parts.flatMap(({ mappings = [] }) => mappings))
        expect(reread(printTarget(triples, names), (target) => parseTarget(target, names))).toEqual(triples);
    }),
);

test.for(Object.entries(DOCUMENTS))(
  '%s with a part that goes on and on overflows nothing',
  async ([format, sample]) => {
    const tokens = sample.match(/\w+|[^]/g)!;
    const property = fc.asyncProperty(
      fc.noBias(fc.nat(tokens.length - 1)),
      fc.integer({ min: 1, max: 4 }),
      (at, length) => {
        const part = tokens.slice(at, at + length).join('');
        const text = tokens.toSpliced(at, 0, part.repeat(20_000 / part.length)).join('');
        return Array.fromAsync(readDocument(text, { ...options, properties, format })).then(
          () => true,
          (error) => error instanceof OntoliteError,
        );
      },
    );
    await fc.assert(property, { ...SEARCH, numRuns: Math.ceil(SEARCH.numRuns / 50), endOnFailure: true });
  },
);

// Reading these again from each brace or space would take hours.
test.for([
  ['OBO', `[Term]\nid: A:1\nis_a: ${'2 {'.repeat(500_000)}\n`],
  ['OBDA', `[MappingDeclaration]${' '.repeat(500_000)}!`],
] as const)('a long and faulty line of %s is refused', async ([format, text]) => {
  await expect(Array.fromAsync(readDocument(text, { ...options, format }))).rejects.toMatchObject({
    code: 'SYNTAX_ERROR',
  });
});

const { create } = useDatabase();

test.for(QUERIES)('a damaged query is refused with a code, or runs: %#', async (sample) => {
  const kb = await create({ axioms: ['A SubClassOf r some B'], facts: ['A(a)', 'u(a, 2)', 's(a, b)', 'r(b, a)'] });
  await fuzz(sample, (text) => kb.answers(text));
});

test.for(SOURCES)('a damaged source of a mapping is refused with a code, or runs: %#', async (sample) => {
  const kb = await create();
  await fuzz(sample, async (source) => {
    await kb.assertMappings([{ id: 'm', source, target: ':n{n} a :N .' }]);
    await kb.answers('q(?x) :- N(?x)');
  });
});
