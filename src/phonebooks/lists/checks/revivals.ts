import type { Context } from "../../../storage/context.ts";
import { dialableTest } from "../../blocked.ts";
import type { Book } from "../../book.ts";
import { readDraft } from "../../draft/pages.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { dialsAnother, withdrawnNumbers } from "../../history/withdrawn.ts";

/** By number: those of a list's POPs that would newly offer a withdrawn number. The book is one from `withKeptDraft`. */
export async function findWithdrawn(context: Context, book: Book, saved: DraftPop[]): Promise<Map<string, DraftPop>> {
  const found = new Map<string, DraftPop>();
  const withdrawn = saved.length > 0 && (await withdrawnNumbers(context.db, book));
  if (!withdrawn || withdrawn.isEmpty) return found;
  const [draft, isDialable] = [await readDraft(context.db, book), await dialableTest(context, book)];
  for (const pop of saved) {
    const number = withdrawn.find(pop);
    if (number === undefined || !isDialable(pop)) continue;
    const before = draft.get(pop.index);
    if (!before || !isDialable(before) || dialsAnother(before, pop)) found.set(number, pop);
  }
  return found;
}
