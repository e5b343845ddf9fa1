import type { StoredFact } from '../../logic/facts.ts';
import { TooLarge } from '../../store/database.ts';
import { type FactRange, readRange } from '../../store/facts.ts';
import type { View } from './session.ts';

const PAGE = 20_000;

/** The facts of a range, in pages as large as the database will send. */
export async function* pagesOf(view: View, range: FactRange): AsyncGenerator<StoredFact[]> {
  let after: readonly [number, number] = [0, 0];
  for (let limit = PAGE; ;) {
    try {
      const rows = await view.fetch(readRange(view.snapshot.header.id, range, after, limit));
      yield rows.map(([, , subject, object]) => [range.predicate, subject, object]);
      if (rows.length < limit) return;
      after = [rows.at(-1)![0], rows.at(-1)![1]];
    } catch (error) {
      if (!(error instanceof TooLarge) || limit === 1) throw error;
      limit = Math.ceil(limit / 4);
    }
  }
}
