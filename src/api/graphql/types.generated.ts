import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { KnowledgeBase as KnowledgeBaseModel, Counts as CountsModel, Term as TermModel, Annotation as AnnotationModel, Rewriting as RewritingModel, Axiom as AxiomModel, Class as ClassModel, Document as DocumentModel, LoggedChange as LoggedChangeModel, Verdict as VerdictModel, Explanation as ExplanationModel, Consistency as ConsistencyModel, Unsatisfiability as UnsatisfiabilityModel, ClassExpression as ClassExpressionModel, Property as PropertyModel, Individual as IndividualModel, IndividualConnection as IndividualConnectionModel, Types as TypesModel, PropertyValueConnection as PropertyValueConnectionModel, Context } from './models.ts';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  File: { input: unknown; output: unknown; }
};

export type Annotation = {
  readonly __typename?: 'Annotation';
  readonly property: Scalars['String']['output'];
  readonly value: Term;
};

export type Answers = {
  readonly __typename?: 'Answers';
  readonly complete: Scalars['Boolean']['output'];
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly pageInfo: PageInfo;
  readonly rows: ReadonlyArray<ReadonlyArray<Maybe<Scalars['String']['output']>>>;
  readonly terms: ReadonlyArray<ReadonlyArray<Maybe<Term>>>;
  readonly variables: ReadonlyArray<Scalars['String']['output']>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Axiom = {
  readonly __typename?: 'Axiom';
  readonly statement: Scalars['String']['output'];
};

export type AxiomConnection = {
  readonly __typename?: 'AxiomConnection';
  readonly nodes: ReadonlyArray<Axiom>;
  readonly pageInfo: PageInfo;
};

export type BindingInput = {
  readonly term: TermInput;
  readonly variable: Scalars['String']['input'];
};

export type Change = {
  readonly __typename?: 'Change';
  readonly added: Scalars['Int']['output'];
  readonly document?: Maybe<Document>;
  readonly removed: Scalars['Int']['output'];
  readonly revision: Scalars['Int']['output'];
  readonly skipped: ReadonlyArray<Skipped>;
  readonly skippedByCause: ReadonlyArray<SkippedCause>;
  readonly unsatisfiable: ReadonlyArray<Scalars['String']['output']>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type ChangeAction =
  | 'ADDED'
  | 'REMOVED';

export type ChangeKind =
  | 'IMPORT'
  | 'MATERIALIZE'
  | 'REMOVE_DOCUMENT'
  | 'REPLACE_DOCUMENT'
  | 'UPDATE';

export type ChangedStatement = {
  readonly __typename?: 'ChangedStatement';
  readonly action: ChangeAction;
  readonly kind: StatementKind;
  readonly statement: Scalars['String']['output'];
};

export type ChangedStatementConnection = {
  readonly __typename?: 'ChangedStatementConnection';
  readonly nodes: ReadonlyArray<ChangedStatement>;
  readonly pageInfo: PageInfo;
};

export type Citation = {
  readonly __typename?: 'Citation';
  readonly documents: ReadonlyArray<Document>;
  readonly mappings: ReadonlyArray<Scalars['String']['output']>;
  readonly statement: Scalars['String']['output'];
};

export type Class = {
  readonly __typename?: 'Class';
  readonly annotations: ReadonlyArray<Annotation>;
  readonly comment?: Maybe<Scalars['String']['output']>;
  readonly complete: Scalars['Boolean']['output'];
  readonly equivalents: ReadonlyArray<Class>;
  readonly inferredSubClasses: ReadonlyArray<Class>;
  readonly inferredSuperClasses: ReadonlyArray<Class>;
  readonly instances: IndividualConnection;
  readonly iri: Scalars['String']['output'];
  readonly label?: Maybe<Scalars['String']['output']>;
  readonly name: Scalars['String']['output'];
  readonly satisfiable: Scalars['Boolean']['output'];
  readonly subClasses: ReadonlyArray<Class>;
  readonly superClasses: ReadonlyArray<Class>;
  readonly unsatisfiability?: Maybe<Unsatisfiability>;
};


export type ClassCommentArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type ClassInstancesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type ClassLabelArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type ClassSubClassesArgs = {
  direct?: Scalars['Boolean']['input'];
};


export type ClassSuperClassesArgs = {
  direct?: Scalars['Boolean']['input'];
};

export type ClassConnection = {
  readonly __typename?: 'ClassConnection';
  readonly nodes: ReadonlyArray<Class>;
  readonly pageInfo: PageInfo;
};

export type ClassExpression = {
  readonly __typename?: 'ClassExpression';
  readonly complete: Scalars['Boolean']['output'];
  readonly equivalents: ReadonlyArray<Class>;
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly instances: IndividualConnection;
  readonly satisfiable: Scalars['Boolean']['output'];
  readonly subClasses: ReadonlyArray<Class>;
  readonly superClasses: ReadonlyArray<Class>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};


export type ClassExpressionInstancesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type ClassExpressionSubClassesArgs = {
  direct?: Scalars['Boolean']['input'];
};


export type ClassExpressionSuperClassesArgs = {
  direct?: Scalars['Boolean']['input'];
};

export type Consistency = {
  readonly __typename?: 'Consistency';
  readonly complete: Scalars['Boolean']['output'];
  readonly conflicts: ReadonlyArray<Explanation>;
  readonly consistent: Scalars['Boolean']['output'];
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly truncated: Scalars['Boolean']['output'];
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Counts = {
  readonly __typename?: 'Counts';
  readonly annotations: Scalars['Int']['output'];
  readonly axioms: Scalars['Int']['output'];
  readonly classes: Scalars['Int']['output'];
  readonly facts: Scalars['Int']['output'];
  readonly individuals: Scalars['Int']['output'];
  readonly properties: Scalars['Int']['output'];
  readonly skipped: Scalars['Int']['output'];
};

export type CsvOptions = {
  readonly class?: InputMaybe<Scalars['String']['input']>;
  readonly dateOrder?: InputMaybe<DateOrder>;
  readonly decimalSeparator?: InputMaybe<DecimalSeparator>;
  readonly delimiter?: InputMaybe<Scalars['String']['input']>;
  readonly headerLine?: InputMaybe<Scalars['Int']['input']>;
  readonly idColumn?: InputMaybe<Scalars['String']['input']>;
  readonly missing?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly sheet?: InputMaybe<Scalars['String']['input']>;
};

export type DateOrder =
  | 'DAY_FIRST'
  | 'MONTH_FIRST';

export type DecimalSeparator =
  | 'COMMA'
  | 'POINT';

export type Document = {
  readonly __typename?: 'Document';
  readonly id: Scalars['ID']['output'];
  readonly importedAt: Scalars['String']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly statements: Scalars['Int']['output'];
};

export type DocumentConnection = {
  readonly __typename?: 'DocumentConnection';
  readonly nodes: ReadonlyArray<Document>;
  readonly pageInfo: PageInfo;
};

export type Explanation = {
  readonly __typename?: 'Explanation';
  readonly axioms: ReadonlyArray<Scalars['String']['output']>;
  readonly citations: ReadonlyArray<Citation>;
  readonly facts: ReadonlyArray<Scalars['String']['output']>;
  readonly steps: ReadonlyArray<Step>;
};

export type Explanations = {
  readonly __typename?: 'Explanations';
  readonly nodes: ReadonlyArray<Explanation>;
  readonly truncated: Scalars['Boolean']['output'];
};

export type Format =
  | 'CSV'
  | 'JSON_LD'
  | 'MANCHESTER'
  | 'MERMAID'
  | 'N_QUADS'
  | 'N_TRIPLES'
  | 'OBDA'
  | 'OBO'
  | 'OWL_FUNCTIONAL'
  | 'OWL_XML'
  | 'PLANTUML'
  | 'R2RML'
  | 'RDF_XML'
  | 'TEXT'
  | 'TRIG'
  | 'TURTLE'
  | 'XLSX';

export type Incompleteness = {
  readonly __typename?: 'Incompleteness';
  readonly axiom?: Maybe<Scalars['String']['output']>;
  readonly code: Scalars['String']['output'];
  readonly message: Scalars['String']['output'];
  readonly scope: IncompletenessScope;
};

export type IncompletenessScope =
  | 'CONNECTED_NAMES'
  | 'CONNECTED_NAMES_AND_BLANK_NODES'
  | 'KNOWLEDGE_BASE'
  | 'QUESTION';

export type InconsistencyPolicy =
  | 'ACCEPT'
  | 'REJECT';

export type Individual = {
  readonly __typename?: 'Individual';
  readonly annotations: ReadonlyArray<Annotation>;
  readonly comment?: Maybe<Scalars['String']['output']>;
  readonly id: Scalars['String']['output'];
  readonly label?: Maybe<Scalars['String']['output']>;
  readonly name: Scalars['String']['output'];
  readonly sameAs: ReadonlyArray<Individual>;
  readonly types: Types;
  readonly values: PropertyValueConnection;
};


export type IndividualCommentArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type IndividualLabelArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type IndividualTypesArgs = {
  inferred?: Scalars['Boolean']['input'];
};


export type IndividualValuesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
  inferred?: Scalars['Boolean']['input'];
  property?: InputMaybe<Scalars['String']['input']>;
};

export type IndividualConnection = {
  readonly __typename?: 'IndividualConnection';
  readonly complete: Scalars['Boolean']['output'];
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly nodes: ReadonlyArray<Individual>;
  readonly pageInfo: PageInfo;
  readonly totalCount: Scalars['Int']['output'];
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type JsonLdContext = {
  readonly text: Scalars['String']['input'];
  readonly url?: InputMaybe<Scalars['String']['input']>;
};

export type JsonLdOptions = {
  readonly contexts?: InputMaybe<ReadonlyArray<JsonLdContext>>;
  readonly dropUnmapped?: InputMaybe<Scalars['Boolean']['input']>;
};

export type KnowledgeBase = {
  readonly __typename?: 'KnowledgeBase';
  readonly answers: Answers;
  readonly axioms: AxiomConnection;
  readonly base: Scalars['String']['output'];
  readonly changes: LoggedChangeConnection;
  readonly class?: Maybe<Class>;
  readonly classes: ClassConnection;
  readonly consistency: Consistency;
  readonly counts: Counts;
  readonly documents: DocumentConnection;
  readonly entails: Verdict;
  readonly entailsDocument: Verdict;
  readonly explainAnswer: Explanations;
  readonly export: Scalars['String']['output'];
  readonly exposedClasses?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly expression: ClassExpression;
  readonly individual?: Maybe<Individual>;
  readonly isContained: Verdict;
  readonly isInstanceOf: Verdict;
  readonly isSatisfiable: Verdict;
  readonly isSubClassOf: Verdict;
  readonly isSubPropertyOf: Verdict;
  readonly logic: Logic;
  readonly mappings: MappingConnection;
  readonly name: Scalars['String']['output'];
  readonly onInconsistency: InconsistencyPolicy;
  readonly prefixes: ReadonlyArray<Prefix>;
  readonly properties: PropertyConnection;
  readonly property?: Maybe<Property>;
  readonly public: Scalars['Boolean']['output'];
  readonly revision: Scalars['Int']['output'];
  readonly rewrite: Rewriting;
  readonly search: Matches;
  readonly skipped: SkippedConnection;
  readonly typedPrefixes: ReadonlyArray<Prefix>;
  readonly uniqueNames: Scalars['Boolean']['output'];
};


export type KnowledgeBaseAnswersArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  bindings?: ReadonlyArray<BindingInput>;
  duplicates?: Scalars['Boolean']['input'];
  first?: Scalars['Int']['input'];
  infer?: Scalars['Boolean']['input'];
  oneName?: Scalars['Boolean']['input'];
  query: Scalars['String']['input'];
  semantics?: Semantics;
};


export type KnowledgeBaseAxiomsArgs = {
  about?: InputMaybe<Scalars['String']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBaseChangesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBaseClassArgs = {
  name: Scalars['String']['input'];
};


export type KnowledgeBaseClassesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBaseConsistencyArgs = {
  first?: Scalars['Int']['input'];
};


export type KnowledgeBaseDocumentsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBaseEntailsArgs = {
  statement: Scalars['String']['input'];
};


export type KnowledgeBaseEntailsDocumentArgs = {
  format?: InputMaybe<Format>;
  text: Scalars['String']['input'];
};


export type KnowledgeBaseExplainAnswerArgs = {
  bindings?: ReadonlyArray<BindingInput>;
  first?: Scalars['Int']['input'];
  query: Scalars['String']['input'];
};


export type KnowledgeBaseExportArgs = {
  format: Format;
  inferred?: Scalars['Boolean']['input'];
};


export type KnowledgeBaseExpressionArgs = {
  class: Scalars['String']['input'];
};


export type KnowledgeBaseIndividualArgs = {
  name: Scalars['String']['input'];
};


export type KnowledgeBaseIsContainedArgs = {
  container: Scalars['String']['input'];
  query: Scalars['String']['input'];
};


export type KnowledgeBaseIsInstanceOfArgs = {
  class: Scalars['String']['input'];
  individual: Scalars['String']['input'];
};


export type KnowledgeBaseIsSatisfiableArgs = {
  class: Scalars['String']['input'];
};


export type KnowledgeBaseIsSubClassOfArgs = {
  subClass: Scalars['String']['input'];
  superClass: Scalars['String']['input'];
};


export type KnowledgeBaseIsSubPropertyOfArgs = {
  subProperty: Scalars['String']['input'];
  superProperty: Scalars['String']['input'];
};


export type KnowledgeBaseMappingsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBasePropertiesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};


export type KnowledgeBasePropertyArgs = {
  name: Scalars['String']['input'];
};


export type KnowledgeBaseRewriteArgs = {
  query: Scalars['String']['input'];
};


export type KnowledgeBaseSearchArgs = {
  first?: Scalars['Int']['input'];
  kinds?: ReadonlyArray<MatchKind>;
  text: Scalars['String']['input'];
};


export type KnowledgeBaseSkippedArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};

export type LiteralInput = {
  readonly datatype?: InputMaybe<Scalars['String']['input']>;
  readonly language?: InputMaybe<Scalars['String']['input']>;
  readonly value: Scalars['String']['input'];
};

export type LoggedChange = {
  readonly __typename?: 'LoggedChange';
  readonly added: Scalars['Int']['output'];
  readonly author: Scalars['String']['output'];
  readonly complete: Scalars['Boolean']['output'];
  readonly documentId?: Maybe<Scalars['ID']['output']>;
  readonly documentName?: Maybe<Scalars['String']['output']>;
  readonly kind: ChangeKind;
  readonly madeAt: Scalars['String']['output'];
  readonly removed: Scalars['Int']['output'];
  readonly reverts?: Maybe<Scalars['Int']['output']>;
  readonly revision: Scalars['Int']['output'];
  readonly statements: ChangedStatementConnection;
};


export type LoggedChangeStatementsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};

