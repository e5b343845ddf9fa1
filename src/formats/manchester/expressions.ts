import {
  and,
  ANY_VALUE,
  type Bound,
  type Concept,
  type DataRange,
  type Facet,
  inverseOf,
  namedClass,
  not,
  or,
  role,
  type Role,
  THING,
} from '../../logic/concepts.ts';
import { OWL_THING, RDF, XSD } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { type Annotation, NONE } from '../owl/annotations.ts';
import type { Tokens } from './tokens.ts';

const RESTRICTING = ['some', 'only', 'value', 'min', 'max', 'exactly', 'Self'];

const FACETS: ReadonlyMap<string, string> = new Map([
  ['<', `${XSD}maxExclusive`],
  ['<=', `${XSD}maxInclusive`],
  ['>', `${XSD}minExclusive`],
  ['>=', `${XSD}minInclusive`],
  ['langRange', `${RDF}langRange`],
  ...['length', 'minLength', 'maxLength', 'pattern', 'totalDigits', 'fractionDigits'].map((name): [string, string] => [
    name,
    XSD + name,
  ]),
]);

/** Descriptions, data ranges, property expressions and annotations. */
export class Expressions {
  readonly kindOf: KindOf;
  readonly #tokens: Tokens;
  readonly #properties: Set<string>;
  #depth = 0;

  /** `properties` is told of each property in a logical axiom. */
  constructor(tokens: Tokens, kindOf: KindOf, properties: Set<string>) {
    this.#tokens = tokens;
    this.kindOf = kindOf;
    this.#properties = properties;
  }

  #nested<T>(read: () => T): T {
    this.#tokens.terms.checkDepth(++this.#depth);
    const result = read();
    this.#depth--;
    return result;
  }

  /** After an opening bracket. */
  #until<T>(close: string, read: () => T): T {
    const result = this.#nested(read);
    this.#tokens.expect(close);
    return result;
  }

  annotations(): readonly Annotation[] {
    return this.#tokens.take('Annotations:') ? this.annotationList() : NONE;
  }

  annotationList(): Annotation[] {
    const tokens = this.#tokens;
    return this.#nested(() =>
      tokens.separated(',', () => ({
        annotations: this.annotations(),
        property: tokens.name('an annotation property'),
        value: tokens.value(),
      })),
    );
  }

  role(): Role {
    const tokens = this.#tokens;
    if (tokens.take('inverse')) {
      return inverseOf(tokens.take('(') ? this.#until(')', () => this.role()) : this.#nested(() => this.role()));
    }
    const iri = tokens.name('a property');
    this.#properties.add(iri);
    return role(iri);
  }

  range(): DataRange {
    const tokens = this.#tokens;
    const joined = (kind: 'dataAnd' | 'dataOr', operands: DataRange[]): DataRange =>
      operands.length > 1 ? { kind, operands } : operands[0]!;
    const conjunction = (): DataRange =>
      joined(
        'dataAnd',
        tokens.separated('and', () => this.#dataPrimary()),
      );
    return joined('dataOr', tokens.separated('or', conjunction));
  }

  #dataPrimary(): DataRange {
    const tokens = this.#tokens;
    if (tokens.take('not')) return { kind: 'dataNot', operand: this.#operand(() => this.#dataPrimary()) };
    if (tokens.take('(')) return this.#until(')', () => this.range());
    if (tokens.take('{')) {
      return { kind: 'dataOneOf', values: this.#until('}', () => tokens.separated(',', () => tokens.literal())) };
    }
    const iri = tokens.datatype();
    if (!tokens.take('[')) return { kind: 'datatype', iri };
    return {
      kind: 'facets',
      datatype: iri,
      facets: this.#until(']', () => tokens.separated(',', () => this.#facet())),
    };
  }

  #facet(): Facet {
    const tokens = this.#tokens;
    const token = tokens.next();
    const facet = FACETS.get(token.text + (tokens.take('=') ? '=' : ''));
    if (!facet) throw tokens.expected('a facet, such as >= or maxLength', token);
    return { facet, value: tokens.literal() };
  }

  /** An operator and the bracket after it are one level. */
  #operand<T>(read: () => T): T {
    return this.#tokens.at('(') ? read() : this.#nested(read);
  }

  concept(): Concept {
    const tokens = this.#tokens;
    return or(
      tokens.separated('or', () => {
        const operands = [this.#primary()];
        while (tokens.take('and') || tokens.take('that')) operands.push(this.#primary());
        return and(operands);
      }),
    );
  }

  #primary(): Concept {
    const tokens = this.#tokens;
    if (tokens.take('not')) return not(this.#operand(() => this.#primary()));
    if (tokens.take('(')) return this.#until(')', () => this.concept());
    if (tokens.take('{')) {
      return { kind: 'oneOf', individuals: this.#until('}', () => tokens.separated(',', () => tokens.individual())) };
    }
    const after = tokens.peek(1);
    if (tokens.at('inverse') || (after.type === 'keyword' && RESTRICTING.includes(after.text))) {
      return this.#restriction(this.role());
    }
    return namedClass(tokens.name('a class expression'));
  }

  /** Whether what comes next shows by itself that it is a data range. */
  atRange(): boolean {
    const tokens = this.#tokens;
    let ahead = 0;
    while (tokens.at('(', ahead) || tokens.at('not', ahead)) ahead++;
    if (tokens.at('{', ahead)) return tokens.atLiteral(ahead + 1);
    const iri = tokens.peekName(ahead);
    const kind = iri && this.kindOf(iri);
    return kind ? kind === 'datatype' : tokens.atBareDatatype(ahead);
  }

  /** An undeclared property follows its filler. */
  #holdsValues({ iri, inverse }: Role): boolean {
    const kind = inverse ? 'objectProperty' : this.kindOf(iri);
    if (kind === 'dataProperty') return this.#tokens.peekName() !== OWL_THING;
    if (kind !== 'objectProperty') return this.atRange();
    if (this.atRange()) throw this.#tokens.expected('a class expression after an object property');
    return false;
  }

  #restriction(role: Role): Concept {
    const tokens = this.#tokens;
    const word = tokens.next();
    if (word.type !== 'keyword' || !RESTRICTING.includes(word.text))
      throw tokens.expected(RESTRICTING.join(', '), word);
    if (word.text === 'Self' || (word.text === 'some' && tokens.take('Self'))) return { kind: 'self', role };
    if (word.text === 'value') {
      return {
        kind: 'hasValue',
        role,
        value: tokens.atLiteral() && !role.inverse ? tokens.literal() : tokens.individual(),
      };
    }
    const filler = (): Concept => this.#operand(() => this.#primary());
    const range = (): DataRange => this.#operand(() => this.#dataPrimary());
    if (word.text === 'some' || word.text === 'only') {
      if (!this.#holdsValues(role)) return { kind: word.text, role, filler: filler() };
      return { kind: word.text === 'some' ? 'dataSome' : 'dataOnly', property: role.iri, range: range() };
    }
    if (tokens.peek().type !== 'word' || !/^\d{1,15}$/.test(tokens.peek().text)) throw tokens.expected('a count');
    const [bound, count] = [word.text as Bound, Number(tokens.next().text)];
    const hasFiller = tokens.atName() || ['(', '{', 'not', 'inverse'].some((text) => tokens.at(text));
    return this.#holdsValues(role)
      ? { kind: 'dataCardinality', bound, count, property: role.iri, range: hasFiller ? range() : ANY_VALUE }
      : { kind: 'cardinality', bound, count, role, filler: hasFiller ? filler() : THING };
  }
}
