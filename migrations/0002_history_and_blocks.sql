CREATE TABLE `blocks` (
	`id` text PRIMARY KEY NOT NULL,
	`number` text NOT NULL,
	`phonebook` text,
	`note` text NOT NULL,
	`blocked_by` text NOT NULL,
	`blocked_at` text NOT NULL,
	`lifted_by` text,
	`lifted_at` text
);
--> statement-breakpoint
CREATE TABLE `change_parts` (
	`phonebook_id` integer NOT NULL,
	`kind` text NOT NULL,
	`revision` integer NOT NULL,
	`part` integer NOT NULL,
	`entries` text NOT NULL,
	PRIMARY KEY(`phonebook_id`, `kind`, `revision`, `part`),
	FOREIGN KEY (`phonebook_id`) REFERENCES `phonebooks`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `changes` (
	`phonebook_id` integer NOT NULL,
	`revision` integer NOT NULL,
	`at` text NOT NULL,
	`actor` text NOT NULL,
	`token_id` text,
	`action` text NOT NULL,
	`summary` text NOT NULL,
	`carried_by` integer,
	PRIMARY KEY(`phonebook_id`, `revision`),
	FOREIGN KEY (`phonebook_id`) REFERENCES `phonebooks`(`id`) ON UPDATE no action ON DELETE cascade
) WITHOUT ROWID;
--> statement-breakpoint
CREATE INDEX `changes_waiting` ON `changes` (`phonebook_id`,`revision`) WHERE "changes"."carried_by" is null;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `unlisted_count` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `has_history` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `dates_change_on` text;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `awaits_block` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `pops` ADD `unlisted` integer DEFAULT false NOT NULL;--> statement-breakpoint
CREATE INDEX `pops_by_sources_contact` ON `pops` (overrides ->> 'contactId') WHERE overrides ->> 'contactId' is not null;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `brief` text;--> statement-breakpoint
ALTER TABLE `releases` ADD `draft_version` integer;--> statement-breakpoint
-- A long list of indexes does not fit a line of a backup. It becomes the steps between them, as new releases have it.
UPDATE `releases` SET `sources` = (
	SELECT json_group_array(json_array(source.value ->> 0, (
		SELECT group_concat(printf('%x', step), ' ') FROM (
			SELECT bound.value - lag(bound.value, 1, 0) OVER (ORDER BY bound.key) AS step
			FROM json_each(source.value, '$[1]') AS bound
		)
	))) FROM json_each(`releases`.`sources`) AS source
) WHERE length(`sources`) > 500000;
