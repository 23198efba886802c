import type { VNode } from "preact";
import type { Release } from "../../api/releases.ts";
import { bookPath } from "../paths.ts";
import { Downloads } from "../releases/downloads.tsx";
import { ReleaseEntry } from "../releases/release-entry.tsx";
import { RebuildSummary } from "../settings/rebuilds.tsx";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count, number } from "../text.ts";
import { CopyLine } from "../ui/copy-line.tsx";
import { Card, Figure, When } from "../ui/layout.tsx";
import { Notice } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { EvidenceNotice } from "../usage/callers.tsx";
import { Sparkline } from "../usage/sparkline.tsx";
import { FirstSteps } from "./first-steps.tsx";

// Plain HTTP whatever the console uses, since old clients cannot speak today's TLS.
const CLIENT_ORIGIN = location.protocol === "https:" ? `http://${location.hostname}` : location.origin;

function Attention({ book }: BookProps): VNode {
  const { name, paused, isRolledBack, hasUnpublishedChanges, lastRebuild } = book;
  const review = <a href={bookPath(name, "publish")}>Review the draft</a>;
  return (
    <>
      {paused && (
        <Notice tone="bad">
          Updates are paused: every caller is told that it is up to date.{" "}
          <a href={bookPath(name, "settings")}>Settings</a>
        </Notice>
      )}
      {isRolledBack && (
        <Notice tone="warn">
          This book was rolled back, so rebuilds publish nothing until someone publishes by hand. {review}
        </Notice>
      )}
      {hasUnpublishedChanges && !isRolledBack && (
        <Notice tone="warn">The draft has changes that callers do not have yet. {review}</Notice>
      )}
      {lastRebuild?.outcome === "failed" && (
        <Notice tone="bad">
          The last rebuild failed. <a href={bookPath(name, "rebuilds")}>See why</a>
        </Notice>
      )}
    </>
  );
}

function Figures({ book, current }: BookProps & { current: Release | undefined }): VNode {
  const { recentUsage, nextRebuildAt } = book;
  return (
    <dl class="card figures">
      <Figure
        label="Version"
        note={
          current && (
            <>
              Published <When time={current.publishedAt} />
            </>
          )
        }
      >
        {book.version}
      </Figure>
      <Figure label="POPs in the draft" note={count(book.regionCount, "region")}>
        {number(book.popCount)}
      </Figure>
      <Figure label="Update checks" note={`In the last 7 days${recentUsage.sampled ? ", from a sample" : ""}`}>
        {number(recentUsage.total)} <Sparkline values={recentUsage.perDay} />
      </Figure>
      <Figure label="Next rebuild" note={<RebuildSummary book={book} />}>
        {nextRebuildAt ? <When time={nextRebuildAt} /> : "Not scheduled"}
      </Figure>
    </dl>
  );
}

function Published({ book }: BookProps): VNode {
  const { name, version } = book;
  const releases = useLoad(
    () => api("GET /phonebooks/{name}/releases", { name, query: { limit: 4 } }),
    [version, book.compression],
  );
  const current = releases.data?.items[0];
  return (
    <>
      <Attention book={book} />
      <EvidenceNotice book={book} />
      <Figures book={book} current={current} />
      <div class="columns level">
        <Card flush title="Latest releases" actions={<a href={bookPath(name, "releases")}>All releases</a>}>
          <Loaded from={releases}>
            {({ items }) => (
              <ol class="entries">
                {items.map((release) => (
                  <ReleaseEntry key={release.version} book={book} release={release} />
                ))}
              </ol>
            )}
          </Loaded>
        </Card>
        {current && <Downloads release={current} />}
      </div>
      <Card
        title="Client URL"
        about={
          <>
            For the Connection Manager profile, with <b>{name}</b> as the phonebook and{" "}
            <a href={bookPath(name, "releases")}>its .pbk and .pbr files</a>.
            {/^(localhost$|127\.|\[::1\])/.test(location.hostname) &&
              " Callers cannot reach this address: use the server's public name."}
          </>
        }
        actions={<CopyLine what="the client URL" text={`${CLIENT_ORIGIN}/pbserver/pbserver.dll`} />}
      />
    </>
  );
}

export function Overview({ book }: BookProps): VNode {
  const { can } = useWorkspace();
  if (book.version > 0) return <Published book={book} />;
  if (can("editor")) return <FirstSteps book={book} />;
  return (
    <Card>
      <Empty icon="book" title="Not published yet">
        Callers get nothing until this book has a first release.
      </Empty>
    </Card>
  );
}
