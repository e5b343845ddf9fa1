import type { Goal } from '../../abox/justifications.ts';
import { ground, leadingTo } from '../../abox/relevance.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { isValue } from '../../logic/terms.ts';
import type { RoleId } from '../../reasoner/saturation/roles.ts';
import type { FlatAtom } from '../../rewriting/flatten.ts';
import { factSourceOf } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';

const OBJECTS_PER_PROPERTY = 6;
const MAX_FACTS = 150;

export interface Alternatives {
  readonly facts: readonly Fact[];
  /** The keys of those facts that stand for more of the same property and subject, each as good as another. */
  readonly samples: ReadonlySet<string>;
  /** Whether other facts were left out. */
  readonly isCut: boolean;
}

/** The facts that justifications might use: around the individuals, and between the ends of the ground `edges`. */
export async function alternatives(
  view: View,
  goal: Goal,
  starts: readonly string[],
  edges: readonly FlatAtom[],
  isAsked: (role: RoleId) => boolean,
): Promise<Alternatives> {
  const { snapshot } = view;
  const source = await factSourceOf(view);

  const { ontology, index, factNames } = await view.theory();
  const { topics, parts } = leadingTo(goal, ontology.module([...goal.names, ...factNames]));
  const relevant = new Map(
    index.all
      .filter(({ predicate: { derived, name } }) => (derived ?? 'implied') === 'implied' && topics.has(name))
      .map((one) => [one.id, one]),
  );
  const properties = [...relevant.values()].filter(({ role }) => role !== undefined).map(({ id }) => id);
  const linking = index.all.filter(({ predicate }) => !predicate.derived && topics.has(ground(predicate.name)));
  const between = edges.map(({ subject, object }) =>
    source.edges(
      [subject],
      linking.map(({ id }) => id),
      { object: object! },
    ),
  );
  const facts = (await Promise.all(between)).flat().map((fact) => snapshot.factOf(fact));

  // An axiom that names an individual can carry a conclusion from there to anywhere.
  const seen = new Set([...starts, ...ontology.saturation.form.nominals.keys()].filter((key) => !isValue(key)));
  const samples = new Set<string>();
  // Neither a rule nor what makes two individuals the same is followed here.
  let isCut = !!index.same || ontology.saturation.form.counts || parts.some(({ axiom }) => axiom.kind === 'rule');
  for (let wave = [...seen]; wave.length > 0;) {
    const keys = wave;
    const held = (await source.signatures(keys, properties)).flatMap((signature, at) =>
      [...signature].filter(([id]) => relevant.has(id)).map(([id, loops]) => [at, id, loops] as const),
    );
    if (facts.length + held.length > MAX_FACTS) return { facts, samples, isCut: true };
    const lists = await Promise.all(
      held.map(([at, id]) => source.edges([keys[at]!], [id], { limit: OBJECTS_PER_PROPERTY })),
    );
    wave = [];
    for (const [at, list] of lists.entries()) {
      const [, id, loops] = held[at]!;
      const { role: along, predicate } = relevant.get(id)!;
      const leadsOn =
        along !== undefined && (!!predicate.derived || isAsked(along) || ontology.saturation.form.isQualified(along));
      const asserted = predicate.derived ? [] : list.map((fact) => snapshot.factOf(fact));
      facts.push(...asserted);
      if (list.length === OBJECTS_PER_PROPERTY) {
        isCut ||= leadsOn || loops || ontology.saturation.form.nominals.size > 0;
        for (const fact of asserted) samples.add(statementKey(fact));
      }
      for (const [, , object] of leadsOn ? list : [])
        if (!isValue(object!) && seen.size < seen.add(object!).size) wave.push(object!);
    }
  }
  return { facts, samples, isCut };
}
