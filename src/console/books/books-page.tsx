import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Phonebook } from "../../api/phonebooks.ts";
import { BlocksCard } from "../blocks/blocks-card.tsx";
import { bookPath, pathTo } from "../paths.ts";
import { AuditTable } from "../server/audit-table.tsx";
import { RebuildSummary } from "../settings/rebuilds.tsx";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count, number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Card, Figure, PageHeader } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Sparkline } from "../usage/sparkline.tsx";
import { UnknownNames } from "../usage/unknown-names.tsx";
import { Attention } from "./attention.tsx";
import { BookStatus } from "./book-status.tsx";
import { FirstSteps } from "./first-steps.tsx";
import { NewBookDialog } from "./new-book.tsx";

function BookCard({ book }: BookProps): VNode {
  const { name, description, version, popCount, recentUsage } = book;
  return (
    <li class="card book-card">
      <div class="row">
        <h2 class="grow">
          <a href={bookPath(name)}>{name}</a>
        </h2>
        <BookStatus book={book} />
      </div>
      <p class="muted grow">{description}</p>
      <dl class="figures">
        <Figure label="Version">{version || "–"}</Figure>
        <Figure label="POPs">{number(popCount)}</Figure>
        <Figure label="Checks, 7 days" note={recentUsage.sampled && "From a sample"}>
          {number(recentUsage.total)} <Sparkline values={recentUsage.perDay} />
        </Figure>
      </dl>
      <footer>
        <RebuildSummary book={book} />
      </footer>
    </li>
  );
}

function RecentChanges(): VNode {
  const audit = useLoad(() => api("GET /audit", { query: { limit: 30 } }), []);
  return (
    <Card flush title="Recent changes" actions={<a href={pathTo("audit")}>Audit log</a>}>
      <Loaded from={audit}>
        {({ items }) => <AuditTable entries={items.filter(({ action }) => action !== "session.start").slice(0, 5)} />}
      </Loaded>
    </Card>
  );
}

function summarize(books: Phonebook[]): string {
  const pops = books.reduce((sum, { popCount }) => sum + popCount, 0);
  return `${count(books.length, "book")} with ${count(pops, "POP")}`;
}

export function BooksPage(): VNode {
  const { books, can, canEverywhere } = useWorkspace();
  const [isCreating, setCreating] = useState(false);
  if (books.length === 0)
    return (
      <>
        <PageHeader
          title="Welcome to Dialbook"
          about="Four steps take you from a list of numbers to callers who stay up to date."
        />
        <Attention />
        {can("editor") ? (
          <FirstSteps />
        ) : (
          <Card>
            <Empty icon="book" title="No phonebooks yet">
              Creating one needs the editor role.
            </Empty>
          </Card>
        )}
      </>
    );
  const create = can("editor") && (
    <Button kind="primary" icon="plus" onClick={() => setCreating(true)}>
      New phonebook
    </Button>
  );
  return (
    <>
      <PageHeader title="Phonebooks" about={summarize(books)} actions={create} />
      <Attention />
      <BlocksCard />
      <ul class="book-cards">
        {books.map((book) => (
          <BookCard key={book.name} book={book} />
        ))}
      </ul>
      {canEverywhere("reader") && <UnknownNames />}
      {can("admin") && <RecentChanges />}
      {isCreating && <NewBookDialog onClose={() => setCreating(false)} />}
    </>
  );
}
