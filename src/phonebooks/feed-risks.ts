import { differingFields } from "../formats/phonebook/pop.ts";
import { type Warning, warning } from "../formats/warnings.ts";
import type { Database } from "../storage/database.ts";
import type { Book } from "./book.ts";
import type { DraftPop } from "./draft/pop-rows.ts";
import { listSources } from "./sources/sources.ts";

type Risk = "joins" | "leaves" | "edited";

function describe(risk: Risk, source: string | null, book: Book): string {
  const feed = source === null ? "The book's feed" : `The feed of ${source}`;
  if (risk === "joins")
    return `${feed} removes a POP that it does not list. Keep your own POPs in a source that has no feed.`;
  if (risk === "leaves")
    return `${feed} brings back a POP that it still lists. To keep one from callers, leave it there and take it out of service.`;
  return `${feed} undoes an edit of any field that it has. \`dialbook books set ${book.name} --source-overrides\` makes later edits last.`;
}

/** Finds the edits by hand that no override protects, so that a feed may undo them overnight. */
export class FeedRisks {
  readonly #book: Book;
  readonly #risks = new Map<string | null, Set<Risk>>();

  constructor(book: Book) {
    this.#book = book;
  }

  /** `before` is absent for a new POP, and `after` for a deleted one. */
  see(before: DraftPop | undefined, after: DraftPop | undefined): this {
    if (before?.source !== after?.source) {
      if (before) this.#note(before.source, "leaves");
      if (after) this.#note(after.source, "joins");
    } else if (before && after?.source === null && !this.#book.sourceOverrides) {
      if (differingFields(before, after).some((field) => field !== "contactId")) this.#note(null, "edited");
    }
    return this;
  }

  async warnings(db: Database): Promise<Warning[]> {
    const book = this.#book;
    const sources = this.#risks.keys().some(Boolean) ? await listSources(db, book) : [];
    const hasFeed = (source: string | null): boolean =>
      Boolean(source === null ? book.sourceUrl : sources.find(({ name }) => name === source)?.feedUrl);
    return [...this.#risks]
      .filter(([source]) => hasFeed(source))
      .flatMap(([source, risks]) => [...risks].map((risk) => warning("feed-may-undo", describe(risk, source, book))));
  }

  #note(source: string | null, risk: Risk): void {
    this.#risks.set(source, (this.#risks.get(source) ?? new Set<Risk>()).add(risk));
  }
}
