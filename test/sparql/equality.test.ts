import { expect, test } from 'vitest';
import { useDatabase } from '../kb/support.ts';

const { create } = useDatabase();

let made: ReturnType<typeof create> | undefined;

/** a, b and c are one ship, and oslo and osl one port. */
const fleet = () =>
  (made ??= create({
    axioms: ['SameIndividual: a, b, c', 'SameIndividual: oslo, osl', 'DifferentIndividuals: c, d'],
    facts: [
      'Ship(b)',
      'Ship(d)',
      'port(c, oslo)',
      'port(d, osl)',
      'tons(b, 400)',
      'tons(d, 100)',
      'in(oslo, no)',
      'in(no, eu)',
    ],
    uniqueNames: false,
  }));

const rowsOf = async (query: string, oneName = false) => {
  const { rows, complete } = await (await fleet()).answers(query, { oneName });
  expect(complete).toBe(true);
  return rows
    .map((row) => row.join(' '))
    .sort()
    .join(', ');
};

test.each([
  ['?x { :b owl:sameAs ?x }', 'a, b, c', 'a'],
  ['?x { :b owl:sameAs ?x FILTER(?x != :b) }', 'a, c', ''],
  ['?x { ?x a :Ship FILTER(?x = :c) }', 'c', 'a'],
  ['?x { ?x a :Ship FILTER(?x IN (:c, :d)) }', 'c, d', 'a, d'],
  ['?x { :b owl:differentFrom ?x }', 'd', 'd'],
  ['?x ?t { ?x :port :oslo OPTIONAL { ?x :tons ?t FILTER(?t > 200) } }', 'a 400, b 400, c 400, d ', 'a 400, d '],
  ['?x { ?x a :Ship MINUS { ?x :tons 400 } }', 'd', 'd'],
  ['?x { ?x a :Ship FILTER NOT EXISTS { ?x owl:sameAs :c } }', 'd', 'd'],
  ['?t { VALUES ?x { :c } ?x :tons ?t }', '400', '400'],
  ['?t { BIND(:c AS ?x) ?x :tons ?t }', '400', '400'],
  ['?t { BIND(IRI(REPLACE(STR(:d), "d$", "c")) AS ?x) ?x :tons ?t }', '400', '400'],
  ['?x { { BIND(:nobody AS ?x) } UNION { BIND(3 AS ?x) } UNION { ?x :tons 100 } }', '3, d, nobody', '3, d, nobody'],
  ['?y { :oslo :in+ ?y }', 'eu, no', 'eu, no'],
  ['?y { :oslo :in* ?y }', 'eu, no, osl, oslo', 'eu, no, osl'],
  ['?y { :nowhere :in? ?y }', 'nowhere', 'nowhere'],
  ['?x { ?x :port/:in* :eu }', 'a, b, c, d', 'a, d'],
  ['?y { :b (owl:sameAs|^owl:sameAs)* ?y }', 'a, b, c', 'a'],
  ['?p ?o { :d ?p ?o FILTER(?p = :port) }', 'port osl, port oslo', 'port osl'],
  ['?c { :c a ?c FILTER(?c != owl:Thing) }', 'Ship', 'Ship'],
  ['?x { ?x a :Ship } ORDER BY DESC(?x) LIMIT 2', 'c, d', 'a, d'],
])('SELECT %s gives every name, or one', async (query, every, one) => {
  expect([await rowsOf(`SELECT ${query}`), await rowsOf(`SELECT ${query}`, true)]).toEqual([every, one]);
});

test.each([
  ['(COUNT(?x) AS ?n) (SUM(?t) AS ?sum) { ?x a :Ship ; :tons ?t }', '2 500'],
  ['?p (COUNT(*) AS ?n) { ?x :port ?p } GROUP BY ?p', 'osl 2'],
  ['(COUNT(*) AS ?n) { VALUES ?p { :oslo } ?x :port ?p }', '2'],
  ['(COUNT(*) AS ?n) { BIND(:oslo AS ?p) ?x :port ?p }', '2'],
  ['(COUNT(*) AS ?n) { ?x a :Ship FILTER(?x != :c) }', '1'],
  ['(COUNT(*) AS ?n) { ?x a :Ship FILTER(?x = :c || ?x = :nobody) }', '1'],
])('SELECT %s counts an individual once', async (query, expected) => {
  expect(await rowsOf(`SELECT ${query}`)).toBe(expected);
});

test('a row of any query is explained with the sameAs that it takes', async () => {
  const { nodes } = await (await fleet()).explainAnswer('SELECT ?t { :c :tons ?t OPTIONAL { :c :flag ?f } }');
  expect(nodes).toMatchObject([{ facts: ['tons(b, 400)'], axioms: ['SameIndividual: a, b, c'] }]);
  const walk = await (await fleet()).explainAnswer('ASK { :osl :in+ :eu }');
  expect(walk.nodes).toMatchObject([{ axioms: ['SameIndividual: oslo, osl'] }]);
});

test('without inference, each name has what was asserted of it', async () => {
  const { rows } = await (await fleet()).sparql('SELECT ?x { ?x a :Ship }', { infer: false });
  expect(rows.map(([key]) => key!.slice(-1)).sort()).toEqual(['b', 'd']);
});

test('a constraint tells individuals apart, and not names', async () => {
  const kb = await create({
    axioms: ['SameIndividual: p, q', 'deny ASK { ?x :keeper ?a, ?b FILTER(?a != ?b) }'],
    facts: ['keeper(car, p)', 'keeper(car, q)'],
  });
  await expect(kb.retract({ axioms: ['SameIndividual: p, q'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
});
