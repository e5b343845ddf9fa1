import { beforeAll, describe, expect, test } from 'vitest';
import { failure, Kb, names } from './client.ts';

const times = (count: number, make: (at: number) => string) => Array.from({ length: count }, (_, at) => make(at));

describe('a class expression', () => {
  let kb: Kb;
  beforeAll(async () => {
    kb = await Kb.create({
      axioms: [
        'Hot EquivalentTo Dish and has some Spicy',
        'Curry SubClassOf Dish and has some (Paste and has some Chili)',
        'Vindaloo SubClassOf Curry',
        'Chili SubClassOf Spicy',
        'Transitive: has',
        'Mild SubClassOf Dish and not Hot',
        'Muddle SubClassOf Curry and Mild',
      ],
      facts: ['Vindaloo(lunch)', 'Dish(stew)', 'has(stew, stock)', '(has some Chili)(stock)', 'Mild(rice)'],
    });
  });

  const placed = async (expression: string) => {
    const { satisfiable, complete, ...lists } = await kb.read(`expression(class: "${expression}") {
      satisfiable complete equivalents { name } parents: superClasses { name } children: subClasses { name }
      above: superClasses(direct: false) { name } below: subClasses(direct: false) { name }
    }`);
    const named = Object.entries(lists).map(([key, nodes]) => [key, names(nodes as { name: string }[])]);
    return { satisfiable, complete, ...Object.fromEntries(named) };
  };

  test('has its place in the hierarchy', async () => {
    expect(await placed('Dish and has some Chili')).toEqual({
      satisfiable: true,
      complete: true,
      equivalents: [],
      parents: ['Hot'],
      above: ['Dish', 'Hot', 'owl:Thing'],
      children: ['Curry'],
      below: ['Curry', 'Vindaloo'],
    });
    expect(await placed('Dish and has some Spicy')).toMatchObject({ equivalents: ['Hot'], parents: ['Dish'] });
    expect(await placed('not Curry')).toMatchObject({ parents: ['owl:Thing'], children: ['Mild'] });
    expect(await placed('Mild and Hot')).toMatchObject({ satisfiable: false, equivalents: ['Muddle', 'owl:Nothing'] });
  });

  test('has its instances, in pages', async () => {
    const page = async (expression: string, after: string | null = null) =>
      (
        await kb.read(`expression(class: "${expression}") { instances(first: 1, after: ${JSON.stringify(after)}) {
          nodes { name } totalCount complete pageInfo { hasNextPage endCursor } } }`)
      ).instances;
    for (const expression of ['Dish and has some Chili', 'Dish and not Mild']) {
      const first = await page(expression);
      const second = await page(expression, first.pageInfo.endCursor);
      expect(names([...first.nodes, ...second.nodes])).toEqual(['lunch', 'stew']);
      expect(first).toMatchObject({ totalCount: 2, complete: true, pageInfo: { hasNextPage: true } });
      expect(second.pageInfo.hasNextPage).toBe(false);
    }
  });

  test('says what it cannot use, and what it does not know', async () => {
    expect(await kb.read('expression(class: "has only (Hot or Mild)") { complete }')).toEqual({ complete: true });
    expect(await kb.read('expression(class: "has max 2 Chili") { complete }')).toEqual({ complete: false });
    expect(await kb.read('expression(class: "owl:topObjectProperty max 2 Chili") { complete warnings }')).toEqual({
      complete: false,
      warnings: [expect.stringContaining('top property')],
    });
    expect(await kb.read('expression(class: "has some Chilli") { warnings }')).toEqual({
      warnings: ['There is no class Chilli. Did you mean Chili?'],
    });
    for (const field of ['satisfiable', 'subClasses { name }', 'instances { totalCount }']) {
      expect(await failure(kb.read(`expression(class: "has some") { ${field} }`))).toMatchObject({
        code: 'SYNTAX_ERROR',
      });
      expect(await failure(kb.read(`expression(class: "Dish some has") { ${field} }`))).toMatchObject({
        code: 'INVALID_INPUT',
      });
    }
  });

  test('no result shows a name that the user did not give', async () => {
    const lists = 'equivalents { name } superClasses(direct: false) { name } subClasses(direct: false) { name }';
    const results = await Promise.all([
      kb.read(`classes { nodes { name ${lists} instances { nodes { name } } } }`),
      kb.read(`expression(class: "has some (Paste and has some Spicy)") { ${lists} }`),
      kb.read('properties { nodes { name domains { name } ranges { name } superProperties { name } } }'),
      kb.read(`expression(class: "Thing") { instances { nodes {
        name types { nodes { class { name } } } values { nodes { property { name } individual { name } } } } } }`),
    ]);
    const texts = [
      ...[...JSON.stringify(results).matchAll(/"name":"(.*?)"/g)].map(([, name]) => name!),
      ...(await kb.rows('SELECT ?c { ?x a ?c }')),
      await kb.read('export(format: TEXT, inferred: true)'),
    ];
    const given = `Chili Curry Dish Hot Mild Muddle owl:Nothing Paste Spicy owl:Thing Vindaloo has lunch rice stew stock
      EquivalentTo SubClassOf Transitive: and not some`;
    const words = texts.flatMap((text) => text.replaceAll(/^Prefix:.*/gm, '').match(/[^\s(),]+/g)!);
    expect(new Set(words)).toEqual(new Set(given.split(/\s+/)));
  });
});

