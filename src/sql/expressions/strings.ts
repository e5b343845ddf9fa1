import { memo } from '../../logic/collections.ts';
import { eachCharacter, type Implementation, refuse, type Row, type Value } from './row.ts';

/** The text of a string, with or without a language. */
export const stringOf = (row: Row, { type, text, types }: Value): string =>
  types?.every((one) => one === '' || one === '@')
    ? text
    : row.let(`iif(${type} = '' OR ${type} GLOB '@*', ${text}, NULL)`);

export const plainOf = (row: Row, { type, text }: Value): string => row.let(`iif(${type} = '', ${text}, NULL)`);

export const isIri = ({ key }: Value): string => `${key} NOT GLOB '["_]*'`;

/** The text of an IRI, or of a literal as it was written. */
export function lexicalOf(row: Row, value: Value): string {
  const { key, text } = row.asWritten(value);
  return row.let(`coalesce(${text}, iif(${key} GLOB '_*', NULL, ${key}))`);
}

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

/** The second argument is the query's base. */
const toIri: Implementation = (row, [value, base]) => {
  const text = plainOf(row, value!);
  const [, scheme = '', authority = '', path = '', query = ''] =
    /^([^:]*:)(\/\/[^/?#]*)?([^?#]*)([^#]*)/.exec(base!.constant!.value) ?? [];
  const folder = authority && !path ? '/' : path.slice(0, path.lastIndexOf('/') + 1);
  const starts = [
    [`${text} GLOB '//*'`, scheme],
    [`${text} GLOB '/*'`, scheme + authority],
    [`${text} GLOB '[?]*'`, scheme + authority + path],
    [`${text} = '' OR ${text} GLOB '#*'`, scheme + authority + path + query],
    ['1', scheme + authority + folder],
  ].map(([test, start]) => `WHEN ${test} THEN ${row.tables.text(start!)}`);
  const isIllegal = `${text} GLOB '*[' || char(1, 45, 32) || '<>"{}|^' || char(96, 92) || ']*'`;
  const isAbsolute = `${text} GLOB '[A-Za-z]*:*' AND substr(${text}, 1, instr(${text}, ':') - 1) NOT GLOB '*[^A-Za-z0-9+.-]*'`;
  const hasDots = `instr('/' || ${text} || '/', '/./') OR instr('/' || ${text} || '/', '/../')`;
  const iri = row.term(
    `CASE WHEN ${isIri(value!)} THEN ${value!.key} WHEN ${text} IS NULL OR ${isIllegal} THEN NULL WHEN ${isAbsolute} THEN ${text} ` +
      `WHEN ${hasDots} THEN ${refuse('The function IRI on a relative reference with . or ..')} ELSE CASE ${starts.join(' ')} END || ${text} END`,
  );
  return { ...iri, types: [] };
};

/** Letters, and then parts of letters and digits after hyphens. None has over eight. */
const isLanguageTag = (tag: string): string =>
  `${tag} GLOB '[A-Za-z]*' AND ${tag} NOT GLOB '*[^A-Za-z0-9-]*' AND NOT instr(${tag} || '-', '--') AND ` +
  `${tag} NOT GLOB '*${'[^-]'.repeat(9)}*' AND substr(${tag}, 1, instr(${tag} || '-', '-')) NOT GLOB '*[0-9]*'`;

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
    return row.literal(`iif(${isLanguageTag(tag)}, '@' || lower(${tag}), NULL)`, plainOf(row, value!));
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
};
