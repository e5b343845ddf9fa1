import { Placing } from '../../abox/placing.ts';
import { run } from '../../abox/tasks.ts';
import { type Concept, NOTHING } from '../../logic/concepts.ts';
import { subClassOf } from '../../logic/statements.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../../logic/terms.ts';
import { openClassesIn } from '../../store/state.ts';
import type { Relation } from '../../store/taxonomy.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import { StoredIslands } from '../state/islands.ts';
import type { View } from '../state/session.ts';
import { lowestOf, type NamedClass, namedClassIn, relativesOf } from './hierarchy.ts';
import { checkQuestion, kindsWith } from './verdicts.ts';

/** Where a class expression would sit in the hierarchy. The lists mean what they mean for a named class. */
export interface Placement extends Completeness {
  readonly satisfiable: boolean;
  readonly equivalents: readonly NamedClass[];
  readonly parents: readonly NamedClass[];
  readonly ancestors: readonly NamedClass[];
  readonly children: readonly NamedClass[];
  readonly descendants: readonly NamedClass[];
}

export async function place(view: View, concept: Concept): Promise<Placement> {
  const theory = await view.theory();
  const { ontology } = theory;
  const statement = subClassOf(concept, NOTHING);
  const warnings = await checkQuestion(view, statement);
  const question = new Placing(new StoredIslands(view, theory), concept, kindsWith(theory, statement));
  const subsumers = await run(question.above());
  const relatives = async (iri: Iri, relation: Relation): Promise<Iri[]> =>
    (await relativesOf(view, [iri], relation))[0]!;

  let lists: Record<Relation, Iri[]>;
  if (!subsumers) {
    const [others, parents, ancestors] = await Promise.all([
      relatives(OWL_NOTHING, 'equivalents'),
      relatives(OWL_NOTHING, 'parents'),
      relatives(OWL_NOTHING, 'ancestors'),
    ]);
    lists = { equivalents: [OWL_NOTHING, ...others], parents, ancestors, children: [], descendants: [] };
  } else {
    const above = subsumers.filter((iri) => theory.isClass(iri));
    const nearest = await lowestOf(view, above);
    // What is below the expression is below each class above it.
    const cones = await Promise.all(
      nearest.map(
        async (iri) =>
          new Set([iri, ...(await relatives(iri, 'equivalents')), ...(await relatives(iri, 'descendants'))]),
      ),
    );
    const below = new Set(await run(question.below([...cones.reduce((a, b) => a.intersection(b))])));
    const ancestors = above.filter((iri) => !below.has(iri));
    const descendants = [...below.difference(new Set(above))];
    const strict = new Set(descendants);
    const parents = await relativesOf(view, descendants, 'parents');
    lists = {
      equivalents: above.filter((iri) => below.has(iri)),
      parents: await lowestOf(view, ancestors),
      ancestors,
      children: descendants.filter((_, at) => !parents[at]!.some((parent) => strict.has(parent))),
      descendants,
    };
  }

  const skipped = ontology.skippedMoving(question.names, !subsumers || lists.equivalents.includes(OWL_THING));
  const named = (iris: Iri[]): NamedClass[] => iris.sort().map((iri) => namedClassIn(view.snapshot.names, iri));
  return {
    satisfiable: subsumers !== undefined,
    equivalents: named(lists.equivalents),
    parents: named(lists.parents),
    ancestors: named(lists.ancestors),
    children: named(lists.children),
    descendants: named(lists.descendants),
    ...completeness(
      view.snapshot.names,
      [...question.incompleteness, ...skipped, ...openClassesIn(view.snapshot.header)],
      warnings,
    ),
  };
}
