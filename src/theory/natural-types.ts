import { type Iri, XSD } from '../logic/terms.ts';

/** What R2RML makes of a declared SQL type. With `any`, each value's own storage class decides. */
export type NaturalType =
  'integer' | 'decimal' | 'double' | 'boolean' | 'date' | 'time' | 'dateTime' | 'hexBinary' | 'string' | 'any';

// The first that matches counts. As in SQLite's own rules, a part of the name is enough.
const PATTERNS: readonly (readonly [RegExp, NaturalType])[] = [
  [/BOOL/, 'boolean'],
  [/DATETIME|TIMESTAMP/, 'dateTime'],
  [/DATE/, 'date'],
  [/TIME/, 'time'],
  [/POINT|INTERVAL/, 'any'],
  [/INT/, 'integer'],
  [/CHAR|CLOB|TEXT/, 'string'],
  [/BLOB|BINARY/, 'hexBinary'],
  [/REAL|FLOA|DOUB/, 'double'],
  [/DEC|NUMERIC/, 'decimal'],
];

export const naturalType = (declared: string): NaturalType =>
  PATTERNS.find(([pattern]) => pattern.test(declared.toUpperCase()))?.[1] ?? 'any';

/** The datatype that all the values have, where one is given or the SQL type has one. */
export function naturalDatatype({
  type,
  datatype,
}: {
  type: NaturalType;
  datatype?: Iri | undefined;
}): Iri | undefined {
  return datatype ?? (type === 'any' ? undefined : XSD + type);
}
