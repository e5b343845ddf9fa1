// Made from migrations/ by `npm run generate`.





export const MIGRATIONS: readonly (readonly string[])[] = [
  [
    "CREATE TABLE `ontolite_axiom_origins` (\n\t`kb` integer NOT NULL,\n\t`axiom` integer NOT NULL,\n\t`origin` integer NOT NULL,\n\tPRIMARY KEY(`kb`, `axiom`, `origin`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_axioms` (\n\t`kb` integer NOT NULL,\n\t`id` integer NOT NULL,\n\t`text` text NOT NULL,\n\tPRIMARY KEY(`kb`, `id`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_clashes` (\n\t`kb` integer NOT NULL,\n\t`certain` integer NOT NULL,\n\t`s` integer NOT NULL,\n\t`o` integer NOT NULL,\n\tPRIMARY KEY(`kb`, `certain`, `s`, `o`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_classes` (\n\t`kb` integer NOT NULL,\n\t`iri` text NOT NULL,\n\t`representative` text NOT NULL,\n\tPRIMARY KEY(`kb`, `iri`)\n) WITHOUT ROWID;",
    "CREATE INDEX `ontolite_classes_members` ON `ontolite_classes` (`kb`,`representative`) WHERE iri != representative;",
    "CREATE TABLE `ontolite_constraints` (\n\t`kb` integer NOT NULL,\n\t`kind` text NOT NULL,\n\t`p` integer NOT NULL,\n\t`number` integer NOT NULL,\n\t`side` integer NOT NULL,\n\tPRIMARY KEY(`kb`, `kind`, `p`, `number`, `side`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_documents` (\n\t`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,\n\t`kb` integer NOT NULL,\n\t`name` text,\n\t`imported_at` text NOT NULL,\n\t`is_materialization` integer DEFAULT 0 NOT NULL\n);",
    "CREATE INDEX `ontolite_documents_kb` ON `ontolite_documents` (`kb`);",
    "CREATE TABLE `ontolite_fact_origins` (\n\t`p` integer NOT NULL,\n\t`s` integer NOT NULL,\n\t`o` integer NOT NULL,\n\t`origin` integer NOT NULL,\n\tPRIMARY KEY(`p`, `s`, `o`, `origin`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_facts` (\n\t`p` integer NOT NULL,\n\t`s` integer NOT NULL,\n\t`o` integer NOT NULL,\n\t`origin` integer DEFAULT 0 NOT NULL,\n\tPRIMARY KEY(`p`, `s`, `o`)\n) WITHOUT ROWID;",
    "CREATE INDEX `ontolite_facts_types` ON `ontolite_facts` (`s`) WHERE o = 0;",
    "CREATE TABLE `ontolite_guard` (\n\t`reason` text NOT NULL,\n\tCONSTRAINT \"ontolite_stale\" CHECK(reason != 'stale'),\n\tCONSTRAINT \"ontolite_inconsistent\" CHECK(reason != 'inconsistent')\n);",
    "CREATE TABLE `ontolite_kbs` (\n\t`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,\n\t`name` text NOT NULL,\n\t`base` text NOT NULL,\n\t`policy` text NOT NULL,\n\t`prefixes` text DEFAULT '[]' NOT NULL,\n\t`revision` integer DEFAULT 0 NOT NULL,\n\t`tbox_revision` integer DEFAULT 0 NOT NULL,\n\t`schema_revision` integer DEFAULT 0 NOT NULL,\n\t`statistics_revision` integer DEFAULT 0 NOT NULL,\n\t`tbox_size` integer DEFAULT 0 NOT NULL,\n\t`has_model` integer DEFAULT 1 NOT NULL,\n\t`has_mappings` integer DEFAULT 0 NOT NULL,\n\t`has_gaps` integer DEFAULT 0 NOT NULL\n);",
    "CREATE UNIQUE INDEX `ontolite_kbs_name_unique` ON `ontolite_kbs` (`name`);",
    "CREATE TABLE `ontolite_metadata` (\n\t`kb` integer NOT NULL,\n\t`triples` text NOT NULL,\n\t`origin` integer NOT NULL,\n\tPRIMARY KEY(`kb`, `triples`, `origin`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_predicates` (\n\t`id` integer PRIMARY KEY NOT NULL,\n\t`kb` integer NOT NULL,\n\t`name` text NOT NULL,\n\t`shape` text NOT NULL,\n\t`derived` text,\n\t`facts` integer DEFAULT 0 NOT NULL,\n\t`analysed` integer DEFAULT 0 NOT NULL,\n\t`subjects` integer DEFAULT 0 NOT NULL,\n\t`objects` integer DEFAULT 0 NOT NULL\n);",
    "CREATE INDEX `ontolite_predicates_kb` ON `ontolite_predicates` (`kb`);",
    "CREATE TABLE `ontolite_slots` (\n\t`slot` integer PRIMARY KEY NOT NULL,\n\t`term` integer NOT NULL\n);",
    "CREATE TABLE `ontolite_staged` (\n\t`staging` integer NOT NULL,\n\t`p` integer NOT NULL,\n\t`s` integer NOT NULL,\n\t`o` integer NOT NULL,\n\tPRIMARY KEY(`staging`, `p`, `s`, `o`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_stagings` (\n\t`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,\n\t`kb` integer NOT NULL,\n\t`active_at` integer NOT NULL\n);",
    "CREATE TABLE `ontolite_subclasses` (\n\t`kb` integer NOT NULL,\n\t`child` text NOT NULL,\n\t`parent` text NOT NULL,\n\tPRIMARY KEY(`kb`, `child`, `parent`)\n) WITHOUT ROWID;",
    "CREATE INDEX `ontolite_subclasses_parent` ON `ontolite_subclasses` (`kb`,`parent`);",
    "CREATE TABLE `ontolite_tally` (\n\t`added` integer DEFAULT 0 NOT NULL,\n\t`removed` integer DEFAULT 0 NOT NULL\n);",
    "CREATE TABLE `ontolite_terms` (\n\t`id` integer PRIMARY KEY NOT NULL,\n\t`kb` integer NOT NULL,\n\t`key` text NOT NULL,\n\t`family` text,\n\t`rank` text\n);",
    "CREATE UNIQUE INDEX `ontolite_terms_key` ON `ontolite_terms` (`kb`,`key`);",
    "CREATE TABLE `ontolite_touched` (\n\t`o` integer NOT NULL,\n\t`s` integer NOT NULL,\n\tPRIMARY KEY(`o`, `s`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_public_kbs` (\n\t`kb` integer PRIMARY KEY NOT NULL\n);",
    "CREATE TABLE `ontolite_tokens` (\n\t`id` text PRIMARY KEY NOT NULL,\n\t`name` text NOT NULL,\n\t`reads` text NOT NULL,\n\t`writes` text NOT NULL,\n\t`created_at` text NOT NULL,\n\t`expires_at` text NOT NULL,\n\t`revoked_at` text\n);",
    "CREATE TABLE `ontolite_changed_statements` (\n\t`kb` integer NOT NULL,\n\t`revision` integer NOT NULL,\n\t`action` text NOT NULL,\n\t`shape` text NOT NULL,\n\t`name` text NOT NULL,\n\t`subject` text NOT NULL,\n\t`object` text NOT NULL,\n\t`origins` text,\n\tPRIMARY KEY(`kb`, `revision`, `action`, `shape`, `name`, `subject`, `object`)\n) WITHOUT ROWID;",
    "CREATE TABLE `ontolite_changes` (\n\t`kb` integer NOT NULL,\n\t`revision` integer NOT NULL,\n\t`made_at` text NOT NULL,\n\t`author` text NOT NULL,\n\t`action` text NOT NULL,\n\t`is_materialization` integer NOT NULL,\n\t`is_listed` integer NOT NULL,\n\t`reverts` integer,\n\t`added` integer DEFAULT 0 NOT NULL,\n\t`removed` integer DEFAULT 0 NOT NULL,\n\t`document` integer,\n\t`document_name` text,\n\t`earlier_name` text,\n\tPRIMARY KEY(`kb`, `revision`)\n) WITHOUT ROWID;"
  ]
];
