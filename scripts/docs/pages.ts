import { columnsPage } from "./columns.ts";
import { commandsPage } from "./commands.ts";
import { problemsPage } from "./problems.ts";

const NOTICE = "<!-- Made from the code by `npm run docs`. Do not edit. -->";

const page = (blocks: string[]): string => `${[NOTICE, ...blocks].filter(Boolean).join("\n\n")}\n`;

/** The text of each page that is made from the code, by its path. */
export function generatedPages(): Record<string, string> {
  return {
    "docs/reference/commands.md": page(commandsPage()),
    "docs/reference/columns.md": page(columnsPage()),
    "docs/reference/problems.md": page(problemsPage()),
  };
}
