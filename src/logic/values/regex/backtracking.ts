// For what no automaton can match. JavaScript's own matcher would do, but nothing can stop it once it has started.
import { Budget } from '../../budget.ts';
import { memo } from '../../collections.ts';
import { OntoliteError } from '../../errors.ts';
import { testerOf } from './classes.ts';
import type { RegexNode, RegexTree } from './parse.ts';

const MAX_STEPS = 2_000_000;
const TOO_HARD = 'A regular expression with a back-reference or a huge count takes too many steps on one of the texts.';

/** Where it starts, and the text of the whole and of each group. */
export interface Match {
  readonly start: number;
  readonly groups: readonly (string | undefined)[];
}

type Rest = (at: number) => boolean;

const testers = new WeakMap<RegexNode, RegExp>();

const characterAt = (text: string, at: number): string =>
  at < text.length ? String.fromCodePoint(text.codePointAt(at)!) : '';

/** The matches that do not overlap, from the left. After an empty one, it stops. */
export function* backtrack({ root, ignoresCase, isMultiline }: RegexTree, text: string): Generator<Match> {
  const budget = new Budget(MAX_STEPS + 100 * text.length, TOO_HARD);
  const folded = (part: string): string => (ignoresCase ? part.toLowerCase() : part);
  let groups: (string | undefined)[] = [];

  function match(node: RegexNode, at: number, rest: Rest): boolean {
    budget.spend();
    switch (node.kind) {
      case 'class': {
        const character = characterAt(text, at);
        return memo(testers, node, () => testerOf(node, ignoresCase)).test(character) && rest(at + character.length);
      }
      case 'start':
        return (at === 0 || (isMultiline && text[at - 1] === '\n')) && rest(at);
      case 'end':
        return (at === text.length || (isMultiline && text[at] === '\n')) && rest(at);
      case 'choice':
        return node.parts.some((part) => match(part, at, rest));
      case 'sequence': {
        const from = (index: number, here: number): boolean =>
          index === node.parts.length ? rest(here) : match(node.parts[index]!, here, (next) => from(index + 1, next));
        return from(0, at);
      }
      case 'group':
        return match(node.body, at, (end) => {
          const earlier = groups[node.number];
          groups[node.number] = text.slice(at, end);
          if (rest(end)) return true;
          groups[node.number] = earlier;
          return false;
        });
      case 'reference': {
        const wanted = groups[node.number] ?? '';
        budget.spend(wanted.length >> 4);
        return folded(text.slice(at, at + wanted.length)) === folded(wanted) && rest(at + wanted.length);
      }
      case 'repeat': {
        const { body, least, most, isLazy } = node;
        const from = (count: number, here: number): boolean => {
          const more = (): boolean =>
            count < most && match(body, here, (next) => (next > here || count < least) && from(count + 1, next));
          return count < least ? more() : isLazy ? rest(here) || more() : more() || rest(here);
        };
        return from(0, at);
      }
    }
  }

  try {
    for (let start = 0; start <= text.length;) {
      groups = [];
      const isFound = match({ kind: 'group', number: 0, body: root }, start, () => true);
      if (isFound) yield { start, groups };
      if (groups[0] === '') return;
      start += isFound ? groups[0]!.length : characterAt(text, start).length || 1;
    }
  } catch (error) {
    throw error instanceof RangeError ? new OntoliteError('LIMIT_EXCEEDED', TOO_HARD) : error;
  }
}
