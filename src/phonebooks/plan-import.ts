import type { PopList } from "../formats/pop-list/index.ts";
import type { Context } from "../storage/context.ts";
import type { Book } from "./book.ts";
import { withKeptDraft } from "./draft/pages.ts";
import type { PlanOptions } from "./lists/list-scope.ts";
import { type ImportPlan, Planner } from "./lists/planner.ts";

export type { ImportPlan, PlanOptions };

/** Works out what one list would do to the draft, or throws its problems. Stores nothing. */
export function planImport(context: Context, book: Book, list: PopList, options: PlanOptions): Promise<ImportPlan> {
  // Matching may go through the draft several times, which would take more queries than the Free plan allows.
  return new Planner(context, book.kept ? book : withKeptDraft(book)).add(list, options);
}
