import { integer, primaryKey, sqliteTable, text } from './drizzle.cjs';

/** The change log: a row for each revision. */
export const changes = sqliteTable(
  'ontolite_changes',
  {
    kb: integer('kb').notNull(),
    revision: integer('revision').notNull(),
    madeAt: text('made_at').notNull(),
    author: text('author').notNull(),
    /** `update`, or what was done to a document. */
    action: text('action', { enum: ['update', 'add', 'replace', 'remove'] }).notNull(),
    /** The document holds, or held, the facts that were copied from the mappings. */
    isMaterialization: integer('is_materialization', { mode: 'boolean' }).notNull(),
    /** Whether all its statements are in `changedStatements`. */
    isListed: integer('is_listed', { mode: 'boolean' }).notNull(),
    reverts: integer('reverts'),
    added: integer('added').notNull().default(0),
    removed: integer('removed').notNull().default(0),
    document: integer('document'),
    documentName: text('document_name'),
    earlierName: text('earlier_name'),
  },
  (table) => [primaryKey({ columns: [table.kb, table.revision] })],
);

/** In full, since the ids of terms, predicates and axioms are used again once they are free. */
export const changedStatements = sqliteTable(
  'ontolite_changed_statements',
  {
    kb: integer('kb').notNull(),
    revision: integer('revision').notNull(),
    /**
     * A statement has `joined` or `left` the document, whether or not another origin has it. With `formed` and
     * `unformed` it has gained or lost a row of `forms`, and `object` is the JSON of [object, graph, spelling, origin].
     */
    action: text('action', { enum: ['added', 'removed', 'joined', 'left', 'formed', 'unformed'] }).notNull(),
    /** `axiom`, `mapping`, `metadata`, `prefix`, `setting`, or the shape of a fact's predicate. */
    shape: text('shape').notNull(),
    /** The text, the prefix, or the name of the predicate. */
    name: text('name').notNull(),
    /** The keys of a fact's terms, or ''. A prefix has its namespace as the subject, and a setting its value. */
    subject: text('subject').notNull(),
    object: text('object').notNull(),
    /** A JSON array of those that a removed statement had. */
    origins: text('origins'),
  },
  (table) => [
    primaryKey({
      columns: [table.kb, table.revision, table.action, table.shape, table.name, table.subject, table.object],
    }),
  ],
);
