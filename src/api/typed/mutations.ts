import {
  type GraphQLFieldConfig,
  type GraphQLFieldConfigArgumentMap,
  GraphQLID,
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLString,
} from 'graphql';
import { resolveName } from '../../formats/text/names.ts';
import { printTerm } from '../../formats/text/print.ts';
import { editIndividual, type IndividualEdit, type Values } from '../../kb/typed/edit.ts';
import type { Type } from '../../kb/typed/model.ts';
import { withVerb } from '../../kb/typed/names.ts';
import { OntoliteError, within } from '../../logic/errors.ts';
import { termFromKey, termKey } from '../../logic/terms.ts';
import { listSome } from '../../theory/messages.ts';
import type { Input, Resolving, Scope } from './context.ts';
import { fieldNamed } from './inputs.ts';
import { listOf, required } from './lists.ts';
import { scalarOf } from './scalars.ts';

type Mutation = GraphQLFieldConfig<unknown, Resolving, Input>;

interface FieldValues extends Values {
  readonly name: string;
}

interface Edit extends IndividualEdit {
  readonly remove?: readonly FieldValues[];
  readonly set?: readonly FieldValues[];
}

function readValues(type: Type, args: Input, argument: string, { names }: Scope): FieldValues[] {
  return Object.entries((args[argument] ?? {}) as Input).map(([name, given]) => {
    const { role, range, isFunctional } = fieldNamed(type, name);
    const inputs = given === null ? [] : isFunctional ? [given] : (given as unknown[]);
    const terms = within(`${argument}.${name}`, () => inputs.map((input) => scalarOf(range).read(input, names)));
    return { name, role, terms };
  });
}

/** Only what was asserted can be removed, so this tells what stays. */
async function leftovers(type: Type, key: string, edit: Edit, { reader, names }: Scope): Promise<string[]> {
  const still = (what: string): string => `${what} still follows from other statements or from a mapping.`;
  const check = async ({ name, role, terms }: FieldValues, areListed: boolean): Promise<string[]> => {
    const listed = new Set(terms.map(termKey));
    const added = new Set(edit.add?.flatMap((one) => (one.role === role ? one.terms.map(termKey) : [])));
    return (await reader.objects(role, key))
      .filter((object) => listed.has(object) === areListed && !added.has(object))
      .map((object) => still(`${printTerm(termFromKey(object), names)} for "${name}"`));
  };
  try {
    const [isMember, ...values] = await Promise.all([
      edit.removeClass !== undefined && reader.isMember(type.iri, key),
      ...(edit.remove ?? []).map((one) => check(one, true)),
      ...(edit.set ?? []).map((one) => check(one, false)),
    ]);
    return listSome([...(isMember ? [still(`The class ${type.name}`)] : []), ...values.flat()], 'such values');
  } catch (error) {
    // The write is done, and must not look as if it had failed.
    if (error instanceof OntoliteError) return [`What still follows is unknown. ${error.message}`];
    throw error;
  }
}

/** An update must be able to mend a contradiction, from which every membership follows. */
async function mayUpdate(type: Type, key: string, { reader }: Scope): Promise<boolean> {
  try {
    return await reader.isMember(type.iri, key);
  } catch (error) {
    if (error instanceof OntoliteError && error.code === 'INCONSISTENT') return true;
    throw error;
  }
}

export function mutationsOf(type: Type, node: GraphQLObjectType): [string, Mutation][] {
  const values = {
    type: new GraphQLInputObjectType({
      name: `${type.name}__Values`,
      fields: () =>
        Object.fromEntries(
          type.fields.map(({ name, range, isFunctional }) => {
            const scalar = scalarOf(range).type;
            return [name, { type: isFunctional ? scalar : listOf(scalar) }];
          }),
        ),
    }),
  };
  const change = new GraphQLObjectType({
    name: `${type.name}__Change`,
    fields: {
      node: { type: node, description: 'The individual after the write, if it is in the class.' },
      revision: { type: required(GraphQLInt) },
      added: { type: required(GraphQLInt), description: 'How many facts were new.' },
      removed: { type: required(GraphQLInt), description: 'How many asserted facts are gone.' },
      warnings: { type: required(listOf(GraphQLString)) },
    },
  });

  const mutation = (
    verb: 'add' | 'update' | 'remove',
    description: string,
    args: GraphQLFieldConfigArgumentMap,
    read: (valuesIn: (argument: string) => FieldValues[]) => Edit,
  ): [string, Mutation] => [
    withVerb(verb, type.name),
    {
      type: required(change),
      description,
      args: { id: { type: required(GraphQLID) }, ...args },
      async resolve(_, given, { typed }) {
        const individual = within('id', () => resolveName(given['id'] as string, typed.names));
        const [key, edit] = [termKey(individual), read((argument) => readValues(type, given, argument, typed))];
        if (verb === 'update' && !(await mayUpdate(type, key, typed)))
          throw new OntoliteError(
            'INVALID_INPUT',
            `${printTerm(individual, typed.names)} is not known to be in ${type.name}. Use ${withVerb('add', type.name)}.`,
            { input: 'id' },
          );
        const done = await editIndividual(typed.session, individual, edit);
        return {
          ...done,
          warnings: async () => [...done.warnings, ...(await leftovers(type, key, edit, typed))],
          node: async () => ((await typed.reader.isMember(type.iri, key)) ? key : null),
        };
      },
    },
  ];

  return [
    mutation('add', 'Puts a new or known individual in the class, and adds the values.', { values }, (valuesIn) => ({
      addClass: type.iri,
      add: valuesIn('values'),
    })),
    mutation(
      'update',
      'Changes the values of a member in one write. `set` replaces those of each field that it names; null clears one.',
      { set: values, add: values, remove: values },
      (valuesIn) => ({ set: valuesIn('set'), add: valuesIn('add'), remove: valuesIn('remove') }),
    ),
    mutation('remove', 'Retracts the membership and the given values. Other facts stay.', { values }, (valuesIn) => ({
      removeClass: type.iri,
      remove: valuesIn('values'),
    })),
  ];
}
