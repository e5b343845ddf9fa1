import { asWritten, type Term, termKey, XSD } from '../../logic/terms.ts';
import { INTEGER_TYPES, OWL_RATIONAL } from '../../logic/values/decimals.ts';
import { anyLiteral, ILL_TYPED } from '../../logic/values/ill-typed.ts';
import { READERS } from '../../logic/values/lexical.ts';
import { literal } from '../../logic/values/literals.ts';
import { MAX_NUMERAL_LENGTH } from '../../logic/values/ranks.ts';
import type { Tables } from '../core/tables.ts';
import { decimalIf, NUMBER_TYPES } from './arithmetic.ts';
import { computed } from './computed.ts';
import { converted, localOf, MOMENT_TYPES, readMoment } from './dates.ts';
import { realOf, realText, toFloat } from './floats.ts';
import { decimalText, numeralOf } from './numerals.ts';
import { compare, mayBeOpaque } from './order.ts';
import { ERROR, type Implementation, listOf, refuse, type Row, tagOf, type Value } from './row.ts';
import { isIri, lexicalOf, plainOf } from './strings.ts';

const unsigned = (text: string): string => `substr(${text}, 1 + (${text} GLOB '[+-]*'))`;

/** Tests a text for a lexical form. */
type Form = (text: string, row: Row) => string;

const INTEGER: Form = (text) => `${text} GLOB '*[0-9]' AND ${unsigned(text)} NOT GLOB '*[^0-9]*'`;
const DECIMAL: Form = (text) =>
  `${text} GLOB '*[0-9]*' AND ${text} NOT GLOB '*.*.*' AND ${unsigned(text)} NOT GLOB '*[^0-9.]*'`;
const FLOATING: Form = (text, row) => {
  const mark = `instr(upper(${text}) || 'E', 'E')`;
  const [mantissa, exponent] = [row.let(`substr(${text}, 1, ${mark} - 1)`), row.let(`substr(${text}, ${mark} + 1)`)];
  const isNumeral = `${DECIMAL(mantissa, row)} AND (${mantissa} = ${text} OR ${INTEGER(exponent, row)})`;
  return `(${text} IN ('INF', '+INF', '-INF', 'NaN') OR ${isNumeral})`;
};

/** An ill-typed literal of one of these is false, and of any other an error. */
const FALSE_IF_ILL_TYPED = ['boolean', 'decimal', 'float', 'double', ...Object.keys(INTEGER_TYPES)].map(
  (name) => ILL_TYPED + XSD + name,
);

/** The effective boolean value: 1, 0 or null. */
export function truthOf(row: Row, value: Value): string {
  const { truth, type, text } = value;
  const ofIllTyped = mayBeOpaque(value) ? ` WHEN ${type} IN ${listOf(FALSE_IF_ILL_TYPED)} THEN 0` : '';
  return (
    truth ??
    row.let(
      `CASE WHEN ${type} = '#boolean' THEN ${text} = 'true' WHEN ${type} = '' OR ${type} GLOB '@*' THEN ${text} != '' ` +
        `WHEN ${type} IN ${listOf(NUMBER_TYPES)} THEN ${text} NOT IN ('0', '-0', 'NaN')${ofIllTyped} END`,
    )
  );
}

/** The text of a plain string, without the white space around it. */
const collapsed = (row: Row, value: Value): string => row.let(`trim(${plainOf(row, value)}, char(32, 9, 10, 13))`);

/** The numeral of a number or a boolean, or of a string that has the form. */
function numeralIn(row: Row, value: Value, form: Form): string {
  const { type, text } = value;
  const string = collapsed(row, value);
  return row.let(
    `CASE WHEN ${type} IN ${listOf(NUMBER_TYPES)} THEN ${text} WHEN ${type} = '#boolean' THEN iif(${text} = 'true', '1', '0') ` +
      `WHEN length(${string}) <= ${MAX_NUMERAL_LENGTH} AND ${form(string, row)} THEN ltrim(${string}, '+') END`,
  );
}

