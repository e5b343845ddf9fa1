import type { Iri } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { Labels, Names, Scope } from '../common/document.ts';
import { type Cursor, quote } from './cursor.ts';
import { isPrefix } from './lexer.ts';
import { STANDARD_PREFIXES } from './names.ts';
import type { Context } from './reader.ts';

export interface PrefixDeclaration {
  /** Empty for the base. */
  readonly prefix: string;
  readonly iri: Iri;
}

export function takeHeading(cursor: Cursor, heading: string): boolean {
  const { type, text } = cursor.peek();
  if (type !== 'prefixed' || text !== heading) return false;
  cursor.next();
  return true;
}

/** Reads a `Prefix:` line, if one is next. */
export function takePrefix(cursor: Cursor): PrefixDeclaration | undefined {
  if (!takeHeading(cursor, 'Prefix:')) return undefined;
  const name = cursor.next();
  const prefix = name.text.slice(0, -1);
  if (name.type !== 'prefixed' || (prefix !== '' && !isPrefix(prefix)) || !name.text.endsWith(':')) {
    throw cursor.expected('a prefix and its colon, such as "ex:"', name);
  }
  const namespace = cursor.next();
  if (namespace.type !== 'iri') throw cursor.expected('an IRI between < and >', namespace);
  const fixed = STANDARD_PREFIXES.get(prefix);
  if (fixed !== undefined && fixed !== namespace.text) {
    throw cursor.error('INVALID_INPUT', `The prefix ${quote(prefix)} always stands for <${fixed}>.`, name.start);
  }
  cursor.endLine();
  return { prefix, iri: namespace.text };
}

/** A knowledge base's scope, with the prefixes and datatypes that a request or a document adds. */
export class Declarations implements Context {
  readonly names: { base: Iri; readonly prefixes: Map<string, Iri> };
  readonly kindOf: KindOf;
  readonly labels: Labels | undefined;
  readonly blankPrefix: string;
  readonly shadowing = new Map<string, Iri>();
  readonly datatypes = new Set<Iri>();
  /** Each new prefix with its first meaning, which is the one for the knowledge base to keep. */
  readonly declared = new Map<string, Iri>();
  private readonly outer: Names;

  constructor(scope: Scope, blankPrefix = '') {
    this.outer = scope.names;
    this.names = { base: scope.names.base, prefixes: new Map(scope.names.prefixes) };
    this.kindOf = (iri) => (this.datatypes.has(iri) ? 'datatype' : scope.kindOf(iri));
    this.labels = scope.labels;
    this.blankPrefix = blankPrefix;
  }

  declare({ prefix, iri }: PrefixDeclaration): void {
    if (prefix === '') this.names.base = iri;
    else {
      this.names.prefixes.set(prefix, iri);
      if (!this.declared.has(prefix)) this.declared.set(prefix, iri);
    }
    const kept = prefix === '' ? this.outer.base : (this.outer.prefixes.get(prefix) ?? this.declared.get(prefix));
    if (iri === kept) this.shadowing.delete(prefix);
    else this.shadowing.set(prefix, iri);
  }
}
