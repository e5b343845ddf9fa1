// Tables of names and of edges between them, in the columns c0 and c1.
import { type Iri, OWL_NOTHING, OWL_THING } from '../../logic/terms.ts';
import type { Tables } from '../core/tables.ts';

const [CLASSES, SUBCLASSES] = ['ontolite_classes', 'ontolite_subclasses'];

/** The pairs that one or more edges connect, from the nodes that `starts` selects if it is given. */
export function closure(tables: Tables, edges: string, backwards: boolean, starts: string | undefined): string {
  const [from, to] = backwards ? ['c1', 'c0'] : ['c0', 'c1'];
  const first = `SELECT c0, c1 FROM ${edges}${starts ? ` WHERE ${from} IN (${starts})` : ''}`;
  const longer = backwards ? 's.c0, r.c1' : 'r.c0, s.c1';
  return tables.store(
    (self) => `${first} UNION SELECT ${longer} FROM ${tables.indexedJoin(self, 'CROSS', edges)} ON s.${from} = r.${to}`,
  );
}

export function listed(tables: Tables, rows: readonly (readonly (string | number)[])[], width: number): string {
  const columns = Array.from({ length: width }, (_, at) => `value ->> ${at} AS c${at}`);
  return tables.store(`SELECT ${columns.join(', ')} FROM ${tables.each(rows)}`);
}

/** Each class, and the one that stands for its equivalents. `others` may be missing from the stored taxonomy. */
export function classGroups(tables: Tables, others: readonly Iri[]): string {
  const stored = `FROM ${CLASSES} WHERE kb = ${tables.kb}`;
  const loose = `FROM ${tables.each([OWL_THING, OWL_NOTHING, ...others])} WHERE NOT EXISTS (SELECT 1 ${stored} AND iri = value)`;
  return tables.store(`SELECT iri AS c0, representative AS c1 ${stored} UNION SELECT value, value ${loose}`);
}

export const equivalents = (tables: Tables, groups: string): string =>
  tables.store(`SELECT r.c0 AS c0, s.c0 AS c1 FROM ${tables.indexedJoin(groups, 'CROSS', groups)} ON r.c1 = s.c1`);

/** Edges whose closure is rdfs:subClassOf. */
export const subclassEdges = (tables: Tables, groups: string): string =>
  tables.store(
    [
      `SELECT child AS c0, parent AS c1 FROM ${SUBCLASSES} WHERE kb = ${tables.kb}`,
      ...['c0, c1', 'c1, c0', `c0, '${OWL_THING}'`, `'${OWL_NOTHING}', c0`].map(
        (pair) => `SELECT ${pair} FROM ${groups}`,
      ),
    ].join(' UNION ALL '),
  );
