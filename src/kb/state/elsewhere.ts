import { OntoliteError } from '../../logic/errors.ts';
import { Supplier } from '../../sql/core/elsewhere.ts';
import { type Fetch, jsonOf } from '../../sql/core/statement.ts';
import { PageSize } from '../../store/database.ts';

const INPUTS_AT_ONCE = 500_000;
/** A Worker holds them in memory, several times over. */
const MAX_LENGTH = 'WebSocketPair' in globalThis ? 15_000_000 : 200_000_000;

/** Fetches statements after the rows from elsewhere that they ask for. */
export function withRowsFromElsewhere(fetch: Fetch): Fetch & Pick<Supplier, 'complete'> {
  const supplier = new Supplier(async (inputs) => {
    let [all, length] = [[] as string[], 0];
    for (const size = new PageSize(INPUTS_AT_ONCE); ;) {
      const page = await size.fit((limit) =>
        supplying({ statement: inputs(limit, all.length), decode: jsonOf<string[]> }),
      );
      all = all.concat(page);
      for (const input of page) length += input.length;
      if (length > MAX_LENGTH)
        throw new OntoliteError(
          'LIMIT_EXCEEDED',
          'The query gives too much text to REGEX, REPLACE or a hash function. Make it more selective.',
        );
      if (page.length < size.rows) return all;
    }
  });
  const supplying: Fetch = (read) =>
    read.statement.requests
      ? supplier.complete(read.statement).then((statement) => fetch({ ...read, statement }))
      : fetch(read);
  return Object.assign(supplying, { complete: supplier.complete.bind(supplier) });
}
