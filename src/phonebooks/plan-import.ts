import type { PopList } from "../formats/pop-list/index.ts";
import type { Context } from "../storage/context.ts";
import type { Book } from "./book.ts";
import type { PlanOptions } from "./list-scope.ts";
import { type ImportPlan, Planner } from "./planner.ts";

export type { ImportPlan, PlanOptions };

/** Works out what one list would do to the draft, or throws its problems. Stores nothing. */
export function planImport(context: Context, book: Book, list: PopList, options: PlanOptions): Promise<ImportPlan> {
  return new Planner(context, book).add(list, options);
}
