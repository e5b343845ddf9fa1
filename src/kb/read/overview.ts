import { statementKey } from '../../logic/identity.ts';
import { classFact } from '../../logic/statements.ts';
import { blank, type Iri } from '../../logic/terms.ts';
import { namesUsedIn } from '../../logic/uses.ts';
import { readFactCount, readSample } from '../../store/facts.ts';
import { Messages, type Skipped } from '../../theory/messages.ts';
import { type Page, pageOf, type PageRequest } from '../state/paging.ts';
import type { View } from '../state/session.ts';

export interface Counts {
  readonly axioms: number;
  readonly skipped: number;
  readonly facts: number;
  readonly annotations: number;
  readonly classes: number;
  readonly properties: number;
}

export async function counts(view: View): Promise<Counts> {
  const theory = await view.theory();
  const factsOf = (isAnnotation: boolean): Promise<number> => {
    const predicates = [...view.snapshot.predicates.values()].filter(
      ({ name, derived }) => !derived && theory.isAnnotation(name) === isAnnotation,
    );
    return view.fetch(readFactCount(predicates.map(({ id }) => id)));
  };
  const [facts, annotations] = await Promise.all([factsOf(false), factsOf(true)]);
  return {
    axioms: theory.tbox.axioms.length,
    skipped: theory.ontology.skipped.byAxiom.size,
    facts,
    annotations,
    classes: theory.classes.length,
    properties: theory.properties.length,
  };
}

/** The asserted axioms, oldest first. With `about`, only those that use that name. */
export async function axioms(view: View, about: Iri | undefined, request: PageRequest): Promise<Page<string>> {
  const { tbox } = await view.theory();
  const matching = tbox.stored.filter(({ axiom }) => about === undefined || namesUsedIn(axiom).includes(about));
  const { nodes, pageInfo } = pageOf(`${view.snapshot.header.id} axioms ${about}`, matching, ({ id }) => id, request);
  const messages = new Messages(view.snapshot.names);
  return { nodes: nodes.map(({ axiom }) => messages.statement(axiom)), pageInfo };
}

/** What is stored and not fully used. One fact stands for all those with the same class expression. */
export async function skipped(view: View, request: PageRequest): Promise<Page<Skipped>> {
  const { snapshot } = view;
  const { ontology } = await view.theory();
  const sorted = [...ontology.skipped.byAxiom]
    .map(([axiom, causes]) => ({ axiom, causes, key: statementKey(axiom) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const { nodes, pageInfo } = pageOf(`${snapshot.header.id} skipped`, sorted, ({ key }) => key, request);
  const messages = new Messages(snapshot.names);
  const describe = async ({ axiom, causes }: (typeof nodes)[number]): Promise<Skipped> => {
    const concept = ontology.expressions.get(axiom);
    const [sample] = concept
      ? await view.fetch(readSample(snapshot.predicateOf(classFact(concept, blank('x')))!.id))
      : [];
    return {
      statement: messages.statement(sample ? snapshot.factOf(sample) : axiom),
      reason: messages.reason(causes),
    };
  };
  return { nodes: await Promise.all(nodes.map(describe)), pageInfo };
}
