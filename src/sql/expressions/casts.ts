import { OntoliteError } from '../../logic/errors.ts';
import { type Iri, XSD, XSD_STRING } from '../../logic/terms.ts';
import { INTEGER_TYPES, OWL_RATIONAL } from '../../logic/values/decimals.ts';
import { READERS } from '../../logic/values/lexical.ts';
import { literal } from '../../logic/values/literals.ts';
import { MAX_NUMERAL_LENGTH } from '../../logic/values/ranks.ts';
import { NUMBER_TYPES } from './arithmetic.ts';
import { converted, readMoment } from './dates.ts';
import { realOf, realText, toFloat } from './floats.ts';
import { decimalText, numeralOf } from './numerals.ts';
import { compare } from './order.ts';
import { ERROR, listOf, refuse, type Row, type Value } from './row.ts';
import { lexicalOf, plainOf } from './strings.ts';

const INTEGER = String.raw`(\+|-)?\d+`;
const DECIMAL = String.raw`(\+|-)?(\d+(\.\d*)?|\.\d+)`;
const FLOATING = String.raw`(${DECIMAL}([eE]${INTEGER})?|(\+|-)?INF|NaN)`;

/** The effective boolean value: 1, 0 or null. */
export function truthOf(row: Row, { truth, type, text }: Value): string {
  const ofNumber = `${text} NOT IN ('0', '-0', 'NaN')`;
  return (
    truth ??
    row.let(
      `CASE WHEN ${type} = '#boolean' THEN ${text} = 'true' WHEN ${type} = '' OR ${type} GLOB '@*' THEN ${text} != '' ` +
        `WHEN ${type} IN ${listOf(NUMBER_TYPES)} THEN ${ofNumber} END`,
    )
  );
}

/** The text of a plain string, without the white space around it. */
const collapsed = (row: Row, value: Value): string => row.let(`trim(${plainOf(row, value)}, char(32, 9, 10, 13))`);

/** The numeral of a number or a boolean, or of a string that has the form. */
function numeralIn(row: Row, value: Value, form: string): string {
  const { type, text } = value;
  const string = collapsed(row, value);
  return row.let(
    `CASE WHEN ${type} IN ${listOf(NUMBER_TYPES)} THEN ${text} WHEN ${type} = '#boolean' THEN iif(${text} = 'true', '1', '0') ` +
      `WHEN length(${string}) <= ${MAX_NUMERAL_LENGTH} AND ${string} REGEXP ${row.tables.text(`^${form}$`)} THEN ltrim(${string}, '+') END`,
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
    return {
      ...row.literal(`iif(instr(${text}, '.'), '#decimal', '#integer')`, text),
      types: ['#integer', '#decimal'],
    };
  }
  const digits = row.let(`substr(${numeral.digits}, 1, max(${numeral.exponent}, 0))`);
  const integer = row.typed('#integer', decimalText({ ...numeral, digits }));
  const { min, max } = INTEGER_TYPES[name]!;
  const within = (operator: '>=' | '<=', bound: bigint | undefined): string =>
    bound === undefined ? '1' : compare(row, operator, integer, row.constant(literal(String(bound), `${XSD}integer`)));
  return row.typed('#integer', `iif(${within('>=', min)} AND ${within('<=', max)}, ${integer.text}, NULL)`);
}

function toFloating(row: Row, value: Value, name: 'float' | 'double'): Value {
  const numeral = numeralIn(row, value, FLOATING);
  const read = row.let(realOf(numeral));
  const real = row.let(`iif(${name === 'float' ? 1 : `${value.type} = '#float'`}, ${toFloat(read)}, ${read})`);
  return row.typed(`#${name}`, `iif(${numeral} IS NULL, NULL, ${realText(row, real, name === 'float' ? '1' : '0')})`);
}

/** The constructor function of an XSD type, by its local name. Undefined for one that is left out. */
export function cast(row: Row, name: string, value: Value): Value | undefined {
  if (name === 'string') return row.typed('', lexicalOf(row, value));
  if (name === 'float' || name === 'double') return toFloating(row, value, name);
  if (name === 'decimal' || Object.hasOwn(INTEGER_TYPES, name)) return toExact(row, value, name);
  const string = collapsed(row, value);
  if (name === 'boolean') {
    const cases = `WHEN ${string} IN ('true', '1') THEN 1 WHEN ${string} IN ('false', '0') THEN 0`;
    return row.boolean(`CASE ${cases} WHEN ${value.type} GLOB '[#h]*' THEN ${truthOf(row, value)} END`);
  }
  if (name !== 'date' && name !== 'dateTime') return undefined;
  const [type, other] = name === 'date' ? (['#date', '#dateTime'] as const) : (['#dateTime', '#date'] as const);
  const text = row.let(`iif(${value.type} = '${other}', ${converted(row, type, value)}, ${string})`);
  return row.typed(
    type,
    `CASE WHEN ${value.type} = '${type}' THEN ${value.text} ELSE ${row.let(readMoment(row, type, text))} END`,
  );
}

function constantOf(row: Row, lexical: string, datatype: Iri): Value {
  try {
    return row.constant(literal(lexical, datatype));
  } catch (error) {
    if (error instanceof OntoliteError && error.code === 'INVALID_INPUT') return ERROR;
    throw error;
  }
}

/** STRDT. An ill-formed value is an error, since every value is kept in canonical form. */
export function withDatatype(row: Row, value: Value, { constant }: Value): Value {
  if (!constant) throw new OntoliteError('UNSUPPORTED', 'STRDT takes only a constant datatype.');
  if (constant.kind !== 'iri') return ERROR;
  const datatype = constant.value;
  if (value.constant?.kind === 'literal' && value.constant.datatype === XSD_STRING)
    return constantOf(row, value.constant.value, datatype);
  const string = row.typed('', plainOf(row, value));
  const known = datatype.startsWith(XSD) ? cast(row, datatype.slice(XSD.length), string) : undefined;
  if (known) return known;
  if (READERS.has(datatype))
    throw new OntoliteError('UNSUPPORTED', `STRDT with <${datatype}> is supported only for a constant string.`);
  return row.term(`${row.tables.text(`"${datatype}"`)} || ${string.text}`);
}
