import { distance } from 'fastest-levenshtein';
import type { Labels } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import type { PredicateId } from '../../logic/facts.ts';
import { type Iri, RDFS_LABEL } from '../../logic/terms.ts';
import { readBearers, readSimilar } from '../../store/labels.ts';
import type { Session, View } from './session.ts';
import type { Snapshot } from './snapshot.ts';

const MAX_CANDIDATES = 10;
const MAX_SUGGESTIONS = 3;
const SIMILAR_SEEN = 200;

export const labelPredicates = ({ predicates }: Snapshot): PredicateId[] =>
  [...predicates.values()].filter(({ name, holds }) => name === RDFS_LABEL && holds === 'values').map(({ id }) => id);

const quoted = (label: string): string => `'${label.slice(0, 200).toWellFormed().replaceAll(/['\\]/g, '\\$&')}'`;

/** SQLite would cut the one and mend the other, and so match another label. */
const isStorable = (text: string): boolean => !text.includes('\0') && text.isWellFormed();

async function unknown(view: View, label: string): Promise<string> {
  const similar = isStorable(label)
    ? await view.fetch(readSimilar(labelPredicates(view.snapshot), label, SIMILAR_SEEN))
    : [];
  const wanted = label.toLowerCase();
  const near = [...new Set(similar)]
    .map((text) => ({ text, edits: distance(wanted, text.toLowerCase()) }))
    .filter(({ text, edits }) => text !== label && (edits <= wanted.length / 3 || text.toLowerCase().includes(wanted)))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ text }) => quoted(text));
  return `No name has the label ${quoted(label)}.${near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : ''}`;
}

function ambiguous({ snapshot }: View, label: string, iris: readonly Iri[]): string {
  const names = iris.slice(0, MAX_CANDIDATES).map((iri) => printName(iri, snapshot.names));
  const more = iris.length > MAX_CANDIDATES ? ' and more' : '';
  return `The label ${quoted(label)} is ambiguous. Write one of its names: ${names.sort().join(', ')}${more}.`;
}

/** The `rdfs:label`s that one request has looked up. Labels are facts, which change with no sign in the snapshot. */
export class StoredLabels implements Labels {
  readonly #session: Session;
  readonly #meanings = new Map<string, ReturnType<Labels['meaningOf']>>();

  constructor(session: Session) {
    this.#session = session;
  }

  meaningOf(label: string): ReturnType<Labels['meaningOf']> {
    return this.#meanings.get(label);
  }

  /** In a run of its own, since an import reads its document outside any. */
  fetch(label: string, others: readonly string[]): Promise<void> {
    const texts = [...new Set([label, ...others])].filter((text) => !this.#meanings.has(text) && isStorable(text));
    return this.#session.run(async (view) => {
      const { header } = view.snapshot;
      const found = await view.fetch(readBearers(header.id, labelPredicates(view.snapshot), texts, MAX_CANDIDATES + 1));
      for (const [text, iris] of found)
        if (iris.length > 0)
          this.#meanings.set(text, iris.length === 1 ? { iri: iris[0]! } : { problem: ambiguous(view, text, iris) });
      // The others may be strings, so only this one is worth a search.
      if (!this.#meanings.has(label)) this.#meanings.set(label, { problem: await unknown(view, label) });
    });
  }
}
