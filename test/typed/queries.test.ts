import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLINIC } from './clinic.ts';
import { useTypedApi } from './support.ts';

const { open, counter } = useTypedApi();
let clinic: Awaited<ReturnType<typeof open>>;
beforeAll(async () => {
  clinic = await open(CLINIC);
});

describe('where', () => {
  test.each([
    ['{ age: { gt: 9, lte: 70 } }', 'ann quin'],
    ['{ age: { ne: 50 } }', 'bob pia quin'],
    ['{ age: { in: [] } }', ''],
    ['{ age: { exists: true }, id: ["ann", "cy", "nobody"] }', 'ann'],
    ['{ nickname: { contains: "ip", startsWith: "P" } }', 'pia'],
    ['{ nickname: { eq: "P", contains: "ip" } }', ''],
    ['{ nickname: { contains: "%" } }', ''],
    [`{ nickname: { in: ["P", "'); DROP TABLE ontolite_facts; --"] } }`, 'pia'],
    ['{ rdfs_label: { eq: "Anne" } }', 'ann'],
    ['{ or: [] }', ''],
    ['{ or: [{}], and: [] }', 'ann bob cy dee pia quin rex'],
    ['{ as: { Doctor: { treats: { exists: true } } } }', 'ann bob cy'],
    ['{ as: { Doctor: {}, Patient: {} } }', 'ann'],
    ['{ as: { Doctor: { treats: { id: "rex" } } } }', 'ann bob'],
    ['{ as: { Doctor: { treats: { treatedBy: { id: "cy" } } } } }', 'cy'],
    ['{ as: { Doctor: { treats: { treatedBy: { age: { in: [100] } }, as: { Inpatient: {} } } } } }', ''],
  ])('%s', async (where, ids) => {
    expect((await clinic.ask(`{ allPerson(where: ${where}) { nodes { id } } }`)).join(' ')).toBe(ids);
  });

  test.each([
    ['where: { age: { exists: false } }', 'UNSUPPORTED'],
    ['where: { age: { eq: null } }', 'INVALID_INPUT'],
    ['where: { id: "no:prefix" }', 'INVALID_INPUT'],
    ['orderBy: { age: ASC, id: DESC }', 'INVALID_INPUT'],
    ['first: 1, last: 1', 'INVALID_INPUT'],
    ['first: -1', 'INVALID_INPUT'],
    ['after: "x"', 'INVALID_INPUT'],
    ['first: 100001', 'LIMIT_EXCEEDED'],
  ])('refuses %s', async (args, code) => {
    await expect(clinic.ask(`{ allPerson(${args}) { totalCount } }`)).rejects.toMatchObject({ code });
  });

  test('gives the instances of the class expression that says the same', async () => {
    type Condition = [where: object, expression: string];
    const { condition } = fc.letrec<{ condition: Condition; compound: Condition }>((tie) => ({
      condition: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom<Condition>(
          [{}, 'Thing'],
          [{ as: { Surgeon: {} } }, 'Surgeon'],
          [{ as: { Inpatient: {} } }, 'Inpatient'],
          [{ id: ['cy', 'rex'] }, '{cy, rex}'],
          [{ as: { Person: { age: { in: [100] } } } }, 'age value 100'],
          [{ as: { Person: { age: { eq: 50 } } } }, 'age value 50'],
          [{ as: { Patient: { ward: { exists: true } } } }, 'ward some Thing'],
        ),
        { weight: 5, arbitrary: tie('compound') },
      ),
      compound: fc
        .tuple(fc.constantFrom('and', 'or', 'Doctor treats', 'Patient treatedBy'), tie('condition'), tie('condition'))
        .map(([kind, [a, first], [b, second]]): Condition => {
          const [type, property] = kind.split(' ');
          if (property) return [{ as: { [type!]: { [property]: a } } }, `${property} some (${first})`];
          return [{ [kind]: [a, b] }, `(${first}) ${kind} (${second})`];
        }),
    }));
    await fc.assert(
      fc.asyncProperty(condition, async ([where, expression]) => {
        const found = await clinic.ask('query ($where: Person__Where) { allPerson(where: $where) { nodes { id } } }', {
          where,
        });
        expect(found).toEqual(await clinic.rows(`q(?x) :- Person(?x), (${expression})(?x)`));
      }),
      { numRuns: 40 },
    );
  });
});