function toExact(row: Row, value: Value, name: string): Value {
  const written = numeralIn(row, value, name === 'decimal' ? DECIMAL : INTEGER);
  const finite = row.let(
    `CASE WHEN ${value.type} = '${OWL_RATIONAL}' THEN ${refuse('Casting a fraction to a decimal or an integer')} WHEN ${written} NOT GLOB '*N*' THEN ${written} END`,
  );
  const numeral = numeralOf(row, finite);
  if (name === 'decimal') {
    const text = row.let(decimalText(numeral));
    const number = row.literal(`iif(instr(${text}, '.'), '#decimal', '#integer')`, text);
    return decimalIf(row, '1', { ...number, types: ['#integer', '#decimal'] });
  }
  const digits = row.let(`substr(${numeral.digits}, 1, max(${numeral.exponent}, 0))`);
  const integer = row.typed('#integer', decimalText({ ...numeral, digits }));
  const { min, max } = INTEGER_TYPES[name]!;
  const within = (operator: '>=' | '<=', bound: bigint | undefined): string =>
    bound === undefined ? '1' : compare(row, operator, integer, row.constant(literal(String(bound), `${XSD}integer`)));
  const result = row.typed('#integer', `iif(${within('>=', min)} AND ${within('<=', max)}, ${integer.text}, NULL)`);
  return name === 'integer' ? result : row.spelled(result, `${tagOf(`#${name}`)} || ${result.text}`);
}

function toFloating(row: Row, value: Value, name: 'float' | 'double'): Value {
  const numeral = numeralIn(row, value, FLOATING);
  const read = row.let(realOf(numeral));
  const real = row.let(`iif(${name === 'float' ? 1 : `${value.type} = '#float'`}, ${toFloat(read)}, ${read})`);
  return row.typed(`#${name}`, `iif(${numeral} IS NULL, NULL, ${realText(row, real, name === 'float' ? '1' : '0')})`);
}

/** The constructor function of an XSD type, by its local name. Undefined for one that SQL cannot compute. */
export function cast(row: Row, name: string, value: Value): Value | undefined {
  if (name === 'string') {
    const isCanonical = `${value.type} IN ${listOf([...NUMBER_TYPES, '#boolean', '#duration'])}`;
    return row.typed('', `iif(${isCanonical}, ${value.text}, ${lexicalOf(row, value)})`);
  }
  if (name === 'float' || name === 'double') return toFloating(row, value, name);
  if (name === 'decimal' || Object.hasOwn(INTEGER_TYPES, name)) return toExact(row, value, name);
  const string = collapsed(row, value);
  if (name === 'boolean') {
    const cases = `WHEN ${string} IN ('true', '1') THEN 1 WHEN ${string} IN ('false', '0') THEN 0`;
    return row.boolean(`CASE ${cases} WHEN ${value.type} GLOB '[#h]*' THEN ${truthOf(row, value)} END`);
  }
  if (name !== 'date' && name !== 'dateTime' && name !== 'time') return undefined;
  const type = `#${name}` as const;
  const read = readMoment(row, type, row.let(`coalesce(${string}, ${converted(row, type, value)})`));
  const isAlready = `${value.type} = '${type}'`;
  return {
    ...row.typed(type, `iif(${isAlready}, ${value.text}, ${read.text})`),
    written: row.let(`iif(${isAlready}, ${value.written ?? 'NULL'}, ${read.written})`),
  };
}

/** A literal that the process makes from texts. */
function made(row: Row<Tables>, texts: readonly string[], make: (...texts: string[]) => Term | undefined): Value {
  const keys = computed(row, texts, (...given) => {
    const term = make(...given);
    return term && JSON.stringify([termKey(term), termKey(asWritten(term))]);
  });
  return row.spelled(row.term(`${keys} ->> 0`), `${keys} ->> 1`);
}

/** What is left of a date in each of the types that have only some of its fields. */
const PARTS_OF_DATE: Readonly<Record<string, string>> = {
  gYear: '$1$4',
  gYearMonth: '$1-$2$4',
  gMonth: '--$2$4',
  gMonthDay: '--$2-$3$4',
  gDay: '---$3$4',
};

/** The lexical form that a value of another type has in the XSD type. */
function recast(name: string, type: string, text: string): string | undefined {
  if (type === '' || type === `#${name}` || (name === 'dateTimeStamp' && type === '#dateTime')) return text;
  if (PARTS_OF_DATE[name] && ['#date', '#dateTime'].includes(type))
    return text.replace(/^(-?\d+)-(\d\d)-(\d\d)(?:T[\d:.]+)?(.*)$/, PARTS_OF_DATE[name]);
  if (type !== '#duration') return undefined;
  const [, start, months, rest] = /^(-?P)((?:\d+Y)?(?:\d+M)?)(.*)$/.exec(text)!;
  if (name === 'yearMonthDuration') return months ? start + months : 'P0M';
  return name === 'dayTimeDuration' ? (rest ? start + rest : 'PT0S') : undefined;
}

/** Any constructor function of an XSD type. */
export const castTo =
  (name: string): Implementation =>
  (row, [value]) => {
    const text = `iif(${value!.type} IN ${listOf(MOMENT_TYPES)}, ${localOf(row, value!).text}, ${value!.text})`;
    const type = `coalesce(${value!.type}, iif(${name === 'anyURI' ? isIri(value!) : 0}, '', NULL))`;
    return (
      cast(row, name, value!) ??
      made(row, [type, `coalesce(${text}, ${value!.key})`], (from, written) => {
        const lexical = recast(name, from, written);
        const term = lexical === undefined ? undefined : anyLiteral(lexical, XSD + name);
        return term?.datatype[0] === ILL_TYPED ? undefined : term;
      })
    );
  };

/** STRDT. A text that is not of the datatype gives an ill-typed literal. */
export const withDatatype: Implementation = (row, [value, datatype]) => {
  const string = row.typed('', plainOf(row, value!));
  const { constant, key } = datatype!;
  if (constant && constant.kind !== 'iri') return ERROR;
  const iri = constant?.value;
  if (iri !== undefined && value!.constant?.kind === 'literal' && value!.types?.[0] === '')
    return row.constant(anyLiteral(value!.constant.value, iri));
  const tagged = (mark: string): string => `${row.tables.text(`"${mark}${iri}"`)} || ${string.text}`;
  if (iri !== undefined && !READERS.has(iri)) return row.term(tagged(''));
  const known = iri?.startsWith(XSD) ? cast(row, iri.slice(XSD.length), string) : undefined;
  if (iri === `${XSD}string`) return string;
  if (known) return row.spelled(row.term(`coalesce(${known.key}, ${tagged(ILL_TYPED)})`), tagged(''));
  return made(row, [string.text, `iif(${isIri(datatype!)}, ${key}, NULL)`], anyLiteral);
};
