import DataLoader from 'dataloader';
import type { Names } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import { concatenated, memo } from '../../logic/collections.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../../logic/terms.ts';
import { lowest, type TaxonomyRow } from '../../reasoner/taxonomy/taxonomy.ts';
import type { Read } from '../../sql/core/statement.ts';
import { mapRuns } from '../../store/orm.ts';
import { openClassesIn } from '../../store/state.ts';
import {
  readClasses,
  readRelatives,
  readRepresentatives,
  readSatisfiable,
  readTaxonomy,
  type Relation,
  type Slice,
} from '../../store/taxonomy.ts';
import { fetchPage, type Page, type PageRequest } from '../state/paging.ts';
import type { Session, View } from '../state/session.ts';

export interface NamedClass {
  readonly iri: Iri;
  readonly name: string;
}

export const namedClassIn = (names: Names, iri: Iri): NamedClass => ({ iri, name: printName(iri, names) });

const CLASSES_AT_ONCE = 2000;
const ROWS_AT_ONCE = 100_000;

const readAll = async <T>(view: View, read: (slice: Slice) => Read<T[]>): Promise<T[]> =>
  concatenated(await Array.fromAsync(view.fetchAll<T>(ROWS_AT_ONCE, (limit, _, offset) => read({ offset, limit }))));

const storedRepresentatives = (view: View, iris: readonly Iri[]): Promise<(Iri | null)[]> =>
  mapRuns(
    iris,
    ({ length }) => length,
    (run) => view.fetch(readRepresentatives(view.snapshot.header.id, run)),
  );

const storedRelatives = (view: View, iris: readonly Iri[], relation: Relation): Promise<Iri[][]> =>
  mapRuns(
    iris,
    ({ length }) => length,
    async (run) => {
      const found = run.map((): Iri[] => []);
      const rows = await readAll(view, (slice) => readRelatives(view.snapshot.header.id, run, relation, slice));
      for (const [at, iri] of rows) found[at]!.push(iri);
      return found;
    },
  );

/** The classes that facts use and no axiom names. They are not stored, since they all sit right below owl:Thing. */
async function looseClasses(view: View): Promise<Iri[]> {
  const { classesOfFacts } = view.snapshot;
  const stored = await storedRepresentatives(view, classesOfFacts);
  return classesOfFacts.filter((_, at) => stored[at] === null);
}

async function representativesOf(view: View, iris: readonly Iri[]): Promise<(Iri | null)[]> {
  return (await storedRepresentatives(view, iris)).map(
    (representative, at) => representative ?? (iris[at] === OWL_THING || iris[at] === OWL_NOTHING ? iris[at] : null),
  );
}

/** The stored edges leave out the two ends of the hierarchy, which are put in here. */
export async function relativesOf(view: View, iris: readonly Iri[], relation: Relation): Promise<Iri[][]> {
  const { id, hasModel } = view.snapshot.header;
  const [representatives, found] = await Promise.all([
    representativesOf(view, iris),
    storedRelatives(view, iris, relation),
  ]);
  const groupOf = async (iri: Iri): Promise<Iri[]> => (await storedRelatives(view, [iri], 'equivalents'))[0]!;
  const isUpwards = relation === 'parents' || relation === 'ancestors';

  const complete = async (representative: Iri | null, stored: Iri[]): Promise<Iri[]> => {
    if (!hasModel)
      return relation === 'equivalents' ? [...(await groupOf(OWL_NOTHING)), ...(await looseClasses(view))] : [];
    if (relation === 'equivalents') return stored;
    if (!isUpwards) return representative === OWL_THING ? [...stored, ...(await looseClasses(view))] : stored;
    if (representative === null) return groupOf(OWL_THING);
    if (representative !== OWL_NOTHING) return stored;
    const [above, loose, top] = await Promise.all([
      readAll(view, (slice) => readSatisfiable(id, relation === 'parents', slice)),
      looseClasses(view),
      groupOf(OWL_THING),
    ]);
    const lower = [...above.filter((iri) => !top.includes(iri)), ...loose];
    return relation === 'parents' && lower.length > 0 ? lower : [...lower, ...top];
  };
  const special = new Map<Iri | null, Promise<Iri[]>>();
  return Promise.all(
    representatives.map(async (representative, at) => {
      const isShared = representative === OWL_NOTHING || (representative === null && isUpwards);
      const work = (): Promise<Iri[]> => complete(representative, found[at]!);
      return (await (isShared ? memo(special, representative, work) : work())).filter((iri) => iri !== iris[at]).sort();
    }),
  );
}

/** The whole hierarchy at one revision. */
export interface WholeHierarchy {
  readonly names: Names;
  /** Sorted, with owl:Thing and owl:Nothing. */
  readonly rows: readonly TaxonomyRow[];
  /** Why subsumptions may be missing. */
  readonly incompleteness: readonly Incompleteness[];
}

