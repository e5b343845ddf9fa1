// Whether a rule follows from the axioms, whatever the facts: its body has to be contained in its head.
import { statementKey } from '../logic/identity.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { individualsOf } from '../logic/individuals.ts';
import { type Atom, type Body, type Comparison, type Operator, variable } from '../logic/queries.ts';
import { COMPARISONS, IDENTITIES, type Rule, type RuleAtom, variablesIn } from '../logic/rules.ts';
import { HornPart } from '../reasoner/fragment/horn.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { type FlatQuery, flatten } from '../rewriting/flatten.ts';
import { containmentIncompleteness, isContained } from './containment.ts';

const OPERATORS = new Map(Object.entries(COMPARISONS).map(([operator, iri]) => [iri, operator as Operator]));

const BEYOND_QUERIES: Incompleteness = {
  ...incomplete('UNDECIDED'),
  detail: 'A rule with an atom that no query could have is found to follow only if it is asserted.',
};

const WITHOUT_FACTS: Incompleteness = {
  ...incomplete('UNDECIDED'),
  detail: 'The facts about the individuals that a rule names are not used to decide whether it follows.',
};

/** Undefined if a query cannot say the same. */
function asBody(given: readonly RuleAtom[], { definitions }: Ontology): Body | undefined {
  const [atoms, comparisons]: [Atom[], Comparison[]] = [[], []];
  for (const atom of given) {
    if (atom.kind === 'rangeAtom') return undefined;
    if (atom.kind === 'classAtom' && !new HornPart(definitions).exactLeft(atom.concept)) return undefined;
    if (atom.kind === 'classAtom' || atom.kind === 'propertyAtom') atoms.push(atom);
    else if (atom.kind === 'builtIn') {
      const operator = OPERATORS.get(atom.iri);
      if (!operator || atom.terms.length !== 2) return undefined;
      comparisons.push({ operator, left: atom.terms[0]!, right: atom.terms[1]!, isCertain: operator === '!=' });
    } else
      atoms.push({
        kind: 'propertyAtom',
        property: IDENTITIES[atom.kind],
        subject: atom.terms[0]!,
        object: atom.terms[1]!,
      });
  }
  return { atoms, comparisons };
}

/** For each atom of the head, two unions of queries. The first has to be contained in the second. */
function containmentsOf({ body, head }: Rule, ontology: Ontology): (readonly [FlatQuery[], FlatQuery[]])[] | undefined {
  const stored = body.filter(({ kind }) => kind !== 'builtIn');
  const names = new Set(variablesIn(stored));
  if (!asBody([...body, ...head], ontology) || !variablesIn([...body, ...head]).every((name) => names.has(name)))
    return undefined;
  // Selecting every variable keeps it to named individuals, as in a rule.
  const query = (...atoms: RuleAtom[]): FlatQuery[] =>
    flatten({ head: [...names].map(variable), ...asBody(atoms, ontology)! }, new Map(), ontology);
  if (head.length === 0) return [[query(...body), []]];
  return head.map((atom) =>
    atom.kind === 'different'
      ? [query(...body, { ...atom, kind: 'same' }), []]
      : [query(...body), query(...stored.filter(({ kind }) => kind !== 'different'), atom)],
  );
}

/** `incompleteness` says why "no" may be wrong. */
export function followsAsRule(rule: Rule, ontology: Ontology): { holds: boolean; incompleteness: Incompleteness[] } {
  const key = statementKey(rule);
  if (ontology.axioms.some((axiom) => axiom.kind === 'rule' && statementKey(axiom) === key))
    return { holds: true, incompleteness: [] };
  const containments = containmentsOf(rule, ontology);
  if (!containments) return { holds: false, incompleteness: [BEYOND_QUERIES] };
  const failed = containments.find(([inner, outer]) => !isContained(inner, outer, ontology));
  if (!failed) return { holds: true, incompleteness: [] };
  const aboutNames = individualsOf(rule).length > 0 ? [WITHOUT_FACTS] : [];
  return { holds: false, incompleteness: [...containmentIncompleteness(...failed, ontology), ...aboutNames] };
}
