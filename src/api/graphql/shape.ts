// Bounds a GraphQL document before it is validated, which takes time quadratic in some of what is counted here.
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  isExecutableDefinitionNode,
  Kind,
  parse,
  type SelectionSetNode,
  type Source,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { append } from '../../logic/collections.ts';
import { exceeded, limits } from '../../logic/limits.ts';

/** Validation compares each two fields of one name, and each fragment with all beside it. So many pairs count as a field. */
const PAIRS_PER_FIELD = 10;

const tooDeep = (): Error => exceeded('graphqlDepth', (most) => `A GraphQL document may be nested ${most} deep.`);

class Shape {
  readonly #fragments = new Map<string, FragmentDefinitionNode>();
  readonly #spread = new Set<FragmentDefinitionNode>();
  #fields = 0;
  #aliases = 0;

  check({ definitions }: DocumentNode): void {
    const executable = definitions.filter(isExecutableDefinitionNode);
    for (const node of executable)
      if (node.kind === Kind.FRAGMENT_DEFINITION) this.#fragments.set(node.name.value, node);
    for (const node of executable) if (node.kind === Kind.OPERATION_DEFINITION) this.#walk([node.selectionSet], 1);
    // Fragments that nothing uses are validated too.
    for (const node of executable)
      if (node.kind === Kind.FRAGMENT_DEFINITION && !this.#spread.has(node)) this.#walk([node.selectionSet], 1);
  }

  /** The sets are merged, as execution merges them. */
  #walk(sets: readonly SelectionSetNode[], depth: number): void {
    const fields = new Map<string, FieldNode[]>();
    const spread = new Set<FragmentDefinitionNode>();
    for (const set of sets) this.#collect(set, depth, fields, spread);
    this.#spend((spread.size * (spread.size + fields.size)) / PAIRS_PER_FIELD);
    for (const same of fields.values()) {
      const weight = same.reduce((sum, { arguments: args = [] }) => sum + 1 + args.length, 0);
      this.#spend(((same.length - 1) * weight) / PAIRS_PER_FIELD);
      const below = same.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (below.length > 0) this.#walk(below, depth + 1);
    }
  }

  #collect(
    set: SelectionSetNode,
    depth: number,
    fields: Map<string, FieldNode[]>,
    spread: Set<FragmentDefinitionNode>,
  ): void {
    if (depth > limits.graphqlDepth) throw tooDeep();
    for (const selection of set.selections) {
      this.#spend(1);
      if (selection.kind === Kind.FIELD) {
        if (selection.alias && ++this.#aliases > limits.graphqlAliases)
          throw exceeded('graphqlAliases', (most) => `A GraphQL document may have ${most} aliases.`);
        append(fields, (selection.alias ?? selection.name).value, selection);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        this.#collect(selection.selectionSet, depth + 1, fields, spread);
      } else {
        const fragment = this.#fragments.get(selection.name.value);
        if (!fragment || spread.has(fragment)) continue;
        spread.add(fragment);
        this.#spread.add(fragment);
        this.#collect(fragment.selectionSet, depth + 1, fields, spread);
      }
    }
  }

  #spend(fields: number): void {
    if ((this.#fields += fields) > limits.graphqlFields)
      throw exceeded(
        'graphqlFields',
        (most) => `A GraphQL document may have ${most} fields with its fragments written out, and repeats count more.`,
      );
  }
}

function parseWithinLimits(source: string | Source): DocumentNode {
  try {
    const document = parse(source, { maxTokens: limits.graphqlTokens });
    new Shape().check(document);
    return document;
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (error instanceof GraphQLError && error.message.startsWith('Syntax Error: Document contains more tha'))
      throw exceeded('graphqlTokens', (most) => `A GraphQL document may have ${most} tokens. Pass data in variables.`);
    throw error;
  }
}

/** Yoga caches what has been parsed, so a document is measured once. */
export const boundedDocuments: Plugin = { onParse: ({ setParseFn }) => setParseFn(parseWithinLimits) };
