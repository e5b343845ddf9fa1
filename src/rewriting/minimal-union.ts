import { Budget } from '../logic/budget.ts';
import { memo, Partition } from '../logic/collections.ts';
import {
  and,
  type Concept,
  type DataRange,
  isAnyValue,
  isNothing,
  namedClass,
  some,
  THING,
} from '../logic/concepts.ts';
import { OntoliteError } from '../logic/errors.ts';
import { conceptKey } from '../logic/identity.ts';
import { type Atom, type ConjunctiveQuery, type QueryTerm, variable } from '../logic/queries.ts';
import { type Iri, OWL_NOTHING, OWL_THING, termFromKey } from '../logic/terms.ts';
import { type KindOf, usesIn } from '../logic/uses.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import { type HornAxiom, walk } from '../reasoner/fragment/support.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import type { Formula } from './algebra.ts';
import { coreOf, mostGeneral } from './containment.ts';
import { type FlatAtom, type FlatComparison, type FlatQuery, isVariable, type Slot, substitute } from './flatten.ts';
import { indexPredicates, type Predicate } from './predicate-index.ts';
import { FEW } from './ranges.ts';
import { rewrite } from './rewrite.ts';

const MAX_CANDIDATES = 400_000;
const MAX_STEPS = 100_000_000;
const TOO_LARGE = 'The union is too large to write out. Answering the query does not need it.';

function withoutNegation(concept: Concept): Concept {
  if (concept.kind === 'not' || isNothing(concept)) return THING;
  if (concept.kind === 'and') return and(concept.operands.map(withoutNegation));
  return concept.kind === 'some' ? some(concept.role, withoutNegation(concept.filler)) : concept;
}

function positivePart(axiom: HornAxiom): HornAxiom[] {
  if (axiom.kind === 'subClassOf') return [{ ...axiom, sup: withoutNegation(axiom.sup) }];
  return axiom.kind === 'subPropertyOf' || axiom.kind === 'dataRange' ? [axiom] : [];
}

/** A predicate for everything that facts could be asserted of. */
class Signature {
  readonly predicates: Predicate[] = [];
  /** A datatype that is tested for gives a predicate of its own, which reads as the class `u some D`. */
  readonly restricted = new Map<string, Concept>();
  readonly #names = new Map<number, string>();

  constructor(
    axioms: readonly HornAxiom[],
    queries: readonly FlatQuery[],
    tested: readonly DataRange[],
    kindOf: KindOf,
  ) {
    const holds = new Map<Iri, Predicate['holds']>();
    const note = (iri: Iri, isClass: boolean): void => {
      if (iri === OWL_THING || iri === OWL_NOTHING || kindOf(iri) === 'datatype') return;
      holds.set(iri, isClass ? 'class' : kindOf(iri) === 'dataProperty' ? 'values' : 'individuals');
    };
    for (const axiom of axioms)
      if (axiom.kind !== 'functional') usesIn(axiom, (iri, kind) => note(iri, kind === 'class'));
    for (const { iri, object } of queries.flatMap(({ atoms }) => atoms)) note(iri, object === undefined);
    for (const [name, kind] of holds) {
      this.#add({ name, holds: kind, isAnnotation: kindOf(name) === 'annotationProperty' }, name);
      for (const range of kind === 'values' ? tested : []) {
        const concept: Concept = { kind: 'dataSome', property: name, range };
        if (this.restricted.has(conceptKey(concept))) continue;
        this.restricted.set(conceptKey(concept), concept);
        this.#add({ name, holds: kind, values: valuesOf(range) }, conceptKey(concept));
      }
    }
  }

  /** The atom that reads a predicate. */
  atom(id: number, subject: Slot, object: Slot): FlatAtom {
    const iri = this.#names.get(Math.abs(id))!;
    if (this.predicates[Math.abs(id) - 1]!.holds === 'class' || this.restricted.has(iri)) return { iri, subject };
    return id > 0 ? { iri, subject, object } : { iri, subject: object, object: subject };
  }

  #add(predicate: Omit<Predicate, 'id'>, name: string): void {
    this.#names.set(this.predicates.push({ ...predicate, id: this.predicates.length + 1 }), name);
  }
}

interface Conjunction {
  readonly atoms: readonly FlatAtom[];
  readonly comparisons: readonly FlatComparison[];
  readonly equations: readonly (readonly [Slot, Slot])[];
}

const EMPTY: Conjunction = { atoms: [], comparisons: [], equations: [] };

