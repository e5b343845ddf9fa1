import { namedClass } from '../../logic/concepts.ts';
import { type Atom, variable } from '../../logic/queries.ts';
import { type Axiom, classFact, type Fact, propertyFact } from '../../logic/statements.ts';
import { type Individual, termFromKey } from '../../logic/terms.ts';
import { isTopProperty } from '../../reasoner/fragment/horn.ts';
import { type Block, scan } from '../../rewriting/algebra.ts';
import { flatten } from '../../rewriting/flatten.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { compileBlocks } from '../../sql/answers.ts';
import { type AnswerPage, keysIn } from '../../sql/core/compiled-query.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import type { Fetch } from '../../sql/core/statement.ts';
import { PageSize } from '../../store/database.ts';
import type { StoredPredicate } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';

type Kind = Pick<StoredPredicate, 'name' | 'concept'>;

async function* factsFrom(
  { name, concept }: Kind,
  blocks: readonly Block[],
  dataset: Dataset,
  fetch: Fetch,
): AsyncGenerator<Fact[]> {
  for await (const rows of allAnswers(blocks, concept ? 1 : 2, dataset, fetch))
    yield rows.map(([key, object]) => {
      const subject = termFromKey(key!) as Individual;
      return concept ? classFact(concept, subject) : propertyFact(name, subject, termFromKey(object!));
    });
}

/** The facts of the predicates, stored or mapped, each once. */
export async function* factsOf(
  predicates: readonly StoredPredicate[],
  dataset: Dataset,
  fetch: Fetch,
): AsyncGenerator<Fact[]> {
  for (const group of Map.groupBy(predicates, ({ name }) => name).values()) {
    const head = group[0]!.concept ? ['?s'] : ['?s', '?o'];
    const body = scan(
      group.map(({ id }) => id),
      '?s',
      head[1],
    );
    yield* factsFrom(group[0]!, [{ head, body, individuals: [] }], { ...dataset, same: undefined }, fetch);
  }
}

/** What is asserted, mapped or entailed of named individuals, by one query for each class and property. */
export async function* entailedFacts(theory: Theory, dataset: Dataset, fetch: Fetch): AsyncGenerator<Fact[]> {
  const [subject, object] = [variable('s'), variable('o')];
  const ask = (kind: Kind, atom: Atom): AsyncGenerator<Fact[]> => {
    const rule = { head: kind.concept ? [subject] : [subject, object], atoms: [atom], comparisons: [] };
    const queries = flatten(rule, new Map(), theory.ontology).map((one) => ({
      ...one,
      naming: one.head.map(() => 'all' as const),
    }));
    return factsFrom(kind, rewrite(queries, theory.index), dataset, fetch);
  };
  const listed = new Set([...theory.classes, ...theory.properties]);
  for (const name of theory.classes)
    yield* ask({ name, concept: namedClass(name) }, { kind: 'classAtom', concept: namedClass(name), term: subject });
  for (const name of theory.properties.filter((iri) => !isTopProperty(iri)))
    yield* ask({ name, concept: undefined }, { kind: 'propertyAtom', property: name, subject, object });
  yield* factsOf(
    theory.asserted.filter(({ name }) => !listed.has(name)),
    dataset,
    fetch,
  );
}

/** An axiom for each set of equal names that holds more than the axioms state. */
export async function inferredEqualities(theory: Theory, dataset: Dataset, fetch: Fetch): Promise<Axiom[]> {
  if (!dataset.same) return [];
  const block = { head: ['?s', '?o'], body: scan([dataset.same], '?s', '?o'), individuals: [] };
  const pairs = (await Array.fromAsync(allAnswers([block], 2, { ...dataset, same: undefined }, fetch))).flat();
  return [...Map.groupBy(pairs, ([representative]) => representative!)]
    .filter(([key, aliases]) => theory.ontology.identities.statedSame(key).length <= aliases.length)
    .map(([key, aliases]) => ({
      kind: 'sameIndividuals',
      individuals: [key, ...aliases.map(([, alias]) => alias!).sort()].map(termFromKey) as Individual[],
    }));
}

/** Each page reads the tables again, so pages are as large as the database will send. */
const PAGE = 200_000;

/** The keys of every answer to the blocks. */
export async function* allAnswers(
  blocks: readonly Block[],
  width: number,
  dataset: Dataset,
  fetch: Fetch,
): AsyncGenerator<readonly (readonly string[])[]> {
  if (blocks.length === 0) return;
  const [compiled, size] = [compileBlocks(blocks, width, dataset), new PageSize(PAGE)];
  for (let page: AnswerPage | undefined; page?.hasMore !== false; yield keysIn(page) as string[][]) {
    const after = page?.positionAt(page.length - 1);
    page = await size.fit((first) => fetch(compiled.page(first, after)));
  }
}
