import type { VNode } from "preact";
import type { ListOptions } from "../../api/list-options.ts";
import type { Hold } from "../../api/rebuilds.ts";
import { withRemedy } from "../../api/remedies.ts";
import type { Remedy } from "../../formats/problem.ts";
import { RemedyButtons } from "../imports/remedy-buttons.tsx";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/layout.tsx";
import { Failure, Warnings } from "../ui/notice.tsx";
import { LoadFailure } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { ChangeList, Counts, changeTotal } from "./changes.tsx";

interface HoldProps extends BookProps {
  run: number;
  hold: Hold;
  /** The options that its feed was read with. */
  reading: ListOptions | undefined;
}

function HoldCard({ book: { name }, run, hold, reading = {} }: HoldProps): VNode {
  const { can, refreshBooks } = useWorkspace();
  const action = useAction();
  const { kind, source, message, changes, regions } = hold;
  async function accept(): Promise<void> {
    const body = kind === "feed" ? { source } : {};
    const report = await api("POST /phonebooks/{name}/rebuilds/{run}/accept", { name, run, body });
    await refreshBooks();
    const isOpen = report.cause && !report.feeds.some((feed) => feed.source === source && !feed.cause);
    if (report.outcome === "published") toast(`Version ${report.version} is live.`);
    else toast(isOpen ? "Nothing was published. See the new rebuild." : "Accepted. Callers' numbers stay as they are.");
  }
  async function takeRemedy(remedy: Remedy): Promise<void> {
    const body = { reading: withRemedy(reading, remedy) };
    await (source
      ? api("PATCH /phonebooks/{name}/sources/{source}", { name, source, body })
      : api("PATCH /phonebooks/{name}/own-source", { name, body }));
    toast("The feed is read that way from the next rebuild on.");
  }
  const subject = kind === "release" ? "The release" : source ? `The feed ${source}` : "The feed";
  const more = changeTotal(hold) - changes.length;
  const actions = (
    <>
      <Counts of={hold} />
      {can("publisher") && (
        <Button kind="primary" icon="check" isBusy={action.isBusy} onClick={() => action.run(accept)}>
          Accept and publish
        </Button>
      )}
    </>
  );
  const about = more > 0 ? `${message} The list below leaves out ${number(more)} of the changes.` : message;
  return (
    <Card flush title={`${subject} is held`} about={about} actions={actions}>
      <Failure error={action.error} />
      <Warnings warnings={hold.warnings}>
        {kind === "feed" && can("admin") && (
          <RemedyButtons problems={hold.warnings} onChoose={(remedy) => action.run(() => takeRemedy(remedy))} />
        )}
      </Warnings>
      <ChangeList changes={changes.toSorted((a, b) => b.kind.localeCompare(a.kind))} regions={regions} />
    </Card>
  );
}

/** The diff of what the last rebuild held, and the button that accepts just that. */
export function HeldChanges({ book }: BookProps): VNode {
  const { name, version, lastRebuild: last } = book;
  const report = useLoad(
    async () => (last?.cause ? api("GET /phonebooks/{name}/rebuilds/{run}", { name, run: last.id }) : undefined),
    [last?.id],
  );
  if (report.error) return <LoadFailure {...report} />;
  const { id = 0, holds = [], feeds = [] } = report.data ?? {};
  // A publish by hand settles a held release, but not a feed.
  const open = holds.filter(({ kind }) => kind === "feed" || last?.version === version);
  return (
    <>
      {open.map((hold) => (
        <HoldCard
          key={`${id} ${hold.fingerprint}`}
          book={book}
          run={id}
          hold={hold}
          reading={feeds.find(({ source }) => source === hold.source)?.reading}
        />
      ))}
    </>
  );
}
