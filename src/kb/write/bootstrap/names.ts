import { printName } from '../../../formats/text/names.ts';

const BASE = { base: 'urn:base#', prefixes: new Map<string, string>() };

const isBare = (name: string): boolean => printName(BASE.base + name, BASE) === name;

/** `order_items`, `OrderItems` and `ORDER ITEMS` all give `order` and `items`. */
export const wordsOf = (name: string): string[] =>
  name
    .normalize('NFC')
    .split(/[^\p{L}\p{Nd}\p{M}]+|(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter((word) => word !== '')
    .map((word) => word.toLowerCase());

export const pascalCase = (words: readonly string[]): string =>
  words.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase())).join('');

export const camelCase = ([first = '', ...rest]: readonly string[]): string => first + pascalCase(rest);

/** Hands out names that can be typed bare, each once. None has a `-`, which sets them apart from individuals. */
export class NamePool {
  readonly #taken = new Set<string>();

  /** The first of the wishes that is free, or else the last usable one, or the fallback, with a number. */
  take(wishes: readonly string[], fallback: string): string {
    const usable = wishes.filter((name) => /^\p{L}/u.test(name) && isBare(name));
    const stem = usable.at(-1) ?? fallback;
    let name = usable.find((wish) => !this.#taken.has(wish)) ?? stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`;
    this.#taken.add(name);
    return name;
  }
}
