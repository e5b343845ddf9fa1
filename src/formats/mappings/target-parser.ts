import { OntoliteError } from '../../logic/errors.ts';
import type { TermMap, TripleMap } from '../../logic/mappings.ts';
import { type Iri, RDF_TYPE, XSD } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { quote } from '../text/cursor.ts';
import { isFullIri, namespaceOf } from '../text/names.ts';
import { type Place, Scanner } from './target-scanner.ts';
import {
  behind,
  blankMap,
  iriMap,
  isOneColumn,
  literalMap,
  type LiteralTag,
  predicateOf,
  type Template,
  tripleMap,
  typeOf,
  valueMap,
} from './term-maps.ts';

/** A full stop inside a name is part of it. */
const BREAK = String.raw`\.*(?:[\s;,<>"^}[\]]|$)`;
const NAME_END = new RegExp(BREAK, 'y');
const TERM_END = /[\s;,.}#]|$/y;
const word = (pattern: string, flags = ''): RegExp => new RegExp(`(?:${pattern})(?=${BREAK})`, `y${flags}`);
const A = word('a');
const GRAPH = /graph(?=[\s<])(?!\s+a\s)/iy;
const PREFIX = /([\p{L}\p{N}\p{M}_.-]*):/uy;
const BARE_VALUES: readonly (readonly [RegExp, string])[] = [
  [word('true|false', 'i'), 'boolean'],
  [word(String.raw`[+-]?\d+`), 'integer'],
  [word(String.raw`[+-]?\d*\.\d+`), 'decimal'],
  [word(String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+`), 'double'],
];
const STRING_ENDS: Readonly<Record<string, RegExp>> = {
  '"': /["\r\n]/y,
  "'": /['\r\n]/y,
  '"""': /"""/y,
  "'''": /'''/y,
};

/** Where a target stands in a document, and the prefixes that the document declares. */
export interface Setting {
  readonly start: Place;
  readonly declared: ReadonlyMap<string, Iri>;
}

export class TargetParser {
  readonly triples: TripleMap[] = [];
  hasGraphs = false;
  readonly #in: Scanner;
  readonly #names: Names;
  readonly #declared: ReadonlyMap<string, Iri>;

  constructor(text: string, names: Names, setting?: Setting) {
    this.#in = new Scanner(text, setting?.start ?? { line: 1, column: 1 });
    this.#names = names;
    this.#declared = setting?.declared ?? new Map();
  }

  parse(): this {
    while (this.#in.next() !== '') {
      if (this.#in.match(GRAPH)) this.#graph();
      else this.#statement('');
    }
    if (this.triples.length === 0) throw this.#in.expected('a triple');
    return this;
  }

  #graph(): void {
    this.hasGraphs = true;
    this.#individual('the name of a graph');
    if (!this.#in.take('{')) throw this.#in.expected('{');
    while (!this.#in.take('}')) this.#statement('}');
    this.#in.take('.');
  }

  #statement(closer: string): void {
    const subject = this.#individual('a subject');
    do this.#objects(subject, this.#predicate());
    while (this.#hasMore(closer));
    if (!this.#in.take('.') && this.#in.next() !== closer) throw this.#in.expected('a full stop, ; or a comma');
  }

  #hasMore(closer: string): boolean {
    if (this.#in.next() !== ';') return false;
    while (this.#in.take(';'));
    return !['.', closer].includes(this.#in.next());
  }

  #predicate(): Iri {
    return this.#in.located(() => (this.#in.match(A) ? RDF_TYPE : predicateOf(this.#term('a predicate'))));
  }

  #objects(subject: TermMap, predicate: Iri): void {
    do this.triples.push(this.#in.located(() => tripleMap(subject, predicate, this.#term('an object'))));
    while (this.#in.take(','));
  }

  #individual(what: string): TermMap {
    return this.#in.located(() => {
      const map = this.#term(what);
      if (typeOf(map) !== 'literal') return map;
      const advice = 'Write :name-{column} to make an IRI, or <{column}> if the column holds one.';
      throw new OntoliteError('SYNTAX_ERROR', `Expected ${what}, but found a value. ${advice}`);
    });
  }

  #term(what: string): TermMap {
    const first = this.#in.next();
    if (first === '{') return this.#value();
    if (first === '"' || first === "'") return literalMap(this.#string(), this.#tag());
    if (first === '[' || first === '(') {
      const message = 'A target cannot hold [ ] or ( ). Label a blank node by its columns, as in _:address{id}.';
      throw new OntoliteError('UNSUPPORTED', message);
    }
    for (const [pattern, type] of BARE_VALUES) {
      const lexical = this.#in.match(pattern)?.[0].toLowerCase();
      if (lexical !== undefined) return literalMap({ texts: [lexical], columns: [] }, { datatype: XSD + type });
    }
    if (!this.#in.match(/_:/y)) return this.#iri(what);
    if (this.#in.sees(NAME_END)) throw this.#in.error('Expected the label of a blank node after _:.');
    return blankMap(this.#in.template(NAME_END));
  }

  #value(): TermMap {
    const map = valueMap(this.#in.column(), this.#tag());
    if (this.#in.sees(TERM_END)) return map;
    throw this.#in.error('Put a template that starts with a column in quotes for a value, or in < and > for an IRI.');
  }

  #string(): Template {
    const start = this.#in.at;
    const mark = this.#in.match(/"""|'''|["']/y)![0];
    const end = STRING_ENDS[mark]!;
    const template = this.#in.template(end);
    if (this.#in.match(end)?.[0] !== mark) throw this.#in.error('This string is not closed.', start);
    return template;
  }

  #tag(): LiteralTag {
    if (this.#in.sees(/(?:@|\^\^)\{/y)) throw variableTag();
    const language = this.#in.match(/@([A-Za-z0-9-]+)/y)?.[1];
    if (language !== undefined) return { language };
    if (!this.#in.match(/\^\^/y)) return {};
    const datatype = this.#iri('a datatype');
    if (datatype.kind !== 'constant') throw variableTag();
    return { datatype: datatype.term.value };
  }

  #iri(what: string): TermMap {
    const { base } = this.#names;
    const start = this.#in.at;
    if (this.#in.match(/</y)) {
      const template = this.#in.template(/[>\r\n]/y);
      if (!this.#in.match(/>/y)) throw this.#in.error('This IRI is not closed with >.', start);
      if (isOneColumn(template)) return { kind: 'column', type: 'iri', column: template.columns[0]! };
      return iriMap(template, base);
    }
    if (this.#in.sees(NAME_END) || this.#in.sees(/[.@]/y)) throw this.#in.expected(what);
    const prefix = this.#in.match(PREFIX)?.[1];
    const local = this.#in.template(NAME_END);
    return iriMap(behind(prefix === undefined ? base : this.#namespace(prefix, local.texts[0]!), local), base);
  }

  #namespace(prefix: string, rest: string): string {
    const declared = this.#declared.get(prefix);
    if (declared !== undefined && !rest.startsWith('//')) return declared;
    if (isFullIri(`${prefix}:${rest}`, this.#names)) return `${prefix}:`;
    const namespace = declared ?? namespaceOf(prefix, this.#names);
    if (namespace !== undefined) return namespace;
    const message = `The prefix ${quote(prefix)} is not declared. Declare it, or write a full IRI between < and >.`;
    throw new OntoliteError('SYNTAX_ERROR', message);
  }
}

const variableTag = (): OntoliteError =>
  new OntoliteError(
    'UNSUPPORTED',
    'A datatype or a language cannot depend on a column. Write one mapping for each, and pick its rows with WHERE.',
  );
