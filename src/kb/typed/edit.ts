import { namedClass, type Role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { isMapped } from '../../logic/facts.ts';
import { classFact, type Fact, propertyFact } from '../../logic/statements.ts';
import { type Individual, type Iri, named, RDF_TYPE, type Term, termFromKey, termKey } from '../../logic/terms.ts';
import { pause } from '../../store/database.ts';
import { readEdges } from '../../store/facts.ts';
import type { TripleInput } from '../state/edit.ts';
import { namesOfEach } from '../state/equal-names.ts';
import { storedFacts } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';
import type { Change } from '../write/execute.ts';
import { update } from '../write/write.ts';

const MAX_ATTEMPTS = 30;

interface FactEdit {
  readonly retract: readonly Fact[];
  readonly assert: readonly Fact[];
  readonly axioms?: readonly string[];
  /** Whether it is only right for the revision that it was worked out on. */
  readonly isPinned: boolean;
}

const written = (individual: Individual): string =>
  individual.kind === 'iri' ? `<${individual.value}>` : termKey(individual);

function tripleOf(fact: Fact): TripleInput {
  const [subject, property, object] =
    fact.kind === 'propertyFact'
      ? [fact.subject, fact.property, fact.object]
      : [fact.individual, RDF_TYPE, named((fact.concept as { iri: Iri }).iri)];
  return {
    subject: written(subject),
    predicate: `<${property}>`,
    object:
      object.kind === 'literal'
        ? { literal: { ...object, datatype: `<${object.datatype}>` } }
        : { name: written(object) },
  };
}

/** Works an edit out from the current state and writes it, as often as another write gets in between. */
export async function writeFacts(session: Session, plan: (view: View) => Promise<FactEdit>): Promise<Change> {
  for (let attempt = 1; ; attempt++) {
    const [edit, { revision }] = await session.run(async (view) => [await plan(view), await view.header()] as const);
    try {
      return await update(
        session,
        {
          retract: { triples: edit.retract.map(tripleOf) },
          assert: { axioms: edit.axioms, triples: edit.assert.map(tripleOf) },
          expectedRevision: edit.isPinned ? revision : null,
        },
        true,
      );
    } catch (error) {
      if (!(error instanceof OntoliteError && error.code === 'CONFLICT') || attempt === MAX_ATTEMPTS) throw error;
      await pause(attempt);
    }
  }
}

export interface Values {
  readonly role: Role;
  readonly terms: readonly Term[];
}

export interface IndividualEdit {
  readonly addClass?: Iri;
  readonly removeClass?: Iri;
  readonly add?: readonly Values[];
  readonly remove?: readonly Values[];
  /** These take the place of all asserted values of their roles. */
  readonly set?: readonly Values[];
}

/** The facts that say what the role relates the individual to, also by an equivalent or an inverse property. */
async function assertedValues(
  view: View,
  keys: readonly string[],
  role: Role,
): Promise<{ fact: Fact; value: string }[]> {
  const { all, saturation } = (await view.theory()).index;
  const { roles } = saturation.form;
  const wanted = roles.id(role);
  const ids = all
    .filter(({ id, predicate }) => !isMapped(id) && !predicate.derived)
    .filter((one) => one.role !== undefined && roles.implies(one.role, wanted) && roles.implies(wanted, one.role))
    .map(({ id }) => id);
  const edges = await view.fetch(readEdges(view.snapshot.header.id, keys, ids, { limit: -1 }));
  return edges.map(([id, subject, object]) => ({
    fact: view.snapshot.factOf(id > 0 ? [id, subject, object] : [-id, object!, subject]),
    value: object!,
  }));
}

/** Of several names, only those that have the fact, so that no warning speaks of the others. */
async function assertedMemberships(view: View, keys: readonly string[], iri: Iri): Promise<Fact[]> {
  const facts = keys.map((key) => classFact(namedClass(iri), termFromKey(key) as Individual));
  const predicate = keys.length > 1 && view.snapshot.predicateOf(facts[0]!);
  const found = predicate ? await storedFacts(view).allEdges(keys, predicate.id) : [];
  return found.length > 0 ? found.map((fact) => view.snapshot.factOf(fact)) : facts.slice(0, 1);
}

/** What it takes away goes under any of the individual's names. */
export function editIndividual(
  session: Session,
  individual: Individual,
  { addClass, removeClass, add = [], remove = [], set = [] }: IndividualEdit,
): Promise<Change> {
  const factsOf = ({ role, terms }: Values): Fact[] =>
    terms.map((term) =>
      role.inverse ? propertyFact(role.iri, term as Individual, individual) : propertyFact(role.iri, individual, term),
    );
  return writeFacts(session, async (view) => {
    const [keys = []] = await namesOfEach(view, [termKey(individual)]);
    const going = async ({ role, terms }: Values, areListed: boolean): Promise<Fact[]> => {
      const listed = new Set((await namesOfEach(view, terms.map(termKey))).flat());
      const values = await assertedValues(view, keys, role);
      return values.filter(({ value }) => listed.has(value) === areListed).map(({ fact }) => fact);
    };
    const gone = await Promise.all([...remove.map((one) => going(one, true)), ...set.map((one) => going(one, false))]);
    return {
      retract: [...(removeClass ? await assertedMemberships(view, keys, removeClass) : []), ...gone.flat()],
      assert: [
        ...(addClass ? [classFact(namedClass(addClass), individual)] : []),
        ...[...add, ...set].flatMap(factsOf),
      ],
      isPinned: set.length > 0,
    };
  });
}
