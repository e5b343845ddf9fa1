import { memo } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { XSD_STRING } from '../../logic/terms.ts';
import { Regex } from './regex.ts';
import { eachCharacter, refuse, type Row, type Value } from './row.ts';

export type Implementation = (row: Row, args: readonly Value[]) => Value;

/** The text of a string, with or without a language. */
const stringOf = (row: Row, { type, text }: Value): string =>
  row.let(`iif(${type} = '' OR ${type} GLOB '@*', ${text}, NULL)`);

export const plainOf = (row: Row, { type, text }: Value): string => row.let(`iif(${type} = '', ${text}, NULL)`);

/** The text of an IRI or a literal. */
export const lexicalOf = (row: Row, { key, text }: Value): string =>
  row.let(`coalesce(${text}, iif(${key} GLOB '_*', NULL, ${key}))`);

/** A function of two strings. The second has the language of the first, or none. */
const ofPair =
  (make: (row: Row, text: string, part: string, type: string) => Value): Implementation =>
  (row, [first, second]) => {
    const part = row.let(`iif(${second!.type} IN ('', ${first!.type}), ${second!.text}, NULL)`);
    return make(row, stringOf(row, first!), part, first!.type);
  };

const beside = (cut: (text: string, part: string, at: string) => string): Implementation =>
  ofPair((row, text, part, type) => {
    const at = row.let(`instr(${text}, ${part})`);
    return row.literal(`iif(${at} = 0, '', ${type})`, `iif(${at} = 0, '', ${cut(text, part, at)})`);
  });

const LAST_CASED = 0x1ffff;
const caseMaps = new Map<string, readonly [from: string, to: string]>();

/** The characters that change, and three for each that it becomes, filled up with spaces. */
const caseMap = (method: 'toUpperCase' | 'toLowerCase'): readonly [string, string] =>
  memo(caseMaps, method, () => {
    let [from, to] = ['', ''];
    for (let point = 1; point <= LAST_CASED; point++) {
      const character = String.fromCodePoint(point);
      const changed = character[method]();
      if (changed === character) continue;
      from += character;
      to += changed + ' '.repeat(3 - Array.from(changed).length);
    }
    return [from, to];
  });

/** SQLite knows the cases of ASCII only. */
const cased =
  (builtIn: string, method: 'toUpperCase' | 'toLowerCase'): Implementation =>
  (row, [value]) => {
    const text = stringOf(row, value!);
    const [from, to] = caseMap(method).map((characters) => row.tables.text(characters));
    const mapped = eachCharacter(
      text,
      (one) =>
        `iif(${one} > '~' AND instr(${from}, ${one}), rtrim(substr(${to}, instr(${from}, ${one}) * 3 - 2, 3)), ${builtIn}(${one}))`,
    );
    return row.literal(value!.type, `iif(octet_length(${text}) > length(${text}), ${mapped}, ${builtIn}(${text}))`);
  };

function constantText(name: string, value: Value | undefined): string {
  if (!value) return '';
  if (value.constant?.kind === 'literal' && value.constant.datatype === XSD_STRING) return value.constant.value;
  throw new OntoliteError('UNSUPPORTED', `${name} takes only constant strings after its first argument.`);
}

const replace: Implementation = (row, [value, pattern, replacement, flags]) => {
  const [source, template, options] = [pattern, replacement, flags].map((one) => constantText('REPLACE', one)) as [
    string,
    string,
    string,
  ];
  const { plainText, oneCharacter } = new Regex(source, options);
  const isVerbatim = options.includes('q');
  if ((!plainText && !oneCharacter) || (!isVerbatim && /[\\$]/.test(template.replace(/\\[\\$]/g, ''))))
    throw new OntoliteError(
      'UNSUPPORTED',
      'REPLACE takes only a pattern of plain text or of one character class, and a replacement without groups.',
    );
  const [text, by] = [stringOf(row, value!), row.tables.text(isVerbatim ? template : template.replace(/\\(.)/g, '$1'))];
  if (plainText) return row.literal(value!.type, `replace(${text}, ${row.tables.text(plainText)}, ${by})`);
  const test = row.tables.text(oneCharacter!);
  return row.literal(
    value!.type,
    `iif(${text} REGEXP ${test}, ${eachCharacter(text, (one) => `iif(${one} REGEXP ${test}, ${by}, ${one})`)}, ${text})`,
  );
};

const concat: Implementation = (row, values) => {
  const [first] = values;
  if (!first) return row.typed('', "''");
  let [type, text] = [first.type, stringOf(row, first)];
  for (let at = 1; at < values.length; at += 16) {
    const run = values.slice(at, at + 16);
    type = row.let(`iif(${run.map((value) => `${value.type} = ${type}`).join(' AND ')}, ${type}, '')`);
    text = row.let([text, ...run.map((value) => stringOf(row, value))].join(' || '));
  }
  return row.literal(type, text);
};

