// The code and the words for each cause of incompleteness.
import type { Axiom } from './statements.ts';

type Sentence = string | ((cause: { readonly axiom?: Axiom; readonly detail?: string }) => string);

/** Why a statement, stored or asked about, is not used in full. */
export const ABOUT_STATEMENTS = {
  UNION_ON_RIGHT: 'A union on the right of an inclusion needs reasoning by cases.',
  COMPLEMENT_ON_LEFT: 'A complement on the left of an inclusion needs reasoning by cases.',
  ONLY_ON_LEFT: '"only" on the left of an inclusion needs reasoning by cases.',
  MINIMUM: 'A minimum above one on the left of an inclusion needs reasoning by cases.',
  MAXIMUM: 'A maximum needs reasoning by cases, unless it is one and stands on the right of an inclusion.',
  DATA_RANGE: 'A facet does not go with its datatype, or has a value or a pattern that cannot be used.',
  NOT_BY_CASES:
    'A denial, a key with paths, or a rule that follows a chain among unnamed individuals is applied to what is certain, and not in each of the cases that other axioms leave open.',
  TOP_PROPERTY:
    'The top property may not be counted, and that of values may stand only on the right of a property inclusion.',
  NOMINAL: 'A named individual on the right of an inclusion is used soundly, but some consequences may be missed.',
  ANNOTATION_PROPERTY: 'Annotations take no part in reasoning, so they cannot imply facts of a property that does.',
  CONSTRAINT_CLASS: 'The classes in a constraint must be ones that a query can ask for.',
  NOT_IMPORTED: 'Imports are never fetched. Import that ontology into this knowledge base too.',
  DATATYPE_DEFINITION: 'A datatype may have one definition, which is not cyclic, and a built-in one may have none.',
  IRREGULAR_CHAIN:
    'With this chain, properties are defined through each other in a way that OWL 2 forbids as irregular.',
  NOT_SIMPLE:
    'A property that is transitive or follows from a chain may not be irreflexive, asymmetric, disjoint with another or tested with Self.',
  DISJOINT_VALUES:
    'A value that an axiom gives to a property with a disjoint one is compared for named individuals only.',
  FEW_VALUES: 'The value that this requires is one of so few that telling which needs reasoning by cases.',
  DATATYPE_CASES:
    'The ranges that are tested for may together cover that of a required value, which needs reasoning by cases.',
  MERGING_KEY: 'This key could make unnamed individuals the same, and it is checked for named ones only.',
  UNTRIED_CONSTRAINT: 'A constraint might settle it, and is not tried on what the question supposes.',
  BUILT_IN: ({ detail }) => `The built-in <${detail}> is not supported, or not in this place or with these arguments.`,
  UNSAFE_RULE:
    'Each variable of a rule must stand in a class or property atom of its body, or get its value from a built-in.',
  RULE_DIFFERENCE:
    'A rule takes two individuals for different only if that is stated, and other axioms may imply it too.',
  UNRECOGNIZED: ({ detail }) => detail!,
  SPECIALIZED_PROPERTY: 'A property that is functional or has a maximum may not be transitive or follow from a chain.',
} satisfies Record<string, Sentence>;

/** And why a result may lack something although every statement is used. */
export const SENTENCES = {
  ...ABOUT_STATEMENTS,
  TOO_MANY_FACTS:
    'More facts hang together than reasoning by cases takes at once (LIMIT_CASE_NODES), so what only it finds is missing.',
  QUERY_BY_CASES:
    'The query may match in a different way in each of the cases that the axioms leave open, and has a form for which that is not tried.',
  CONTAINMENT_BY_CASES: 'Containment, and whether a key or a denial follows, are not decided by cases.',
  PROPERTIES_BY_FACTS:
    'Through the individuals that axioms name, facts may make one property imply another. The hierarchy shows what the axioms alone imply.',
  IAR_BY_CASES: 'Under IAR, what follows only by cases is left out.',
  TOO_MANY_CASES:
    'Reasoning by cases was stopped at a limit (LIMIT_CASE_STEPS or LIMIT_CASE_NODES), and what it left open is missing.',
  UNNAMED_CHAIN:
    'A property chain may pass through unnamed individuals in a way that this query is not matched against.',
  QUERY_FEW_VALUES: 'A value that the axioms require can only be one of a few, and the query is not tried for each.',
  UNNAMED_VALUES: 'The axioms give values to unnamed individuals, and those are matched against constants only.',
  QUERY_DATATYPE_CASES: ABOUT_STATEMENTS.DATATYPE_CASES,
  NAMED_ONLY:
    'An existential variable beside a repeated path, or a variable predicate or class, is matched against named individuals only, and the axioms imply unnamed ones.',
  NOT_MONOTONE:
    'The query uses negation, OPTIONAL, an aggregate or a limit, so a match that is missed can also make the given rows wrong.',
  UNMERGED:
    'A key or a functional property makes two individuals the same in a way that is not followed, such as along a chain.',
  MAPPED_DATATYPE:
    'Only some values of a mapped column may be of a datatype that is asked for. Materialize, or map it with that datatype.',
  MAPPED_BEYOND_DL_LITE: 'Axioms beyond DL-Lite are not applied to mapped facts until they are materialized.',
  MAPPED_UNMERGED:
    'A functional property or a key may require a mapped blank node to be the same as another individual, and mapped individuals are not merged until they are materialized.',
  MAPPED_EQUALITY: 'Equal names are not applied to mapped facts until they are materialized.',
  IAR_EQUALITY:
    'While there is a conflict, IAR does not follow equal names. Rows may be missing, or rest on facts that conflict only by merging.',
  UNLISTED_NAME: ({ detail }) =>
    `Only DifferentIndividuals names ${detail}, so it is not listed among all individuals. Declare it, or state a fact about it.`,
  DIFFERENCE:
    'Without unique names, "!=" finds the individuals that are stated to differ or are in disjoint classes, and the axioms may tell others apart.',
  CONTAINMENT_VALUES: 'Comparisons and datatypes in the queries are matched one against one, and not combined.',
  CONTAINMENT_RULE: 'Rules are applied only to the selected variables of the query, and without their built-ins.',
  CONTAINMENT_CONSTRAINT: 'Epistemic constraints are not used to decide containment.',
  BLANK_NODE_CLASS: 'Blank nodes that form a cycle have a class that a query cannot ask for.',
  UNDECIDED: ({ detail }) => detail!,
  OUTDATED: 'The knowledge base has not been reasoned about since its migration. Run "ontolite migrate".',
  NOT_MATERIALIZED: ({ detail }) =>
    `The mapping ${JSON.stringify(detail)} reads another database, and gives no facts until it is materialized.`,
} satisfies Record<string, Sentence>;

export type Code = keyof typeof SENTENCES;
