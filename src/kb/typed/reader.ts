import DataLoader from 'dataloader';
import type { Names } from '../../formats/common/document.ts';
import type { Role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type Iri, OWL_THING } from '../../logic/terms.ts';
import { namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import { ANYTHING, type Selection } from '../../sql/sparql/typed-patterns.ts';
import {
  type Bounds,
  CompiledSelection,
  type Counts,
  type Position,
  type Slice,
} from '../../sql/sparql/typed-statements.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import type { Gap } from '../../theory/gaps.ts';
import { incompletenessAbout } from '../explain/consistency.ts';
import { unfilled } from '../plan/gaps.ts';
import { cachedPlan, warningsAbout } from '../plan/queries.ts';
import { datasetOf } from '../state/dataset.ts';
import { namesOfEach, representativesOf } from '../state/equal-names.ts';
import { factSourceOf } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';

/** Nested pages multiply, and a Worker holds the whole response in memory. */
export const MAX_NODES = 100_000;
const TOO_MANY = `A field may give ${MAX_NODES} individuals or values, over all its parents. Ask for smaller pages.`;

/** A libSQL server takes 5 MB in an argument. The statements for more parents still share their round trip. */
const PARENTS_AT_ONCE = 5000;

/** One read, for any number of parents. Those with the same key are the same. */
interface Question<T> {
  readonly key: string;
  ask(view: View, parents: readonly string[]): Promise<(parent: string) => T>;
}

interface Request {
  readonly question: Question<unknown>;
  readonly parent: string;
}

/** The reads of one request. All that one level of a selection asks for goes in one round trip. */
export class Reader {
  readonly #session: Session;
  readonly #incompleteness = new Set<Incompleteness>();
  readonly #warnings = new Set<string>();
  readonly #requests = new DataLoader((requests: readonly Request[]) => this.#answerAll(requests), {
    cache: false,
    // Only a timer is sure to wait for every resolver of the level, in each runtime.
    batchScheduleFn: (dispatch) => setTimeout(dispatch),
  });

  constructor(session: Session) {
    this.#session = session;
  }

  /** Of all that has been read. */
  completeness(names: Names): Pick<Completeness, 'complete' | 'warnings'> {
    const { complete, warnings } = completeness(names, [...this.#incompleteness], [...this.#warnings]);
    return { complete, warnings };
  }

  /** In order from the end that the slice starts at. The parent of all nodes is ''. */
  nodes(selection: Selection, slice: Slice): (parent: string) => Promise<Position[]> {
    return this.#loader({
      key: JSON.stringify(['nodes', selection, slice]),
      ask: async (view, parents) => {
        const compiled = await compile(view, selection);
        // Each parent may have a row that only shows that there are more.
        const limit = MAX_NODES + parents.length;
        const rows = await view.fetch(compiled.nodes(parents, slice, limit + 1));
        if (rows.length > limit) throw new OntoliteError('LIMIT_EXCEEDED', TOO_MANY);
        await this.#note(view, compiled);
        const byParent = Map.groupBy(
          rows.sort((a, b) => a[1] - b[1]),
          ([parent]) => parent,
        );
        return (parent) => (byParent.get(parent) ?? []).map(([, , ...position]) => position);
      },
    });
  }

  counts(selection: Selection, bounds: Bounds): (parent: string) => Promise<Counts> {
    return this.#loader({
      key: JSON.stringify(['counts', selection, bounds]),
      ask: async (view, parents) => {
        const compiled = await compile(view, selection);
        const rows = await view.fetch(compiled.counts(parents, bounds));
        await this.#note(view, compiled);
        const byParent = new Map(rows.map(([parent, ...counts]) => [parent, counts]));
        return (parent): Counts => byParent.get(parent) ?? [0, 0, 0];
      },
    });
  }

  /** The keys of all that the role relates the individual to. */
  async objects(role: Role, key: string): Promise<string[]> {
    const read = this.nodes({ from: role, filter: ANYTHING, order: [] }, { size: MAX_NODES + 2, fromEnd: false });
    return (await read(key)).map(([object]) => object!);
  }

  async isMember(iri: Iri, key: string): Promise<boolean> {
    const selection: Selection = { from: 'parents', filter: { kind: 'class', iri }, order: [] };
    return (await this.nodes(selection, { size: 1, fromEnd: false })(key)).length > 0;
  }

  /** The named classes besides owl:Thing. */
  readonly types = this.#loader({
    key: 'types',
    ask: async (view, parents) => {
      const theory = await view.theory();
      const { all, top, saturation } = theory.index;
      const byId = new Map(all.filter(({ context }) => context).map((source) => [source.id, source]));
      const properties = [...byId.values()].filter(({ role }) => role !== undefined).map(({ id }) => id);
      const signatures = await (await factSourceOf(view)).signatures(parents, properties);
      const held = new Map(parents.map((parent, at) => [parent, signatures[at]!]));
      await this.#note(view, { names: [...theory.vocabulary.names()], incompleteness: [] });
      return (parent): Iri[] => {
        const contexts = [...held.get(parent)!.keys()].flatMap((id) => byId.get(id)?.context ?? []);
        const names = new Set([top, ...contexts].flatMap((context) => namesIn(context, saturation.form)));
        return [...names].filter((iri) => iri !== OWL_THING && theory.isClass(iri)).sort();
      };
    },
  });

  /** The keys of its other names. */
  readonly sameAs = (key: string): Promise<string[]> =>
    this.#names(key).then((keys) => keys.filter((one) => one !== key));

  readonly #names = this.#loader({
    key: 'names',
    ask: async (view, parents) => {
      const names = new Map((await namesOfEach(view, parents)).map((keys, at) => [parents[at]!, keys]));
      await this.#note(view, { names: [], incompleteness: [] });
      return (parent): string[] => names.get(parent)!;
    },
  });

  #loader<T>(question: Question<T>): (parent: string) => Promise<T> {
    return (parent) => this.#requests.load({ question, parent }) as Promise<T>;
  }

  async #note(
    view: View,
    {
      names,
      incompleteness,
      gaps = [],
    }: Pick<CompiledSelection, 'names' | 'incompleteness'> & { gaps?: readonly Gap[] },
  ): Promise<void> {
    for (const cause of [
      ...(await incompletenessAbout(view, names)),
      ...incompleteness,
      ...(await unfilled(view, gaps)),
    ])
      this.#incompleteness.add(cause);
    for (const warning of await warningsAbout(view, [])) this.#warnings.add(warning);
  }

  async #answerAll(requests: readonly Request[]): Promise<unknown[]> {
    const answers = new Map<Request, unknown>();
    const groups = Map.groupBy(requests, ({ question }) => question.key).values();
    const work = groups.map(async (group) => {
      const parents = [...new Set(group.map(({ parent }) => parent))];
      const runs = [...Map.groupBy(parents, (_, at) => Math.floor(at / PARENTS_AT_ONCE)).values()];
      try {
        const found = await this.#session.run((view) =>
          Promise.all(runs.map((run) => askOfRepresentatives(view, group[0]!.question, run))),
        );
        const byParent = new Map(runs.flatMap((run, at) => run.map((parent) => [parent, found[at]!(parent)] as const)));
        for (const request of group) answers.set(request, byParent.get(request.parent));
      } catch (error) {
        for (const request of group) answers.set(request, error);
      }
    });
    await Promise.all(work);
    return requests.map((request) => answers.get(request));
  }
}

/** The facts of an individual are found under one of its names. */
async function askOfRepresentatives<T>(
  view: View,
  question: Question<T>,
  parents: readonly string[],
): Promise<(parent: string) => T> {
  if (!view.snapshot.same || parents[0] === '') return question.ask(view, parents);
  const keys = new Map((await representativesOf(view, parents)).map((key, at) => [parents[at]!, key]));
  const answer = await question.ask(view, [...new Set(keys.values())]);
  return (parent) => answer(keys.get(parent)!);
}

async function compile(view: View, selection: Selection): Promise<CompiledSelection> {
  const [theory, dataset] = [await view.theory(), await datasetOf(view, 'CERTAIN')];
  return cachedPlan(view, `typed ${JSON.stringify(selection)}`, () =>
    Promise.resolve(new CompiledSelection(selection, theory, dataset)),
  );
}
