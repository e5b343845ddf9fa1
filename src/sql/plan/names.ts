// Between the representative of some equal names, which patterns match, and each of them.
import { everyNameOf, representativeOf } from '../core/equal-names.ts';
import type { Tables } from '../core/tables.ts';
import type { Renaming } from './plan.ts';
import { cellsOf, type Domains, encoded, relation, type Relation } from './relations.ts';

/** What the input may be restricted to. */
export function domainsBelow(tables: Tables, { variables, to }: Renaming, domains: Domains): Domains {
  const { same } = tables.emitter.dataset;
  const below = new Map(domains);
  for (const name of variables) {
    const domain = domains.get(name);
    if (!domain || to === 'one') below.delete(name);
    else {
      const id = representativeOf(same!, encoded(tables, { ...domain, sql: 'c0' }, 'cell'), tables.emitter.storedFacts);
      below.set(name, { select: `SELECT ${id} AS c0 FROM (${domain.select})`, encoding: 'cell' });
    }
  }
  return below;
}

export function withOtherNames(tables: Tables, from: Relation, { variables, to }: Renaming): Relation {
  const { dataset, storedFacts } = tables.emitter;
  const cells = cellsOf(from);
  const joined: string[] = [];
  for (const name of variables) {
    const cell = cells.get(name)!;
    const id = encoded(tables, cell, 'cell');
    if (to === 'all') joined.push(` CROSS JOIN ${everyNameOf(dataset.same!, id, storedFacts)} n${joined.length}`);
    const sql = to === 'all' ? `n${joined.length - 1}.value` : representativeOf(dataset.same!, id, storedFacts);
    cells.set(name, { ...cell, sql, encoding: cell.encoding === 'id' ? 'id' : 'cell', domain: undefined });
  }
  return relation(tables, cells, (list) => `SELECT ${list} FROM ${from.table} r${joined.join('')}`);
}
