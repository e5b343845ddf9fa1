import { type Iri, type Term, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { regionsOf } from '../../logic/values/datatypes.ts';
import { INTEGER_TYPES } from '../../logic/values/decimals.ts';
import { READERS } from '../../logic/values/lexical.ts';
import { orderOf } from '../../logic/values/literals.ts';
import { naturalDatatype, type NaturalType } from '../../theory/natural-types.ts';
import { BAD_VALUE, type Parameters } from '../core/statement.ts';
import { RANKS } from '../core/tables.ts';
import { cast } from '../expressions/casts.ts';
import { realText } from '../expressions/floats.ts';
import { eachCharacter, Row } from '../expressions/row.ts';

/** What writing a term's SQL needs to know of its statement. */
export interface Scope {
  readonly kb: number;
  readonly parameters: Parameters;
}

/** One value, computed in steps from the inputs `r.v0`, `r.v1`, … by the code that SPARQL's functions use. */
export function scalar({ kb, parameters }: Scope, inputs: readonly string[], compute: (row: Row) => string): string {
  const steps = [`ontolite_s0 AS (SELECT ${inputs.map((input, at) => `${input} AS v${at}`).join(', ')})`];
  const ranks: [string, string | undefined][] = [];
  const row = new Row(
    {
      kb,
      text: (value) => parameters.text(value),
      each: (items) => `json_each(${parameters.json(items)})`,
      keyOf: (term: Term) => (
        ranks.push([termKey(term), term.kind === 'literal' ? orderOf(term)?.rank : undefined]),
        termKey(term)
      ),
      stream: (select) => `ontolite_s${steps.push(`ontolite_s${steps.length} AS (${select} LIMIT -1 OFFSET 0)`) - 1}`,
    },
    'ontolite_s0',
  );
  const select = row.select(compute(row));
  if ([...steps, select].some((sql) => sql.includes(RANKS)))
    steps.unshift(`${RANKS}(key, rank) AS (SELECT value ->> 0, value ->> 1 FROM json_each(${parameters.json(ranks)}))`);
  return `(WITH ${steps.join(', ')} ${select})`;
}

/** Fails the statement, since leaving the row out would hide a fact. The error for a bad JSON path quotes the path. */
export const badValue = ({ parameters }: Scope, mapping: string, value: string, wanted: string): string =>
  `json_extract('0', '${BAD_VALUE}' || hex(json_array(${parameters.text(mapping)}, substr(quote(${value}), 1, 100), ${parameters.text(wanted)})) || ';')`;

const isShortReal = (x: string): string => `CAST(CAST(${x} AS TEXT) AS REAL) = ${x}`;

/** R2RML's natural lexical form. */
export function lexicalOf(x: string, type: NaturalType): string {
  const text = `CAST(${x} AS TEXT)`;
  if (type === 'integer' || type === 'string' || type === 'date' || type === 'time') return text;
  if (type === 'dateTime') return `replace(${x}, ' ', 'T')`;
  if (type === 'boolean') return `CASE ${x} WHEN 1 THEN 'true' WHEN 0 THEN 'false' ELSE ${text} END`;
  return `CASE WHEN typeof(${x}) = 'blob' THEN hex(${x}) WHEN typeof(${x}) != 'real' OR ${isShortReal(x)} THEN ${text} ELSE printf('%!.17g', ${x}) END`;
}

/** RFC 3987's iunreserved, as a GLOB class. */
const UNRESERVED = 'A-Za-z0-9._~\u00A0-\uD7FF\uF900-\uFDCF\uFDF0-\uFFEF\u{10000}-\u{EFFFD}-';

const IS_UNRESERVED = new RegExp(`[${UNRESERVED}]`, 'u');

export const isUnreserved = (character: string): boolean => IS_UNRESERVED.test(character);

/** R2RML's IRI-safe form of a text. */
export const escape = (text: string): string =>
  Array.from(text, (one) =>
    isUnreserved(one)
      ? one
      : [...new TextEncoder().encode(one)]
          .map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`)
          .join(''),
  ).join('');

/** `escape` in SQL. Most texts need nothing, and most others only their spaces and slashes. */
export function escaped(text: string): string {
  const bytes = (one: string): string =>
    `rtrim(printf('%%%s%%%s%%%s%%%s', ${[1, 3, 5, 7].map((at) => `substr(hex(${one}), ${at}, 2)`).join(', ')}), '%')`;
  const general = `(SELECT ${eachCharacter('t', (one) => `iif(${one} GLOB '[${UNRESERVED}]', ${one}, ${bytes(one)})`)} FROM (SELECT ${text} AS t))`;
  return (
    `CASE WHEN ${text} NOT GLOB '*[^${UNRESERVED}]*' THEN ${text} ` +
    `WHEN ${text} NOT GLOB '*[^ /${UNRESERVED}]*' THEN replace(replace(${text}, ' ', '%20'), '/', '%2F') ELSE ${general} END`
  );
}

/** Undoes `escaped`, for part of an IRI. Null if it is not well escaped. */
export const unescaped = (text: string): string =>
  `iif(instr(${text}, '%'), (SELECT CAST(unhex(group_concat(iif(j.key = 0, hex(j.value), substr(j.value, 1, 2) || hex(substr(j.value, 3))), '')) AS TEXT) ` +
  `FROM json_each('["' || replace(${text}, '%', '","') || '"]') j), ${text})`;

/** The datatypes whose plain form is all that is taken from a table. */
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  time: String.raw`([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d*[1-9])?`,
  gYear: String.raw`\d{4}`,
  gYearMonth: String.raw`\d{4}-(0[1-9]|1[0-2])`,
  hexBinary: '([0-9A-F]{2})*',
  anyURI: String.raw`\S*`,
};

const CASTS = ['decimal', 'double', 'float', 'boolean', 'date', 'dateTime', ...Object.keys(INTEGER_TYPES)];

const localName = (datatype: Iri): string => (datatype.startsWith(XSD) ? datatype.slice(XSD.length) : '');

/** Whether SQL can bring the datatype's values into canonical form. One that we do not know has no other form. */
export function canBeMapped(datatype: Iri): boolean {
  const name = localName(datatype);
  if (datatype === XSD_STRING || CASTS.includes(name) || name in PLAIN_FORMS) return true;
  return !READERS.has(datatype) && regionsOf(datatype)?.has(datatype) === true;
}

const tag = (name: string): string => `'"${XSD}${name}"'`;

/** Cheap tests for the values that are canonical as SQLite prints them, each with the key that it gives. */
function shortCuts(x: string, name: string): string {
  const isInteger = `typeof(${x}) = 'integer'`;
  const isWhole = `typeof(${x}) = 'real' AND ${x} = CAST(${x} AS INTEGER) AND abs(${x}) < 1e15`;
  const isPlain = `typeof(${x}) = 'real' AND abs(${x}) BETWEEN 1e-4 AND 1e14 AND ${isShortReal(x)}`;
  if (name === 'integer' || name === 'decimal') {
    const whole = `WHEN ${isInteger} OR ${isWhole} THEN ${tag('integer')} || CAST(${x} AS INTEGER)`;
    return name === 'integer' ? whole : `${whole} WHEN ${isPlain} THEN ${tag(name)} || ${x}`;
  }
  if (name === 'double') return `WHEN ${isPlain} THEN ${tag(name)} || rtrim(rtrim(${x}, '0'), '.')`;
  if (name === 'boolean') return `WHEN ${x} IN (0, 1) THEN ${tag(name)} || iif(${x}, 'true', 'false')`;
  return name === 'date'
    ? `WHEN typeof(${x}) = 'text' AND ${x} GLOB '[0-9]*' AND date(${x}, '+0 days') = ${x} THEN ${tag(name)} || ${x}`
    : '';
}

export interface ValueSource {
  readonly sql: string;
  readonly type: NaturalType;
  readonly datatype?: Iri | undefined;
  readonly language?: string | undefined;
  /** For an error. */
  readonly mapping: string;
}

/** The `termKey` of the canonical literal. */
export function valueKey(scope: Scope, source: ValueSource): string {
  const { sql: x, type, language, mapping } = source;
  const datatype = naturalDatatype(source);
  const text = lexicalOf(x, type);
  if (language !== undefined) return `${scope.parameters.text(`"@${language}"`)} || ${text}`;
  if (datatype === undefined) {
    const real = valueKey(scope, { ...source, type: 'double' });
    return `CASE typeof(${x}) WHEN 'integer' THEN ${tag('integer')} || ${x} WHEN 'real' THEN ${real} WHEN 'blob' THEN ${tag('hexBinary')} || hex(${x}) ELSE '""' || ${x} END`;
  }
  const name = localName(datatype);
  if (datatype === XSD_STRING) return `'""' || ${text}`;
  const failure = badValue(scope, mapping, x, `xsd:${name}`);
  if (name in PLAIN_FORMS) {
    const form = name === 'hexBinary' ? `upper(${text})` : text;
    return `iif(${form} REGEXP ${scope.parameters.text(`^(${PLAIN_FORMS[name]})$`)}, ${tag(name)} || ${form}, ${failure})`;
  }
  if (!CASTS.includes(name)) return `${scope.parameters.text(`"${datatype}"`)} || ${text}`;
  // A column of integers turns every numeral that it can into one, so what is left is no integer.
  const general =
    type === 'integer' && name === 'integer'
      ? 'NULL'
      : scalar(scope, [x], (row) => {
          const isReal = row.let(`typeof(r.v0) = 'real'`);
          const takesReals = ['decimal', 'double', 'float'].includes(name);
          const written = name === 'dateTime' ? `replace(trim(r.v0), ' ', 'T')` : lexicalOf('r.v0', 'string');
          const value = takesReals
            ? row.literal(
                `iif(${isReal}, '#double', '')`,
                `iif(${isReal}, ${realText(row, row.let(`iif(${isReal}, r.v0, NULL)`), '0')}, ${written})`,
              )
            : row.typed(
                '',
                `iif(${isReal} AND r.v0 = CAST(r.v0 AS INTEGER), CAST(CAST(r.v0 AS INTEGER) AS TEXT), ${written})`,
              );
          return cast(row, name, value)!.key;
        });
  const shortCut = shortCuts(x, name);
  return shortCut ? `CASE ${shortCut} ELSE coalesce(${general}, ${failure}) END` : `coalesce(${general}, ${failure})`;
}

/** The key of the literal with the mapping's datatype and the row's time zone, or null if that is the canonical one. */
export function spellingOf(scope: Scope, source: ValueSource): string {
  const name = source.language === undefined ? localName(naturalDatatype(source) ?? '') : '';
  if (name === 'dateTime' || name === 'date') {
    const text = `replace(trim(${source.sql}), ' ', 'T')`;
    return `iif(${text} GLOB '*[+-]??:??', nullif(${tag(name)} || ${text}, ${valueKey(scope, source)}), NULL)`;
  }
  if (name === 'integer' || (name !== 'decimal' && !Object.hasOwn(INTEGER_TYPES, name))) return 'NULL';
  const key = `(${valueKey(scope, source)})`;
  return `nullif(replace(${key}, ${tag('integer')}, ${tag(name)}), ${key})`;
}
