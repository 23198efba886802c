CREATE TABLE `webhooks` (
	`id` text PRIMARY KEY NOT NULL,
	`url` text NOT NULL,
	`secret` text NOT NULL,
	`created_at` text NOT NULL,
	`last_delivery` text
);
--> statement-breakpoint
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
ALTER TABLE `releases` ADD `sources` text;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `feeds` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `feeds_only` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `holds` text;--> statement-breakpoint
ALTER TABLE `rebuilds` ADD `revision` integer;
