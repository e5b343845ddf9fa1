// What the tests and the processes that they start both need.
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { MIGRATIONS } from '../../src/store/migrations.generated.ts';
import { openRemote } from '../../src/store/remote.ts';

export const connect = (url: string) => (url.startsWith('file:') ? openEmbedded(url) : openRemote(url));

export const range = (count: number) => Array.from({ length: count }, (_, at) => at);

/** Names this long fill a chunk with 600 facts, so that a few chunks of them are sent ahead like a million. */
export const LONG = 'x'.repeat(1000);
export const STAGED = 1300;

/** A document whose facts are too many for one batch. */
export const largeDocument = (version: number) =>
  [
    `Version${version} SubClassOf Row`,
    ...range(STAGED).map((at) => `Version${version}(r${version}-${at}${LONG})`),
  ].join('\n');

/** The migrations of an Ontolite that is `count` formats ahead. Each moves every row to a new table. */
export const laterMigrations = (count: number) => [
  ...MIGRATIONS,
  ...range(count).map((at) => [
    `CREATE TABLE ontolite_later_${at + 1} (n integer PRIMARY KEY)`,
    `INSERT INTO ontolite_later_${at + 1} WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r LIMIT 20000) SELECT n FROM r`,
    `DROP TABLE IF EXISTS ontolite_later_${at}`,
  ]),
];

/** Claims each thing for one side, in a fact that contradicts any other side's. Gives the claims that were saved. */
export async function contend(kb: KnowledgeBase, side: string, things: string[]) {
  const won: string[] = [];
  for (const thing of things) {
    await kb.assert({ facts: [`Note(${side}-${thing})`] });
    const claim = { c: `${side}(${thing})`, f: `owner(${thing}, ${side}-owner)`, t: `part(${thing}, ${side}-part)` }[
      thing[0]!
    ]!;
    await kb.assert({ facts: [claim, `won(${side}-owner, ${thing})`] }).then(
      () => won.push(`${side}-owner ${thing}`),
      (error) => (error.code === 'INCONSISTENT' ? undefined : Promise.reject(error)),
    );
  }
  return won;
}
