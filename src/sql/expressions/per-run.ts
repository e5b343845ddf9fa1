// Functions whose results differ from run to run. A run may take several statements, which have to agree. So SQLite's
// own clock and random numbers will not do.
import { memo } from '../../logic/collections.ts';
import { XSD } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { SEED_LENGTH } from '../core/elsewhere.ts';
import type { Tables } from '../core/tables.ts';
import { ERROR, type Implementation, type Row } from './row.ts';
import { plainOf } from './strings.ts';

const PRIME = 2 ** 31 - 1;
/** More than a statement can have. */
const PLACES_IN_ROW = 4099;

const clocks = new WeakMap<Tables, string>();
const places = new WeakMap<Tables, number>();
const labels = new WeakMap<Row, string>();

/** Numbers the places in a statement that need a random value. */
function nextPlace(tables: Tables): number {
  places.set(tables, (places.get(tables) ?? 0) + 1);
  return places.get(tables)!;
}

/** Below `PRIME`: a polynomial of the row and the place, with the seed as coefficients. Any eight are independent. */
function random(row: Row<Tables>): string {
  const seed = row.tables.seed();
  const point = row.let(`(${row.number} * ${PLACES_IN_ROW} + ${nextPlace(row.tables)}) % ${PRIME}`);
  let sum = '0';
  for (let at = 0; at < SEED_LENGTH; at++) sum = `(${sum} * ${point} + abs(${seed} ->> ${at})) % ${PRIME}`;
  return row.let(sum);
}

/** Of version 4. */
function uuid(row: Row<Tables>): string {
  const parts = Array.from({ length: 5 }, () => random(row));
  const digits = row.let(`printf('${'%06x'.repeat(5)}', ${parts.map((part) => `${part} % ${2 ** 24}`).join(', ')})`);
  const cut = (start: number, length: number): string => `substr(${digits}, ${start}, ${length})`;
  const variant = `8 + (${parts[0]} >> 24) % 4`;
  return `printf('%s-%s-4%s-%x%s-%s', ${cut(1, 8)}, ${cut(9, 4)}, ${cut(13, 3)}, ${variant}, ${cut(16, 3)}, ${cut(19, 12)})`;
}

export const PER_RUN_FUNCTIONS: Readonly<Record<string, Implementation>> = {
  NOW(row) {
    const now = memo(clocks, row.tables, () =>
      row.tables.perRun(() => [literal(new Date().toISOString(), `${XSD}dateTime`).value]),
    );
    return row.typed('#dateTime', `${now} ->> 0`);
  },
  RAND(row) {
    const digits = `printf('0.%09d%06d', ${random(row)} * ${10 ** 9} / ${PRIME}, ${random(row)} % ${10 ** 6})`;
    return row.typed('#double', `rtrim(rtrim(${digits}, '0'), '.')`);
  },
  STRUUID: (row) => row.typed('', uuid(row)),
  UUID: (row) => ({ ...ERROR, key: row.let(`'urn:uuid:' || ${uuid(row)}`) }),
  BNODE(row, [name]) {
    const parts = [0, 1, 2, 3].map((at) => `${row.tables.seed()} ->> ${at}`).join(', ');
    const fresh = (): string => `printf('_:n%08x%08x%08x%08x_${nextPlace(row.tables)}_', ${parts})`;
    // The same name gives the same node within a solution.
    const start = `${name ? memo(labels, row, fresh) : fresh()} || ${row.number}`;
    const text = name && plainOf(row, name);
    return { ...ERROR, key: row.let(text ? `iif(${text} IS NULL, NULL, ${start} || '_' || hex(${text}))` : start) };
  },
};
