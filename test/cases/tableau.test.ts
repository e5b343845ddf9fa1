// The complete reasoner alone, against a search for finite models and against itself without each optimisation.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/logic/budget.ts';
import { subClassOf, type Statement } from '../../src/logic/statements.ts';
import { termKey } from '../../src/logic/terms.ts';
import { Identities } from '../../src/reasoner/fragment/identities.ts';
import { only } from '../../src/reasoner/tableau/inclusions.ts';
import { type Assertion, Problem } from '../../src/reasoner/tableau/problem.ts';
import { Subsumers } from '../../src/reasoner/tableau/subsumers.ts';
import { OPTIMISATIONS, Terminology } from '../../src/reasoner/tableau/terminology.ts';
import { BASE } from '../kb/support.ts';
import { hasModel } from '../oracle/finite-models.ts';
import { several } from '../properties/arbitraries.ts';
import { runs } from '../properties/harness.ts';
import { FEATURES, parse, statementsWith } from './arbitraries.ts';

const kindOf = (iri: string) => (/#[uv]$/.test(iri) ? ('dataProperty' as const) : undefined);

const CLASSES = ['A', 'B', 'C', 'D'];

/** Whether there is a model, and then whether each class can have an instance in one. Undefined where it gives up. */
function verdicts(statements: Statement[], uniqueNames: boolean, optimisations = OPTIMISATIONS) {
  const assertions = statements.flatMap((one): Assertion[] =>
    one.kind === 'propertyFact' ? [[one.property, termKey(one.subject), termKey(one.object)]] : [],
  );
  const axioms = statements.flatMap((one) =>
    one.kind === 'propertyFact' ? [] : one.kind === 'classFact' ? subClassOf(only(one.individual), one.concept) : one,
  );
  const identities = new Identities(axioms, uniqueNames);
  const terminology = new Terminology(axioms, { kindOf, definitions: new Map(), identities, optimisations });
  const named = terminology.concepts.entries.flatMap(({ kind, key }) => (kind === 'nominal' ? key! : []));
  const problem = new Problem(terminology, { individuals: ['(any)', ...named], assertions }, new Budget(200_000, ''));
  const subsumers = new Subsumers(problem);
  return [problem.allows(), ...CLASSES.map((name) => subsumers.instance(terminology.concepts.named(BASE + name)))].map(
    (found) => found && true,
  );
}

describe.each(Object.entries(FEATURES))('%s', (_, features) => {
  const { axiom, fact } = statementsWith(features);
  const worlds = fc.record({ axioms: several(axiom, 9, 4), facts: several(fact, 4), uniqueNames: fc.boolean() });

  test('a class is satisfiable exactly if a small model shows it', async () => {
    const tally = { satisfiable: 0, unsatisfiable: 0, open: 0 };
    await fc.assert(
      fc.property(worlds, ({ axioms, facts, uniqueNames }) => {
        const statements = parse([...axioms, ...facts]);
        verdicts(statements, uniqueNames).forEach((found, at) => {
          const search = {
            uniqueNames,
            ...(at > 0 && { against: parse([`${CLASSES[at - 1]} SubClassOf Nothing`])[0]! }),
          };
          if (found === false) expect(hasModel(statements, 3, search)).toBe(false);
          // Some have only larger models, or only infinite ones.
          const isShown = found === false || (found && hasModel(statements, 7, search));
          tally[isShown ? (found ? 'satisfiable' : 'unsatisfiable') : 'open']++;
        });
      }),
      runs(60),
    );
    expect(tally.unsatisfiable).toBeGreaterThan(tally.satisfiable / 20);
    expect(tally.open).toBeLessThanOrEqual(tally.satisfiable / 40);
  });

  test.each(Object.keys(OPTIMISATIONS))('%s changes no result', async (optimisation) => {
    let [compared, all] = [0, 0];
    await fc.assert(
      fc.property(worlds, ({ axioms, facts, uniqueNames }) => {
        const statements = parse([...axioms, ...facts]);
        const without = verdicts(statements, uniqueNames, { ...OPTIMISATIONS, [optimisation]: false });
        verdicts(statements, uniqueNames).forEach((found, at) => {
          all++;
          if (found === undefined || without[at] === undefined) return;
          compared++;
          expect(without[at]).toBe(found);
        });
      }),
      runs(25),
    );
    expect(compared).toBeGreaterThan(0.7 * all);
  });
});
