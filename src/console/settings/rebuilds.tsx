import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Rebuild } from "../../api/rebuilds.ts";
import { bookPath } from "../paths.ts";
import { Counts } from "../releases/changes.tsx";
import { HeldChanges } from "../releases/held-changes.tsx";
import { api } from "../state/session.ts";
import { usePages } from "../state/use-pages.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { capitalized, count, dateAndTime } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { Badge, Card, type Tone, When } from "../ui/layout.tsx";
import { Message, ProblemList } from "../ui/notice.tsx";
import { Empty, Loaded, ShowMore } from "../ui/states.tsx";

const TONES = { published: "good", unchanged: "plain", held: "warn", failed: "bad" } as const;

/** Published, but without a feed that was held or failed. */
const isPartial = ({ outcome, cause }: Rebuild): boolean => outcome === "published" && cause !== null;
const toneOf = (rebuild: Rebuild): Tone => (isPartial(rebuild) ? "warn" : TONES[rebuild.outcome]);
const outcomeOf = (rebuild: Rebuild): string => (isPartial(rebuild) ? "partly published" : rebuild.outcome);

export function RebuildSummary({ book: { lastRebuild } }: BookProps): VNode {
  if (!lastRebuild) return <span>No rebuild yet</span>;
  return (
    <span>
      Last rebuild <When time={lastRebuild.startedAt} />:{" "}
      <span class={`tone-${toneOf(lastRebuild)}`}>{outcomeOf(lastRebuild)}</span>
    </span>
  );
}

function Entry({ rebuild }: { rebuild: Rebuild }): VNode {
  const { message, startedAt, trigger, problems, feeds } = rebuild;
  return (
    <li>
      <Badge tone={toneOf(rebuild)}>{capitalized(outcomeOf(rebuild))}</Badge>
      <div class="grow">
        <Message text={message} />
        <p class="hint">
          <When time={startedAt} /> · {trigger === "manual" ? "started by hand" : "on schedule"}
          {feeds.map(({ source, outcome }) => source && ` · ${source}: ${outcome}`)}
        </p>
        {problems.length > 0 && (
          <details>
            <summary>{count(problems.length, "problem")}</summary>
            <ProblemList problems={problems} />
          </details>
        )}
      </div>
      <Counts of={rebuild} />
    </li>
  );
}

export function RebuildsPage({ book }: BookProps): VNode {
  const { name, nextRebuildAt } = book;
  const { can, refreshBooks } = useWorkspace();
  const rebuilds = usePages(
    (cursor) => api("GET /phonebooks/{name}/rebuilds", { name, query: { cursor, limit: 30 } }),
    [book.lastRebuild?.id],
  );
  const [isAsking, setAsking] = useState(false);
  const about = (
    <>
      {nextRebuildAt ? `The next is due on ${dateAndTime(nextRebuildAt)}.` : "None is scheduled."}{" "}
      <a href={bookPath(name, "settings")}>Schedule and source</a>
    </>
  );
  const actions = can("publisher") && (
    <Button icon="refresh" onClick={() => setAsking(true)}>
      Rebuild now…
    </Button>
  );
  const none = (
    <Empty icon="clock" title="No rebuilds yet">
      A rebuild keeps the book in step with a list on the web, and with POPs' valid dates.
    </Empty>
  );
  return (
    <>
      <HeldChanges book={book} />
      <Card flush title="Rebuilds" about={about} actions={actions}>
        <Loaded from={rebuilds}>
          {({ items }) =>
            items.length === 0 ? (
              none
            ) : (
              <ol class="entries changes">
                {items.map((rebuild) => (
                  <Entry key={rebuild.id} rebuild={rebuild} />
                ))}
              </ol>
            )
          }
        </Loaded>
        <ShowMore of={rebuilds} />
      </Card>
      {isAsking && (
        <FormDialog
          title="Rebuild now?"
          verb="Rebuild"
          onSubmit={() => api("POST /phonebooks/{name}/rebuild", { name }).then(refreshBooks)}
          onClose={() => setAsking(false)}
        >
          <p>This fetches the book's feeds, applies POPs' valid dates, and publishes at once if anything differs.</p>
        </FormDialog>
      )}
    </>
  );
}
