// Counts texts and byte strings.
import { type Literal, XSD } from '../../terms.ts';
import type { Region } from '../datatypes.ts';
import { STRING_TYPES, type StringType } from '../strings.ts';
import { determinize, countsByLength, hasCycle, textsOf } from './automata.ts';
import { type Cell, compilePattern, isInLanguage, type Outcome } from './shapes.ts';
import { ENDLESS, lengthsIn, listing, type Tally, UNCOUNTED } from './tally.ts';

export const TEXT_REGIONS: readonly Region[] = [...STRING_TYPES, 'langString', 'anyURI'];
export const BINARY_REGIONS: readonly Region[] = ['hexBinary', 'base64Binary'];

/** What each datatype asks of the values of the one before it. */
const PATTERNS: Readonly<Record<StringType, string>> = {
  string: String.raw`[\s\S]*`,
  normalizedString: String.raw`[^\t\n\r]*`,
  token: String.raw`(\S+( \S+)*)?`,
  NMTOKEN: String.raw`\c+`,
  Name: String.raw`\i\c*`,
  NCName: '[^:]*',
  language: '[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*',
};

/** A string's region is that of the narrowest datatype that has it. */
function patternsOf(region: Region): [string, boolean][] {
  if (region === 'langString') return [];
  if (region === 'anyURI') return [[PATTERNS.token, true]];
  const at = STRING_TYPES.indexOf(region as StringType);
  return STRING_TYPES.slice(0, at + 2).map((type, index) => [PATTERNS[type], index <= at]);
}

/** If one tag has these outcomes, so have the infinitely many that extend it by a new subtag. */
function allowsTag(outcomes: readonly Outcome[]): boolean {
  const ranges = outcomes.flatMap(([test, isPassed]) => (test.kind === 'language' ? { ...test, isPassed } : []));
  const tag = ranges.reduce((longest, { range, isPassed }) => (isPassed && range > longest ? range : longest), '');
  return ranges.every(({ range, isPassed }) => isInLanguage(tag, range) === isPassed);
}

const MAX_STEPS = 5_000_000;

export function countTexts(region: Region, { outcomes, stretch }: Cell): Tally {
  const [shortest, longest] = lengthsIn(stretch);
  if (shortest > longest || !allowsTag(outcomes)) return listing([]);
  const automaton = determinize([
    ...patternsOf(region).map(([pattern, isMatched]) => [compilePattern(pattern), isMatched] as const),
    ...outcomes.flatMap(([test, isPassed]) => (test.kind === 'pattern' ? [[test.regex, isPassed] as const] : [])),
  ]);
  if (!automaton) return UNCOUNTED;
  if (longest === Infinity && hasCycle(automaton)) return ENDLESS;
  let [least, length, isExact] = [0, 0, true];
  for (const [count = 0] of countsByLength(automaton)) {
    if (length >= shortest) least += count;
    if (++length > longest || least > 2 ** 53) break;
    if (!(isExact = length * automaton.next.length * automaton.next[0]!.length < MAX_STEPS)) break;
  }
  if (region === 'langString' && least > 0) return ENDLESS;
  const datatype = XSD + (region === 'anyURI' ? region : 'string');
  const members = (): Iterable<Literal> =>
    textsOf(automaton, shortest, longest)
      .take(least)
      .map((value) => ({ kind: 'literal', value, datatype }));
  return { least, isExact, members };
}

export function countBytes(region: Region, { stretch }: Cell): Tally {
  const [shortest, longest] = lengthsIn(stretch);
  if (shortest > longest) return listing([]);
  if (longest === Infinity) return ENDLESS;
  function* members(): Generator<Literal> {
    for (let length = shortest; length <= longest; length++)
      for (let number = 0; number < 256 ** length; number++) {
        const pairs = length === 0 ? '' : number.toString(16).padStart(2 * length, '0');
        const bytes = pairs.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)));
        const value = region === 'hexBinary' ? pairs.toUpperCase() : btoa(bytes);
        yield { kind: 'literal', value, datatype: XSD + region };
      }
  }
  const below = (length: number): number => (256 ** length - 1) / 255;
  return { least: longest > 6 ? 2 ** 56 : Math.round(below(longest + 1) - below(shortest)), isExact: true, members };
}
