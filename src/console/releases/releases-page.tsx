import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Release } from "../../api/releases.ts";
import { bookPath } from "../paths.ts";
import { api } from "../state/session.ts";
import { usePages } from "../state/use-pages.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/layout.tsx";
import { DownloadMenu } from "../ui/menu.tsx";
import { Empty, Loaded, ShowMore } from "../ui/states.tsx";
import { exportItems } from "./export-items.ts";
import { PromoteDialog } from "./promote-dialog.tsx";
import { ReleaseEntry } from "./release-entry.tsx";
import { RollbackDialog } from "./rollback-dialog.tsx";

export function ReleasesPage({ book }: BookProps): VNode {
  const { name } = book;
  const { can } = useWorkspace();
  const releases = usePages(
    (cursor) => api("GET /phonebooks/{name}/releases", { name, query: { cursor, limit: 30 } }),
    [book.version],
  );
  const [restoring, setRestoring] = useState<number>();
  const [isPromoting, setPromoting] = useState(false);
  function entry(release: Release): VNode {
    const { version } = release;
    return (
      <ReleaseEntry key={version} book={book} release={release}>
        {can("publisher") && version !== book.version && (
          <Button icon="undo" label={`Roll back to version ${version}`} onClick={() => setRestoring(version)}>
            Roll back
          </Button>
        )}
        <DownloadMenu
          title="Download"
          items={[["Cabinet (.cab)", `/phonebooks/${name}/${version}/full.cab`], ...exportItems(name, version)]}
        />
      </ReleaseEntry>
    );
  }
  const actions = book.version > 0 && (
    <>
      <Button href={bookPath(name, "compare")}>Compare versions</Button>
      {can("publisher") && (
        <Button icon="arrow" onClick={() => setPromoting(true)}>
          Promote…
        </Button>
      )}
    </>
  );
  return (
    <>
      <Card
        flush
        title="Releases"
        about="A release never changes. A rollback publishes an earlier one again, under a new version."
        actions={actions}
      >
        <Loaded from={releases}>
          {({ items }) =>
            items.length > 0 ? (
              <ol class="entries">{items.map(entry)}</ol>
            ) : (
              <Empty icon="publish" title="No releases yet">
                Publishing the draft makes the first.
              </Empty>
            )
          }
        </Loaded>
        <ShowMore of={releases} />
      </Card>
      {isPromoting && <PromoteDialog book={book} onClose={() => setPromoting(false)} />}
      {restoring && <RollbackDialog book={book} version={restoring} onClose={() => setRestoring(undefined)} />}
    </>
  );
}
