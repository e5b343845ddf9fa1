import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import type { NamedClass } from '../../src/kb/read/hierarchy.ts';
import { DECLARATIONS, name, several, t, weighted } from './arbitraries.ts';
import { expression, recursion, values } from './dense.ts';
import { codeOf, counter, expectConsistency, expectEntailment, load, runs, useKbs } from './harness.ts';

const { withKb } = useKbs();

const RELATIONS = ['equivalents', 'parents', 'ancestors', 'children', 'descendants'] as const;
type Lists = Record<(typeof RELATIONS)[number], string[]>;

/** No axiom names L. E comes and goes with the axioms. */
const CLASSES = ['A', 'B', 'C', 'D', 'E', 'L', 'Nothing', 'Thing'];

const namesOf = (classes: readonly NamedClass[]) => classes.map(({ iri }) => iri.split('#')[1]!).sort();

const axiom = weighted(
  [5, t`${name} ⊑ ${name}`],
  [2, weighted([2, t`E ⊑ ${name}`], [1, t`${name} ⊑ E`], [1, t`${name} ≡ ${name} ⊓ ∃r.${name}`])],
  [2, weighted([3, t`${name} ⊑ ¬${name}`], [1, t`⊤ ⊑ ${name}`], [1, t`${name} ⊑ ⊥`])],
  [3, t`${name} ⊑ ∃${fc.constantFrom('r', 's', 'r⁻')}.${name}`],
  [4, recursion.axiom],
);

/** The lists of `one`, by their definition. */
function listsBy(isBelow: (sub: string, sup: string) => boolean, one: string, classes: string[]): Lists {
  const isStrictly = (sub: string, sup: string) => isBelow(sub, sup) && !isBelow(sup, sub);
  const ancestors = classes.filter((other) => isStrictly(one, other));
  const descendants = classes.filter((other) => isStrictly(other, one) && !isBelow(other, 'Nothing'));
  return {
    equivalents: classes.filter((other) => other !== one && isBelow(one, other) && isBelow(other, one)),
    parents: ancestors.filter((far) => !ancestors.some((near) => isStrictly(near, far))),
    ancestors,
    children: descendants.filter((far) => !descendants.some((near) => isStrictly(far, near))),
    descendants,
  };
}

/** Reads the stored hierarchy, and holds the order that it shows against the oracle. */
async function checkedOrder(kb: KnowledgeBase, axioms: string[]) {
  const found = (await Promise.all(CLASSES.map((each) => kb.class(each)))).filter((one) => one !== null);
  const classes = namesOf(found);
  expect(classes).toEqual(CLASSES.filter((each) => each !== 'E' || axioms.some((one) => /\bE\b/.test(one))));
  expect(namesOf((await kb.classes()).nodes)).toEqual(classes.slice(0, -2));
  const read = async ({ iri }: NamedClass) => {
    const lists = await Promise.all(
      RELATIONS.map(async (key) => [key, namesOf(await kb.hierarchy.relatives(iri, key))]),
    );
    return { lists: Object.fromEntries(lists) as Lists, satisfiable: await kb.hierarchy.isSatisfiable(iri) };
  };
  const stored = new Map((await Promise.all(found.map(read))).map((entry, at) => [classes[at]!, entry]));
  const isBelow = (sub: string, sup: string) =>
    [sub, ...stored.get(sub)!.lists.equivalents, ...stored.get(sub)!.lists.ancestors].includes(sup);
  for (const [one, { lists, satisfiable }] of stored) {
    const instance = [...axioms, `${one}(probe)`];
    expectConsistency(satisfiable, instance);
    if (satisfiable) for (const sup of classes) expectEntailment(isBelow(one, sup), true, instance, `${sup}(probe)`);
    else expect(classes.filter((sup) => !isBelow(one, sup))).toEqual([]);
    expect(lists, one).toEqual(listsBy(isBelow, one, classes));
  }
  return { classes, isBelow };
}

