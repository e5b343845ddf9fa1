import { describe, expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { SqlStatement } from '../../src/sql/core/statement.ts';
import type { Database } from '../../src/store/database.ts';
import { BASE, text, useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();

const failure = (attempt: Promise<unknown>) =>
  attempt.then(
    () => undefined,
    (error) => error,
  );

const isConsistent = async (axioms: readonly string[], facts: readonly string[]) =>
  (await (await create({ axioms: [...axioms], facts: [...facts], accept: true })).consistency(0)).consistent;

describe('a key', () => {
  test('may have a property that stands in a qualified existential', async () => {
    const kb = await create({ axioms: ['id Ship port', 'Ship ⊑ ∃port.Port'], facts: ['Ship(a)', 'port(a, oslo)'] });
    expect(await failure(kb.assert({ facts: ['Ship(b)', 'port(b, oslo)'] }))).toMatchObject({ code: 'INCONSISTENT' });
  });

  test('shared with a blank node merges it, and with a name is a conflict', async () => {
    const kb = await create({ axioms: ['id Ship code'], facts: ['Ship(fram)', 'code(fram, 7)', 'Ship(_:b)'] });
    await kb.assert({ facts: ['code(_:b, 7.0)'] });
    expect(await kb.entails('SameIndividual: fram, _:b')).toMatchObject({ holds: true });
    await kb.retract({ facts: ['Ship(_:b)'] });
    expect(await kb.entails('SameIndividual: fram, _:b')).toMatchObject({ holds: false, complete: true });
    expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });
    expect(await failure(kb.assert({ facts: ['Ship(argo)', 'code(argo, 7)'] }))).toMatchObject({
      code: 'INCONSISTENT',
    });
  });

  test.for([
    // Both ships lie in one port, so their captains are one person, who cannot command both.
    [['Ship ⊑ ∃captain', 'funct captain⁻', 'id Thing captain⁻ ∘ port'], false],
    [['Ship ⊑ ∃captain.Officer', 'id Thing captain⁻, captain⁻ ∘ port'], false],
    // A key of OWL's own kind says nothing of unnamed individuals.
    [['Ship ⊑ ∃captain', 'funct captain⁻', '∃captain⁻ ⊑ rank value 1', 'id Thing rank'], true],
    [['Ship ⊑ ∃captain', 'funct captain⁻', 'id Thing captain⁻ ∘ port, rank'], true],
    [['Ship ⊑ ∃captain', 'id Thing captain ∘ port'], true],
  ] as const)('that could merge unnamed individuals says so: %j', async ([axioms, complete]) => {
    const kb = await create({ axioms: [...axioms], facts: ['Ship(a)', 'Ship(b)', 'port(a, oslo)', 'port(b, oslo)'] });
    expect(await kb.consistency()).toMatchObject({ consistent: true, complete });
    expect((await kb.answers('q(?x, ?y) :- captain(?x, ?c), captain(?y, ?c)')).complete).toBe(complete);
  });
});

test.for(['id Ship code', 'id Ship port ∘ country, code', 'deny :- Ship(?x), port(?x, ?p), port(?y, ?p), Wreck(?y)'])(
  'a write under %s looks up facts by individual only',
  async (rule) => {
    const ship = (at: number) => [`Ship(s${at})`, `code(s${at}, ${at})`, `port(s${at}, p${at})`, `country(p${at}, no)`];
    const { name } = await create({
      axioms: ['Ship ⊑ ∃port', 'Ship ⊑ δ(code)', rule],
      facts: [
        ...Array.from({ length: 50 }, (_, at) => ship(at)).flat(),
        ...Array.from({ length: 50 }, (_, at) => `Wreck(w${at})`),
      ],
    });
    const checks: SqlStatement[] = [];
    const batch: Database['batch'] = (statements, mode) => {
      checks.push(
        ...statements.filter(({ sql }) => /^INSERT OR IGNORE INTO ontolite_clashes SELECT \d+, \d, -/.test(sql)),
      );
      return database().batch(statements, mode);
    };
    await new Ontolite({ batch, close: () => {} }).kb(name).assert({ facts: ship(50) });
    const plans = await database().batch(
      checks.map((check) => ({
        ...check,
        sql: `EXPLAIN QUERY PLAN ${check.sql.replace('INSERT OR IGNORE INTO ontolite_clashes', '')}`,
      })),
      'read',
    );
    const lookUps = plans
      .flat()
      .map((row) => String(row[3]))
      .filter((step) => /^(SCAN|SEARCH) (f\d+|ontolite_facts)\b/.test(step));
    expect(lookUps.length).toBeGreaterThan(0);
    expect(lookUps.filter((step) => !step.includes('s=?'))).toEqual([]);
  },
);

