import DataLoader from 'dataloader';
import { distinctBy, memo } from '../../logic/collections.ts';
import { type Iri, type Literal, RDFS_COMMENT, RDFS_LABEL, type Term, termFromKey } from '../../logic/terms.ts';
import { factSourceOf } from './fact-sources.ts';
import type { Session } from './session.ts';

export interface Annotation {
  readonly property: Iri;
  readonly value: Term;
}

const SUBJECTS_AT_ONCE = 1000;

/** The text in that language or a variety of it, or else one without a language, or else English, or else any. */
function best(texts: readonly Literal[], language: string | null | undefined): string | null {
  const wanted = language?.toLowerCase();
  const primary = (tag: string | undefined): string | undefined => tag?.split('-')[0];
  const preferences: ((tag: string | undefined) => boolean)[] = [
    (tag) => tag === wanted,
    (tag) => primary(tag) === primary(wanted),
    (tag) => tag === undefined,
    (tag) => primary(tag) === 'en',
    () => true,
  ];
  return preferences.flatMap((prefers) => texts.filter((text) => prefers(text.language)))[0]?.value ?? null;
}

/** Reads the annotations of many subjects in one query. */
export class Annotations {
  readonly #session: Session;
  readonly #loaders = new Map<Iri | undefined, DataLoader<string, Annotation[]>>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** `subject` is a term's key. Without `property`, all of its annotations. */
  of(subject: string, property?: Iri): Promise<Annotation[]> {
    const options = { cache: false, maxBatchSize: SUBJECTS_AT_ONCE };
    const make = (): DataLoader<string, Annotation[]> =>
      new DataLoader((subjects) => this.#load(subjects, property), options);
    return memo(this.#loaders, property, make).load(subject);
  }

  async text(subject: string, kind: 'label' | 'comment', language?: string | null): Promise<string | null> {
    const annotations = await this.of(subject, kind === 'label' ? RDFS_LABEL : RDFS_COMMENT);
    return best(
      annotations.flatMap(({ value }) => (value.kind === 'literal' ? value : [])),
      language,
    );
  }

  #load(subjects: readonly string[], property: Iri | undefined): Promise<Annotation[][]> {
    return this.#session.run(async (view) => {
      const { predicates, header } = view.snapshot;
      const theory = property === undefined || header.hasMappings ? await view.theory() : undefined;
      const wanted = new Map(
        (theory?.all ?? [...predicates.values()])
          .filter(({ name }) => (property === undefined ? theory!.isAnnotation(name) : name === property))
          .map(({ id, name }) => [id, name]),
      );
      const facts = await (await factSourceOf(view)).edges([...new Set(subjects)], [...wanted.keys()]);
      const sorted = distinctBy(facts, ([id, ...terms]) => JSON.stringify([wanted.get(id), terms]))
        .map(([id, subject, object]) => ({ subject, property: wanted.get(id)!, key: object! }))
        .sort((a, b) => (a.property + a.key < b.property + b.key ? -1 : 1));
      const bySubject = Map.groupBy(sorted, ({ subject }) => subject);
      return subjects.map((subject) =>
        (bySubject.get(subject) ?? []).map(({ property, key }) => ({ property, value: termFromKey(key) })),
      );
    });
  }
}
