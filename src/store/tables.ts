import {
  CLASHES,
  CONSTRAINTS,
  FACTS,
  FORMS,
  FORMS_BY_GRAPH,
  GRAPHS,
  STAGED,
  TERMS,
  TYPES,
} from '../sql/core/statement.ts';
import { check, index, integer, primaryKey, sql, sqliteTable, text, uniqueIndex } from './drizzle.cjs';

// drizzle-kit cannot write WITHOUT ROWID. The migrations add it to each table whose primary key has several columns.

export const kbs = sqliteTable('ontolite_kbs', {
  /** Never used twice, so that no cache outlives a dropped knowledge base. */
  id: integer('id').primaryKey({ autoIncrement: true }),
  name: text('name').notNull().unique(),
  base: text('base').notNull(),
  policy: text('policy', { enum: ['REJECT', 'ACCEPT'] }).notNull(),
  /** JSON pairs of prefix and namespace. */
  prefixes: text('prefixes').notNull().default('[]'),
  /** Counts the writes that changed anything. */
  revision: integer('revision').notNull().default(0),
  /** Moves with the axioms. */
  tboxRevision: integer('tbox_revision').notNull().default(0),
  /** Moves with all that a plan depends on: the axioms, the prefixes, and which predicates have facts. */
  schemaRevision: integer('schema_revision').notNull().default(0),
  /** Moves when a predicate has doubled or halved. A plan from before is still right, if slower. */
  statisticsRevision: integer('statistics_revision').notNull().default(0),
  /** The total length of the axioms' text. */
  tboxSize: integer('tbox_size').notNull().default(0),
  /** What a reader has to know of the axioms even if it does not read them. */
  hasModel: integer('has_model', { mode: 'boolean' })
    .notNull()
    .default(sql`1`),
  hasMappings: integer('has_mappings', { mode: 'boolean' })
    .notNull()
    .default(sql`0`),
  hasSkipped: integer('has_gaps', { mode: 'boolean' })
    .notNull()
    .default(sql`0`),
  uniqueNames: integer('unique_names', { mode: 'boolean' })
    .notNull()
    .default(sql`1`),
  /** If reasoning by cases gave up on some classes, the code of the reason. */
  openClasses: text('open_classes'),
  /** The format whose reasoner worked out all that is derived. After a migration it is behind, until that is done anew. */
  reasonedAt: integer('reasoned_at').notNull().default(1),
});

/** Every asserted axiom, supported or not, in the text syntax with full IRIs; and every mapping, as JSON. */
export const axioms = sqliteTable(
  'ontolite_axioms',
  { kb: integer('kb').notNull(), id: integer('id').notNull(), text: text('text').notNull() },
  (table) => [primaryKey({ columns: [table.kb, table.id] })],
);

export const documents = sqliteTable(
  'ontolite_documents',
  {
    id: integer('id').primaryKey({ autoIncrement: true }),
    kb: integer('kb').notNull(),
    name: text('name'),
    importedAt: text('imported_at').notNull(),
    /** It holds the facts that were copied from the mappings. */
    isMaterialization: integer('is_materialization', { mode: 'boolean' })
      .notNull()
      .default(sql`0`),
  },
  (table) => [index('ontolite_documents_kb').on(table.kb)],
);

/** An origin is a document that has the statement, or 0 if it was asserted by itself. */
export const axiomOrigins = sqliteTable(
  'ontolite_axiom_origins',
  { kb: integer('kb').notNull(), axiom: integer('axiom').notNull(), origin: integer('origin').notNull() },
  (table) => [primaryKey({ columns: [table.kb, table.axiom, table.origin] })],
);

/** Most facts have one origin, which is in their own row. These are the further ones. */
export const factOrigins = sqliteTable(
  'ontolite_fact_origins',
  {
    p: integer('p').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
    origin: integer('origin').notNull(),
  },
  (table) => [primaryKey({ columns: [table.p, table.s, table.o, table.origin] })],
);

/** Each class that an axiom names, with the one that stands for its group of equivalents. */
export const classes = sqliteTable(
  'ontolite_classes',
  { kb: integer('kb').notNull(), iri: text('iri').notNull(), representative: text('representative').notNull() },
  (table) => [
    primaryKey({ columns: [table.kb, table.iri] }),
    index('ontolite_classes_members')
      .on(table.kb, table.representative)
      .where(sql`iri != representative`),
  ],
);

/** The direct edges between the representatives of satisfiable classes. */
export const subclasses = sqliteTable(
  'ontolite_subclasses',
  { kb: integer('kb').notNull(), child: text('child').notNull(), parent: text('parent').notNull() },
  (table) => [
    primaryKey({ columns: [table.kb, table.child, table.parent] }),
    index('ontolite_subclasses_parent').on(table.kb, table.parent),
  ],
);

/** N-Triples without logical meaning, which only an export reads. */
export const metadata = sqliteTable(
  'ontolite_metadata',
  { kb: integer('kb').notNull(), triples: text('triples').notNull(), origin: integer('origin').notNull() },
  (table) => [primaryKey({ columns: [table.kb, table.triples, table.origin] })],
);

/** One row for each class, and each property and kind of object, that has facts. */
export const predicates = sqliteTable(
  'ontolite_predicates',
  {
    id: integer('id').primaryKey(),
    kb: integer('kb').notNull(),
    /** An IRI, the text of a class expression, or the JSON of a stored type. */
    name: text('name').notNull(),
    /** `class`, `expression`, `individual`, or the region that the property's values lie in. */
    shape: text('shape').notNull(),
    /** Null if its facts are asserted. */
    derived: text('derived', { enum: ['type', 'implied', 'chained'] }),
    facts: integer('facts').notNull().default(0),
    /** How many facts there were when their distinct subjects and objects were last counted. */
    analysed: integer('analysed').notNull().default(0),
    subjects: integer('subjects').notNull().default(0),
    objects: integer('objects').notNull().default(0),
    /** The `FORM_FLAGS` of the rows that its facts have, or once had, in `forms`. */
    forms: integer('forms').notNull().default(0),
  },
  (table) => [index('ontolite_predicates_kb').on(table.kb)],
);

