import { risksFirst, type Warning, warning } from "../formats/warnings.ts";
import type { BlockInput, BlockResult } from "./blocks.ts";
import type { ApiClient } from "./client.ts";
import type { PublishResult } from "./releases.ts";

/** What a block's release has to say that matters to the person who blocks. */
export function warningsOfBook(name: string, { warnings = [] }: PublishResult): Warning[] {
  return warnings
    .filter(({ level, code }) => level === "risk" || code === "paused")
    .map((found) => ({ ...found, message: `${name}: ${found.message}` }));
}

/** Blocks a number, and has each book that serves it published without it. One request can publish only a few. */
export async function blockEverywhere(
  api: ApiClient,
  body: BlockInput & { note?: string; dryRun?: boolean },
): Promise<BlockResult> {
  const result = await api("POST /blocks", { body });
  const warnings: Warning[] = [...result.warnings];
  for (const book of result.phonebooks) {
    if (result.dryRun || book.version !== null) continue;
    try {
      const applied = await api("POST /phonebooks/{name}/apply-blocks", { name: book.name });
      book.version = applied.version;
      warnings.push(...warningsOfBook(book.name, applied));
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      warnings.push(
        warning(
          "block-unfinished",
          `${book.name} still serves the number, and the server tries again each minute. ${cause}`,
        ),
      );
    }
  }
  return { ...result, warnings: risksFirst(warnings) };
}