export type LoggedChangeConnection = {
  readonly __typename?: 'LoggedChangeConnection';
  readonly nodes: ReadonlyArray<LoggedChange>;
  readonly pageInfo: PageInfo;
};

export type Logic =
  | 'DL_LITE_A'
  | 'DL_LITE_CORE'
  | 'DL_LITE_F'
  | 'DL_LITE_R'
  | 'ELHI'
  | 'HORN_SRIQ'
  | 'OWL_2_DL'
  | 'OWL_2_EL'
  | 'OWL_2_QL'
  | 'RDFS';

export type Mapping = {
  readonly __typename?: 'Mapping';
  readonly database?: Maybe<Scalars['String']['output']>;
  readonly id: Scalars['String']['output'];
  readonly materialized: Scalars['Boolean']['output'];
  readonly source: Scalars['String']['output'];
  readonly target: Scalars['String']['output'];
};

export type MappingConnection = {
  readonly __typename?: 'MappingConnection';
  readonly nodes: ReadonlyArray<Mapping>;
  readonly pageInfo: PageInfo;
};

export type MappingInput = {
  readonly database?: InputMaybe<Scalars['String']['input']>;
  readonly id: Scalars['String']['input'];
  readonly source: Scalars['String']['input'];
  readonly target: Scalars['String']['input'];
};