describe.each([
  ['DL-Lite', ['A ⊑ ∃r.A', 'A ⊑ ∃s.B', 'B ⊑ ∃r⁻']],
  ['EL', ['A ⊑ ∃r.A', 'A ⊑ ∃s.B', '∃s.B ⊓ A ⊑ C', 'Transitive: r']],
])('in %s, a large query', (_, axioms) => {
  let kb: Kb;
  beforeAll(async () => {
    kb = await Kb.create({ axioms, facts: ['A(a)', 'r(b, a)', 's(b, c)', 'r(d, e)'] });
  });

  const rule = (head: string[], atoms: string[]) => `q(${head.join(', ')}) :- ${atoms.join(', ')}`;
  const path = (length: number) => times(length, (at) => `r(?v${at}, ?v${at + 1})`);

  test.each([
    ['a path of 60 atoms', rule(['?v0'], path(60)), ['a', 'b']],
    ['a yes-or-no path', rule([], path(60)), ['']],
    [
      'a star of 60 atoms',
      rule(
        ['?x'],
        times(60, (at) => `${at % 2 ? 'r' : 's'}(?x, ?v${at})`),
      ),
      ['a', 'b'],
    ],
    [
      'a star of 30 arms',
      rule(
        ['?x'],
        times(30, (at) => `r(?x, ?v${at}), s(?v${at}, ?w${at})`),
      ),
      ['a', 'b'],
    ],
    ['a comb', rule(['?v0'], [...path(30), ...times(30, (at) => `s(?v${at}, ?w${at})`)]), ['a', 'b']],
    [
      '60 columns',
      rule(
        times(60, (at) => `?v${at}`),
        times(60, (at) => `s(b, ?v${at})`),
      ),
      [times(60, () => 'c').join(' ')],
    ],
    ['256 rules', times(256, (at) => rule(['?v0'], [...path(1 + (at % 5)), `s(?v0, ?w${at})`])).join('\n'), ['a', 'b']],
    ['a nested expression', `q(?x) :- (${'r some ('.repeat(40)}A${')'.repeat(40)})(?x)`, ['a', 'b']],
  ])('is answered: %s', async (_, query, rows) => {
    expect(await kb.rows(query)).toEqual(rows);
  });

  test.each([
    ['61 atoms', rule(['?v0'], path(61))],
    ['257 rules', times(257, (at) => `q(?x) :- r(?x, i${at})`).join('\n')],
    ['256 long rules', times(256, (at) => rule(['?v0'], [...path(59), `s(?v${at % 59}, ?w)`])).join('\n')],
  ])('fails with LIMIT_EXCEEDED: %s', async (_, query) => {
    expect(await failure(kb.rows(query))).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});

test('a hierarchy that is larger than one reply of the database is read in full', async () => {
  const long = (at: number) => `<http://example.org/${'long/'.repeat(400)}${at}>`;
  const kb = await Kb.create({ axioms: times(3000, (at) => `${long(at)} SubClassOf r some A`) });
  const { subClasses } = await kb.read('class(name: "Thing") { subClasses { satisfiable } }');
  const { superClasses } = await kb.read('class(name: "Nothing") { superClasses { satisfiable } }');
  const placed = await kb.read('expression(class: "r some A") { subClasses { satisfiable } }');
  expect([subClasses.length, superClasses.length, placed.subClasses.length]).toEqual([3001, 3001, 3000]);
});
