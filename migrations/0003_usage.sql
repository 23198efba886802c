CREATE TABLE `receipts` (
	`id` text PRIMARY KEY NOT NULL,
	`answer` text
) WITHOUT ROWID;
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
CREATE INDEX `usage_sampled_days` ON `usage_server_days` (`day`) WHERE "usage_server_days"."sampling" > 1;
