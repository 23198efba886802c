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
ALTER TABLE `phonebooks` ADD `source_overrides` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `phonebooks` ADD `rebuild_memory` text;--> statement-breakpoint
ALTER TABLE `pops` ADD `source` text;--> statement-breakpoint
ALTER TABLE `pops` ADD `overrides` text;
