import { membershipsIn } from '../../abox/entailment.ts';
import type { FactGraph } from '../../abox/graph.ts';
import { matchesByCases } from '../../abox/in-memory-kb.ts';
import {
  entailment,
  follows,
  followsWith,
  type Goal,
  justification,
  type Justification,
  justify,
} from '../../abox/justifications.ts';
import { type Found, minimise } from '../../abox/minimal-sets.ts';
import { connectedGroups, distinctBy } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import { statementKey } from '../../logic/identity.ts';
import { individualsOf } from '../../logic/individuals.ts';
import { booleanQuery } from '../../logic/queries.ts';
import { type Fact, isFact, type Statement } from '../../logic/statements.ts';
import { isValue, termKey } from '../../logic/terms.ts';
import { isPropertyKind, type KindOf, namesUsedIn } from '../../logic/uses.ts';
import { HornPart } from '../../reasoner/fragment/horn.ts';
import { inverse, type RoleId } from '../../reasoner/saturation/roles.ts';
import { TRUE } from '../../rewriting/algebra.ts';
import { type FlatAtom, type FlatQuery, flatten, individualsIn, isVariable, slotsOf } from '../../rewriting/flatten.ts';
import { rewritingIncompleteness } from '../../rewriting/incompleteness.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { areAllRead, readWitnesses, type Witness } from '../../store/witnesses.ts';
import type { Theory } from '../../theory/theory.ts';
import type { View } from '../state/session.ts';
import { alternatives } from './alternatives.ts';
import { storedContext } from './context.ts';
import { groundsOf } from './grounds.ts';

/** A goal, and where to look for the facts behind it: at the matches of a query, or around some individuals. */
export interface Inquiry {
  readonly goal: Goal;
  readonly queries?: readonly FlatQuery[];
  readonly individuals?: readonly string[];
}

const isGroundEdge = (atom: FlatAtom): boolean => atom.object !== undefined && !slotsOf(atom).some(isVariable);

function positive(goal: Goal, queries: readonly FlatQuery[]): Inquiry {
  const atoms = queries.flatMap((query) => query.atoms);
  const open = new Set(atoms.filter((atom) => !isGroundEdge(atom)).map(({ iri }) => iri));
  const groundProperties = new Set(atoms.map(({ iri }) => iri)).difference(open);
  const compared = queries.flatMap(({ comparisons }) => comparisons.flatMap(({ left, right }) => [left, right]));
  const individuals = [...individualsIn(atoms), ...compared.filter((slot) => !isVariable(slot) && !isValue(slot))];
  return { goal: { ...goal, isPositive: true, groundProperties, individuals }, queries, individuals };
}

export function queryInquiry(
  queries: readonly FlatQuery[],
  conclusion: Goal['conclusion'],
  { setting, ontology }: Theory,
): Inquiry {
  const names = new Set(queries.flatMap(({ atoms }) => atoms.map(({ iri }) => iri)));
  const holdsIn: Goal['holdsIn'] = (kb) => kb.isInconsistent || kb.matches(queries) || matchesByCases(kb, queries);
  const isByCases = rewritingIncompleteness(queries, ontology).length > 0;
  return positive({ conclusion, names, ...setting, holdsIn, isByCases }, queries);
}

const restsOnFacts = (statement: Statement, { ontology, factNames }: Theory): boolean =>
  individualsOf(statement).length > 0 || ontology.cases.whole([...namesUsedIn(statement), ...factNames]).isGlobal;

export function statementInquiry(statement: Statement, theory: Theory, kindOf: KindOf, isByCases = false): Inquiry {
  const { ontology } = theory;
  const goal = { ...entailment(statement, { kindOf, identities: ontology.identities }), isByCases };
  if (statement.kind === 'negativeFact' || 'individuals' in statement)
    return { goal, individuals: individualsOf(statement) };
  const memberships = membershipsIn(statement);
  // Through the individuals that axioms name, facts can bear on classes.
  if (!memberships)
    return isByCases && restsOnFacts(statement, theory) ? { goal, individuals: individualsOf(statement) } : { goal };
  if (!isFact(statement) || !new HornPart(ontology.definitions).exactLeft(memberships[0]!.concept))
    return { goal, individuals: memberships.map(({ individual }) => termKey(individual)) };
  const { concept, individual: term } = memberships[0]!;
  return positive(goal, flatten(booleanQuery({ kind: 'classAtom', concept, term }), new Map(), ontology));
}

const MAX_MATCHES = 20;

