import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SENTENCES } from '../../src/logic/sentences.ts';
import { Kb } from './client.ts';

const WHY = 'complete incompleteness { code axiom scope message }';

/** No string is greater than a number. */
const ODD = 'code some xsd:string[> 1]';

const SKIPPED = {
  code: 'DATA_RANGE',
  axiom: `Pet SubClassOf Cat or Dog or ${ODD}`,
  scope: 'CONNECTED_NAMES',
  message: SENTENCES.DATA_RANGE,
};

async function importing(...lines: string[]) {
  const kb = await Kb.create();
  await kb.import({ text: lines.join('\n'), format: 'TEXT' });
  return kb;
}

describe('incompleteness', () => {
  test('names the skipped axiom on every kind of result that it could change, and on no other', async () => {
    const kb = await importing(SKIPPED.axiom, 'owns Range Pet', 'Pet(rex)', 'owns(ann, rex)', 'City(rome)');
    const flagged = { complete: false, incompleteness: [SKIPPED] };
    for (const field of [
      'consistency',
      'answers(query: "q(?x) :- Cat(?x)")',
      'answers(query: "SELECT ?x { ?x a :Cat } ORDER BY ?x")',
      'isSubClassOf(subClass: "Pet", superClass: "Cat")',
      'entailsDocument(text: "Cat(rex)\\nDog(rex)", format: TEXT)',
      'expression(class: "Cat and Dog")',
    ])
      expect(await kb.read(`${field} { ${WHY} }`), field).toEqual(flagged);
    expect(await kb.read(`class(name: "Cat") { instances { ${WHY} } }`)).toEqual({ instances: flagged });
    expect(await kb.read(`individual(name: "ann") { types { ${WHY} } values { ${WHY} } }`)).toEqual({
      types: flagged,
      values: flagged,
    });
    for (const field of ['answers(query: "q(?x) :- City(?x)")', 'isInstanceOf(individual: "rex", class: "Pet")'])
      expect(await kb.read(`${field} { ${WHY} }`), field).toEqual({ complete: true, incompleteness: [] });
  });

  test('lists all causes where the warnings list a few, and no unknown name', async () => {
    const axioms = Array.from({ length: 8 }, (_, at) => `Pet SubClassOf Cat or Dog${at} or ${ODD}`);
    const kb = await importing(...axioms);
    const { warnings, incompleteness } = await kb.read(
      `answers(query: "q(?x) :- Cat(?x), Bird(?x)") { warnings ${WHY} }`,
    );
    expect(incompleteness).toEqual(axioms.map((axiom) => ({ ...SKIPPED, axiom })));
    expect(warnings.slice(5)).toEqual([
      'There are 3 more skipped statements that could change this.',
      'There is no class Bird.',
    ]);
  });

  test.each([
    [`(Cat or ${ODD})(rex)`, 'consistency', [['DATA_RANGE', `(Cat or ${ODD})(_:x)`, 'CONNECTED_NAMES']]],
    [
      'Transitive: owner\nPet SubClassOf owner max 2',
      'consistency',
      [['SPECIALIZED_PROPERTY', 'Pet SubClassOf owner max 2', 'CONNECTED_NAMES_AND_BLANK_NODES']],
    ],
    [
      'Transitive: r\nid A r\nA(a)\nr(a, c)\nA(_:x)\nr(_:x, b)\nr(b, c)',
      'consistency',
      [['UNMERGED', null, 'KNOWLEDGE_BASE']],
    ],
    ['Transitive: r', 'isSatisfiable(class: "r max 2")', [['SPECIALIZED_PROPERTY', null, 'QUESTION']]],
    [
      SKIPPED.axiom,
      'answers(query: "SELECT (COUNT(*) AS ?n) { ?x a :Cat }")',
      [
        ['NOT_MONOTONE', null, 'QUESTION'],
        ['DATA_RANGE', SKIPPED.axiom, 'CONNECTED_NAMES'],
      ],
    ],
  ])('gives the code, cause and scope for %j', async (text, field, expected) => {
    const { incompleteness } = await (await importing(text)).read(`${field} { ${WHY} }`);
    expect(incompleteness.map(({ code, axiom, scope }: typeof SKIPPED) => [code, axiom, scope])).toEqual(expected);
  });

  test('has each of its codes in the manual', () => {
    const manual = readFileSync(new URL('../../docs/reference/api.md', import.meta.url), 'utf8');
    expect(Object.keys(SENTENCES).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
  });
});