export type Match = {
  readonly __typename?: 'Match';
  readonly iri: Scalars['String']['output'];
  readonly kind: MatchKind;
  readonly label?: Maybe<Scalars['String']['output']>;
  readonly name: Scalars['String']['output'];
};

export type MatchKind =
  | 'CLASS'
  | 'INDIVIDUAL'
  | 'PROPERTY';

export type Matches = {
  readonly __typename?: 'Matches';
  readonly nodes: ReadonlyArray<Match>;
  readonly truncated: Scalars['Boolean']['output'];
};

export type Membership = {
  readonly __typename?: 'Membership';
  readonly asserted: Scalars['Boolean']['output'];
  readonly class: Class;
  readonly direct: Scalars['Boolean']['output'];
};

export type Mutation = {
  readonly __typename?: 'Mutation';
  readonly assertAxioms: Change;
  readonly assertFacts: Change;
  readonly assertMappings: Change;
  readonly bootstrap: Change;
  readonly createKb: KnowledgeBase;
  readonly dropKb: Scalars['Boolean']['output'];
  readonly exposeClasses: Change;
  readonly importDocument: Change;
  readonly materialize: Change;
  readonly pruneChanges: Scalars['Int']['output'];
  readonly removeDocument: Change;
  readonly retractAxioms: Change;
  readonly retractFacts: Change;
  readonly retractMappings: Change;
  readonly revertChange: Change;
  readonly setPublic: KnowledgeBase;
  readonly setTypedPrefixes: Change;
  readonly setUniqueNames: Change;
  readonly update: Change;
};


export type MutationAssertAxiomsArgs = {
  axioms: ReadonlyArray<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
};


export type MutationAssertFactsArgs = {
  facts?: ReadonlyArray<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
  triples?: ReadonlyArray<TripleInput>;
};


export type MutationAssertMappingsArgs = {
  kb?: Scalars['String']['input'];
  mappings: ReadonlyArray<MappingInput>;
};


export type MutationBootstrapArgs = {
  database?: InputMaybe<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
  replace?: InputMaybe<Scalars['ID']['input']>;
  tables?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
};


export type MutationCreateKbArgs = {
  base?: InputMaybe<Scalars['String']['input']>;
  name: Scalars['String']['input'];
  onInconsistency?: InconsistencyPolicy;
  uniqueNames?: Scalars['Boolean']['input'];
};


export type MutationDropKbArgs = {
  name: Scalars['String']['input'];
};


export type MutationExposeClassesArgs = {
  classes?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  kb?: Scalars['String']['input'];
};


export type MutationImportDocumentArgs = {
  base?: InputMaybe<Scalars['String']['input']>;
  csv?: InputMaybe<CsvOptions>;
  encoding?: InputMaybe<Scalars['String']['input']>;
  file?: InputMaybe<Scalars['File']['input']>;
  format?: InputMaybe<Format>;
  jsonLd?: InputMaybe<JsonLdOptions>;
  kb?: Scalars['String']['input'];
  name?: InputMaybe<Scalars['String']['input']>;
  onUnsupported?: UnsupportedPolicy;
  replace?: InputMaybe<Scalars['ID']['input']>;
  text?: InputMaybe<Scalars['String']['input']>;
};


export type MutationMaterializeArgs = {
  kb?: Scalars['String']['input'];
};


export type MutationPruneChangesArgs = {
  before: Scalars['Int']['input'];
  kb?: Scalars['String']['input'];
};


export type MutationRemoveDocumentArgs = {
  id: Scalars['ID']['input'];
  kb?: Scalars['String']['input'];
};


export type MutationRetractAxiomsArgs = {
  axioms: ReadonlyArray<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
};


export type MutationRetractFactsArgs = {
  facts?: ReadonlyArray<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
  triples?: ReadonlyArray<TripleInput>;
};


export type MutationRetractMappingsArgs = {
  ids: ReadonlyArray<Scalars['String']['input']>;
  kb?: Scalars['String']['input'];
};


export type MutationRevertChangeArgs = {
  kb?: Scalars['String']['input'];
  revision: Scalars['Int']['input'];
};


export type MutationSetPublicArgs = {
  kb?: Scalars['String']['input'];
  public: Scalars['Boolean']['input'];
};


export type MutationSetTypedPrefixesArgs = {
  kb?: Scalars['String']['input'];
  prefixes: ReadonlyArray<TypedPrefixInput>;
};


export type MutationSetUniqueNamesArgs = {
  kb?: Scalars['String']['input'];
  uniqueNames: Scalars['Boolean']['input'];
};