describe('an epistemic constraint', () => {
  const AXIOMS = ['Ferry SubClassOf Ship', 'commands SubPropertyOf servesOn', 'Ship SubClassOf flag some Thing'];
  const STORED_TYPES = 'Ship and callsAt some Port SubClassOf Liner';
  const FACTS = [
    'Ferry(fram)',
    'Ship(argo)',
    'tons(argo, 5)',
    'tons(argo, 50)',
    'flag(argo, greece)',
    'rdfs:label(argo, "Argo")',
    'commands(ann, fram)',
    'servesOn(bob, fram)',
    'servesOn(cat, fram)',
    'servesOn(dan, fram)',
    'callsAt(fram, oslo)',
    'Port(oslo)',
    'tows(argo, fram)',
    'tows(fram, vega)',
    'tows(vega, argo)',
  ];

  test.for([
    ['?s a :Ship FILTER NOT EXISTS { ?s :tons ?t }', 2],
    ['?s a :Ship OPTIONAL { ?s :tons ?t } FILTER (!BOUND(?t))', 2],
    ['?s :flag [] MINUS { ?s :flag ?f FILTER isIRI(?f) }', 3],
    ['?s a :Ship FILTER EXISTS { ?s :tons ?t FILTER (?t * 2 > 20) }', 2],
    ['{ ?s a :Wreck } UNION { ?s a :Ship . ?p :commands ?s }', 3],
    ['{ SELECT ?s (COUNT(?p) AS ?n) { ?p :servesOn ?s } GROUP BY ?s } FILTER (?n > 3)', 5],
    ['{ SELECT (SUM(?t) AS ?all) { ?s :tons ?t } } FILTER (?all > 52)', 2],
    ['?s :tows+ ?s', 3],
    ['?s a ?class FILTER (?class = :Ship && ?s = :fram)', 2],
    ['?s rdfs:label ?l FILTER (STRLEN(?l) < 5)', 1],
    ['?s a :Liner FILTER NOT EXISTS { ?s :tons ?t }', 5],
    ['FILTER NOT EXISTS { ?s a :Flagship }', 0],
  ] as const)('has a minimal conflict that reproduces: %s', async ([pattern, size]) => {
    const constraint = `deny ASK { ${pattern} }`;
    const axioms = pattern.includes('Liner') ? [...AXIOMS, STORED_TYPES] : AXIOMS;
    const accepting = await create({ axioms: [...axioms, constraint], facts: FACTS, accept: true });
    const refusal = await failure((await create({ axioms })).assert({ axioms: [constraint], facts: FACTS }));
    for (const [conflict] of [(await accepting.consistency()).conflicts, refusal.details.conflicts]) {
      expect(conflict.axioms).toContain(constraint);
      const others = [...conflict.axioms, ...conflict.facts].filter((one) => one !== constraint);
      expect(others).toHaveLength(size);
      expect([...axioms, ...FACTS]).toEqual(expect.arrayContaining(others));
      for (const gone of [undefined, ...others]) {
        const left = (list: string[]) => list.filter((one) => one !== gone);
        expect(await isConsistent(left(conflict.axioms), left(conflict.facts)), gone).toBe(gone !== undefined);
      }
    }
  });

  const WEIGHED = 'deny ASK { ?s a :Ship FILTER NOT EXISTS { ?s :tons ?t } }';

  test('is violated by a retraction of a fact, an axiom or a document, until it is retracted itself', async () => {
    const kb = await create({ axioms: [WEIGHED, 'netTons SubPropertyOf tons'] });
    const { document } = await kb.import('netTons(argo, 5)');
    await kb.assert({ facts: ['Ship(argo)'] });
    for (const write of [
      () => kb.retract({ facts: ['netTons(argo, 5)'] }),
      () => kb.cold().retract({ axioms: ['netTons SubPropertyOf tons'] }),
      () => kb.removeDocument(document!.id),
    ])
      expect((await failure(write())).details).toEqual({ conflicts: [{ axioms: [WEIGHED], facts: ['Ship(argo)'] }] });
    expect((await kb.retract({ axioms: [WEIGHED] })).removed).toBe(1);
    expect((await kb.removeDocument(document!.id)).removed).toBe(1);
  });

  test('under ACCEPT is mended by a new fact', async () => {
    const kb = await create({ axioms: [WEIGHED], facts: ['Ship(argo)', 'Ship(fram)'], accept: true });
    const { conflicts } = await kb.consistency();
    expect(conflicts.map(({ facts }) => facts)).toEqual([['Ship(argo)'], ['Ship(fram)']]);
    expect((await conflicts[0]!.steps()).map(({ text }) => text)).toEqual([
      `“${WEIGHED}” is violated by what is known, which includes “Ship(argo)”.`,
    ]);
    await kb.assert({ facts: ['tons(argo, 5)', 'tons(fram, 4)'] });
    expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });
  });

  test.for([
    ['deny ASK { ?s a nowhere:Ship }', 'SYNTAX_ERROR'],
    ['deny "SELECT ?s { ?s a :Ship }"', 'UNSUPPORTED'],
    ['deny ASK { ?s :due ?d FILTER (?d < NOW()) }', 'UNSUPPORTED'],
  ])('is refused if it cannot be checked: %s', async ([axiom, code]) => {
    const kb = await create();
    expect(await failure(kb.assert({ axioms: [axiom!] }))).toMatchObject({ code });
    expect((await kb.describe()).revision).toBe(0);
  });

  test('keeps its meaning when a prefix changes', async () => {
    const kb = await create({ axioms: ['Prefix: sea: <urn:old:>', 'deny ASK { ?s a sea:Wreck }'] });
    await kb.import('Prefix: sky: <urn:sky:>\ndeny ASK { ?s a sky:Wreck }');
    expect(await failure(kb.assert({ facts: ['sky:Wreck(r101)'] }))).toMatchObject({ code: 'INCONSISTENT' });
    await kb.assert({ axioms: ['Prefix: sea: <urn:new:>'] });
    await kb.cold().assert({ facts: ['sea:Wreck(vasa)'] });
    expect(await failure(kb.assert({ facts: ['<urn:old:Wreck>(vasa)'] }))).toMatchObject({ code: 'INCONSISTENT' });
    expect((await kb.retract({ axioms: (await kb.axioms()).nodes })).removed).toBe(2);
  });

  test.for(['TEXT', 'TURTLE', 'RDF_XML', 'OWL_FUNCTIONAL'] as const)('survives an export as %s', async (format) => {
    const axioms = [WEIGHED, 'deny ASK { ?s a <#Wreck> }'];
    const kb = await create({ axioms, facts: ['Ship(argo)', 'tons(argo, 5)'] });
    const exported = await text(kb.export(format));
    const [same, elsewhere] = [await create(), await new Ontolite(database()).createKb(format, { base: 'urn:other:' })];
    for (const copy of [same, elsewhere]) {
      await copy.import(exported);
      for (const name of ['Ship', 'Wreck'])
        expect(await failure(copy.assert({ facts: [`<${BASE}${name}>(fram)`] }))).toMatchObject({
          code: 'INCONSISTENT',
        });
    }
    expect((await same.axioms()).nodes).toEqual(expect.arrayContaining(axioms));
  });
});

