import { RE2JS, RE2JSSyntaxException } from 're2js';
import { invalidInput } from '../../errors.ts';
import { backtrack, type Match } from './backtracking.ts';
import { bracketed, foldsCase, spansIn } from './classes.ts';
import { parseRegex, type RegexNode, type RegexTree } from './parse.ts';

function inRe2(node: RegexNode, tree: RegexTree): string {
  switch (node.kind) {
    case 'class': {
      if (!node.without) return `(?${foldsCase(node, tree.ignoresCase) ? 'i' : ''}:${bracketed(node, '\\x')})`;
      const spans = spansIn(node, tree.ignoresCase);
      if (spans.length === 0) return String.raw`[^\x{0}-\x{10ffff}]`;
      return bracketed({ kind: 'class', spans, categories: [], isNegated: false }, '\\x');
    }
    case 'start':
    case 'end':
      return `(?${tree.isMultiline ? 'm' : ''}:${node.kind === 'start' ? '^' : '$'})`;
    case 'sequence':
    case 'choice':
      return `(?:${node.parts.map((part) => inRe2(part, tree)).join(node.kind === 'choice' ? '|' : '')})`;
    case 'group':
      return `(${inRe2(node.body, tree)})`;
    case 'repeat':
      return `${inRe2(node.body, tree)}{${node.least},${node.most === Infinity ? '' : node.most}}${node.isLazy ? '?' : ''}`;
    case 'reference':
      throw new Error('An automaton cannot match a back-reference.');
  }
}

/** Matches in linear time. Undefined for a back-reference, and for counts that multiply to over 1,000. */
export function automatonOf(tree: RegexTree): RE2JS | undefined {
  try {
    return tree.hasReference ? undefined : RE2JS.compile(inRe2(tree.root, tree));
  } catch (error) {
    if (error instanceof RE2JSSyntaxException) return undefined;
    throw error;
  }
}

/** A pattern of XPath, with its flags. */
export class Regex {
  readonly #tree: RegexTree;
  readonly #automaton: RE2JS | undefined;
  readonly #isVerbatim: boolean;

  constructor(source: string, flags: string) {
    this.#tree = parseRegex(source, flags);
    this.#automaton = automatonOf(this.#tree);
    this.#isVerbatim = flags.includes('q');
  }

  test(text: string): boolean {
    return this.#automaton?.test(text) ?? !this.#matches(text).next().done;
  }

  /** fn:replace, for any text. */
  replacer(template: string): (text: string) => string {
    if (this.test('')) throw invalidInput('The pattern of REPLACE may not match the empty text.');
    const parts = this.#isVerbatim ? [template] : this.#partsOf(template);
    return (text) => {
      let [result, end] = ['', 0];
      for (const { start, groups } of this.#matches(text)) {
        result += text.slice(end, start);
        for (const part of parts) result += typeof part === 'string' ? part : (groups[part] ?? '');
        end = start + groups[0]!.length;
      }
      return result + text.slice(end);
    };
  }

  /** Texts, and the numbers of groups. `$12` is `$1` and a `2` if there are fewer than twelve. */
  #partsOf(template: string): (string | number)[] {
    return (template.match(/\\[\\$]|\$\d+|[^\\$]+|./gs) ?? []).flatMap((part): (string | number)[] => {
      if (part === '\\' || part === '$')
        throw invalidInput(
          String.raw`In the replacement of REPLACE, write \\ for a backslash and \$ for a dollar sign.`,
        );
      if (part[0] !== '$') return [part.replace(/^\\/, '')];
      let end = part.length;
      while (end > 2 && Number(part.slice(1, end)) > Math.max(this.#tree.groups, 9)) end--;
      return [Number(part.slice(1, end)), part.slice(end)];
    });
  }

  *#matches(text: string): Generator<Match> {
    if (!this.#automaton) return yield* backtrack(this.#tree, text);
    const matcher = this.#automaton.matcher(text);
    while (matcher.find()) {
      const groups = Array.from({ length: this.#tree.groups + 1 }, (_, at) => matcher.group(at) ?? undefined);
      yield { start: matcher.start(), groups };
    }
  }
}
