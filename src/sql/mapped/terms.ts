import type { CheckedMapping, TermMap } from '../../logic/mappings.ts';
import { MIRRORED, type Operator } from '../../logic/queries.ts';
import { termFromKey, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { naturalDatatype, naturalType } from '../../theory/natural-types.ts';
import { quotedName, TERMS } from '../core/statement.ts';
import { compare } from '../expressions/order.ts';
import { badValue, lexicalOf, scalar, type Scope, valueKey, type ValueSource } from './scalars.ts';
import { type Column, iriOf, meetTemplates, shapeOf, type Template, templateOf, textOf } from './templates.ts';

/** A term in SQL, kept in the form that its source has it in for as long as possible. */
export type SqlTerm =
  | { readonly form: 'constant'; readonly key: string }
  | { readonly form: 'template'; readonly template: Template }
  | { readonly form: 'value'; readonly source: ValueSource; readonly column?: string }
  /** Its id in the dictionary. */
  | { readonly form: 'id'; readonly sql: string }
  /** Its key, or whatever else is only to be selected. `sort` is what the key starts with, if that is known. */
  | { readonly form: 'key'; readonly sql: string; readonly sort?: 'iri' | 'blank' | 'literal' };

/** A term map, with what is needed to read its columns. */
export interface Reading {
  readonly map: TermMap;
  readonly mapping: CheckedMapping;
  /** The relation's name for a column of the source. */
  readonly rename: (column: string) => string;
}

/** No IRI may hold these, but addresses copied from a browser often do. A space in a relative one is an error. */
const LEFT_IN_URLS = [' ', '|', '^', '{', '}', '`', '\\'];

export function termOf(scope: Scope, { map, mapping, rename }: Reading, alias: string): SqlTerm {
  if (map.kind === 'constant') return { form: 'constant', key: termKey(map.term) };
  const { parameters } = scope;
  const column = (name: string): Column => ({
    name: rename(name),
    sql: `${alias}.${quotedName(rename(name))}`,
    type: naturalType(mapping.types[name]!),
  });
  const { datatype, language } = map;
  if (map.kind === 'template' && map.type === 'iri')
    return { form: 'template', template: templateOf(scope, map.texts, map.columns.map(column)) };
  if (map.kind === 'column' && map.type === 'literal') {
    const { name, sql, type } = column(map.column);
    return { form: 'value', source: { sql, type, datatype, language, mapping: mapping.id }, column: name };
  }
  const lexical = (name: string): string => lexicalOf(column(name).sql, column(name).type);
  const text =
    map.kind === 'column'
      ? lexical(map.column)
      : `(${map.texts.flatMap((one, at) => [parameters.text(one), ...map.columns.slice(at, at + 1).map(lexical)]).join(' || ')})`;
  if (map.type === 'literal')
    return { form: 'value', source: { sql: text, type: 'string', datatype, language, mapping: mapping.id } };
  if (map.type === 'blank') return { form: 'key', sort: 'blank', sql: `('_:m' || hex(${text}))` };
  const hasScheme = `${text} GLOB '[A-Za-z]*:*' AND substr(${text}, 1, instr(${text}, ':') - 1) NOT GLOB '*[^A-Za-z0-9+.-]*'`;
  const mended = LEFT_IN_URLS.reduce((sql, one) => `replace(${sql}, '${one}', '${encodeURIComponent(one)}')`, text);
  const valid =
    `CASE WHEN ${text} GLOB '*[' || char(1, 45, 31) || '<>"]*' OR ${text} GLOB '* *' AND NOT (${hasScheme}) THEN ${badValue(scope, mapping.id, text, 'IRI')} ` +
    `WHEN ${text} GLOB '*[${LEFT_IN_URLS.join('')}]*' THEN ${mended} ELSE ${text} END`;
  return { form: 'key', sort: 'iri', sql: `(iif(${hasScheme}, '', ${parameters.text(mapping.base)}) || ${valid})` };
}

export function keyOf(scope: Scope, term: SqlTerm): string {
  switch (term.form) {
    case 'constant':
      return scope.parameters.text(term.key);
    case 'template':
      return iriOf(scope, term.template);
    case 'value':
      return `(${valueKey(scope, term.source)})`;
    case 'id':
      return `(SELECT key FROM ${TERMS} WHERE id = ${term.sql})`;
    case 'key':
      return term.sql;
  }
}

export const idOf = (scope: Scope, term: SqlTerm): string =>
  term.form === 'id' ? term.sql : `(SELECT id FROM ${TERMS} WHERE kb = ${scope.kb} AND key = ${keyOf(scope, term)})`;

function sortOf(term: SqlTerm): string | undefined {
  if (term.form === 'constant') return termFromKey(term.key).kind;
  return term.form === 'key' ? term.sort : { template: 'iri', value: 'literal', id: undefined }[term.form];
}

/** Terms of one shape can share the columns of a union. */
export function formOf(term: SqlTerm): string {
  if (term.form === 'template') return shapeOf(term.template);
  if (term.form !== 'value' || term.source.type === 'any') return term.form === 'id' ? 'id' : `key ${sortOf(term)}`;
  return JSON.stringify([term.source.type, term.source.datatype, term.source.language]);
}

const EXACT_NUMBERS = [`${XSD}integer`, `${XSD}decimal`];

/** How a value's column compares as it is: as `number`, as `text`, or not at all. */
function nativeOrder({
  type,
  language,
  datatype,
}: ValueSource): { as: 'number' | 'text'; datatypes: readonly string[] } | undefined {
  const own = naturalDatatype({ type, datatype })!;
  if (language !== undefined) return undefined;
  if (['integer', 'decimal', 'double'].includes(type) && [...EXACT_NUMBERS, `${XSD}double`].includes(own))
    return { as: 'number', datatypes: EXACT_NUMBERS.includes(own) ? EXACT_NUMBERS : [own] };
  return type === 'string' && own === XSD_STRING ? { as: 'text', datatypes: [own] } : undefined;
}

/** A numeral that a double holds exactly enough for its shortest digits to compare as the double does. */
const isShortNumeral = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= 15;

function meetValues(scope: Scope, a: Extract<SqlTerm, { form: 'value' }>, b: SqlTerm): string[] | undefined {
  const exact = (): string => `${keyOf(scope, a)} = ${keyOf(scope, b)}`;
  const native = nativeOrder(a.source);
  if (native && b.form === 'constant') {
    const value = termFromKey(b.key);
    if (value.kind !== 'literal' || !native.datatypes.includes(value.datatype)) return undefined;
    if (native.as === 'text') return [`${a.source.sql} = ${scope.parameters.text(value.value)} COLLATE BINARY`];
    if (isShortNumeral(value.value))
      return [
        `${a.source.sql} = CAST(${scope.parameters.text(value.value)} AS NUMERIC)`,
        ...(Number(value.value) === 0 ? [exact()] : []),
      ];
  }
  const other = b.form === 'value' && nativeOrder(b.source);
  if (!native || !other || b.form !== 'value') return [exact()];
  if (native.datatypes[0] !== other.datatypes[0]) return undefined;
  return a.source.sql === b.source.sql ? [] : [`${a.source.sql} = ${b.source.sql} COLLATE BINARY`];
}

/** The conditions under which both are the same term. Undefined if they never are. */
export function meet(scope: Scope, a: SqlTerm, b: SqlTerm): string[] | undefined {
  if (a.form === 'constant' && b.form === 'constant') return a.key === b.key ? [] : undefined;
  if ((sortOf(a) ?? sortOf(b)) !== (sortOf(b) ?? sortOf(a))) return undefined;
  if (a.form === 'id' || b.form === 'id') return [`${idOf(scope, a)} = ${idOf(scope, b)}`];
  if (a.form === 'value') return meetValues(scope, a, b);
  if (b.form === 'value') return meetValues(scope, b, a);
  const [first, second] = [a, b].map((term) =>
    term.form === 'constant' ? templateOf(scope, [term.key], []) : term.form === 'template' && term.template,
  );
  return first && second ? meetTemplates(scope, first, second) : [`${keyOf(scope, a)} = ${keyOf(scope, b)}`];
}

/** Whether they are two terms, and neither is a blank node. */
export function differ(scope: Scope, a: SqlTerm, b: SqlTerm): string {
  const same = meet(scope, a, b);
  if (same?.length === 0 || [a, b].some((term) => sortOf(term) === 'blank')) return '0';
  const named = [a, b].filter((term) => !sortOf(term)).map((term) => `${keyOf(scope, term)} NOT GLOB '_*'`);
  return [same ? `(${same.join(' AND ')}) IS NOT 1` : '1', ...named].join(' AND ');
}

export function comparisonOf(scope: Scope, operator: Operator, left: SqlTerm, right: SqlTerm): string {
  if (left.form === 'constant' && right.form !== 'constant')
    return comparisonOf(scope, MIRRORED[operator], right, left);
  if (operator === '!=' && sortOf(left) === 'iri' && sortOf(right) === 'iri') return differ(scope, left, right);
  const general = (): string =>
    scalar(
      scope,
      [left, right].map((term) => keyOf(scope, term)),
      (row) => {
        const [a, b] = [left, right].map((term, at) =>
          term.form === 'constant' ? row.constant(termFromKey(term.key)) : row.term(`r.v${at}`),
        );
        return compare(row, operator, a!, b!);
      },
    );
  const value = right.form === 'constant' && termFromKey(right.key);
  if (left.form !== 'value' || !value || value.kind !== 'literal') return general();
  const { sql } = left.source;
  const native = nativeOrder(left.source);
  const constant = scope.parameters.text(value.value);
  if (native?.as === 'text' && value.datatype === XSD_STRING) return `${sql} ${operator} ${constant} COLLATE BINARY`;
  // What is no number sorts after all numbers, and is reported when its key is made.
  if (native?.as === 'number' && EXACT_NUMBERS.includes(value.datatype) && isShortNumeral(value.value))
    return `${sql} ${operator} CAST(${constant} AS NUMERIC) AND (typeof(${sql}) IN ('integer', 'real') OR ${general()})`;
  const isPlainDate =
    naturalDatatype(left.source) === `${XSD}date` &&
    value.datatype === `${XSD}date` &&
    /^\d{4}-\d\d-\d\d$/.test(value.value);
  return isPlainDate
    ? `iif(${sql} GLOB '[0-9]???-??-??' AND date(${sql}, '+0 days') = ${sql}, ${sql} ${operator} ${constant}, ${general()})`
    : general();
}

/** The columns that stand for terms of one form in a union, and the term that they give when read from `names`. */
export function shared(
  scope: Scope,
  terms: readonly SqlTerm[],
  names: (count: number) => string[],
): { columns: string[][]; term: SqlTerm } {
  const [first] = terms as [SqlTerm];
  const isUniform = terms.every((term) => formOf(term) === formOf(first));
  if (isUniform && first.form === 'template') {
    const parts = terms.map((term) => (term as typeof first).template.segments.flatMap(({ part }) => part ?? []));
    const isSame = parts[0]!.map(({ type }, at) => parts.every((own) => own[at]!.type === type));
    const read = names(isSame.length);
    let at = -1;
    const segments = first.template.segments.map((segment) => ({
      ...segment,
      part: segment.part && { sql: read[++at]!, type: isSame[at] ? segment.part.type : ('string' as const) },
    }));
    return {
      columns: parts.map((own) =>
        own.map((part, index) =>
          isSame[index] && part.type === 'integer'
            ? part.sql
            : `${isSame[index] ? part.sql : textOf(part)} COLLATE BINARY`,
        ),
      ),
      term: { form: 'template', template: { ...first.template, segments } },
    };
  }
  const [sql] = names(1) as [string];
  if (isUniform && first.form === 'value' && first.source.type !== 'any') {
    const sources = terms.map((term) => (term as typeof first).source);
    const mapping = [...new Set(sources.map((source) => source.mapping))].join('" or "');
    return {
      columns: sources.map((source) => [`${source.sql} COLLATE BINARY`]),
      term: { form: 'value', source: { ...first.source, sql, mapping } },
    };
  }
  if (isUniform && first.form === 'id')
    return { columns: terms.map((term) => [idOf(scope, term)]), term: { form: 'id', sql } };
  const sort = terms.every((term) => sortOf(term) === sortOf(first)) ? (sortOf(first) as 'iri' | undefined) : undefined;
  return { columns: terms.map((term) => [keyOf(scope, term)]), term: { form: 'key', sql, ...(sort && { sort }) } };
}