export type MutationUpdateArgs = {
  assert?: InputMaybe<StatementsInput>;
  dryRun?: Scalars['Boolean']['input'];
  expectedRevision?: InputMaybe<Scalars['Int']['input']>;
  kb?: Scalars['String']['input'];
  retract?: InputMaybe<StatementsInput>;
};

export type PageInfo = {
  readonly __typename?: 'PageInfo';
  readonly endCursor?: Maybe<Scalars['String']['output']>;
  readonly hasNextPage: Scalars['Boolean']['output'];
};

export type Prefix = {
  readonly __typename?: 'Prefix';
  readonly iri: Scalars['String']['output'];
  readonly name: Scalars['String']['output'];
};

export type Property = {
  readonly __typename?: 'Property';
  readonly annotations: ReadonlyArray<Annotation>;
  readonly comment?: Maybe<Scalars['String']['output']>;
  readonly complete: Scalars['Boolean']['output'];
  readonly datatypes: ReadonlyArray<Scalars['String']['output']>;
  readonly domains: ReadonlyArray<Class>;
  readonly equivalents: ReadonlyArray<Property>;
  readonly functional: Scalars['Boolean']['output'];
  readonly inverseFunctional: Scalars['Boolean']['output'];
  readonly inverses: ReadonlyArray<Property>;
  readonly iri: Scalars['String']['output'];
  readonly kind?: Maybe<PropertyKind>;
  readonly label?: Maybe<Scalars['String']['output']>;
  readonly name: Scalars['String']['output'];
  readonly ranges: ReadonlyArray<Class>;
  readonly satisfiable: Scalars['Boolean']['output'];
  readonly subProperties: ReadonlyArray<Property>;
  readonly superProperties: ReadonlyArray<Property>;
};


export type PropertyCommentArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type PropertyLabelArgs = {
  language?: InputMaybe<Scalars['String']['input']>;
};


export type PropertySubPropertiesArgs = {
  direct?: Scalars['Boolean']['input'];
};


export type PropertySuperPropertiesArgs = {
  direct?: Scalars['Boolean']['input'];
};

export type PropertyConnection = {
  readonly __typename?: 'PropertyConnection';
  readonly nodes: ReadonlyArray<Property>;
  readonly pageInfo: PageInfo;
};

export type PropertyKind =
  | 'ANNOTATION'
  | 'DATA'
  | 'OBJECT';

export type PropertyValue = {
  readonly __typename?: 'PropertyValue';
  readonly asserted: Scalars['Boolean']['output'];
  readonly individual?: Maybe<Individual>;
  readonly property: Property;
  readonly term: Term;
};

