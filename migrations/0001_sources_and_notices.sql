CREATE TABLE `receipts` (
	`id` text PRIMARY KEY NOT NULL,
	`answer` text
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `sources` (
	`phonebook_id` integer NOT NULL,
	`name` text NOT NULL,
	`feed_url` text,
	`reading` text DEFAULT '{}' NOT NULL,
	`feed` text,
	PRIMARY KEY(`phonebook_id`, `name`),
	FOREIGN KEY (`phonebook_id`) REFERENCES `phonebooks`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `usage_callers` (
	`phonebook_id` integer NOT NULL,
	`day` text NOT NULL,
	`rankings` text NOT NULL,
	PRIMARY KEY(`phonebook_id`, `day`),
	FOREIGN KEY (`phonebook_id`) REFERENCES `phonebooks`(`id`) ON UPDATE no action ON DELETE cascade
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `usage_server_days` (
	`day` text PRIMARY KEY NOT NULL,
	`revision` integer NOT NULL,
	`reports` integer NOT NULL,
	`sampling` integer NOT NULL,
	`next_write_at` integer NOT NULL,
	`unknown_names` text NOT NULL
) WITHOUT ROWID;
--> statement-breakpoint
CREATE INDEX `usage_sampled_days` ON `usage_server_days` (`day`) WHERE "usage_server_days"."sampling" > 1;--> statement-breakpoint
CREATE TABLE `notices` (
	`id` integer PRIMARY KEY NOT NULL,
	`webhook_id` text NOT NULL,
	`message_id` text NOT NULL,
	`type` text NOT NULL,
	`at` text NOT NULL,
	`data` text NOT NULL,
	`attempts` integer NOT NULL,
	`due_at` text NOT NULL,
	`claim` text,
	FOREIGN KEY (`webhook_id`) REFERENCES `webhooks`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `notices_by_due` ON `notices` (`due_at`);--> statement-breakpoint
CREATE TABLE `webhooks` (
	`id` text PRIMARY KEY NOT NULL,
	`url` text NOT NULL,
	`secret` text NOT NULL,
	`created_at` text NOT NULL,
	`last_delivery` text
);
--> statement-breakpoint
ALTER TABLE `contacts` ADD `lines_size` integer;--> statement-breakpoint
CREATE INDEX `contacts_without_lines` ON `contacts` (`id`) WHERE "contacts"."lines_size" is null;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `source_overrides` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `rebuild_memory` text;--> statement-breakpoint
ALTER TABLE `pops` ADD `source` text;--> statement-breakpoint
ALTER TABLE `pops` ADD `overrides` text;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `feeds` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `feeds_only` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `holds` text;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `revision` integer;--> statement-breakpoint
ALTER TABLE `releases` ADD `sources` text;
