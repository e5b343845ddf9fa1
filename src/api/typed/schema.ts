import {
  type GraphQLFieldConfig,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLFieldConfigMap,
  GraphQLID,
  GraphQLInterfaceType,
  type GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
  GraphQLString,
} from 'graphql';
import { resolveName } from '../../formats/text/names.ts';
import type { Field, Model, Type } from '../../kb/typed/model.ts';
import { withVerb } from '../../kb/typed/names.ts';
import { memo } from '../../logic/collections.ts';
import type { Role } from '../../logic/concepts.ts';
import { within } from '../../logic/errors.ts';
import { type Iri, termKey } from '../../logic/terms.ts';
import { connections, type Connections, connectionType, PAGE_ARGUMENTS, type PageArguments } from './connections.ts';
import type { Input, Resolving, Scope } from './context.ts';
import { Filters, orderType, readOrder } from './inputs.ts';
import { listOf, required } from './lists.ts';
import { mutationsOf } from './mutations.ts';
import { idOf, scalarOf } from './scalars.ts';
import { termsOf } from './values.ts';

type Config = GraphQLFieldConfig<string, Resolving>;

interface ConnectionArguments extends PageArguments {
  readonly where?: Input | null;
  readonly orderBy?: readonly Input[] | null;
}

interface Shapes {
  readonly node: GraphQLObjectType;
  readonly connection: GraphQLNonNull<GraphQLObjectType>;
  readonly args: GraphQLFieldConfigArgumentMap;
}

/** The label and the comment of each class and property that has any. */
export type Descriptions = ReadonlyMap<Iri, string>;

const viewAs = async ({ iri }: Type, key: string, { reader }: Scope): Promise<string | null> =>
  (await reader.isMember(iri, key)) ? key : null;

class Builder {
  readonly #model: Model;
  readonly #descriptions: Descriptions;
  readonly #filters: Filters;
  readonly #shapes = new Map<Type, Shapes>();
  readonly #fields = new Map<Field, Config>();
  readonly #common: GraphQLFieldConfigMap<string, Resolving>;
  readonly #individual: GraphQLInterfaceType;

  constructor(model: Model, descriptions: Descriptions) {
    this.#model = model;
    this.#descriptions = descriptions;
    this.#filters = new Filters(model);
    const view = (type: Type): [string, Config] => [
      type.name,
      { type: this.#shapesOf(type).node, resolve: (key, _, { typed }) => viewAs(type, key, typed) },
    ];
    const views = new GraphQLObjectType({ name: '_As', fields: () => Object.fromEntries(model.values().map(view)) });
    this.#common = {
      id: {
        type: required(GraphQLID),
        description: 'Its IRI, or `_:label` for a blank node.',
        resolve: (key, _, { typed }) => idOf(key, typed.names),
      },
      types: {
        type: required(listOf(GraphQLString)),
        description: 'The IRIs of the named classes that it is certainly in, besides owl:Thing.',
        resolve: (key, _, { typed }) => typed.reader.types(key),
      },
      as: {
        type: required(views),
        description: 'The same individual as a member of each class, or null where it is not known to be one.',
        resolve: (key) => key,
      },
    };
    const sameAs: Config = {
      type: required(listOf(GraphQLID)),
      description: 'Its other names, stated or inferred.',
      resolve: async (key, _, { typed }) => (await typed.reader.sameAs(key)).map((other) => idOf(other, typed.names)),
    };
    // A property of that name keeps it, on the types that have the property.
    const isTaken = model.values().some(({ fields }) => fields.some(({ name }) => name === 'sameAs'));
    const fields = isTaken ? this.#common : { ...this.#common, sameAs };
    this.#individual = new GraphQLInterfaceType({ name: '_Individual', fields });
    this.#common = { ...this.#common, sameAs };
  }