export type PropertyValueConnection = {
  readonly __typename?: 'PropertyValueConnection';
  readonly complete: Scalars['Boolean']['output'];
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly nodes: ReadonlyArray<PropertyValue>;
  readonly pageInfo: PageInfo;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Query = {
  readonly __typename?: 'Query';
  readonly kb: KnowledgeBase;
  readonly kbs: ReadonlyArray<KnowledgeBase>;
};


export type QueryKbArgs = {
  name?: Scalars['String']['input'];
};

export type Rewriting = {
  readonly __typename?: 'Rewriting';
  readonly parameters: ReadonlyArray<Scalars['String']['output']>;
  readonly sql: Scalars['String']['output'];
  readonly ucq: ReadonlyArray<Scalars['String']['output']>;
};

export type Semantics =
  | 'CERTAIN'
  | 'IAR';

export type Skipped = {
  readonly __typename?: 'Skipped';
  readonly reason: Scalars['String']['output'];
  readonly statement: Scalars['String']['output'];
};

export type SkippedCause = {
  readonly __typename?: 'SkippedCause';
  readonly code: Scalars['String']['output'];
  readonly count: Scalars['Int']['output'];
  readonly examples: ReadonlyArray<Scalars['String']['output']>;
  readonly reason: Scalars['String']['output'];
};

export type SkippedConnection = {
  readonly __typename?: 'SkippedConnection';
  readonly nodes: ReadonlyArray<Skipped>;
  readonly pageInfo: PageInfo;
};

export type StatementKind =
  | 'AXIOM'
  | 'FACT'
  | 'MAPPING'
  | 'PREFIX'
  | 'SETTING';

export type StatementsInput = {
  readonly axioms?: ReadonlyArray<Scalars['String']['input']>;
  readonly facts?: ReadonlyArray<Scalars['String']['input']>;
  readonly triples?: ReadonlyArray<TripleInput>;
};

export type Step = {
  readonly __typename?: 'Step';
  readonly conclusion: Scalars['String']['output'];
  readonly premises: ReadonlyArray<Scalars['String']['output']>;
  readonly text: Scalars['String']['output'];
};

export type Term = {
  readonly __typename?: 'Term';
  readonly datatype?: Maybe<Scalars['String']['output']>;
  readonly kind: TermKind;
  readonly language?: Maybe<Scalars['String']['output']>;
  readonly value: Scalars['String']['output'];
};

export type TermInput =
  { readonly literal: LiteralInput; readonly name?: never; }
  |  { readonly literal?: never; readonly name: Scalars['String']['input']; };

export type TermKind =
  | 'BLANK'
  | 'IRI'
  | 'LITERAL';

export type TripleInput = {
  readonly object: TermInput;
  readonly predicate: Scalars['String']['input'];
  readonly subject: Scalars['String']['input'];
};

export type TypedPrefixInput = {
  readonly iri: Scalars['String']['input'];
  readonly name: Scalars['String']['input'];
};

export type Types = {
  readonly __typename?: 'Types';
  readonly complete: Scalars['Boolean']['output'];
  readonly expressions: ReadonlyArray<Scalars['String']['output']>;
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly nodes: ReadonlyArray<Membership>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Unsatisfiability = {
  readonly __typename?: 'Unsatisfiability';
  readonly causes: ReadonlyArray<Class>;
  readonly explanations: Explanations;
  readonly root: Scalars['Boolean']['output'];
};


export type UnsatisfiabilityExplanationsArgs = {
  first?: Scalars['Int']['input'];
};

export type UnsupportedPolicy =
  | 'REJECT'
  | 'SKIP';

export type Verdict = {
  readonly __typename?: 'Verdict';
  readonly complete: Scalars['Boolean']['output'];
  readonly explanation?: Maybe<Explanation>;
  readonly explanations: Explanations;
  readonly holds: Scalars['Boolean']['output'];
  readonly incompleteness: ReadonlyArray<Incompleteness>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};


export type VerdictExplanationsArgs = {
  first?: Scalars['Int']['input'];
};

export type WithIndex<TObject> = TObject & Record<string, any>;
export type ResolversObject<TObject> = WithIndex<TObject>;

export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;





/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = ResolversObject<{
  Annotation: ResolverTypeWrapper<AnnotationModel>;
  Answers: ResolverTypeWrapper<Omit<Answers, 'terms'> & { terms: ReadonlyArray<ReadonlyArray<Maybe<ResolversTypes['Term']>>> }>;
  Axiom: ResolverTypeWrapper<AxiomModel>;
  AxiomConnection: ResolverTypeWrapper<Omit<AxiomConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Axiom']> }>;
  BindingInput: BindingInput;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  Change: ResolverTypeWrapper<Omit<Change, 'document'> & { document?: Maybe<ResolversTypes['Document']> }>;
  ChangeAction: ChangeAction;
  ChangeKind: ChangeKind;
  ChangedStatement: ResolverTypeWrapper<ChangedStatement>;
  ChangedStatementConnection: ResolverTypeWrapper<ChangedStatementConnection>;
  Citation: ResolverTypeWrapper<Omit<Citation, 'documents'> & { documents: ReadonlyArray<ResolversTypes['Document']> }>;
  Class: ResolverTypeWrapper<ClassModel>;
  ClassConnection: ResolverTypeWrapper<Omit<ClassConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Class']> }>;
  ClassExpression: ResolverTypeWrapper<ClassExpressionModel>;
  Consistency: ResolverTypeWrapper<ConsistencyModel>;
  Counts: ResolverTypeWrapper<CountsModel>;
  CsvOptions: CsvOptions;
  DateOrder: DateOrder;
  DecimalSeparator: DecimalSeparator;
  Document: ResolverTypeWrapper<DocumentModel>;
  DocumentConnection: ResolverTypeWrapper<Omit<DocumentConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Document']> }>;
  Explanation: ResolverTypeWrapper<ExplanationModel>;
  Explanations: ResolverTypeWrapper<Omit<Explanations, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Explanation']> }>;
  File: ResolverTypeWrapper<Scalars['File']['output']>;
  Format: Format;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Incompleteness: ResolverTypeWrapper<Incompleteness>;
  IncompletenessScope: IncompletenessScope;
  InconsistencyPolicy: InconsistencyPolicy;
  Individual: ResolverTypeWrapper<IndividualModel>;
  IndividualConnection: ResolverTypeWrapper<IndividualConnectionModel>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  JsonLdContext: JsonLdContext;
  JsonLdOptions: JsonLdOptions;
  KnowledgeBase: ResolverTypeWrapper<KnowledgeBaseModel>;
  LiteralInput: LiteralInput;
  LoggedChange: ResolverTypeWrapper<LoggedChangeModel>;
  LoggedChangeConnection: ResolverTypeWrapper<Omit<LoggedChangeConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['LoggedChange']> }>;
  Logic: Logic;
  Mapping: ResolverTypeWrapper<Mapping>;
  MappingConnection: ResolverTypeWrapper<MappingConnection>;
  MappingInput: MappingInput;
  Match: ResolverTypeWrapper<Match>;
  MatchKind: MatchKind;
  Matches: ResolverTypeWrapper<Matches>;
  Membership: ResolverTypeWrapper<Omit<Membership, 'class'> & { class: ResolversTypes['Class'] }>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  PageInfo: ResolverTypeWrapper<PageInfo>;
  Prefix: ResolverTypeWrapper<Prefix>;
  Property: ResolverTypeWrapper<PropertyModel>;
  PropertyConnection: ResolverTypeWrapper<Omit<PropertyConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Property']> }>;
  PropertyKind: PropertyKind;
  PropertyValue: ResolverTypeWrapper<Omit<PropertyValue, 'individual' | 'property' | 'term'> & { individual?: Maybe<ResolversTypes['Individual']>, property: ResolversTypes['Property'], term: ResolversTypes['Term'] }>;
  PropertyValueConnection: ResolverTypeWrapper<PropertyValueConnectionModel>;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Rewriting: ResolverTypeWrapper<RewritingModel>;
  Semantics: Semantics;
  Skipped: ResolverTypeWrapper<Skipped>;
  SkippedCause: ResolverTypeWrapper<SkippedCause>;
  SkippedConnection: ResolverTypeWrapper<SkippedConnection>;
  StatementKind: StatementKind;
  StatementsInput: StatementsInput;
  Step: ResolverTypeWrapper<Step>;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Term: ResolverTypeWrapper<TermModel>;
  TermInput: TermInput;
  TermKind: TermKind;
  TripleInput: TripleInput;
  TypedPrefixInput: TypedPrefixInput;
  Types: ResolverTypeWrapper<TypesModel>;
  Unsatisfiability: ResolverTypeWrapper<UnsatisfiabilityModel>;
  UnsupportedPolicy: UnsupportedPolicy;
  Verdict: ResolverTypeWrapper<VerdictModel>;
}>;

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = ResolversObject<{
  Annotation: AnnotationModel;
  Answers: Omit<Answers, 'terms'> & { terms: ReadonlyArray<ReadonlyArray<Maybe<ResolversParentTypes['Term']>>> };
  Axiom: AxiomModel;
  AxiomConnection: Omit<AxiomConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Axiom']> };
  BindingInput: BindingInput;
  Boolean: Scalars['Boolean']['output'];
  Change: Omit<Change, 'document'> & { document?: Maybe<ResolversParentTypes['Document']> };
  ChangedStatement: ChangedStatement;
  ChangedStatementConnection: ChangedStatementConnection;
  Citation: Omit<Citation, 'documents'> & { documents: ReadonlyArray<ResolversParentTypes['Document']> };
  Class: ClassModel;
  ClassConnection: Omit<ClassConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Class']> };
  ClassExpression: ClassExpressionModel;
  Consistency: ConsistencyModel;
  Counts: CountsModel;
  CsvOptions: CsvOptions;
  Document: DocumentModel;
  DocumentConnection: Omit<DocumentConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Document']> };
  Explanation: ExplanationModel;
  Explanations: Omit<Explanations, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Explanation']> };
  File: Scalars['File']['output'];
  ID: Scalars['ID']['output'];
  Incompleteness: Incompleteness;
  Individual: IndividualModel;
  IndividualConnection: IndividualConnectionModel;
  Int: Scalars['Int']['output'];
  JsonLdContext: JsonLdContext;
  JsonLdOptions: JsonLdOptions;
  KnowledgeBase: KnowledgeBaseModel;
  LiteralInput: LiteralInput;
  LoggedChange: LoggedChangeModel;
  LoggedChangeConnection: Omit<LoggedChangeConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['LoggedChange']> };
  Mapping: Mapping;
  MappingConnection: MappingConnection;
  MappingInput: MappingInput;
  Match: Match;
  Matches: Matches;
  Membership: Omit<Membership, 'class'> & { class: ResolversParentTypes['Class'] };
  Mutation: Record<PropertyKey, never>;
  PageInfo: PageInfo;
  Prefix: Prefix;
  Property: PropertyModel;
  PropertyConnection: Omit<PropertyConnection, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Property']> };
  PropertyValue: Omit<PropertyValue, 'individual' | 'property' | 'term'> & { individual?: Maybe<ResolversParentTypes['Individual']>, property: ResolversParentTypes['Property'], term: ResolversParentTypes['Term'] };
  PropertyValueConnection: PropertyValueConnectionModel;
  Query: Record<PropertyKey, never>;
  Rewriting: RewritingModel;
  Skipped: Skipped;
  SkippedCause: SkippedCause;
  SkippedConnection: SkippedConnection;
  StatementsInput: StatementsInput;
  Step: Step;
  String: Scalars['String']['output'];
  Term: TermModel;
  TermInput: TermInput;
  TripleInput: TripleInput;
  TypedPrefixInput: TypedPrefixInput;
  Types: TypesModel;
  Unsatisfiability: UnsatisfiabilityModel;
  Verdict: VerdictModel;
}>;

