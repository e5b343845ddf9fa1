// XPath's functions on strings, which count code points.
import { LRUCache } from 'lru-cache';
import { memo } from '../collections.ts';
import { OntoliteError } from '../errors.ts';
import { type Literal, RDF_LANG_STRING, XSD, XSD_STRING } from '../terms.ts';
import { isExact, isFloating } from '../values/fractions.ts';
import { Regex } from '../values/regex/regex.ts';
import { plainString } from '../values/strings.ts';
import { type BuiltIn, type BuiltIns, computing, integer } from './built-in.ts';
import { toNumber } from './numbers.ts';

const isText = ({ datatype }: Literal): boolean => [XSD_STRING, RDF_LANG_STRING, `${XSD}anyURI`].includes(datatype);

const testing = (most: number, test: (...texts: string[]) => boolean): BuiltIn => ({
  least: 2,
  most,
  test: (...values) => values.every(isText) && test(...values.map(({ value }) => value)),
});

const onTexts = (least: number, most: number, compute: (...texts: string[]) => string | string[]): BuiltIn =>
  computing(least, most, (...inputs) =>
    inputs.every(isText) ? [compute(...inputs.map(({ value }) => value))].flat().map(plainString) : undefined,
  );

const regexes = new LRUCache<string, Regex>({ max: 100 });

const regexOf = (pattern: string, flags = ''): Regex =>
  memo<string, Regex>(regexes, `${flags}/${pattern}`, () => new Regex(pattern, flags));

/** The last argument that it may have gives the flags. */
const withPatternAt = (at: number, builtIn: BuiltIn): BuiltIn => ({
  ...builtIn,
  takes(constants) {
    const [pattern, flags] = [constants[at], constants[builtIn.most - 1]];
    if (!pattern || (!flags && constants.length === builtIn.most)) return true;
    try {
      regexOf(pattern.value, flags?.value);
      return true;
    } catch (error) {
      if (error instanceof OntoliteError) return false;
      throw error;
    }
  },
});

const folded = (text: string): string => text.toUpperCase().toLowerCase();

/** No value holds it. */
const SEPARATOR = '\0';

export const STRINGS: BuiltIns = {
  stringEqualIgnoreCase: testing(2, (a, b) => folded(a) === folded(b)),
  contains: testing(2, (text, part) => text.includes(part)),
  containsIgnoreCase: testing(2, (text, part) => folded(text).includes(folded(part))),
  startsWith: testing(2, (text, part) => text.startsWith(part)),
  endsWith: testing(2, (text, part) => text.endsWith(part)),
  matches: withPatternAt(
    1,
    testing(3, (text, pattern, flags) => regexOf(pattern, flags).test(text)),
  ),
  stringConcat: computing(1, Infinity, (...parts) => plainString(parts.map(({ value }) => value).join(''))),
  stringLength: computing(1, 1, (text) => (isText(text) ? integer(Array.from(text.value).length) : undefined)),
  substring: computing(2, 3, (text, ...bounds) => {
    if (!isText(text) || !bounds.every((bound) => isExact(bound) || isFloating(bound))) return undefined;
    const [start = 1, length] = bounds.map((bound) => Math.round(toNumber(bound)));
    const end = length === undefined ? Infinity : start + length;
    const characters = Array.from(text.value).filter((_, at) => at + 1 >= start && at + 1 < end);
    return plainString(characters.join(''));
  }),
  normalizeSpace: onTexts(1, 1, (text) => text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '')),
  upperCase: onTexts(1, 1, (text) => text.toUpperCase()),
  lowerCase: onTexts(1, 1, (text) => text.toLowerCase()),
  translate: onTexts(3, 3, (text, from, to) => {
    const images = Array.from(to);
    const map = new Map(Array.from(from, (character, at) => [character, images[at] ?? ''] as const).toReversed());
    return Array.from(text, (character) => map.get(character) ?? character).join('');
  }),
  substringBefore: onTexts(2, 2, (text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
  substringAfter: onTexts(2, 2, (text, part) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
  ),
  replace: withPatternAt(
    2,
    onTexts(3, 4, (text, pattern, template, flags) => regexOf(pattern, flags).replacer(template)(text)),
  ),
  tokenize: withPatternAt(
    2,
    onTexts(2, 3, (text, pattern, flags) =>
      text === '' ? [] : regexOf(pattern, flags).replacer(SEPARATOR)(text).split(SEPARATOR),
    ),
  ),
};
