import { THING } from '../../src/logic/concepts.ts';
import type { Query } from '../../src/logic/queries.ts';
import type { Statement } from '../../src/logic/statements.ts';
import type { Individual, Term } from '../../src/logic/terms.ts';
import { argumentsOf, match } from './match.ts';
import { attributesOf, member, rulesOf } from './rules.ts';
import { saturate } from './saturate.ts';
import { keyOf } from './values.ts';

/** A clash or an answer is always certain. Their absence is certain only if the chase was not cut short. */
export interface Chase {
  readonly consistent: boolean;
  readonly cutShort: boolean;
  /** How many elements the model has. */
  readonly size: number;
  /** Without duplicates, in no set order. A Boolean query gives `[[]]` or `[]`. */
  answers(query: Query): Term[][];
}

/** Builds nulls up to `depth` steps away from the individuals of the facts. */
export function chase(statements: readonly Statement[], depth: number): Chase {
  const rules = statements.flatMap(rulesOf);
  const attributes = attributesOf(statements);
  const { model, cutShort } = saturate(rules, attributes, depth);

  const differ = (...individuals: Term[]): boolean =>
    saturate([...rules, { kind: 'supposedSame', individuals: individuals as Individual[] }], attributes, depth).model
      .clash;

  /** Saying that a name is the same as itself says nothing. */
  function isListed(term: Term, query: Query): boolean {
    const naming = statements.filter(
      (one) => one.kind !== 'sameIndividuals' || new Set(one.individuals.map(keyOf)).size > 1,
    );
    return term.kind !== 'iri' || JSON.stringify([naming, query]).includes(JSON.stringify(term.value));
  }

  function answers(query: Query): Term[][] {
    if (model.clash) throw new Error('Everything follows from an inconsistent knowledge base.');
    const rows = query.rules.flatMap((rule) => {
      // A name that only the query has is an individual too, of which the axioms may say something.
      const strangers = rule.atoms
        .flatMap(argumentsOf)
        .flatMap((term) => (term.kind === 'iri' && !model.find(term) ? member(THING, term) : []));
      return match(
        strangers.length > 0 ? saturate([...rules, ...strangers], attributes, depth).model : model,
        rule,
        differ,
      );
    });
    return [
      ...new Map(
        rows.filter((row) => row.every((term) => isListed(term, query))).map((row) => [row.map(keyOf).join(), row]),
      ).values(),
    ];
  }

  return { consistent: !model.clash, cutShort, size: model.elements.size, answers };
}