export type AnnotationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Annotation'] = ResolversParentTypes['Annotation']> = ResolversObject<{
  property?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  value?: Resolver<ResolversTypes['Term'], ParentType, ContextType>;
}>;

export type AnswersResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Answers'] = ResolversParentTypes['Answers']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  rows?: Resolver<ReadonlyArray<ReadonlyArray<Maybe<ResolversTypes['String']>>>, ParentType, ContextType>;
  terms?: Resolver<ReadonlyArray<ReadonlyArray<Maybe<ResolversTypes['Term']>>>, ParentType, ContextType>;
  variables?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type AxiomResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Axiom'] = ResolversParentTypes['Axiom']> = ResolversObject<{
  statement?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type AxiomConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['AxiomConnection'] = ResolversParentTypes['AxiomConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Axiom']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type ChangeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Change'] = ResolversParentTypes['Change']> = ResolversObject<{
  added?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  document?: Resolver<Maybe<ResolversTypes['Document']>, ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  revision?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  skipped?: Resolver<ReadonlyArray<ResolversTypes['Skipped']>, ParentType, ContextType>;
  skippedByCause?: Resolver<ReadonlyArray<ResolversTypes['SkippedCause']>, ParentType, ContextType>;
  unsatisfiable?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type ChangedStatementResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChangedStatement'] = ResolversParentTypes['ChangedStatement']> = ResolversObject<{
  action?: Resolver<ResolversTypes['ChangeAction'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['StatementKind'], ParentType, ContextType>;
  statement?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type ChangedStatementConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChangedStatementConnection'] = ResolversParentTypes['ChangedStatementConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['ChangedStatement']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type CitationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Citation'] = ResolversParentTypes['Citation']> = ResolversObject<{
  documents?: Resolver<ReadonlyArray<ResolversTypes['Document']>, ParentType, ContextType>;
  mappings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  statement?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type ClassResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Class'] = ResolversParentTypes['Class']> = ResolversObject<{
  annotations?: Resolver<ReadonlyArray<ResolversTypes['Annotation']>, ParentType, ContextType>;
  comment?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<ClassCommentArgs>>;
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  equivalents?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  inferredSubClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  inferredSuperClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  instances?: Resolver<ResolversTypes['IndividualConnection'], ParentType, ContextType, RequireFields<ClassInstancesArgs, 'first'>>;
  iri?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  label?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<ClassLabelArgs>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  satisfiable?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  subClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType, RequireFields<ClassSubClassesArgs, 'direct'>>;
  superClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType, RequireFields<ClassSuperClassesArgs, 'direct'>>;
  unsatisfiability?: Resolver<Maybe<ResolversTypes['Unsatisfiability']>, ParentType, ContextType>;
}>;

export type ClassConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ClassConnection'] = ResolversParentTypes['ClassConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type ClassExpressionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ClassExpression'] = ResolversParentTypes['ClassExpression']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  equivalents?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  instances?: Resolver<ResolversTypes['IndividualConnection'], ParentType, ContextType, RequireFields<ClassExpressionInstancesArgs, 'first'>>;
  satisfiable?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  subClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType, RequireFields<ClassExpressionSubClassesArgs, 'direct'>>;
  superClasses?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType, RequireFields<ClassExpressionSuperClassesArgs, 'direct'>>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type ConsistencyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Consistency'] = ResolversParentTypes['Consistency']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  conflicts?: Resolver<ReadonlyArray<ResolversTypes['Explanation']>, ParentType, ContextType>;
  consistent?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  truncated?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type CountsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Counts'] = ResolversParentTypes['Counts']> = ResolversObject<{
  annotations?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  axioms?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  classes?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  facts?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  individuals?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  properties?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  skipped?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
}>;

export type DocumentResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Document'] = ResolversParentTypes['Document']> = ResolversObject<{
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  importedAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  statements?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
}>;

export type DocumentConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['DocumentConnection'] = ResolversParentTypes['DocumentConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Document']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type ExplanationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Explanation'] = ResolversParentTypes['Explanation']> = ResolversObject<{
  axioms?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  citations?: Resolver<ReadonlyArray<ResolversTypes['Citation']>, ParentType, ContextType>;
  facts?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  steps?: Resolver<ReadonlyArray<ResolversTypes['Step']>, ParentType, ContextType>;
}>;

export type ExplanationsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Explanations'] = ResolversParentTypes['Explanations']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Explanation']>, ParentType, ContextType>;
  truncated?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export interface FileScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['File'], any> {
  name: 'File';
}

export type IncompletenessResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Incompleteness'] = ResolversParentTypes['Incompleteness']> = ResolversObject<{
  axiom?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  scope?: Resolver<ResolversTypes['IncompletenessScope'], ParentType, ContextType>;
}>;

export type IndividualResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Individual'] = ResolversParentTypes['Individual']> = ResolversObject<{
  annotations?: Resolver<ReadonlyArray<ResolversTypes['Annotation']>, ParentType, ContextType>;
  comment?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<IndividualCommentArgs>>;
  id?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  label?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<IndividualLabelArgs>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  sameAs?: Resolver<ReadonlyArray<ResolversTypes['Individual']>, ParentType, ContextType>;
  types?: Resolver<ResolversTypes['Types'], ParentType, ContextType, RequireFields<IndividualTypesArgs, 'inferred'>>;
  values?: Resolver<ResolversTypes['PropertyValueConnection'], ParentType, ContextType, RequireFields<IndividualValuesArgs, 'first' | 'inferred'>>;
}>;

