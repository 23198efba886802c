ALTER TABLE `sources` ADD `layout` text;--> statement-breakpoint
ALTER TABLE `sources` ADD `headers` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
ALTER TABLE `sources` ADD `known_risks` text;