import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseStatement } from '../../src/formats/text/parse.ts';
import type { Axiom } from '../../src/logic/statements.ts';
import type { Ontology } from '../../src/reasoner/ontology.ts';
import { Saturation } from '../../src/reasoner/saturation/saturation.ts';
import { Impact } from '../../src/reasoner/taxonomy/impact.ts';
import { type Classification, classifyAfter } from '../../src/theory/classification.ts';
import { Tbox } from '../../src/theory/tbox.ts';
import { Theory } from '../../src/theory/theory.ts';
import { constraint, DECLARATIONS, elAxiom, hornAxiom, several, weighted } from './arbitraries.ts';
import { runs } from './harness.ts';

const names = { base: 'http://example.org/t#', prefixes: new Map() };

test('classifying after each edit gives the rows of classifying afresh', async () => {
  const step = fc.tuple(several(weighted([3, elAxiom], [3, hornAxiom], [1, constraint]), 2), fc.nat(30));
  let partial = 0;
  const property = fc.property(fc.array(step, { minLength: 8, maxLength: 12 }), (steps) => {
    let [tbox, known] = [new Tbox([], []), undefined as Classification | undefined];
    const stored = new Map();
    for (const [texts, pick] of [[DECLARATIONS, 0], ...steps] as [string[], number][]) {
      const scope = { names, kindOf: tbox.vocabulary.kindOf };
      const added = texts.map((text) => ({ id: 0, length: 0, axiom: parseStatement(text, scope) as Axiom }));
      const kept = tbox.stored.filter((_, at) => at !== DECLARATIONS.length + (pick % 12));
      tbox = new Tbox([...kept, ...added], [], tbox);
      const { ontology } = new Theory(tbox, []);
      if (known && new Impact().affectedNames(known.parts, ontology.parts)?.size) partial++;
      const [next, { removed = [], added: rows }] = classifyAfter(known, ontology, tbox.vocabulary);
      for (const iri of removed) expect(stored.delete(iri)).toBe(true);
      for (const row of rows) expect(stored.size).toBe(stored.set(row[0], row).size - 1);
      known = next;

      const fresh = new Tbox(tbox.stored, []);
      const [, { added: all }] = classifyAfter(undefined, new Theory(fresh, []).ontology, fresh.vocabulary);
      expect(stored).toEqual(new Map(all.map((row) => [row[0], row])));
    }
  });
  await fc.assert(property, runs(150));
  expect(partial).toBeGreaterThan(300);
});

/** What follows of each class and of each two, in a form that does not depend on ids. It saturates anew. */
function consequences({ saturation: { form }, skipped, isLite, parts }: Ontology, classes: string[]) {
  const saturation = new Saturation(form);
  const described = (ids: Iterable<number>) => [...ids].map((id) => JSON.stringify(form.concepts.describe(id))).sort();
  const contexts = classes.flatMap((one, at) =>
    classes.slice(at).map((other) => {
      const { subsumers, links } = saturation.context([form.named(one), form.named(other)]);
      return [described(subsumers), [...links.values()].map(({ target }) => described(target.core).join()).sort()];
    }),
  );
  return { contexts, isLite, skipped: skipped.all, parts };
}

test('axioms that are added to a normal form give what they give afresh, and leave the earlier one alone', async () => {
  const step = several(weighted([4, elAxiom], [4, hornAxiom], [1, constraint]), 2);
  let extended = 0;
  const property = fc.property(fc.array(step, { minLength: 6, maxLength: 10 }), (steps) => {
    let tbox = new Tbox([], []);
    let earlier: { ontology: Ontology; classes: string[]; found: unknown } | undefined;
    for (const texts of [DECLARATIONS, ...steps] as string[][]) {
      const scope = { names, kindOf: tbox.vocabulary.kindOf };
      const added = texts.map((text) => ({ id: 0, length: 0, axiom: parseStatement(text, scope) as Axiom }));
      tbox = new Tbox([...tbox.stored, ...added], [], tbox);
      const [{ ontology }, classes] = [new Theory(tbox, []), tbox.vocabulary.namesOf('class')];
      const found = consequences(ontology, classes);
      expect(found).toEqual(consequences(new Theory(new Tbox(tbox.stored, []), []).ontology, classes));
      if (earlier) expect(consequences(earlier.ontology, earlier.classes)).toEqual(earlier.found);
      if (ontology.saturation.form.roles === earlier?.ontology.saturation.form.roles) extended++;
      earlier = { ontology, classes, found };
    }
  });
  await fc.assert(property, runs(60));
  expect(extended).toBeGreaterThan(150);
});

test('a later axiom that shows a property to hold values changes what an earlier one means', () => {
  const stored = (texts: string[]) =>
    texts.map((text) => ({
      id: 0,
      length: 0,
      axiom: parseStatement(text, { names, kindOf: () => undefined }) as Axiom,
    }));
  const isBelow = (tbox: Tbox) => {
    const { saturation } = new Theory(tbox, []).ontology;
    const [sub, sup] = ['A', 'B'].map((name) => saturation.form.named(names.base + name));
    return saturation.context([sub!]).has(sup!);
  };
  const first = new Tbox(stored(['∃u ⊑ B']), []);
  expect(isBelow(first)).toBe(false);
  expect(isBelow(new Tbox([...first.stored, ...stored(['A ⊑ u some xsd:integer'])], [], first))).toBe(true);
});
