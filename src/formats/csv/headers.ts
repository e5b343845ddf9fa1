import { invalidInput } from '../../logic/errors.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Names, ReadOptions } from '../common/document.ts';
import { namesOf, resolveLabel } from '../text/labels.ts';
import type { Headings } from './layout.ts';

/** Headers are typed by hand, so `Home port` and `HOME_PORT` both mean `homePort`. */
const folded = (text: string): string =>
  text
    .normalize('NFC')
    .toLowerCase()
    .replaceAll(/[\s_-]|%20/g, '');

export function iriOf(label: string, names: Names): Iri {
  const term = resolveLabel(label.trim(), names);
  if (term.kind === 'iri') return term.value;
  throw invalidInput('A blank node cannot be a class or a property.');
}

/** What the cells of a header mean. */
export class Headers implements Headings {
  readonly #names: Names;
  readonly #id: string;
  /** The known properties under the base, by folded name. */
  readonly #known: ReadonlyMap<string, readonly Iri[]>;

  constructor(options: ReadOptions) {
    const { base } = (this.#names = namesOf(options));
    this.#id = folded(options.csv?.idColumn ?? 'id');
    const own = (options.properties?.all() ?? []).filter((iri) => iri.startsWith(base));
    this.#known = Map.groupBy(own, (iri) => folded(iri.slice(base.length)));
  }

  readonly isId = (cell: string): boolean => cell !== '' && folded(cell) === this.#id;

  readonly isProperty = (cell: string): boolean => this.#known.has(folded(cell));

  /** The property that the header names or, failing that, the only one that it is another spelling of. */
  property(cell: string): { readonly iri: Iri; readonly isRespelled: boolean } {
    const iri = iriOf(cell, this.#names);
    const [alike, ...others] = this.#known.get(folded(cell)) ?? [];
    return alike && others.length === 0 ? { iri: alike, isRespelled: alike !== iri } : { iri, isRespelled: false };
  }
}
