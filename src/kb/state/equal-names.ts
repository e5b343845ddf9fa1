import { isValue } from '../../logic/terms.ts';
import { byPrecedence } from '../../reasoner/fragment/identities.ts';
import { storedFacts } from './fact-sources.ts';
import type { View } from './session.ts';

/** With `sign` 1 the aliases of representatives, and with -1 the representatives of aliases. */
async function linked(view: View, keys: readonly string[], sign: 1 | -1): Promise<(key: string) => string[]> {
  const same = view.snapshot.same;
  const names = [...new Set(keys)].filter((key) => !isValue(key));
  const edges = same && names.length > 0 ? await storedFacts(view).allEdges(names, sign * same) : [];
  const bySubject = Map.groupBy(edges, ([, subject]) => subject);
  return (key) => (bySubject.get(key) ?? []).map(([, , object]) => object!);
}

/** For the key of each term, that of the one which stands for all its equals. */
export async function representativesOf(view: View, keys: readonly string[]): Promise<string[]> {
  const representative = await linked(view, keys, -1);
  return keys.map((key) => representative(key)[0] ?? key);
}

/** For the key of each term, those of all its equals, the representative first. */
export async function namesOfEach(view: View, keys: readonly string[]): Promise<string[][]> {
  const representatives = await representativesOf(view, keys);
  const aliases = await linked(view, representatives, 1);
  return representatives.map((key) => [key, ...aliases(key).sort(byPrecedence)]);
}