/** The dictionary of individuals and values. */
export const terms = sqliteTable(
  TERMS,
  {
    id: integer('id').primaryKey(),
    kb: integer('kb').notNull(),
    key: text('key').notNull(),
    /** From `orderOf`. A rank equal to the key is left out. */
    family: text('family'),
    rank: text('rank'),
  },
  (table) => [
    uniqueIndex('ontolite_terms_key').on(table.kb, table.key),
    index('ontolite_terms_rank')
      .on(table.kb, table.family, table.rank)
      .where(sql`rank IS NOT NULL`),
  ],
);

/** A class fact is (p, s, 0). A property fact is both (p, s, o) and (-p, o, s). */
export const facts = sqliteTable(
  FACTS,
  {
    p: integer('p').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
    origin: integer('origin').notNull().default(0),
  },
  (table) => [
    primaryKey({ columns: [table.p, table.s, table.o] }),
    index(TYPES)
      .on(table.s)
      .where(sql`o = 0`),
  ],
);

/** The names of the graphs that have a row in `forms`. */
export const graphs = sqliteTable(
  GRAPHS,
  { id: integer('id').primaryKey(), kb: integer('kb').notNull(), key: text('key').notNull() },
  (table) => [uniqueIndex('ontolite_graphs_key').on(table.kb, table.key)],
);

/**
 * The `Form`s of a fact (p, s, o), or of the axiom s under the id before a knowledge base's first predicate. A statement
 * without a row has the plain form alone. Otherwise it has a row for each form and origin, the plain one included.
 */
export const forms = sqliteTable(
  FORMS,
  {
    p: integer('p').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
    /** 0 for the default graph, and -1 for none. */
    g: integer('g').notNull(),
    spelling: text('spelling').notNull(),
    origin: integer('origin').notNull(),
    /** The revision that brought it, or 0 for a plain form that was there before any other. */
    since: integer('since').notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.p, table.s, table.o, table.g, table.spelling, table.origin] }),
    index(FORMS_BY_GRAPH)
      .on(table.g, table.p, table.s, table.o)
      .where(sql`g > 0`),
  ],
);

/** Each predicate's place in each `Constraint`. */
export const constraints = sqliteTable(
  CONSTRAINTS,
  {
    kb: integer('kb').notNull(),
    kind: text('kind').notNull(),
    p: integer('p').notNull(),
    number: integer('number').notNull(),
    side: integer('side').notNull(),
  },
  (table) => [primaryKey({ columns: [table.kb, table.kind, table.p, table.number, table.side] })],
);

/**
 * The individuals (o = 0) and pairs that violate a constraint, and the violated rules (s = minus the axiom's id).
 * A clash is not certain if a merger might resolve it.
 */
export const clashes = sqliteTable(
  CLASHES,
  {
    kb: integer('kb').notNull(),
    certain: integer('certain').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
  },
  (table) => [primaryKey({ columns: [table.kb, table.certain, table.s, table.o] })],
);

/** The writes that are sending their facts ahead. */
export const stagings = sqliteTable('ontolite_stagings', {
  id: integer('id').primaryKey({ autoIncrement: true }),
  kb: integer('kb').notNull(),
  /** In seconds, by the database's clock. */
  activeAt: integer('active_at').notNull(),
});

/** Facts that no query sees yet. `p` is the write's own number for the predicate. */
export const staged = sqliteTable(
  STAGED,
  {
    staging: integer('staging').notNull(),
    p: integer('p').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
  },
  (table) => [primaryKey({ columns: [table.staging, table.p, table.s, table.o] })],
);

/** The forms of staged facts, by the same rule as `forms`. */
export const stagedForms = sqliteTable(
  'ontolite_staged_forms',
  {
    staging: integer('staging').notNull(),
    p: integer('p').notNull(),
    s: integer('s').notNull(),
    o: integer('o').notNull(),
    graph: text('graph').notNull(),
    spelling: text('spelling').notNull(),
    /** -1 for that of the write. */
    origin: integer('origin').notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.staging, table.p, table.s, table.o, table.graph, table.spelling, table.origin] }),
  ],
);

// The rest are empty between transactions. They stand in for temporary tables, which sqld refuses.

/** The id of each term of the chunk being staged. */
export const slots = sqliteTable('ontolite_slots', {
  slot: integer('slot').primaryKey(),
  term: integer('term').notNull(),
});

/** The individuals (o = 0) and pairs to check. */
export const touched = sqliteTable(
  'ontolite_touched',
  { o: integer('o').notNull(), s: integer('s').notNull() },
  (table) => [primaryKey({ columns: [table.o, table.s] })],
);

export const tally = sqliteTable('ontolite_tally', {
  added: integer('added').notNull().default(0),
  removed: integer('removed').notNull().default(0),
  /** Above 0 if a statement gained or lost a form. */
  reformed: integer('reformed').notNull().default(0),
});

/** Takes no row. Inserting one aborts the batch, with an error that names the reason. */
export const guard = sqliteTable('ontolite_guard', { reason: text('reason').notNull() }, () => [
  check('ontolite_stale', sql`reason != 'stale'`),
  check('ontolite_inconsistent', sql`reason != 'inconsistent'`),
]);
