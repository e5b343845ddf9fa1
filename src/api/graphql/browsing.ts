import type { KnowledgeBase } from '../../kb/knowledge-base.ts';
import { inferredRelatives } from '../../kb/read/inferred-edges.ts';
import type { Placement } from '../../kb/read/placement.ts';
import type { Annotation } from '../../kb/state/annotations.ts';
import type { PageRequest } from '../../kb/state/paging.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { OWL_THING } from '../../logic/terms.ts';
import type { Relation } from '../../store/taxonomy.ts';
import type { Class, ClassExpression, Context, In, IndividualConnection, Unsatisfiability } from './models.ts';
import type { PropertyKind, Resolvers } from './types.generated.ts';

export const inKb = <T>(kb: KnowledgeBase, items: readonly T[]): In<T>[] => items.map((it) => ({ kb, it }));

const PROPERTY_KINDS: Partial<Record<EntityKind, PropertyKind>> = {
  objectProperty: 'OBJECT',
  dataProperty: 'DATA',
  annotationProperty: 'ANNOTATION',
};

type Named = In<{ readonly name: string } & ({ readonly iri: string } | { readonly id: string })>;
type Language = { readonly language?: string | null };

const keyOf = ({ it }: Named): string => ('iri' in it ? it.iri : it.id);

const annotated = {
  name: ({ it }: Named): string => it.name,
  label: (of: Named, { language }: Language): Promise<string | null> =>
    of.kb.annotations.text(keyOf(of), 'label', language),
  comment: (of: Named, { language }: Language): Promise<string | null> =>
    of.kb.annotations.text(keyOf(of), 'comment', language),
  annotations: (of: Named): Promise<Annotation[]> => of.kb.annotations.of(keyOf(of)),
};

async function instancesOf(kb: KnowledgeBase, concept: string, request: PageRequest): Promise<IndividualConnection> {
  const page = await kb.instances(concept, request);
  return { ...page, nodes: inKb(kb, page.nodes), kb, class: concept };
}

const placed = (expression: ClassExpression): Promise<Placement> =>
  (expression.placed ??= expression.kb.place(expression.it));

const causesOf = (of: Unsatisfiability): NonNullable<Unsatisfiability['causes']> =>
  (of.causes ??= of.kb.rootCauses(of.it.iri));

const relatives = async ({ kb, it }: Class, relation: Relation): Promise<Class[]> =>
  inKb(kb, await kb.hierarchy.relatives(it.iri, relation));

async function inferred({ kb, it }: Class, { ontolite }: Context, relation: 'parents' | 'children'): Promise<Class[]> {
  const session = ontolite.session((await kb.describe()).name);
  return inKb(kb, await session.run((view) => inferredRelatives(view, it.iri, relation)));
}

/** The resolvers for walking from one class, property or individual to the next. */
export const browsing: Resolvers = {
  Axiom: { statement: (text) => text },
  Counts: { individuals: ({ kb }) => kb.countInstances(OWL_THING) },
  Class: {
    ...annotated,
    iri: ({ it }) => it.iri,
    satisfiable: ({ kb, it }) => kb.hierarchy.isSatisfiable(it.iri),
    unsatisfiability: async (of) => ((await of.kb.hierarchy.isSatisfiable(of.it.iri)) ? null : { ...of }),
    complete: ({ kb, it }) => kb.hierarchy.isComplete(it.iri),
    equivalents: (of) => relatives(of, 'equivalents'),
    superClasses: (of, { direct }) => relatives(of, direct ? 'parents' : 'ancestors'),
    subClasses: (of, { direct }) => relatives(of, direct ? 'children' : 'descendants'),
    inferredSuperClasses: (of, _, context) => inferred(of, context, 'parents'),
    inferredSubClasses: (of, _, context) => inferred(of, context, 'children'),
    instances: ({ kb, it }, request) => instancesOf(kb, `<${it.iri}>`, request),
  },
  Unsatisfiability: {
    root: async (of) => (await causesOf(of)).root,
    causes: async (of) => inKb(of.kb, (await causesOf(of)).causes),
    explanations: async ({ kb, it }, { first }) => (await kb.isSatisfiable(`<${it.iri}>`)).explain(first),
  },
  ClassExpression: {
    satisfiable: async (of) => (await of.kb.isSatisfiable(of.it)).holds,
    complete: async (of) => (await placed(of)).complete,
    incompleteness: async (of) => (await placed(of)).incompleteness,
    warnings: async (of) => (await placed(of)).warnings,
    equivalents: async (of) => inKb(of.kb, (await placed(of)).equivalents),
    superClasses: async (of, { direct }) => inKb(of.kb, (await placed(of))[direct ? 'parents' : 'ancestors']),
    subClasses: async (of, { direct }) => inKb(of.kb, (await placed(of))[direct ? 'children' : 'descendants']),
    instances: ({ kb, it }, request) => instancesOf(kb, it, request),
  },
  IndividualConnection: { totalCount: (page) => page.kb.countInstances(page.class) },
  Property: {
    ...annotated,
    iri: ({ it }) => it.iri,
    satisfiable: ({ it }) => it.satisfiable,
    complete: ({ it }) => it.complete,
    kind: ({ it }) => PROPERTY_KINDS[it.kind] ?? null,
    functional: ({ it }) => it.isFunctional(false),
    inverseFunctional: ({ it }) => it.isFunctional(true),
    equivalents: ({ kb, it }) => inKb(kb, it.equivalents()),
    inverses: ({ kb, it }) => inKb(kb, it.inverses()),
    superProperties: ({ kb, it }, { direct }) => inKb(kb, it.above(direct)),
    subProperties: ({ kb, it }, { direct }) => inKb(kb, it.below(direct)),
    domains: ({ kb, it }) => inKb(kb, it.ends(false)),
    ranges: ({ kb, it }) => inKb(kb, it.ends(true)),
    datatypes: ({ it }) => it.datatypes(),
  },
  Individual: {
    ...annotated,
    id: ({ it }) => it.id,
    sameAs: async ({ kb, it }) => inKb(kb, await kb.sameAs(it)),
    types: async ({ kb, it }, options) => ({ ...(await kb.typesOf(it, options)), kb }),
    values: async ({ kb, it }, request) => ({ ...(await kb.valuesOf(it, request)), kb }),
  },
  Types: { nodes: ({ kb, nodes }) => nodes.map((node) => ({ ...node, class: { kb, it: node.class } })) },
  PropertyValueConnection: {
    nodes: ({ kb, nodes }) =>
      nodes.map((node) => ({
        ...node,
        property: { kb, it: node.property },
        individual: node.individual && { kb, it: node.individual },
      })),
  },
};