export type IndividualConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['IndividualConnection'] = ResolversParentTypes['IndividualConnection']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Individual']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type KnowledgeBaseResolvers<ContextType = Context, ParentType extends ResolversParentTypes['KnowledgeBase'] = ResolversParentTypes['KnowledgeBase']> = ResolversObject<{
  answers?: Resolver<ResolversTypes['Answers'], ParentType, ContextType, RequireFields<KnowledgeBaseAnswersArgs, 'bindings' | 'duplicates' | 'first' | 'infer' | 'oneName' | 'query' | 'semantics'>>;
  axioms?: Resolver<ResolversTypes['AxiomConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseAxiomsArgs, 'first'>>;
  base?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  changes?: Resolver<ResolversTypes['LoggedChangeConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseChangesArgs, 'first'>>;
  class?: Resolver<Maybe<ResolversTypes['Class']>, ParentType, ContextType, RequireFields<KnowledgeBaseClassArgs, 'name'>>;
  classes?: Resolver<ResolversTypes['ClassConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseClassesArgs, 'first'>>;
  consistency?: Resolver<ResolversTypes['Consistency'], ParentType, ContextType, RequireFields<KnowledgeBaseConsistencyArgs, 'first'>>;
  counts?: Resolver<ResolversTypes['Counts'], ParentType, ContextType>;
  documents?: Resolver<ResolversTypes['DocumentConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseDocumentsArgs, 'first'>>;
  entails?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseEntailsArgs, 'statement'>>;
  entailsDocument?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseEntailsDocumentArgs, 'text'>>;
  explainAnswer?: Resolver<ResolversTypes['Explanations'], ParentType, ContextType, RequireFields<KnowledgeBaseExplainAnswerArgs, 'bindings' | 'first' | 'query'>>;
  export?: Resolver<ResolversTypes['String'], ParentType, ContextType, RequireFields<KnowledgeBaseExportArgs, 'format' | 'inferred'>>;
  exposedClasses?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  expression?: Resolver<ResolversTypes['ClassExpression'], ParentType, ContextType, RequireFields<KnowledgeBaseExpressionArgs, 'class'>>;
  individual?: Resolver<Maybe<ResolversTypes['Individual']>, ParentType, ContextType, RequireFields<KnowledgeBaseIndividualArgs, 'name'>>;
  isContained?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseIsContainedArgs, 'container' | 'query'>>;
  isInstanceOf?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseIsInstanceOfArgs, 'class' | 'individual'>>;
  isSatisfiable?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseIsSatisfiableArgs, 'class'>>;
  isSubClassOf?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseIsSubClassOfArgs, 'subClass' | 'superClass'>>;
  isSubPropertyOf?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType, RequireFields<KnowledgeBaseIsSubPropertyOfArgs, 'subProperty' | 'superProperty'>>;
  logic?: Resolver<ResolversTypes['Logic'], ParentType, ContextType>;
  mappings?: Resolver<ResolversTypes['MappingConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseMappingsArgs, 'first'>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  onInconsistency?: Resolver<ResolversTypes['InconsistencyPolicy'], ParentType, ContextType>;
  prefixes?: Resolver<ReadonlyArray<ResolversTypes['Prefix']>, ParentType, ContextType>;
  properties?: Resolver<ResolversTypes['PropertyConnection'], ParentType, ContextType, RequireFields<KnowledgeBasePropertiesArgs, 'first'>>;
  property?: Resolver<Maybe<ResolversTypes['Property']>, ParentType, ContextType, RequireFields<KnowledgeBasePropertyArgs, 'name'>>;
  public?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  revision?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  rewrite?: Resolver<ResolversTypes['Rewriting'], ParentType, ContextType, RequireFields<KnowledgeBaseRewriteArgs, 'query'>>;
  search?: Resolver<ResolversTypes['Matches'], ParentType, ContextType, RequireFields<KnowledgeBaseSearchArgs, 'first' | 'kinds' | 'text'>>;
  skipped?: Resolver<ResolversTypes['SkippedConnection'], ParentType, ContextType, RequireFields<KnowledgeBaseSkippedArgs, 'first'>>;
  typedPrefixes?: Resolver<ReadonlyArray<ResolversTypes['Prefix']>, ParentType, ContextType>;
  uniqueNames?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export type LoggedChangeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LoggedChange'] = ResolversParentTypes['LoggedChange']> = ResolversObject<{
  added?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  author?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  documentId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  documentName?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['ChangeKind'], ParentType, ContextType>;
  madeAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  reverts?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  revision?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  statements?: Resolver<ResolversTypes['ChangedStatementConnection'], ParentType, ContextType, RequireFields<LoggedChangeStatementsArgs, 'first'>>;
}>;

export type LoggedChangeConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LoggedChangeConnection'] = ResolversParentTypes['LoggedChangeConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['LoggedChange']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type MappingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mapping'] = ResolversParentTypes['Mapping']> = ResolversObject<{
  database?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  materialized?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  source?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  target?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type MappingConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['MappingConnection'] = ResolversParentTypes['MappingConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Mapping']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type MatchResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Match'] = ResolversParentTypes['Match']> = ResolversObject<{
  iri?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['MatchKind'], ParentType, ContextType>;
  label?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type MatchesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Matches'] = ResolversParentTypes['Matches']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Match']>, ParentType, ContextType>;
  truncated?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export type MembershipResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Membership'] = ResolversParentTypes['Membership']> = ResolversObject<{
  asserted?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  class?: Resolver<ResolversTypes['Class'], ParentType, ContextType>;
  direct?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = ResolversObject<{
  assertAxioms?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationAssertAxiomsArgs, 'axioms' | 'kb'>>;
  assertFacts?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationAssertFactsArgs, 'facts' | 'kb' | 'triples'>>;
  assertMappings?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationAssertMappingsArgs, 'kb' | 'mappings'>>;
  bootstrap?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationBootstrapArgs, 'kb'>>;
  createKb?: Resolver<ResolversTypes['KnowledgeBase'], ParentType, ContextType, RequireFields<MutationCreateKbArgs, 'name' | 'onInconsistency' | 'uniqueNames'>>;
  dropKb?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDropKbArgs, 'name'>>;
  exposeClasses?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationExposeClassesArgs, 'kb'>>;
  importDocument?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationImportDocumentArgs, 'kb' | 'onUnsupported'>>;
  materialize?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationMaterializeArgs, 'kb'>>;
  pruneChanges?: Resolver<ResolversTypes['Int'], ParentType, ContextType, RequireFields<MutationPruneChangesArgs, 'before' | 'kb'>>;
  removeDocument?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationRemoveDocumentArgs, 'id' | 'kb'>>;
  retractAxioms?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationRetractAxiomsArgs, 'axioms' | 'kb'>>;
  retractFacts?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationRetractFactsArgs, 'facts' | 'kb' | 'triples'>>;
  retractMappings?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationRetractMappingsArgs, 'ids' | 'kb'>>;
  revertChange?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationRevertChangeArgs, 'kb' | 'revision'>>;
  setPublic?: Resolver<ResolversTypes['KnowledgeBase'], ParentType, ContextType, RequireFields<MutationSetPublicArgs, 'kb' | 'public'>>;
  setTypedPrefixes?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationSetTypedPrefixesArgs, 'kb' | 'prefixes'>>;
  setUniqueNames?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationSetUniqueNamesArgs, 'kb' | 'uniqueNames'>>;
  update?: Resolver<ResolversTypes['Change'], ParentType, ContextType, RequireFields<MutationUpdateArgs, 'dryRun' | 'kb'>>;
}>;

export type PageInfoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PageInfo'] = ResolversParentTypes['PageInfo']> = ResolversObject<{
  endCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  hasNextPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export type PrefixResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Prefix'] = ResolversParentTypes['Prefix']> = ResolversObject<{
  iri?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type PropertyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Property'] = ResolversParentTypes['Property']> = ResolversObject<{
  annotations?: Resolver<ReadonlyArray<ResolversTypes['Annotation']>, ParentType, ContextType>;
  comment?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<PropertyCommentArgs>>;
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  datatypes?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  domains?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  equivalents?: Resolver<ReadonlyArray<ResolversTypes['Property']>, ParentType, ContextType>;
  functional?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  inverseFunctional?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  inverses?: Resolver<ReadonlyArray<ResolversTypes['Property']>, ParentType, ContextType>;
  iri?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  kind?: Resolver<Maybe<ResolversTypes['PropertyKind']>, ParentType, ContextType>;
  label?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, Partial<PropertyLabelArgs>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ranges?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  satisfiable?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  subProperties?: Resolver<ReadonlyArray<ResolversTypes['Property']>, ParentType, ContextType, RequireFields<PropertySubPropertiesArgs, 'direct'>>;
  superProperties?: Resolver<ReadonlyArray<ResolversTypes['Property']>, ParentType, ContextType, RequireFields<PropertySuperPropertiesArgs, 'direct'>>;
}>;

export type PropertyConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PropertyConnection'] = ResolversParentTypes['PropertyConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Property']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type PropertyValueResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PropertyValue'] = ResolversParentTypes['PropertyValue']> = ResolversObject<{
  asserted?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  individual?: Resolver<Maybe<ResolversTypes['Individual']>, ParentType, ContextType>;
  property?: Resolver<ResolversTypes['Property'], ParentType, ContextType>;
  term?: Resolver<ResolversTypes['Term'], ParentType, ContextType>;
}>;

export type PropertyValueConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PropertyValueConnection'] = ResolversParentTypes['PropertyValueConnection']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['PropertyValue']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = ResolversObject<{
  kb?: Resolver<ResolversTypes['KnowledgeBase'], ParentType, ContextType, RequireFields<QueryKbArgs, 'name'>>;
  kbs?: Resolver<ReadonlyArray<ResolversTypes['KnowledgeBase']>, ParentType, ContextType>;
}>;

