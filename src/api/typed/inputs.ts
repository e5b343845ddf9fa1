// The types of `where` and `orderBy`, and what their values mean.
import {
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLID,
  type GraphQLInputFieldConfigMap,
  GraphQLInputObjectType,
  GraphQLString,
} from 'graphql';
import type { Names } from '../../formats/common/document.ts';
import { resolveName } from '../../formats/text/names.ts';
import type { Field, Model, Type } from '../../kb/typed/model.ts';
import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { ANYTHING, type Filter, type Ordering } from '../../sql/sparql/typed-patterns.ts';
import type { Input } from './context.ts';
import { listOf } from './lists.ts';
import { type Scalar, scalarOf, STRING } from './scalars.ts';

const MAX_ORDERINGS = 8;
const MAX_LISTED = 100;

const OPERATORS = {
  eq: '=',
  ne: '!=',
  lt: '<',
  lte: '<=',
  gt: '>',
  gte: '>=',
  in: 'IN',
  contains: 'CONTAINS',
  startsWith: 'STRSTARTS',
} as const;

const EXISTS = { type: GraphQLBoolean, description: 'There certainly is one, even if it is unknown. Only `true`.' };

const DIRECTION = new GraphQLEnumType({ name: '_Direction', values: { ASC: {}, DESC: {} } });

const isText = ({ range }: Field): boolean => range.kind === 'label' || range.kind === 'comment';
const comparedAs = (field: Field): Scalar => (isText(field) ? STRING : scalarOf(field.range));

export const fieldNamed = ({ fields }: Type, name: string): Field => fields.find((field) => field.name === name)!;

/** A null would otherwise lift a condition in silence. */
function conditionsIn(input: Input, read: (name: string, value: unknown) => Filter): Filter {
  const parts = Object.entries(input).map(([name, value]) => {
    if (value === null) throw invalidInput(`"${name}" is null. Give it a value or leave it out.`);
    // Within `as`, it is the name of a class.
    if (name !== 'exists' || typeof value !== 'boolean') return read(name, value);
    if (value) return ANYTHING;
    throw new OntoliteError(
      'UNSUPPORTED',
      '"exists" can only be true, as a missing fact does not show that there is none. SPARQL has NOT EXISTS for what is not known.',
    );
  });
  return { kind: 'and', parts };
}

function valueFilter(field: Field, input: Input, names: Names): Filter {
  return conditionsIn(input, (name, value) => {
    const operator = OPERATORS[name as keyof typeof OPERATORS];
    const scalar = operator === 'CONTAINS' || operator === 'STRSTARTS' ? STRING : comparedAs(field);
    const terms = (operator === 'IN' ? (value as unknown[]) : [value]).map((one) => scalar.read(one, names));
    if (terms.length > MAX_LISTED) throw new OntoliteError('LIMIT_EXCEEDED', `"in" may list ${MAX_LISTED} values.`);
    return { kind: 'test', operator, terms, ofText: isText(field) };
  });
}

export function readOrder(type: Type, inputs: readonly Input[]): Ordering[] {
  if (inputs.length > MAX_ORDERINGS)
    throw new OntoliteError('LIMIT_EXCEEDED', `"orderBy" may have ${MAX_ORDERINGS} items.`);
  return inputs.map((input) => {
    const [first, ...others] = Object.entries(input).filter(([, direction]) => direction !== null);
    if (!first || others.length > 0)
      throw invalidInput('Each item of "orderBy" names one field: [{ a: ASC }, { b: DESC }].');
    return { role: first[0] === 'id' ? undefined : fieldNamed(type, first[0]).role, descending: first[1] === 'DESC' };
  });
}

export const orderType = ({ name, fields }: Type): GraphQLInputObjectType =>
  new GraphQLInputObjectType({
    name: `${name}__Order`,
    description: 'One field to sort by. Individuals without a known value come last.',
    fields: Object.fromEntries(
      [{ name: 'id' }, ...fields.filter(({ range }) => range.kind !== 'class')].map((field) => [
        field.name,
        { type: DIRECTION },
      ]),
    ),
  });

export class Filters {
  readonly #model: Model;
  readonly #byName: ReadonlyMap<string, Type>;
  readonly #types = new Map<string, GraphQLInputObjectType>();

  constructor(model: Model) {
    this.#model = model;
    this.#byName = new Map([...model.values()].map((type) => [type.name, type]));
  }

  typeOf(type: Type): GraphQLInputObjectType {
    return this.#type(`${type.name}__Where`, () => ({
      id: { type: listOf(GraphQLID), description: 'It is one of these.' },
      and: { type: listOf(this.typeOf(type)) },
      or: { type: listOf(this.typeOf(type)) },
      exists: EXISTS,
      as: { type: this.#views(), description: 'It is also in these classes.' },
      ...Object.fromEntries(type.fields.map((field) => [field.name, { type: this.#fieldType(field) }])),
    }));
  }

  read(type: Type, input: Input, names: Names): Filter {
    return conditionsIn(input, (name, value): Filter => {
      if (name === 'id') return { kind: 'among', individuals: (value as string[]).map((id) => resolveName(id, names)) };
      if (name === 'and' || name === 'or')
        return { kind: name, parts: (value as Input[]).map((part) => this.read(type, part, names)) };
      if (name === 'as')
        return conditionsIn(value as Input, (view, inner) =>
          this.member(this.#byName.get(view)!, inner as Input, names),
        );
      const field = fieldNamed(type, name);
      const filter =
        field.range.kind === 'class'
          ? this.read(this.#model.get(field.range.iri)!, value as Input, names)
          : valueFilter(field, value as Input, names);
      return { kind: 'related', role: field.role, filter };
    });
  }

  /** It is in the class, and meets the conditions. */
  member(type: Type, input: Input, names: Names): Filter {
    return { kind: 'and', parts: [{ kind: 'class', iri: type.iri }, this.read(type, input, names)] };
  }

  #type(name: string, fields: () => GraphQLInputFieldConfigMap): GraphQLInputObjectType {
    return memo(this.#types, name, () => new GraphQLInputObjectType({ name, fields }));
  }

  #views(): GraphQLInputObjectType {
    return this.#type('_AsWhere', () =>
      Object.fromEntries([...this.#byName].map(([name, type]) => [name, { type: this.typeOf(type) }])),
    );
  }

  #fieldType(field: Field): GraphQLInputObjectType {
    if (field.range.kind === 'class') return this.typeOf(this.#model.get(field.range.iri)!);
    const { type, isText: hasText } = comparedAs(field);
    return this.#type(`_${type.name.replace('_', '')}Where`, () => ({
      ...Object.fromEntries(['eq', 'ne', 'lt', 'lte', 'gt', 'gte'].map((name) => [name, { type }])),
      in: { type: listOf(type) },
      ...(hasText && { contains: { type: GraphQLString }, startsWith: { type: GraphQLString } }),
      exists: EXISTS,
    }));
  }
}