describe('pages', () => {
  const PAGE =
    '{ totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';

  test.each([
    ['[]', 'ann bob cy dee pia quin rex'],
    ['{ id: DESC }', 'rex quin pia dee cy bob ann'],
    ['{ age: ASC }', 'pia ann quin bob cy dee rex'],
    ['[{ age: DESC }, { id: DESC }]', 'bob quin ann pia rex dee cy'],
    ['[{ nickname: DESC }, { rdfs_label: ASC }]', 'pia ann bob cy dee quin rex'],
  ])('go both ways in the order %s', async (order, ids) => {
    for (const forwards of [true, false]) {
      const [size, from, ahead, behind, edge] = forwards
        ? ['first', 'after', 'hasNextPage', 'hasPreviousPage', 'endCursor']
        : ['last', 'before', 'hasPreviousPage', 'hasNextPage', 'startCursor'];
      const seen: string[] = [];
      for (let cursor = null, more = true; more;) {
        const query = `query ($cursor: String) { allPerson(orderBy: ${order}, ${size}: 3, ${from}: $cursor) ${PAGE} }`;
        const { totalCount, edges, pageInfo } = await clinic.ask(query, { cursor });
        expect([totalCount, pageInfo[behind], pageInfo.endCursor]).toEqual([7, cursor !== null, edges.at(-1).cursor]);
        seen[forwards ? 'push' : 'unshift'](...edges.map(({ node }: any) => node));
        [cursor, more] = [pageInfo[edge], pageInfo[ahead]];
      }
      expect(seen.join(' ')).toBe(ids);
    }
  });

  test('are cut for each parent, and for each alias', async () => {
    const fields = `a: treats(first: 1, orderBy: { age: DESC }) { nodes { id } } b: treats(last: 2) { nodes { id } }
      c: treats(first: 1, where: { age: { exists: true } }) { totalCount pageInfo { hasNextPage } }`;
    expect(await clinic.ask(`{ allDoctor(first: 2) { nodes { ${fields} } } }`)).toEqual([
      { a: ['quin'], b: ['quin', 'rex'], c: { totalCount: 2, pageInfo: { hasNextPage: true } } },
      { a: ['ann'], b: ['ann', 'rex'], c: { totalCount: 1, pageInfo: { hasNextPage: false } } },
    ]);
  });
});

test('round trips grow with the depth of a selection, and not with its rows', async () => {
  const facts = Array.from({ length: 300 }, (_, at) => [
    `treats(d${at}, p${at})`,
    `treats(d${at}, p${(at + 1) % 300})`,
    `ward(p${at}, w${at})`,
  ]).flat();
  const kb = await open({ axioms: CLINIC.axioms, facts });
  const tripsFor = async (first: number, fields: string) => {
    counter.trips = 0;
    const { nodes } = await kb.ask(`{ allDoctor(first: ${first}) { totalCount nodes { ${fields} } } }`);
    expect(nodes).toHaveLength(first);
    return counter.trips;
  };
  await tripsFor(1, 'id');
  const selections = [
    'id',
    'age types nickname as { Surgeon { id } } treats { totalCount nodes { id } }',
    'age treats { nodes { age types ward { id } } }',
    'treats { nodes { ward { ward__inverse { totalCount } } treatedBy { nodes { age } } } }',
  ];
  for (const [depth, fields] of selections.entries())
    // The first one checks that the schema is current.
    expect([await tripsFor(1, fields), await tripsFor(300, fields)]).toEqual([depth + 2, depth + 2]);
  const labelled = 'rdfs_label treats { nodes { rdfs_label age } }';
  expect(await tripsFor(300, labelled)).toBe(await tripsFor(1, labelled));
});

test('a functional field gives the name that a blank node is merged with', async () => {
  const kb = await open({ axioms: CLINIC.axioms, facts: ['ward(pia, _:w)', 'ward(pia, east)'] });
  const { data, extensions } = await kb.respond('{ getPatient(id: "pia") { ward { id } } }');
  expect([data.getPatient.ward.id, extensions.complete]).toEqual([expect.stringMatching(/#east$/), true]);
});

test('axioms beyond DL-Lite count too', async () => {
  const kb = await open({
    axioms: ['Transitive: partOf', 'Part ≡ ∃partOf.Ship'],
    facts: ['partOf(bolt, mast)', 'partOf(mast, fram)', 'Ship(fram)'],
  });
  expect(await kb.ask('{ allPart(first: 1) { nodes { types partOf { nodes { id } } } } }')).toEqual([
    { types: ['Part'], partOf: ['fram', 'mast'] },
  ]);
});

test('the manual’s examples run', async () => {
  const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const kb = await open();
  await kb.import(read('examples/library.txt'));
  const examples = [
    ...read('docs/reference/typed-api.md')
      .split('## Names')[0]!
      .matchAll(/```graphql\n(.*?)```/gs),
  ];
  const results = [];
  for (const [, example] of examples) results.push(await kb.ask(example!));
  expect(results).toMatchObject([
    { totalCount: 3 },
    { types: ['Author', 'Person'], as: { Member: null } },
    ['austen', 'homer', 'shelley'],
    { node: { published: 1817 } },
  ]);
});
