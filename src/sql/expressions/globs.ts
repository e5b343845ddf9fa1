// What GLOB, which every libSQL has and matches alike, can tell of a regular expression.
import { type CharacterClass, type Span, testerOf } from '../../logic/values/regex/classes.ts';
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
    const rest = node.most > node.least ? [{ ...node, least: 0, most: node.most - node.least }] : [];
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
  return letters
    .flatMap((pair) => (Array.from(pair).some(isMember) ? pair + (FOREIGN_CASES[pair[0]!] ?? '') : []))
    .join('');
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

/** Each text with a match fits it. */
export interface Glob {
  readonly text: string;
  /** Whether it is anchored at the start, and at the end. */
  readonly ends: readonly [boolean, boolean];
  /** Whether no other text does, or no other line. */
  readonly exact: 'text' | 'line' | undefined;
}

const isOptional = (node: RegexNode): boolean => node.kind === 'repeat' && node.least === 0;

/** The characters that `.*` and its like do not pass, as a text. Undefined for any other node. */
function stopsOf(node: RegexNode): string | undefined {
  if (node.kind !== 'repeat' || node.least > 0 || node.most < Infinity || node.body.kind !== 'class') return undefined;
  const { isNegated, without, categories, spans } = node.body;
  return isNegated && !without && categories.length === 0 ? spans.join(' ') : undefined;
}

const [NO_STOPS, LINE_ENDS] = ['0,0', '10,10 13,13'];

function globOfBranch(branch: readonly RegexNode[], { ignoresCase, isMultiline }: RegexTree): Glob {
  // What may be left out at an open end changes nothing.
  const parts = branch.slice(
    branch.findIndex((node) => !isOptional(node)),
    branch.findLastIndex((node) => !isOptional(node)) + 1,
  );
  const starts = !isMultiline && parts[0]?.kind === 'start' && !!parts.shift();
  const ends = !isMultiline && parts.at(-1)?.kind === 'end' && !!parts.pop();
  const globs = parts.map((part, at) => (at < MAX_RUN ? globOf(part, ignoresCase) : undefined));
  const gaps = parts.filter((_, at) => globs[at] === undefined).map(stopsOf);
  const mayEndLine = (node: RegexNode): boolean =>
    node.kind === 'class' && ['\n', '\r'].some((end) => testerOf(node, false).test(end));
  const isOfLines = (): boolean => gaps.every((stops) => stops === LINE_ENDS) && !parts.some(mayEndLine);
  const pieces = [starts ? '' : '*', ...globs.map((glob) => glob ?? '*'), ends ? '' : '*'];
  return {
    text: pieces.filter((piece, at) => piece !== '*' || pieces[at - 1] !== '*').join(''),
    ends: [starts, ends],
    exact: gaps.every((stops) => stops === NO_STOPS) ? 'text' : isOfLines() ? 'line' : undefined,
  };
}

/** One for each branch. */
export function globsOf(tree: RegexTree | undefined): Glob[] {
  const branches = tree && branchesOf(tree.root);
  if (!branches || branches.length > MAX_BRANCHES) return [{ text: '*', ends: [false, false], exact: undefined }];
  return branches.map((branch) => globOfBranch(branch, tree));
}
