// What each field needs. `access.test.ts` fails if the schema has a field that is not here.

export type Need = 'read' | 'write' | 'admin';

/** The need, the arguments, and the code that a caller with that right gets if the call is bound to fail. */
export type Entry = readonly [need: Need, args?: string, code?: string];

export const QUERY_TEXT = '"q(?x) :- Ship(?x)"';

/** `KB` stands for the name of the knowledge base. `kbs` has a test of its own. */
export const MUTATIONS: Record<string, Entry> = {
  assertAxioms: ['write', 'kb: KB, axioms: ["Tug SubClassOf Ship"]'],
  retractAxioms: ['write', 'kb: KB, axioms: ["Tug SubClassOf Ship"]'],
  assertFacts: ['write', 'kb: KB, facts: ["Ship(maud)"]'],
  retractFacts: ['write', 'kb: KB, facts: ["Ship(maud)"]'],
  update: ['write', 'kb: KB, assert: { facts: ["Ship(maud)"] }'],
  importDocument: ['write', 'kb: KB, text: "Ship(gjoa)"'],
  removeDocument: ['write', 'kb: KB, id: "999999999"', 'INVALID_INPUT'],
  exposeClasses: ['write', 'kb: KB, classes: null'],
  setTypedPrefixes: ['write', 'kb: KB, prefixes: []'],
  createKb: ['admin', 'name: KB', 'CONFLICT'],
  setUniqueNames: ['admin', 'kb: KB, uniqueNames: true'],
  dropKb: ['admin', 'name: "never-made"'],
  setPublic: ['admin', 'kb: "never-made", public: true', 'KB_NOT_FOUND'],
  assertMappings: ['admin', 'kb: KB, mappings: []'],
  retractMappings: ['admin', 'kb: KB, ids: ["none"]'],
  materialize: ['admin', 'kb: KB'],
  bootstrap: ['admin', 'kb: KB, tables: ["never_made"]', 'INVALID_INPUT'],
  revertChange: ['admin', 'kb: KB, revision: 999999', 'INVALID_INPUT'],
  pruneChanges: ['admin', 'kb: KB, before: 1'],
};

const readable = (names: string) =>
  Object.fromEntries(names.split(/\s+/).map((name): [string, Entry] => [name, ['read']]));

export const KB_FIELDS: Record<string, Entry> = {
  ...readable(`name revision base prefixes onInconsistency uniqueNames logic counts consistency classes properties axioms
    documents skipped public exposedClasses typedPrefixes`),
  answers: ['read', `query: ${QUERY_TEXT}`],
  rewrite: ['read', `query: ${QUERY_TEXT}`],
  explainAnswer: ['read', `query: ${QUERY_TEXT}, bindings: [{ variable: "x", term: { name: "fram" } }]`],
  isContained: ['read', `query: ${QUERY_TEXT}, container: ${QUERY_TEXT}`],
  isSubClassOf: ['read', 'subClass: "Ship", superClass: "Craft"'],
  isSubPropertyOf: ['read', 'subProperty: "tows", superProperty: "tows"'],
  isInstanceOf: ['read', 'individual: "fram", class: "Craft"'],
  isSatisfiable: ['read', 'class: "Ship"'],
  entails: ['read', 'statement: "Craft(fram)"'],
  entailsDocument: ['read', 'text: "Craft(fram)"'],
  class: ['read', 'name: "Ship"'],
  expression: ['read', 'class: "tows some Ship"'],
  property: ['read', 'name: "tows"'],
  individual: ['read', 'name: "fram"'],
  search: ['read', 'text: "fram"'],
  export: ['read', 'format: TURTLE'],
  changes: ['write'],
  mappings: ['admin'],
};

/** These need no more than the field that leads to them, except for the SQL of a rewriting with mappings. */
export const NESTED_FIELDS: Record<string, string> = {
  LoggedChange: 'revision madeAt author kind reverts added removed documentId documentName complete statements',
  LoggedChangeConnection: 'nodes pageInfo',
  ChangedStatement: 'action kind statement',
  ChangedStatementConnection: 'nodes pageInfo',
  Change: 'revision added removed skipped skippedByCause warnings unsatisfiable document',
  Document: 'id name importedAt statements',
  DocumentConnection: 'nodes pageInfo',
  Skipped: 'statement reason',
  SkippedCause: 'code reason count examples',
  SkippedConnection: 'nodes pageInfo',
  Axiom: 'statement',
  AxiomConnection: 'nodes pageInfo',
  Prefix: 'name iri',
  Counts: 'axioms skipped facts annotations classes properties individuals',
  Consistency: 'consistent complete warnings incompleteness conflicts truncated',
  Verdict: 'holds complete warnings incompleteness explanation explanations',
  Explanations: 'nodes truncated',
  Step: 'conclusion premises text',
  Citation: 'statement documents mappings',
  Mapping: 'id source target database materialized',
  MappingConnection: 'nodes pageInfo',
  Unsatisfiability: 'root causes explanations',
  Explanation: 'axioms facts citations steps',
  Answers: 'variables rows terms complete warnings incompleteness pageInfo',
  Term: 'kind value datatype language',
  Rewriting: 'sql parameters ucq',
  Incompleteness: 'code axiom scope message',
  Annotation: 'property value',
  Class:
    'iri name label comment annotations satisfiable unsatisfiability complete equivalents superClasses subClasses instances inferredSubClasses inferredSuperClasses',
  ClassExpression: 'satisfiable complete warnings incompleteness equivalents superClasses subClasses instances',
  ClassConnection: 'nodes pageInfo',
  Property:
    'iri name label comment annotations kind satisfiable complete functional inverseFunctional equivalents inverses superProperties subProperties domains ranges datatypes',
  PropertyConnection: 'nodes pageInfo',
  Individual: 'id name label comment annotations sameAs types values',
  IndividualConnection: 'nodes totalCount complete warnings incompleteness pageInfo',
  Types: 'nodes expressions complete warnings incompleteness',
  Membership: 'class asserted direct',
  PropertyValue: 'property term individual asserted',
  PropertyValueConnection: 'nodes complete warnings incompleteness pageInfo',
  PageInfo: 'hasNextPage endCursor',
  Matches: 'nodes truncated',
  Match: 'kind iri name label',
};
