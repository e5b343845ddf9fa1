CREATE TABLE `ontolite_forms` (
	`p` integer NOT NULL,
	`s` integer NOT NULL,
	`o` integer NOT NULL,
	`g` integer NOT NULL,
	`spelling` text NOT NULL,
	`origin` integer NOT NULL,
	`since` integer NOT NULL,
	PRIMARY KEY(`p`, `s`, `o`, `g`, `spelling`, `origin`)
) WITHOUT ROWID;
--> statement-breakpoint
CREATE INDEX `ontolite_forms_graph` ON `ontolite_forms` (`g`,`p`,`s`,`o`) WHERE g > 0;--> statement-breakpoint
CREATE TABLE `ontolite_graphs` (
	`id` integer PRIMARY KEY NOT NULL,
	`kb` integer NOT NULL,
	`key` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `ontolite_graphs_key` ON `ontolite_graphs` (`kb`,`key`);--> statement-breakpoint
CREATE TABLE `ontolite_staged_forms` (
	`staging` integer NOT NULL,
	`p` integer NOT NULL,
	`s` integer NOT NULL,
	`o` integer NOT NULL,
	`graph` text NOT NULL,
	`spelling` text NOT NULL,
	`origin` integer NOT NULL,
	PRIMARY KEY(`staging`, `p`, `s`, `o`, `graph`, `spelling`, `origin`)
) WITHOUT ROWID;
--> statement-breakpoint
ALTER TABLE `ontolite_kbs` ADD `unique_names` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `ontolite_kbs` ADD `open_classes` text;--> statement-breakpoint
ALTER TABLE `ontolite_kbs` ADD `reasoned_at` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `ontolite_predicates` ADD `forms` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `ontolite_tally` ADD `reformed` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
CREATE INDEX `ontolite_terms_rank` ON `ontolite_terms` (`kb`,`family`,`rank`) WHERE rank IS NOT NULL;