export type RewritingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Rewriting'] = ResolversParentTypes['Rewriting']> = ResolversObject<{
  parameters?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  sql?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ucq?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type SkippedResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Skipped'] = ResolversParentTypes['Skipped']> = ResolversObject<{
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  statement?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type SkippedCauseResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SkippedCause'] = ResolversParentTypes['SkippedCause']> = ResolversObject<{
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  count?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  examples?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type SkippedConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SkippedConnection'] = ResolversParentTypes['SkippedConnection']> = ResolversObject<{
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Skipped']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
}>;

export type StepResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Step'] = ResolversParentTypes['Step']> = ResolversObject<{
  conclusion?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  premises?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  text?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type TermResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Term'] = ResolversParentTypes['Term']> = ResolversObject<{
  datatype?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['TermKind'], ParentType, ContextType>;
  language?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  value?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type TypesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Types'] = ResolversParentTypes['Types']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  expressions?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Membership']>, ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type UnsatisfiabilityResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Unsatisfiability'] = ResolversParentTypes['Unsatisfiability']> = ResolversObject<{
  causes?: Resolver<ReadonlyArray<ResolversTypes['Class']>, ParentType, ContextType>;
  explanations?: Resolver<ResolversTypes['Explanations'], ParentType, ContextType, RequireFields<UnsatisfiabilityExplanationsArgs, 'first'>>;
  root?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
}>;

export type VerdictResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Verdict'] = ResolversParentTypes['Verdict']> = ResolversObject<{
  complete?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  explanation?: Resolver<Maybe<ResolversTypes['Explanation']>, ParentType, ContextType>;
  explanations?: Resolver<ResolversTypes['Explanations'], ParentType, ContextType, RequireFields<VerdictExplanationsArgs, 'first'>>;
  holds?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incompleteness?: Resolver<ReadonlyArray<ResolversTypes['Incompleteness']>, ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type Resolvers<ContextType = Context> = ResolversObject<{
  Annotation?: AnnotationResolvers<ContextType>;
  Answers?: AnswersResolvers<ContextType>;
  Axiom?: AxiomResolvers<ContextType>;
  AxiomConnection?: AxiomConnectionResolvers<ContextType>;
  Change?: ChangeResolvers<ContextType>;
  ChangedStatement?: ChangedStatementResolvers<ContextType>;
  ChangedStatementConnection?: ChangedStatementConnectionResolvers<ContextType>;
  Citation?: CitationResolvers<ContextType>;
  Class?: ClassResolvers<ContextType>;
  ClassConnection?: ClassConnectionResolvers<ContextType>;
  ClassExpression?: ClassExpressionResolvers<ContextType>;
  Consistency?: ConsistencyResolvers<ContextType>;
  Counts?: CountsResolvers<ContextType>;
  Document?: DocumentResolvers<ContextType>;
  DocumentConnection?: DocumentConnectionResolvers<ContextType>;
  Explanation?: ExplanationResolvers<ContextType>;
  Explanations?: ExplanationsResolvers<ContextType>;
  File?: GraphQLScalarType;
  Incompleteness?: IncompletenessResolvers<ContextType>;
  Individual?: IndividualResolvers<ContextType>;
  IndividualConnection?: IndividualConnectionResolvers<ContextType>;
  KnowledgeBase?: KnowledgeBaseResolvers<ContextType>;
  LoggedChange?: LoggedChangeResolvers<ContextType>;
  LoggedChangeConnection?: LoggedChangeConnectionResolvers<ContextType>;
  Mapping?: MappingResolvers<ContextType>;
  MappingConnection?: MappingConnectionResolvers<ContextType>;
  Match?: MatchResolvers<ContextType>;
  Matches?: MatchesResolvers<ContextType>;
  Membership?: MembershipResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  PageInfo?: PageInfoResolvers<ContextType>;
  Prefix?: PrefixResolvers<ContextType>;
  Property?: PropertyResolvers<ContextType>;
  PropertyConnection?: PropertyConnectionResolvers<ContextType>;
  PropertyValue?: PropertyValueResolvers<ContextType>;
  PropertyValueConnection?: PropertyValueConnectionResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  Rewriting?: RewritingResolvers<ContextType>;
  Skipped?: SkippedResolvers<ContextType>;
  SkippedCause?: SkippedCauseResolvers<ContextType>;
  SkippedConnection?: SkippedConnectionResolvers<ContextType>;
  Step?: StepResolvers<ContextType>;
  Term?: TermResolvers<ContextType>;
  Types?: TypesResolvers<ContextType>;
  Unsatisfiability?: UnsatisfiabilityResolvers<ContextType>;
  Verdict?: VerdictResolvers<ContextType>;
}>;