async function wholeHierarchy(view: View): Promise<WholeHierarchy> {
  const { names, header, classesOfFacts } = view.snapshot;
  const rows = new Map<Iri, [Iri, Iri, ...Iri[]]>();
  for (const [iri, representative, parent] of await readAll(view, (slice) => readTaxonomy(header.id, slice))) {
    const row = memo(rows, iri, (): [Iri, Iri, ...Iri[]] => [iri, representative]);
    if (parent) row.push(parent);
  }
  for (const iri of [OWL_THING, OWL_NOTHING]) if (!rows.has(iri)) rows.set(iri, [iri, iri]);
  for (const iri of classesOfFacts)
    if (!rows.has(iri)) rows.set(iri, header.hasModel ? [iri, iri, OWL_THING] : [iri, OWL_NOTHING]);
  const ontology = header.hasSkipped && (await view.theory()).ontology;
  return {
    names,
    rows: [...rows.keys()].sort().map((iri) => rows.get(iri)!),
    incompleteness: [...(ontology ? ontology.skipped.all : []), ...openClassesIn(header)],
  };
}

/** The class hierarchy, read from the stored taxonomy. It needs no axiom in memory. */
export class Hierarchy {
  readonly #session: Session;
  readonly #loaders = new Map<Relation, DataLoader<Iri, NamedClass[]>>();
  readonly #satisfiable = this.#loader(async (view, iris) =>
    (await representativesOf(view, iris)).map(
      (representative) => view.snapshot.header.hasModel && representative !== OWL_NOTHING,
    ),
  );
  readonly #complete = this.#loader(async (view, iris) => {
    const { hasSkipped, openClasses } = view.snapshot.header;
    if (!hasSkipped || openClasses) return iris.map(() => !openClasses);
    const [{ ontology }, representatives] = await Promise.all([view.theory(), representativesOf(view, iris)]);
    const isAtAnEnd = (at: number): boolean => [OWL_THING, OWL_NOTHING].includes(representatives[at] ?? '');
    return iris.map((iri, at) => ontology.skippedMoving([iri], isAtAnEnd(at)).length === 0);
  });

  constructor(session: Session) {
    this.#session = session;
  }

  all(): Promise<WholeHierarchy> {
    return this.#session.run(wholeHierarchy);
  }

  isSatisfiable(iri: Iri): Promise<boolean> {
    return this.#satisfiable.load(iri);
  }

  /** Whether nothing that was skipped could move the class. */
  isComplete(iri: Iri): Promise<boolean> {
    return this.#complete.load(iri);
  }

  relatives(iri: Iri, relation: Relation): Promise<NamedClass[]> {
    const make = (): DataLoader<Iri, NamedClass[]> =>
      this.#loader(async (view, iris) => {
        const distinct = [...new Set(iris)];
        const lists = await relativesOf(view, distinct, relation);
        const byIri = new Map(
          distinct.map((one, at) => [one, lists[at]!.map((other) => namedClassIn(view.snapshot.names, other))]),
        );
        return iris.map((one) => byIri.get(one)!);
      });
    return memo(this.#loaders, relation, make).load(iri);
  }

  #loader<T>(load: (view: View, iris: readonly Iri[]) => Promise<T[]>): DataLoader<Iri, T> {
    return new DataLoader((iris) => this.#session.run((view) => load(view, iris)), {
      cache: false,
      maxBatchSize: CLASSES_AT_ONCE,
    });
  }
}

export async function findClass(view: View, iri: Iri): Promise<NamedClass | null> {
  const { classesOfFacts, names } = view.snapshot;
  const [representative] = await representativesOf(view, [iri]);
  return representative || classesOfFacts.includes(iri) ? namedClassIn(names, iri) : null;
}

export async function listClasses(view: View, request: PageRequest): Promise<Page<NamedClass>> {
  const { classesOfFacts, header, names } = view.snapshot;
  return fetchPage<NamedClass, Iri>('classes', request, '', async (after, limit) =>
    (await view.fetch(readClasses(header.id, classesOfFacts, after, limit))).map((iri) => [
      iri,
      namedClassIn(names, iri),
    ]),
  );
}

/** Those of the classes that are strictly above no other. */
export async function lowestOf(view: View, classes: readonly Iri[]): Promise<Iri[]> {
  const { cases, saturation } = (await view.theory()).ontology;
  const candidates = lowest(classes, saturation);
  if (candidates.length < 2 || cases.beyond.size === 0) return candidates;
  const above = new Set(concatenated(await relativesOf(view, candidates, 'ancestors')));
  return candidates.filter((iri) => !above.has(iri));
}
