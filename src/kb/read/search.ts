import { namespaceOf, printName } from '../../formats/text/names.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { Iri } from '../../logic/terms.ts';
import { type Among, readHits, type Wanted } from '../../store/search.ts';
import { Annotations } from '../state/annotations.ts';
import { labelPredicates } from '../state/labels.ts';
import { pageSize } from '../state/paging.ts';
import type { Session, View } from '../state/session.ts';

const MAX_TEXT = 200;
const MAX_MATCHES = 1000;

type MatchKind = 'CLASS' | 'PROPERTY' | 'INDIVIDUAL';

export interface SearchRequest {
  readonly text: string;
  readonly kinds: readonly MatchKind[];
  readonly first: number;
}

export interface Matches {
  readonly nodes: readonly { kind: MatchKind; iri: Iri; name: string; label: string | null }[];
  readonly truncated: boolean;
}

async function among(view: View, kind: MatchKind): Promise<Among> {
  if (kind === 'CLASS') return { classesAnd: view.snapshot.classesOfFacts };
  const theory = await view.theory();
  if (kind === 'PROPERTY') return { listed: theory.properties };
  const logical = theory.asserted.filter(({ name }) => !theory.isAnnotation(name));
  return { subjectsOf: logical.flatMap(({ id, holds }) => (holds === 'individuals' ? [id, -id] : id)) };
}

function wanted({ snapshot }: View, text: string, limit: number): Wanted {
  if (/^<?[a-z]+:\/\//i.test(text)) return { text: text.replaceAll(/^<|>$/g, ''), namespace: '', labels: [], limit };
  const colon = text.indexOf(':');
  const namespace = colon < 0 ? undefined : namespaceOf(text.slice(0, colon), snapshot.names);
  if (namespace) return { text: text.slice(colon + 1), namespace, labels: [], limit };
  return { text, namespace: undefined, labels: labelPredicates(snapshot), limit };
}

export async function search(session: Session, { text, kinds, first }: SearchRequest): Promise<Matches> {
  const size = pageSize(first, MAX_MATCHES);
  if (text.length > MAX_TEXT)
    throw new OntoliteError('LIMIT_EXCEEDED', `"text" may have at most ${MAX_TEXT} characters.`);
  if (text.includes('\0') || !text.isWellFormed())
    throw invalidInput('"text" cannot hold a NUL or half of a surrogate pair.');
  const found = await session.run(async (view) => {
    const { header, names } = view.snapshot;
    const ofKind = async (kind: MatchKind): Promise<(Matches['nodes'][number] & { rank: number })[]> => {
      const hits = await view.fetch(readHits(header.id, await among(view, kind), wanted(view, text.trim(), size + 1)));
      return hits.map(([rank, iri, label]) => ({ rank, kind, iri, name: printName(iri, names), label }));
    };
    return (await Promise.all([...new Set(kinds)].map(ofKind))).flat().sort((a, b) => a.rank - b.rank);
  });
  const annotations = new Annotations(session);
  const nodes = found.slice(0, size).map(async ({ kind, iri, name, label }) => ({
    kind,
    iri,
    name,
    label: label ?? (await annotations.text(iri, 'label')),
  }));
  return { nodes: await Promise.all(nodes), truncated: found.length > size };
}
