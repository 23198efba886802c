ALTER TABLE `contacts` ADD `lines_size` integer;--> statement-breakpoint
CREATE INDEX `contacts_without_lines` ON `contacts` (`id`) WHERE ("contacts"."lines_size" is null);
