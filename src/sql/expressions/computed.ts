// Functions that the process computes, on the distinct arguments that the statement gives them.
import type { Tables } from '../core/tables.ts';
import type { Implementation, Row } from './row.ts';
import { plainOf } from './strings.ts';

/** For an argument that was not there when they were read. It fails as a write's guard does, so the work is redone. */
const STALE = `json_extract('0', 'CHECK constraint failed: ontolite_stale')`;

/** Undefined is an error. */
type Compute = (...texts: string[]) => string | undefined;

/** The result on some texts, or null if one of them is null. `load` is called once the arguments are known. */
export function computedLazily(row: Row<Tables>, texts: readonly string[], load: () => Promise<Compute>): string {
  const { tables } = row;
  const parts = texts.map((text) => row.let(text));
  const input = row.let(
    `iif(${parts.map((part) => `${part} IS NULL`).join(' OR ')}, NULL, json_array(${parts.map((part) => `${part} || ''`).join(', ')}) || '')`,
  );
  const rows = tables.elsewhere(row.select(`${input} AS input`), async (inputs) => {
    const compute = await load();
    return inputs.map((one) => [one, compute(...(JSON.parse(one) as string[])) ?? 0]);
  });
  const results = tables.stream(`SELECT value ->> 0 AS input, value ->> 1 AS result FROM ${rows}`);
  const found = `(SELECT s.result FROM ${tables.indexedJoin(undefined, 'CROSS', results)} WHERE s.input = ${input})`;
  return row.let(`iif(${input} IS NULL, NULL, nullif(coalesce(${found}, ${STALE}), 0))`);
}

export const computed = (row: Row<Tables>, texts: readonly string[], compute: Compute): string =>
  computedLazily(row, texts, () => Promise.resolve(compute));

const hash =
  (name: 'md5' | 'sha1' | 'sha256' | 'sha384' | 'sha512'): Implementation =>
  (row, [value]) =>
    row.typed(
      '',
      computedLazily(row, [plainOf(row, value!)], async () => {
        const [older, newer, { bytesToHex, utf8ToBytes }] = await Promise.all([
          import('@noble/hashes/legacy.js'),
          import('@noble/hashes/sha2.js'),
          import('@noble/hashes/utils.js'),
        ]);
        const digest = name === 'md5' || name === 'sha1' ? older[name] : newer[name];
        return (text) => bytesToHex(digest(utf8ToBytes(text)));
      }),
    );

export const HASH_FUNCTIONS: Readonly<Record<string, Implementation>> = {
  MD5: hash('md5'),
  SHA1: hash('sha1'),
  SHA256: hash('sha256'),
  SHA384: hash('sha384'),
  SHA512: hash('sha512'),
};
