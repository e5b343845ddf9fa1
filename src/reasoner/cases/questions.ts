import { and, type Concept, inverseOf, namedClass, not, role, type Role, some } from '../../logic/concepts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type Axiom, type Statement, subClassOf } from '../../logic/statements.ts';
import { type Iri, isValue, termKey } from '../../logic/terms.ts';
import { type KindOf, namesUsedIn } from '../../logic/uses.ts';
import { isTopProperty } from '../fragment/horn.ts';
import { inclusionsOf, only, roleInclusionsOf } from '../tableau/inclusions.ts';
import type { Cases } from './cases.ts';
import { disjointIn, Reach } from './reach.ts';
import type { Slice } from './slice.ts';

// Names that no statement can have, since they are no IRIs.
export const SUPPOSED = '(supposed)';
export const MARK = namedClass('(mark)');
export const SHARED = role('(shared)');

/** A class that has an instance in each model in which some statement fails. */
export interface Counterexample {
  readonly concept: Concept;
  /** Two roles that a new one is supposed to be below. */
  readonly sharing?: readonly Role[];
}

export const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((a, index) => items.slice(index + 1).map((b): [T, T] => [a, b]));

function sharedBy(a: Role, b: Role): Counterexample {
  if (isTopProperty(a.iri) || isTopProperty(b.iri)) return { concept: some(isTopProperty(a.iri) ? b : a) };
  return { concept: some(SHARED), sharing: [a, b] };
}

/** The statement follows exactly if none of these can have an instance. Undefined for a kind that has no such form. */
export function counterexamplesOf(statement: Statement): Counterexample[] | undefined {
  switch (statement.kind) {
    case 'classFact':
      return [{ concept: and([only(statement.individual), not(statement.concept)]) }];
    case 'propertyFact': {
      const edge: Concept = { kind: 'hasValue', role: role(statement.property), value: statement.object };
      return [{ concept: and([only(statement.subject), not(edge)]) }];
    }
    case 'differentIndividuals':
      return pairsOf(statement.individuals.map(only)).map((pair) => ({ concept: and(pair) }));
    case 'disjointProperties':
      return pairsOf(statement.roles).map(([a, b]) => sharedBy(a, b));
    default:
      if (statement.kind === 'characteristic' && statement.characteristic === 'asymmetric')
        return [sharedBy(statement.role, inverseOf(statement.role))];
      if (['key', 'denial', 'rule'].includes(statement.kind)) return undefined;
      return [
        ...inclusionsOf(statement).map(([sub, sup]) => and([sub, not(sup)])),
        ...pairsOf(disjointIn(statement)).map(and),
        // r₁ ∘ … ∘ rₙ ⊑ s holds if ∃r₁. … ∃rₙ.X ⊑ ∃s.X does, for a class X that nothing else mentions.
        ...roleInclusionsOf(statement).map((one) =>
          and([
            ('chain' in one ? one.chain : [one.sub]).reduceRight((filler, step) => some(step, filler), MARK),
            not(some(one.sup, MARK)),
          ]),
        ),
      ].map((concept) => ({ concept }));
  }
}

/** That a class has an instance, as axioms about the name `SUPPOSED`. */
export class Question {
  readonly axioms: readonly Axiom[];
  readonly kindOf: KindOf;
  /** The individuals that it names. */
  readonly individuals: readonly string[];
  readonly obstacle: Incompleteness | undefined;
  /** If it says of one individual that it is the instance, that one. */
  readonly subject: string | undefined;
  readonly #cases: Cases;

  constructor({ concept, sharing = [] }: Counterexample, cases: Cases, kindOf: KindOf, findsSubject = true) {
    const [first, ...rest] = concept.kind === 'and' ? concept.operands : [concept];
    const subject =
      findsSubject && first?.kind === 'oneOf' && first.individuals.length === 1 ? first.individuals[0] : undefined;
    const inclusion = subClassOf(namedClass(SUPPOSED), subject ? and(rest) : concept);
    const holdsValues = sharing.some(({ iri }) => kindOf(iri) === 'dataProperty');
    this.#cases = cases;
    this.subject = subject && termKey(subject);
    this.kindOf = holdsValues ? (iri) => (iri === SHARED.iri ? 'dataProperty' : kindOf(iri)) : kindOf;
    this.axioms = [inclusion, ...sharing.map((sup): Axiom => ({ kind: 'subPropertyOf', sub: SHARED, sup }))];
    this.obstacle = cases.obstacleIn(inclusion, this.kindOf);
    this.individuals = [
      ...(this.subject ? [this.subject] : []),
      ...new Reach(inclusion, this.kindOf).individuals,
    ].filter((key) => !isValue(key));
  }

  get names(): Iri[] {
    return this.axioms.flatMap((axiom) => namesUsedIn(axiom));
  }

  /** `others` are further names that the individuals in question may have. */
  slice(others: Iterable<Iri> = []): Slice {
    return this.#cases.slice(others, { supposed: this.axioms, kindOf: this.kindOf })!;
  }
}
