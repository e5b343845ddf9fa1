// REGEX and REPLACE. The process matches, except where GLOB or `replace` can.
import { memo } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { parseRegex, type RegexTree } from '../../logic/values/regex/parse.ts';
import type { Regex } from '../../logic/values/regex/regex.ts';
import type { Tables } from '../core/tables.ts';
import { computedLazily } from './computed.ts';
import { type Glob, globsOf, plainTextOf } from './globs.ts';
import type { Implementation, Row, Value } from './row.ts';
import { plainOf, stringOf } from './strings.ts';

/** The texts of arguments that are all constant strings. A missing one is empty. */
function constantsIn(values: readonly (Value | undefined)[]): string[] | undefined {
  const texts = values.map((value) => (!value ? '' : value.types?.[0] === '' ? value.constant?.value : undefined));
  return texts.every((text) => text !== undefined) ? texts : undefined;
}

/** A fault in constant `settings` fails the query, and one in others is an error of the expression. */
function matched(
  row: Row<Tables>,
  text: string,
  settings: readonly (Value | undefined)[],
  prepare: (regex: Regex, replacement: string) => (text: string) => string,
): string {
  const constants = constantsIn(settings);
  const given = constants ? [] : settings.map((value) => (value ? plainOf(row, value) : "''"));
  return computedLazily(row, [text, ...given], async () => {
    const { Regex } = await import('../../logic/values/regex/regex.ts');
    const make = ([pattern, flags, replacement]: readonly string[]): ((text: string) => string) =>
      prepare(new Regex(pattern!, flags!), replacement!);
    if (constants) return make(constants);
    const made = new Map<string, (text: string) => string | undefined>();
    return (subject, ...rest) =>
      memo(made, JSON.stringify(rest), () => {
        try {
          return make(rest);
        } catch (error) {
          if (error instanceof OntoliteError && error.code === 'INVALID_INPUT') return (): undefined => undefined;
          throw error;
        }
      })(subject);
  });
}

function treeOf(pattern: Value | undefined, flags: Value | undefined): RegexTree | undefined {
  const constants = constantsIn([pattern, flags]);
  return constants && parseRegex(constants[0]!, constants[1]!);
}

function fits(row: Row, text: string, { text: written, ends: [starts, ends], exact }: Glob): string {
  const glob = row.tables.text(written);
  if (exact !== 'line') return `${text} GLOB ${glob}`;
  const quoted = String.raw`replace(json_quote(${text}), '\\', '\u005c')`;
  const lines = String.raw`'[' || replace(replace(${quoted}, '\n', '","'), '\r', '","') || ']'`;
  const tests = [
    `value GLOB ${glob}`,
    ...(starts ? ['key = 0'] : []),
    ...(ends ? ['key = json_array_length(json) - 1'] : []),
  ];
  const inLine = `EXISTS (SELECT 1 FROM json_each(${lines}) WHERE ${tests.join(' AND ')})`;
  return `CASE ${text} GLOB ${glob} WHEN 0 THEN 0 WHEN 1 THEN iif(instr(${text}, char(10)) OR instr(${text}, char(13)), ${inLine}, 1) END`;
}

/** Holds of each text that has a match, and if it `isExact` of no other. */
function sieve(row: Row, text: string, tree: RegexTree | undefined): { sql: string; isExact: boolean } {
  const plain = tree && plainTextOf(tree);
  if (plain !== undefined) return { sql: `instr(${text}, ${row.tables.text(plain)}) > 0`, isExact: true };
  const globs = globsOf(tree);
  return {
    sql: row.let(globs.map((glob) => fits(row, text, glob)).join(' OR ')),
    isExact: globs.every(({ exact }) => exact),
  };
}

export const REGEX_FUNCTIONS: Readonly<Record<string, Implementation>> = {
  REGEX(row, [value, pattern, flags]) {
    const text = stringOf(row, value!);
    const { sql, isExact } = sieve(row, text, treeOf(pattern, flags));
    if (isExact) return row.boolean(sql);
    const result = matched(
      row,
      `iif(${sql}, ${text}, NULL)`,
      [pattern, flags],
      (regex) => (one) => String(regex.test(one)),
    );
    return row.boolean(`(${sql}) AND ${result} = 'true'`);
  },
  REPLACE(row, [value, pattern, replacement, flags]) {
    const [text, tree] = [stringOf(row, value!), treeOf(pattern, flags)];
    const [plain, [by] = []] = [tree && plainTextOf(tree), constantsIn([replacement])];
    if (plain && by !== undefined && !/[\\$]/.test(by))
      return row.literal(value!.type, `replace(${text}, ${row.tables.text(plain)}, ${row.tables.text(by)})`);
    const { sql } = sieve(row, text, by === undefined ? undefined : tree);
    const result = matched(row, `iif(${sql}, ${text}, NULL)`, [pattern, flags, replacement], (regex, template) =>
      regex.replacer(template),
    );
    return row.literal(value!.type, `iif(${sql}, ${result}, ${text})`);
  },
};