test('a key whose paths can fold back through unnamed individuals has its conflict explained', async () => {
  const kb = await create({
    accept: true,
    axioms: ['r ⊑ s', 's InverseOf r', 'id (∃r⁻) r ∘ r⁻, r⁻ ∘ r⁻'],
    facts: ['r(a, c)', 'r(c, c)'],
  });
  const { conflicts } = await kb.consistency(6);
  expect(conflicts.map(({ facts }) => facts.toSorted())).toEqual([['r(a, c)', 'r(c, c)']]);
});

test.each([
  [['∃r⁻ ⊑ B', 'Reflexive: r', 'deny :- r(a, ?x), B(?x)'], []],
  [['⊤ ⊑ B', 'deny :- B(a), B(b), B(?x), B(?y), ?x != ?y'], []],
  [['⊤ ⊑ B', 'deny :- B(a), B(?x), C(?y), ?x != ?y'], ['C(c)']],
])('a denial that is violated by an individual which only it names has its conflict: %j', async (axioms, facts) => {
  expect(await failure(create({ axioms, facts }))).toMatchObject({ code: 'INCONSISTENT' });
  const { consistent, conflicts } = await (await create({ axioms, facts, accept: true })).consistency();
  expect([consistent, conflicts.map((one) => [one.axioms.length, one.facts])]).toEqual([
    false,
    [[axioms.length, facts]],
  ]);
});

test('a denial that a chain may match unseen leaves open whether a class is satisfiable', async () => {
  const kb = await create({ axioms: ['deny :- s(?x, ?y), r(?y, ?z)', 'A ⊑ ∃r', 'Other ⊑ Apart'] });
  expect(await kb.isSatisfiable('A')).toMatchObject({ holds: true, complete: true });
  // An A is s-related to itself, by way of its unnamed r-successor.
  const { skipped } = await kb.assert({ axioms: ['r ∘ r⁻ ⊑ s'] });
  expect(skipped).toMatchObject([{ statement: 'deny :- s(?x, ?y), r(?y, ?z)' }]);
  expect(await kb.cold().isSatisfiable('A')).toMatchObject({ complete: false });
  expect(await kb.cold().isSubClassOf('A', 'Other')).toMatchObject({ complete: false });
  expect(await kb.cold().isSatisfiable('Other')).toMatchObject({ holds: true, complete: true });
});