/** The roles along which the goal itself looks. */
function askedBy(goal: Goal, { ontology }: Theory): (along: RoleId) => boolean {
  const { form } = ontology.saturation;
  const asked = [...goal.names]
    .filter((iri) => isPropertyKind(goal.kindOf(iri)))
    .map((iri) => form.roles.id(role(iri)))
    .filter((id) => form.chains.isComposite(id) || !goal.groundProperties?.has(form.roles.role(id).iri));
  // A negative conclusion may also come from the one neighbour that a functional property allows.
  return (along) =>
    asked.some((one) =>
      [one, inverse(one)].some(
        (head) =>
          form.chains.isStep(along, head) ||
          (!goal.isPositive && !form.roles.supers(along).isDisjointFrom(form.roles.supers(head))),
      ),
    ) ||
    (!goal.isPositive && (form.isQualified(inverse(along)) || form.roles.sides(along).length > 0));
}

/** Whether the axioms alone make a part without constants true. Its rewriting then hides the facts that do so too. */
const hidesMatches = (queries: readonly FlatQuery[], { index }: Theory): boolean =>
  queries
    .flatMap(({ atoms }) => connectedGroups(atoms, (atom) => slotsOf(atom).filter(isVariable)))
    .filter((atoms) => individualsIn(atoms).length === 0)
    .some((atoms) => rewrite([{ head: [], atoms, comparisons: [] }], index)[0]?.body === TRUE);

/** Asserted facts from which the goal follows, if it does, found around a match and the inquiry's individuals. */
export function factsBehind(
  { goal, individuals = [] }: Inquiry,
  match: Witness | undefined,
  theory: Theory,
  graph: FactGraph,
): Promise<Fact[]> {
  const start = { facts: match?.facts ?? [], individuals: [...individuals, ...(match?.individuals ?? [])] };
  const enough = (facts: readonly Fact[]): boolean => followsWith(theory.ontology, goal, facts);
  return groundsOf(start, graph, theory, enough, askedBy(goal, theory), goal.names);
}

/** Up to `limit` justifications. Unless it `seeksMore`, it reads only the facts that the first one needs. */
async function justifications(
  view: View,
  inquiry: Inquiry,
  limit: number,
  seeksMore = true,
): Promise<Found<Justification>> {
  const { goal, queries = [], individuals } = inquiry;
  const theory = await view.theory();
  const { ontology } = theory;
  if (!individuals) return justify(ontology, goal, [], limit, seeksMore);

  const { dataset, graph } = await storedContext(view);
  const blocks = rewrite(queries, theory.index);
  const matches = await view.fetch(readWitnesses(blocks, dataset, seeksMore ? MAX_MATCHES : 1));
  const grounds = await factsBehind(inquiry, matches[0], theory, graph);
  const enough = (facts: readonly Fact[]): boolean => followsWith(ontology, goal, facts);
  if (!seeksMore || !enough(grounds)) return justify(ontology, goal, grounds, limit, seeksMore);

  const around = matches.flatMap((match) => [
    ...match.individuals,
    ...match.facts.flatMap(([, subject, object]) => [subject, object ?? subject]),
  ]);
  const pairs = queries.flatMap(({ atoms }) => atoms.filter(isGroundEdge));
  const more = await alternatives(view, goal, [...individuals, ...around], pairs, askedBy(goal, theory));
  const shown = matches.flatMap(({ facts }) => facts).filter(([id]) => !theory.predicate(id).derived);
  const facts = distinctBy(
    [...minimise(grounds, enough), ...shown.map((fact) => view.snapshot.factOf(fact)), ...more.facts],
    statementKey,
  );
  const { found, isCut } = justify(ontology, goal, facts, limit, true);
  const hasMoreMatches =
    matches.length === MAX_MATCHES ||
    !areAllRead(blocks) ||
    !!goal.isByCases ||
    !!theory.slice ||
    hidesMatches(queries, theory) ||
    rewritingIncompleteness(queries, ontology).length > 0;
  const hasMoreFacts =
    more.isCut || found.some((one) => one.facts.some((fact) => more.samples.has(statementKey(fact))));
  return { found, isCut: isCut || hasMoreMatches || hasMoreFacts };
}

/** Justifications for several goals together. For more than one goal, only one is looked for. */
export async function jointJustifications(
  view: View,
  inquiries: readonly Inquiry[],
  limit: number,
  seeksMore?: boolean,
): Promise<Found<Justification>> {
  if (inquiries.length === 1) return justifications(view, inquiries[0]!, limit, seeksMore);
  const { setting } = await view.theory();
  const goals = inquiries.map(({ goal }) => goal);
  const goal: Goal = {
    conclusion: 'every statement holds',
    names: new Set(),
    ...setting,
    holdsIn: (kb) => goals.every(({ holdsIn }) => holdsIn(kb)),
  };
  const statements: Statement[] = [];
  for (const inquiry of inquiries)
    for (const { facts, axioms } of (await justifications(view, inquiry, 1, false)).found)
      statements.push(...facts, ...axioms);
  const needed = minimise(distinctBy(statements, statementKey), (some) => follows(goal, some));
  return { found: [justification(goal, needed)].slice(0, limit), isCut: needed.length > 0 };
}