  schema(): GraphQLSchema {
    const types = [...this.#model.values()];
    const queries = types.flatMap((type): [string, Config][] => [
      [withVerb('all', type.name), { ...this.#connection(type, 'all'), description: this.#describe(type.iri) }],
      [withVerb('get', type.name), this.#lookUp(type)],
    ]);
    const mutations = types.flatMap((type) => mutationsOf(type, this.#shapesOf(type).node));
    return new GraphQLSchema({
      query: new GraphQLObjectType({ name: 'Query', fields: Object.fromEntries(queries) }),
      mutation: new GraphQLObjectType({ name: 'Mutation', fields: Object.fromEntries(mutations) }),
      // The tests validate it, which spares each isolate from doing so.
      assumeValid: true,
    });
  }

  #describe(iri: Iri, isInverse = false): string {
    const text = this.#descriptions.get(iri);
    if (isInverse) return `The inverse of <${iri}>.`;
    return text === undefined ? `<${iri}>` : `${text}\n\n<${iri}>`;
  }

  #shapesOf(type: Type): Shapes {
    return memo(this.#shapes, type, () => {
      const node = new GraphQLObjectType<string, Resolving>({
        name: type.name,
        description: this.#describe(type.iri),
        interfaces: [this.#individual],
        fields: () => ({
          ...this.#common,
          ...Object.fromEntries(type.fields.map((field) => [field.name, this.#field(field)])),
        }),
      });
      const args = { where: { type: this.#filters.typeOf(type) }, orderBy: { type: listOf(orderType(type)) } };
      return { node, connection: required(connectionType(node)), args: { ...args, ...PAGE_ARGUMENTS } };
    });
  }

  #lookUp(type: Type): Config {
    return {
      type: this.#shapesOf(type).node,
      description: 'Null unless the individual is certainly in the class.',
      args: { id: { type: required(GraphQLID) } },
      resolve: (_, { id }: { id: string }, { typed }) =>
        viewAs(type, termKey(within('id', () => resolveName(id, typed.names))), typed),
    };
  }

  #connection(type: Type, from: 'all' | Role): Config {
    const { connection, args } = this.#shapesOf(type);
    // A field has the same arguments for all its parents in a request, so they are read once.
    const known = new WeakMap<Scope, Map<unknown, Connections>>();
    const open = ({ where, orderBy, ...page }: ConnectionArguments, { names, reader }: Scope): Connections => {
      const filter = within('where', () => this.#filters[from === 'all' ? 'member' : 'read'](type, where ?? {}, names));
      const order = within('orderBy', () => readOrder(type, orderBy ?? []));
      return connections(reader, { from, filter, order }, page);
    };
    return {
      type: connection,
      args,
      resolve(parent, given: ConnectionArguments, { typed }, { fieldNodes }) {
        const opened = memo(known, typed, () => new Map<unknown, Connections>());
        return memo(opened, fieldNodes[0], () => open(given, typed))(from === 'all' ? '' : parent);
      },
    };
  }

  #field(field: Field): Config {
    const description = this.#describe(field.role.iri, field.role.inverse);
    return memo(this.#fields, field, () => ({ ...this.#typed(field), description }));
  }

  #typed(field: Field): Config {
    const { range, role, isFunctional } = field;
    if (range.kind === 'class') {
      const type = this.#model.get(range.iri)!;
      if (!isFunctional) return this.#connection(type, role);
      return {
        type: this.#shapesOf(type).node,
        resolve: async (key, _, { typed }) => (await termsOf(field, key, typed)).map(termKey)[0],
      };
    }
    if (range.kind !== 'values')
      return {
        type: GraphQLString,
        args: { language: { type: GraphQLString, description: 'The one to prefer.' } },
        resolve: (key, { language }: { language?: string | null }, { typed }) =>
          typed.kb.annotations.text(key, range.kind, language),
      };
    const scalar = scalarOf(range);
    return {
      type: isFunctional ? scalar.type : required(listOf(scalar.type)),
      async resolve(key, _, { typed }) {
        const values = (await termsOf(field, key, typed)).map((term) => scalar.write(term, typed.names));
        return isFunctional ? values[0] : values;
      },
    };
  }
}

export const schemaOf = (model: Model, descriptions: Descriptions): GraphQLSchema =>
  new Builder(model, descriptions).schema();
