import { Catalogue } from '../../abox/catalogue.ts';
import type { Besides, FactSource, Signature } from '../../abox/fact-source.ts';
import { FactGraph } from '../../abox/graph.ts';
import { concatenated } from '../../logic/collections.ts';
import { isMapped, type PredicateId, type StoredFact } from '../../logic/facts.ts';
import { isFact, type Statement } from '../../logic/statements.ts';
import { isValue } from '../../logic/terms.ts';
import type { Slice } from '../../reasoner/cases/slice.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { PageSize } from '../../store/database.ts';
import {
  type FactRange,
  type RangeRow,
  readAhead,
  readEdges,
  readOtherObjects,
  readRange,
  readSample,
  readSignatures,
} from '../../store/facts.ts';
import { mapRuns } from '../../store/orm.ts';
import { fromStored, type StoredPredicate } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { datasetOf } from './dataset.ts';
import { type MappedScan, readMapped } from './mapped-facts.ts';
import type { View } from './session.ts';

const INDIVIDUALS_AT_ONCE = 2000;

export const storedFacts = (view: View, kb = view.snapshot.header.id): FactSource => ({
  async signatures(individuals, properties) {
    const signatures = individuals.map((): Signature => new Map());
    for (let from = 0; from < individuals.length; from += INDIVIDUALS_AT_ONCE) {
      const run = individuals.slice(from, from + INDIVIDUALS_AT_ONCE);
      for (const [at, id, loops] of await view.fetch(readSignatures(kb, run, properties)))
        signatures[from + at]!.set(id, loops === 1);
    }
    return signatures;
  },
  async individuals(predicates) {
    const found = new Set<string>();
    const read = async (predicate: PredicateId): Promise<StoredFact[][]> =>
      Array.fromAsync(pagesOf(view, { predicate }));
    for (const pages of await Promise.all(predicates.filter((id) => !isMapped(id)).map(read)))
      for (const [, subject, object] of concatenated(pages))
        found.add(subject).add(object === null || isValue(object) ? subject : object);
    return [...found];
  },
  edges: (subjects, along, options) => view.fetch(readEdges(kb, subjects, along, { limit: -1, ...options })),
  allEdges: (all, predicate) =>
    mapRuns(
      all,
      ({ length }) => length,
      async (subjects) => concatenated(await Array.fromAsync(pagesOf(view, { predicate, subjects }))),
    ),
  async subjects(predicate) {
    const keys = new Set<string>();
    for await (const page of isMapped(predicate) ? [] : pagesOf(view, { predicate }))
      for (const [, subject] of page) keys.add(subject);
    return [...keys];
  },
  otherObjects: (wanted) =>
    mapRuns(
      wanted,
      ([, key, gone]) => key.length + gone.join().length,
      (run) => view.fetch(readOtherObjects(kb, run)),
    ),
  ahead: (subjects, along, limit) =>
    new PageSize(limit).fit(async (size) => {
      const facts = await view.fetch(readAhead(kb, subjects, along, size));
      return facts.length < size ? facts : facts.filter(([, subject]) => subject !== facts.at(-1)![1]);
    }),
});

/** The stored facts, and those that the theory's live mappings give. */
export function factSourceWith(view: View, { mapped }: Theory, dataset: () => Promise<Dataset>): FactSource {
  const stored = storedFacts(view);
  if (mapped.size === 0) return stored;
  const scan = async <T>(...rest: MappedScan): Promise<T[]> =>
    rest[0].length === 0 || rest[1].length === 0 ? [] : view.fetch(readMapped<T>(await dataset(), ...rest));
  const isStored = (id: PredicateId): boolean => !isMapped(id);
  const edges: FactSource['edges'] = async (subjects, along, options = {}) =>
    concatenated(
      await Promise.all([
        stored.edges(subjects, along.filter(isStored), options),
        scan<StoredFact>(subjects, along.filter(isMapped), options.object ?? '?o', options.limit),
      ]),
    );
  return {
    ...stored,
    edges,
    allEdges: (subjects, id) => (isMapped(id) ? scan(subjects, [id], '?o') : stored.allEdges(subjects, id)),
    async signatures(individuals, properties) {
      const classes = [...mapped.values()].filter(({ holds }) => holds === 'class').map(({ id }) => id);
      const wanted = properties.filter(isMapped);
      const relations = [...new Set(wanted.map(Math.abs))].filter((id) => mapped.get(id)!.holds === 'individuals');
      const [signatures, held, loops] = await Promise.all([
        stored.signatures(individuals, properties.filter(isStored)),
        scan<[PredicateId, string]>(individuals, [...classes, ...wanted]),
        scan<[PredicateId, string]>(individuals, relations, '?s'),
      ]);
      const byKey = new Map(individuals.map((key, at) => [key, signatures[at]!]));
      const looping = new Set(loops.map(([id, key]) => `${id} ${key}`));
      for (const [id, key] of held) byKey.get(key)!.set(id, looping.has(`${Math.abs(id)} ${key}`));
      return signatures;
    },
    async otherObjects(wanted) {
      // No write removes a mapped fact, so any object will do.
      const anyOf = async ([id, subject]: Besides): Promise<string | null> =>
        (await scan<StoredFact>([subject], [id], '?o', 1))[0]?.[2] ?? null;
      const [own, others] = await Promise.all([
        stored.otherObjects(wanted.filter(([id]) => isStored(id))),
        Promise.all(wanted.filter(([id]) => isMapped(id)).map(anyOf)),
      ]);
      return wanted.map(([id]) => (isMapped(id) ? others : own).shift()!);
    },
  };
}

export async function factSourceOf(view: View): Promise<FactSource> {
  if (!view.snapshot.header.hasMappings) return storedFacts(view);
  return factSourceWith(view, await view.theory(), () => datasetOf(view, 'CERTAIN'));
}

/** Those that take part in reasoning: all but annotations. */
export const logical = (theory: Theory, predicates: Iterable<StoredPredicate>): StoredPredicate[] =>
  [...predicates].filter(({ name, derived }) => (derived && derived !== 'merged') || !theory.isAnnotation(name));

/** About how many stored facts the slice reads. */
export const countFacts = ({ snapshot }: View, theory: Theory, slice: Slice): number =>
  logical(theory, theory.standIns.values())
    .filter(({ name }) => slice.reads(name))
    .reduce((sum, { id }) => sum + snapshot.statistics(id).facts, 0);

export const graphOver = (source: FactSource, theory: Theory): FactGraph =>
  new FactGraph(new Catalogue(theory.ontology.saturation.form)).over(source, logical(theory, theory.all));

const PAGE = 20_000;

/** The facts of a range, a page at a time. */
export async function* pagesOf(view: View, range: FactRange): AsyncGenerator<StoredFact[]> {
  const pages = view.fetchAll<RangeRow>(PAGE, (limit, last) =>
    readRange(view.snapshot.header.id, range, last ? [last[0], last[1]] : [0, 0], limit),
  );
  for await (const rows of pages) yield rows.map(([, , subject, object]) => [range.predicate, subject, object]);
}

/** The vocabulary knows facts only by their predicate. This gives a real one in place of its stand-in. */
export async function realStatement(view: View, theory: Theory, statement: Statement): Promise<Statement> {
  const predicate = isFact(statement) && theory.standIns.get(statement);
  return predicate ? fromStored(predicate, (await view.fetch(readSample(predicate.id)))[0]!) : statement;
}
