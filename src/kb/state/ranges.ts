import type { StoredFact } from '../../logic/facts.ts';
import { PageSize } from '../../store/database.ts';
import { type FactRange, readRange } from '../../store/facts.ts';
import type { View } from './session.ts';

const PAGE = 20_000;

/** The facts of a range, in pages as large as the database will send. */
export async function* pagesOf(view: View, range: FactRange): AsyncGenerator<StoredFact[]> {
  let after: readonly [number, number] = [0, 0];
  for (const size = new PageSize(PAGE); ;) {
    const rows = await size.fit((limit) => view.fetch(readRange(view.snapshot.header.id, range, after, limit)));
    yield rows.map(([, , subject, object]) => [range.predicate, subject, object]);
    if (rows.length < size.rows) return;
    after = [rows.at(-1)![0], rows.at(-1)![1]];
  }
}
