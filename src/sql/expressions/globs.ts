// What GLOB, which every libSQL has and matches alike, can tell of a regular expression.
import type { CharacterClass, Span } from '../../logic/values/regex/classes.ts';
import type { RegexNode, RegexTree } from '../../logic/values/regex/parse.ts';

const MAX_BRANCHES = 16;
/** In classes. GLOB takes this times the length of the text. */
const MAX_RUN = 200;

/** The only characters outside ASCII that are a case of one inside it. */
const FOREIGN_CASES: Readonly<Record<string, string>> = { k: '\u212a', s: '\u017f' };

/** The parts of each branch. A group that has only one is opened up. */
function branchesOf(node: RegexNode): RegexNode[][] {
  if (node.kind === 'group') return branchesOf(node.body);
  if (node.kind === 'choice') return node.parts.flatMap(branchesOf);
  if (node.kind === 'repeat' && node.body.kind === 'class' && node.least > 0 && node.least <= MAX_RUN) {
    const rest = node.most > node.least ? [{ ...node, least: 0 }] : [];
    return [[...Array.from({ length: node.least }, () => node.body), ...rest]];
  }
  if (node.kind !== 'sequence') return [[node]];
  let branches: RegexNode[][] = [[]];
  for (const part of node.parts) {
    const own = branchesOf(part);
    if (own.length === 1) for (const branch of branches) branch.push(...own[0]!);
    else if (own.length * branches.length > MAX_BRANCHES) for (const branch of branches) branch.push(part);
    else branches = branches.flatMap((branch) => own.map((more) => [...branch, ...more]));
  }
  return branches;
}

function characterOf(node: RegexNode): string | undefined {
  if (node.kind !== 'class' || node.isNegated || node.without || node.categories.length > 0) return undefined;
  const [[first, last], ...others] = node.spans as [Span];
  return others.length === 0 && first === last && first > 0 ? String.fromCodePoint(first) : undefined;
}

/** The only text that it matches, if it is just that. */
export function plainTextOf({ root, ignoresCase }: RegexTree): string | undefined {
  const [branch, ...others] = branchesOf(root);
  const characters = branch!.map(characterOf);
  return !ignoresCase && others.length === 0 && characters.every(Boolean) ? characters.join('') : undefined;
}

/** The other cases of its members. Undefined unless they are all in ASCII. */
function casesIn({ spans }: CharacterClass): string | undefined {
  if (spans.some(([, last]) => last > 0x7f)) return undefined;
  const letters = Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => letter + letter.toUpperCase());
  const isMember = (character: string): boolean =>
    spans.some(([first, last]) => first <= character.charCodeAt(0) && character.charCodeAt(0) <= last);
  return letters.flatMap((pair) => (Array.from(pair).some(isMember) ? pair + (FOREIGN_CASES[pair[0]!] ?? '') : [])).join('');
}

/** For one character, if GLOB can say it. */
function globOf(node: RegexNode, ignoresCase: boolean): string | undefined {
  if (node.kind !== 'class' || node.without || node.categories.length > 0) return undefined;
  const [cases, character] = [ignoresCase ? casesIn(node) : '', characterOf(node)];
  if (cases === undefined) return undefined;
  if (character !== undefined && cases === '') return '*?['.includes(character) ? `[${character}]` : character;
  const spans = node.spans.map((span) => [...new Set(span)].map((point) => String.fromCodePoint(point)));
  if (spans.flat().some((end) => '\0]^-'.includes(end) || !end.isWellFormed())) return undefined;
  return `[${node.isNegated ? '^' : ''}${spans.map((span) => span.join('-')).join('')}${cases}]`;
}

/** Each text with a match fits one of the globs: the longest run of single characters in a branch. */
export function globsOf({ root, ignoresCase, isMultiline }: RegexTree): { globs: string[]; isExact: boolean } {
  const branches = branchesOf(root);
  if (branches.length > MAX_BRANCHES) return { globs: ['*'], isExact: false };
  let isExact = true;
  const globs = branches.map((branch) => {
    const isOptional = (node: RegexNode): boolean => node.kind === 'repeat' && node.least === 0;
    // What may be left out at an open end changes nothing.
    const parts = branch.slice(
      Math.max(
        branch.findIndex((node) => !isOptional(node)),
        0,
      ),
      branch.findLastIndex((node) => !isOptional(node)) + 1,
    );
    const starts = !isMultiline && parts[0]?.kind === 'start' && !!parts.shift();
    const ends = !isMultiline && parts.at(-1)?.kind === 'end' && !!parts.pop();
    const runs: string[][] = [[]];
    for (const glob of parts.map((part) => globOf(part, ignoresCase)))
      if (glob === undefined || runs.at(-1)!.length === MAX_RUN) runs.push([]);
      else runs.at(-1)!.push(glob);
    isExact &&= runs.length === 1;
    const longest = runs.reduce((best, run) => (run.length > best.length ? run : best));
    return `${starts && longest === runs[0] ? '' : '*'}${longest.join('')}${ends && longest === runs.at(-1) ? '' : '*'}`;
  });
  return { globs, isExact };
}