test('after any changes by warm and cold writers, the stored hierarchy is the entailed one', async () => {
  const { counts, note } = counter();
  const step = fc.record({
    axioms: several(axiom, 3),
    dropped: fc.array(fc.nat(), { maxLength: 2 }),
    writer: fc.nat(2),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 5 }), (steps) =>
    withKb(true, async (kb) => {
      await load(kb, { facts: ['L(a)'] });
      let axioms: string[] = [];
      for (const { axioms: added, dropped, writer } of steps) {
        const retract = { axioms: dropped.flatMap((pick) => axioms[pick % axioms.length] ?? []) };
        const error = await codeOf((writer === 0 ? kb.cold() : kb).update({ retract, assert: { axioms: added } }));
        expect(error?.code, error?.message).toBeOneOf([undefined, 'UNSUPPORTED']);
        axioms = (await kb.axioms()).nodes.filter((one) => !DECLARATIONS.includes(one));
      }
      const reader = kb.cold();
      const { classes, isBelow } = await checkedOrder(reader, axioms);
      const pairs = classes.flatMap((sub) => classes.map((sup) => [sub, sup] as const));
      const verdicts = await Promise.all(pairs.map((pair) => reader.isSubClassOf(...pair)));
      expect(pairs.filter((_, at) => verdicts[at]!.holds)).toEqual(pairs.filter((pair) => isBelow(...pair)));
      note(['A', 'B', 'C', 'D'].some((each) => isBelow(each, 'Nothing')) ? 'unsatisfiable' : 'coherent');
    }),
  );
  await fc.assert(property, runs(24));
  expect(Math.min(counts.unsatisfiable!, counts.coherent!)).toBeGreaterThan(2);
});

async function allInstances(kb: KnowledgeBase, concept: string) {
  const names: string[] = [];
  for (let after: string | null = null; ;) {
    const { nodes, pageInfo, complete } = await kb.instances(concept, { first: 2, after });
    expect(nodes.length).toBeGreaterThanOrEqual(pageInfo.hasNextPage ? 2 : after ? 1 : 0);
    names.push(...nodes.map((node) => node.name));
    if (!pageInfo.hasNextPage) return { names, complete };
    after = pageInfo.endCursor;
  }
}

test('an expression has the entailed superclasses, subclasses and instances', async () => {
  const { counts, note } = counter();
  const axioms = several(weighted([4, axiom], [1, values.axiom], [1, t`${name} ⊑ ¬${name}`]), 6, 2);
  const facts = several(weighted([3, recursion.fact], [1, values.fact]), 8, 3);
  const property = fc.asyncProperty(axioms, facts, several(expression, 3, 3), (axioms, facts, concepts) =>
    withKb(false, async (kb) => {
      const tbox = await load(kb, { axioms });
      const statements = [...tbox, ...(await load(kb, { facts: [...facts, 'L(a)'] }))];
      fc.pre(statements.includes('L(a)') && (await kb.counts()).skipped === 0);
      const order = await checkedOrder(kb, tbox);
      for (const concept of concepts) {
        const { satisfiable, complete, ...placed } = await kb.place(concept);
        const lists = Object.fromEntries(RELATIONS.map((key) => [key, namesOf(placed[key])])) as Lists;
        const above = [...lists.equivalents, ...lists.ancestors];
        const below = order.classes.filter(
          (one) => [...lists.equivalents, ...lists.descendants].includes(one) || order.isBelow(one, 'Nothing'),
        );
        expect(complete, concept).toBe(true);
        expectEntailment(!satisfiable, complete, tbox, `${concept} ⊑ ⊥`);
        for (const one of order.classes) {
          expectEntailment(above.includes(one), complete, tbox, `${concept} ⊑ ${one}`);
          expectEntailment(below.includes(one), complete, tbox, `${one} ⊑ ${concept}`);
        }
        const isBelow = (sub: string, sup: string) =>
          sub === '' ? above.includes(sup) : sup === '' ? below.includes(sub) : order.isBelow(sub, sup);
        expect(lists, concept).toEqual(listsBy(isBelow, '', order.classes));

        const { names, complete: hasAll } = await allInstances(kb, concept);
        expect(await kb.countInstances(concept)).toBe(new Set(names).size);
        for (const { name: one } of (await kb.instances('Thing')).nodes)
          expectEntailment(names.includes(one), hasAll, statements, `(${concept})(${one})`);
        if (lists.descendants.length > 0) note('subclasses');
        if (hasAll && names.length > 0) note(concept.includes('¬') ? 'outsiders' : 'instances');
      }
    }),
  );
  await fc.assert(property, runs(16));
  expect(Math.min(counts.subclasses!, counts.outsiders!, counts.instances!)).toBeGreaterThan(1);
});
