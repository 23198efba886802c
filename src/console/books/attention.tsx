import type { VNode } from "preact";
import type { Finding } from "../../api/status.ts";
import { bookPath, pathTo } from "../paths.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { Badge, Card } from "../ui/layout.tsx";
import { Message } from "../ui/notice.tsx";
import { LoadFailure } from "../ui/states.tsx";

/** The tab on which a book's finding is dealt with. */
const TABS: Record<string, string> = {
  "feed-held": "rebuilds",
  "feed-failed": "rebuilds",
  "rebuild-held": "rebuilds",
  "rebuild-failed": "rebuilds",
  "feed-warnings": "rebuilds",
  "rows-skipped": "rebuilds",
  "schedule-stopped": "rebuilds",
  "unpublished-edits": "publish",
  "rolled-back": "publish",
  "date-passed": "publish",
  "date-coming": "settings",
  "no-schedule": "settings",
  paused: "settings",
};

function Entry({ finding: { kind, level, phonebook, message } }: { finding: Finding }): VNode {
  const opensWebhooks = useWorkspace().canEverywhere("admin") && kind === "webhook-failing";
  const href = phonebook ? bookPath(phonebook, TABS[kind]) : opensWebhooks && pathTo("webhooks");
  return (
    <li>
      <Badge tone={level === "alert" ? "bad" : "info"}>{level === "alert" ? "Alert" : "Note"}</Badge>
      <div class="grow">
        <strong>{phonebook ?? "The server"}</strong> <Message text={message} />
      </div>
      {href && <Button href={href}>Review</Button>}
    </li>
  );
}

/** What `dialbook status` prints. It takes no room while all is in order. */
export function Attention(): VNode | null {
  const status = useLoad(() => api("GET /status", {}), [useWorkspace().books]);
  if (status.error) return <LoadFailure {...status} />;
  // The page has a table of these further down, where strangers' texts push nothing aside.
  const findings = status.data?.findings.filter(({ kind }) => kind !== "unknown-name");
  if (!findings?.length) return null;
  return (
    <Card flush title="Needs attention">
      <ul class="entries changes">
        {findings.map((finding) => (
          <Entry finding={finding} />
        ))}
      </ul>
    </Card>
  );
}