const substring: Implementation = (row, [value, start, length]) => {
  // SQLite's substr reads 32 bits of its arguments.
  const within = (sql: string): string => `min(max(${sql}, 0), 1000000000)`;
  const integerOf = ({ type, text }: Value): string =>
    row.let(`iif(${type} = '#integer', CAST(${text} AS INTEGER), NULL)`);
  const text = stringOf(row, value!);
  const head = length ? `substr(${text}, 1, ${within(`${integerOf(start!)} + ${integerOf(length)} - 1`)})` : text;
  return row.literal(value!.type, `substr(${head}, ${within(`${integerOf(start!)} - 1`)} + 1)`);
};

const encodeForUri: Implementation = (row, [value]) => {
  const text = stringOf(row, value!);
  const reserved = "'*[^A-Za-z0-9._~-]*'";
  const bytes = (one: string): string =>
    `rtrim(printf('%%%s%%%s%%%s%%%s', ${[1, 3, 5, 7].map((at) => `substr(hex(${one}), ${at}, 2)`).join(', ')}), '%')`;
  const encoded = eachCharacter(text, (one) => `iif(${one} GLOB ${reserved}, ${bytes(one)}, ${one})`);
  return row.typed('', `CASE WHEN ${text} GLOB ${reserved} THEN ${encoded} ELSE ${text} END`);
};

const toIri: Implementation = (row, [value]) => {
  const text = plainOf(row, value!);
  const [illegal, absolute] = [String.raw`[\x01-\x20<>"{}|^\x60\x5c]`, String.raw`^[A-Za-z][A-Za-z0-9+.\x2d]*:`].map(
    (pattern) => row.tables.text(pattern),
  );
  return row.term(
    `CASE WHEN ${value!.key} NOT GLOB '["_]*' THEN ${value!.key} WHEN ${text} IS NULL OR ${text} REGEXP ${illegal} THEN NULL ` +
      `WHEN ${text} REGEXP ${absolute} THEN ${text} ELSE ${refuse('The function IRI on a relative reference')} END`,
  );
};

const SUBTAG = '[A-Za-z0-9]?'.repeat(7);
const LANGUAGE_TAG = `^[A-Za-z]${'[A-Za-z]?'.repeat(7)}(-[A-Za-z0-9]${SUBTAG})*$`;

export const STRING_FUNCTIONS: Readonly<Record<string, Implementation>> = {
  STR: (row, [value]) => row.typed('', lexicalOf(row, value!)),
  LANG: (row, [value]) =>
    row.typed('', `substr(${value!.type}, 2, iif(${value!.type} GLOB '@*', length(${value!.type}), 0))`),
  LANGMATCHES(row, args) {
    const [tag, range] = args.map((value) => `lower(${plainOf(row, value)})`);
    return row.boolean(`iif(${range} = '*', ${tag} != '', instr(${tag} || '-', ${range} || '-') = 1)`);
  },
  STRLANG(row, [value, language]) {
    const tag = plainOf(row, language!);
    return row.literal(
      `iif(${tag} REGEXP ${row.tables.text(LANGUAGE_TAG)}, '@' || lower(${tag}), NULL)`,
      plainOf(row, value!),
    );
  },
  IRI: toIri,
  STRLEN: (row, [value]) => row.integer(`length(${stringOf(row, value!)})`),
  SUBSTR: substring,
  UCASE: cased('upper', 'toUpperCase'),
  LCASE: cased('lower', 'toLowerCase'),
  CONCAT: concat,
  CONTAINS: ofPair((row, text, part) => row.boolean(`instr(${text}, ${part}) > 0`)),
  STRSTARTS: ofPair((row, text, part) => row.boolean(`substr(${text}, 1, length(${part})) = ${part}`)),
  STRENDS: ofPair((row, text, part) => row.boolean(`substr(${text}, -length(${part}), length(${part})) = ${part}`)),
  STRBEFORE: beside((text, _, at) => `substr(${text}, 1, ${at} - 1)`),
  STRAFTER: beside((text, part, at) => `substr(${text}, ${at} + length(${part}))`),
  ENCODE_FOR_URI: encodeForUri,
  REPLACE: replace,
  REGEX(row, [value, pattern, flags]) {
    const regex = new Regex(constantText('REGEX', pattern), constantText('REGEX', flags));
    const [text, { plainText }] = [stringOf(row, value!), regex];
    const translated = plainText === undefined ? regex.translate() : '';
    if (translated === '') return row.boolean(`instr(${text}, ${row.tables.text(plainText ?? '')}) > 0`);
    return row.boolean(`${text} REGEXP ${row.tables.text(translated)}`);
  },
};
