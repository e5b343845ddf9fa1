import { append } from '../../logic/collections.ts';
import { toStored } from '../../logic/facts.ts';
import type { Form } from '../../logic/forms.ts';
import type { Axiom, Fact } from '../../logic/statements.ts';
import type { Fetch, Read } from '../../sql/core/statement.ts';
import { PageSize } from '../../store/database.ts';
import { readMetadata, sizeOfFact } from '../../store/facts.ts';
import { readAxiomForms, readFactForms } from '../../store/forms.ts';
import { inRuns } from '../../store/orm.ts';
import type { Tbox } from '../../theory/tbox.ts';
import type { Snapshot } from './snapshot.ts';

const PAGE = 20_000;

/** `read` is given how many rows there have been, and the last of them. */
export async function allRows<T>(
  fetch: Fetch,
  read: (skip: number, limit: number, last: T | undefined) => Read<T[]>,
): Promise<T[]> {
  const [all, size] = [[] as T[], new PageSize(PAGE)];
  for (;;) {
    const rows = await size.fit((limit) => fetch(read(all.length, limit, all.at(-1))));
    for (const row of rows) all.push(row);
    if (rows.length < size.rows) return all;
  }
}

/** The stored rows of those that have any: one for each form and origin, the earliest first. */
export async function formsOfFacts(
  fetch: Fetch,
  snapshot: Snapshot,
  facts: readonly Fact[],
): Promise<Map<Fact, Form[]>> {
  const found = new Map<Fact, Form[]>();
  const wanted = (snapshot.withForms.size > 0 ? facts : []).flatMap((fact) => {
    const id = snapshot.predicateOf(fact)?.id;
    return id && snapshot.withForms.has(id) ? { fact, stored: toStored(id, fact) } : [];
  });
  for (const run of inRuns(wanted, ({ stored }) => sizeOfFact(stored))) {
    const stored = run.map((one) => one.stored);
    const rows = await allRows(fetch, (skip, limit) => readFactForms(snapshot.header.id, stored, skip, limit));
    for (const [at, graph, spelling, origin] of rows) append(found, run[at]!.fact, { graph, spelling, origin });
  }
  return found;
}

/** The stored rows of those that have any. */
export async function formsOfAxioms(fetch: Fetch, kb: number, { stored }: Tbox): Promise<Map<Axiom, Form[]>> {
  const byId = new Map<number, Form[]>();
  for (const [id, graph, spelling, origin] of await allRows(fetch, (skip, limit) => readAxiomForms(kb, skip, limit)))
    append(byId, id, { graph, spelling, origin });
  return new Map(stored.filter(({ id }) => byId.has(id)).map(({ id, axiom }) => [axiom, byId.get(id)!]));
}

export async function metadataOf(fetch: Fetch, kb: number): Promise<Axiom[]> {
  const texts = await allRows<string>(fetch, (_, limit, last) => readMetadata(kb, last ?? '', limit));
  return texts.map((triples) => ({ kind: 'metadata', triples }));
}