/** Multiplies a formula out into a union of conjunctions. */
function expand(body: Formula, signature: Signature, budget: Budget): readonly Conjunction[] {
  const known = new Map<Formula, readonly Conjunction[]>();
  let made = 0;
  const of = (formula: Formula): readonly Conjunction[] =>
    memo(known, formula, (): readonly Conjunction[] => {
      switch (formula.kind) {
        case 'equal':
          return [{ ...EMPTY, equations: [[formula.left, formula.right]] }];
        case 'compare':
          return [{ ...EMPTY, comparisons: [formula] }];
        case 'within':
          // The range has a predicate of its own.
          return [];
        case 'reach':
        case 'table':
          throw new Error(`A ${formula.kind} reached a minimal union.`);
        case 'union':
          return formula.branches.flatMap(of);
        case 'scan': {
          const { subject, object = `?#u${made++}`, universal, predicates } = formula;
          if (universal) return [{ ...EMPTY, atoms: [{ iri: OWL_THING, subject }] }];
          const atoms = [...predicates].map((id) => signature.atom(id, subject, object));
          // Where the property itself is read, its parts by datatype add nothing, and cannot give the object.
          const whole = formula.object === undefined ? [] : atoms.filter((atom) => atom.object !== undefined);
          return (whole.length > 0 ? whole : atoms).map((atom) => ({ ...EMPTY, atoms: [atom] }));
        }
        case 'join':
          return formula.parts.map(of).reduce(
            (sofar, factor) => {
              budget.spend(sofar.length * factor.length);
              return sofar.flatMap((a) =>
                factor.map((b) => ({
                  atoms: [...a.atoms, ...b.atoms],
                  comparisons: [...a.comparisons, ...b.comparisons],
                  equations: [...a.equations, ...b.equations],
                })),
              );
            },
            [EMPTY],
          );
      }
    });
  return of(body);
}

/** Applies the equations, unless they equate two constants. */
function solve(head: readonly Slot[], { atoms, comparisons, equations }: Conjunction): FlatQuery[] {
  if (equations.length === 0) return [{ head, atoms, comparisons }];
  const same = new Partition<Slot>();
  const weight = (slot: Slot): number => (isVariable(slot) ? Number(head.includes(slot)) : 2);
  for (const equation of equations) {
    const [kept, other] = equation.map((slot) => same.find(slot)).sort((a, b) => weight(b) - weight(a));
    if (kept !== other && !isVariable(other!)) return [];
    same.join(kept!, other!);
  }
  return [substitute({ head, atoms, comparisons }, (slot) => same.find(slot))];
}

const termOf = (slot: Slot): QueryTerm => (isVariable(slot) ? variable(slot.slice(1)) : termFromKey(slot));

function toRule({ head, atoms, comparisons }: FlatQuery, { restricted }: Signature): ConjunctiveQuery {
  return {
    head: head.map(termOf),
    atoms: atoms.map(({ iri, subject, object }): Atom => {
      if (object !== undefined)
        return { kind: 'propertyAtom', property: iri, subject: termOf(subject), object: termOf(object) };
      return { kind: 'classAtom', concept: restricted.get(iri) ?? namedClass(iri), term: termOf(subject) };
    }),
    comparisons: comparisons.map(({ operator, left, right }) => ({
      operator,
      left: termOf(left),
      right: termOf(right),
    })),
  };
}

/** The smallest union of conjunctive queries that gives the certain answers on any facts, by the positive axioms. */
export function minimalUnion(queries: readonly FlatQuery[], ontology: Ontology, kindOf: KindOf): ConjunctiveQuery[] {
  if (!ontology.isLite)
    throw new OntoliteError(
      'UNSUPPORTED',
      'Beyond DL-Lite there need not be a finite union. The SQL reads stored types instead.',
    );
  const axioms = ontology.parts.flatMap(({ axiom, origin }) =>
    ontology.expressions.has(origin) ? [] : positivePart(axiom),
  );
  const tested = queries.flatMap(({ atoms }) => atoms.flatMap(({ range }) => range ?? []));
  for (const axiom of axioms)
    walk(axiom, (concept, positive) => concept.kind === 'dataSome' && !positive && tested.push(concept.range));
  const signature = new Signature(
    axioms,
    queries,
    tested.filter((range) => !isAnyValue(range) && !(range.kind === 'dataOneOf' && range.values.length <= FEW)),
    kindOf,
  );
  const blocks = rewrite(queries, indexPredicates(ontology.saturate(axioms, kindOf), signature.predicates));
  const [size, work] = [new Budget(MAX_CANDIDATES, TOO_LARGE), new Budget(MAX_STEPS, TOO_LARGE)];
  const candidates = blocks.flatMap(({ head, body }) =>
    expand(body, signature, size).flatMap((one) => solve(head, one)),
  );
  return mostGeneral(candidates, work).map((query) => toRule(coreOf(query, work), signature));
}
