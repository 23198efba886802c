import type { VNode } from "preact";
import { useRoute } from "preact-iso/router";
import { ImportPage } from "../imports/import-page.tsx";
import { bookPath } from "../paths.ts";
import { PopsPage } from "../pops/pops-page.tsx";
import { RegionsPage } from "../pops/regions-page.tsx";
import { ComparePage } from "../releases/compare-page.tsx";
import { PublishPage } from "../releases/publish-page.tsx";
import { ReleasesPage } from "../releases/releases-page.tsx";
import { RebuildsPage } from "../settings/rebuilds.tsx";
import { SettingsPage } from "../settings/settings-page.tsx";
import { NotHere } from "../shell/not-here.tsx";
import { SourcesPage } from "../sources/sources-page.tsx";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { PageHeader } from "../ui/layout.tsx";
import { UsagePage } from "../usage/usage-page.tsx";
import { BookStatus } from "./book-status.tsx";
import { Overview } from "./overview.tsx";

const VIEWS: { slug: string; tab?: string; View(props: BookProps): VNode }[] = [
  { slug: "", tab: "Overview", View: Overview },
  { slug: "pops", tab: "POPs", View: PopsPage },
  { slug: "regions", tab: "Regions", View: RegionsPage },
  { slug: "sources", tab: "Sources", View: SourcesPage },
  { slug: "releases", tab: "Releases", View: ReleasesPage },
  { slug: "usage", tab: "Usage", View: UsagePage },
  { slug: "rebuilds", tab: "Rebuilds", View: RebuildsPage },
  { slug: "settings", tab: "Settings", View: SettingsPage },
  { slug: "compare", View: ComparePage },
  { slug: "import", View: ImportPage },
  { slug: "publish", View: PublishPage },
];

function BookActions({ book, slug }: BookProps & { slug: string }): VNode {
  const { can } = useWorkspace();
  const isDue = book.popCount > 0 && book.hasUnpublishedChanges;
  return (
    <>
      {can("editor") && slug !== "import" && (
        <Button icon="upload" href={bookPath(book.name, "import")}>
          Import
        </Button>
      )}
      {slug !== "publish" && (can("publisher") || isDue) && (
        <Button kind={isDue ? "primary" : undefined} icon="publish" href={bookPath(book.name, "publish")}>
          {can("publisher") ? "Publish…" : "Review changes"}
        </Button>
      )}
    </>
  );
}

const keepInView = (tab: HTMLElement | null): void => void tab?.parentElement?.scrollTo(tab.offsetLeft - 120, 0);

export function BookPage(): VNode {
  const { name = "", tab: slug = "" } = useRoute().params;
  const book = useWorkspace().books.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  const View = VIEWS.find((view) => view.slug === slug)?.View;
  if (!book)
    return <NotHere title="No such phonebook">It may have been deleted, or this token may not see it.</NotHere>;
  if (!View) return <NotHere title="No such page">Check the address.</NotHere>;
  const current = slug === "compare" ? "releases" : slug;
  return (
    <>
      <PageHeader title={book.name} about={book.description} actions={<BookActions book={book} slug={slug} />}>
        <BookStatus book={book} />
      </PageHeader>
      <nav class="tabs" aria-label="Phonebook">
        {VIEWS.filter(({ tab }) => tab).map((view) => (
          <a
            href={bookPath(book.name, view.slug)}
            aria-current={view.slug === current ? "page" : undefined}
            ref={view.slug === current ? keepInView : undefined}
          >
            {view.tab}
          </a>
        ))}
      </nav>
      <View key={book.name} book={book} />
    </>
  );
}
