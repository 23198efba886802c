import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { DuplicatePair } from "../../api/contact-duplicates.ts";
import type { MergeReport } from "../../api/contacts.ts";
import { describeReasons } from "../../api/duplicate-reasons.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useWorkspace } from "../state/workspace.ts";
import { count } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { ContactMerge } from "./contact-merge.tsx";

export function Duplicates({ onMerged, onClose }: { onMerged(report: MergeReport): void; onClose(): void }): VNode {
  const mayEdit = useWorkspace().can("editor");
  const found = useLoad(() => api("GET /contacts/duplicates", {}), []);
  const [chosen, setChosen] = useState<string[]>();
  function showMerged(report: MergeReport): void {
    found.reload();
    onMerged(report);
  }
  function pair({ contacts, reasons }: DuplicatePair): VNode {
    const ids = contacts.map(({ id }) => id);
    return (
      <li key={ids.join()}>
        <span class="grow">
          {contacts.map(({ name, company }) => (
            <span>
              <strong>{name || "No name"}</strong>
              {company && `, ${company}`}
            </span>
          ))}
          <span class="hint">{describeReasons(reasons)}</span>
        </span>
        {mayEdit && <Button onClick={() => setChosen(ids)}>Review</Button>}
      </li>
    );
  }
  return (
    <>
      <Dialog shape="wide" title="Likely duplicates" onClose={onClose}>
        <div class="dialog-list">
          <Loaded from={found}>
            {({ items, total }) =>
              total === 0 ? (
                <Empty icon="check" title="No duplicates">
                  No two contacts share a number, an e-mail address or a name.
                </Empty>
              ) : (
                <>
                  <p class="muted">
                    {count(total, "pair")}, the likeliest {total > items.length ? `${items.length} shown` : "first"}.
                  </p>
                  <ul class="card-lines">{items.map(pair)}</ul>
                </>
              )
            }
          </Loaded>
        </div>
      </Dialog>
      {chosen && <ContactMerge ids={chosen} onMerged={showMerged} onClose={() => setChosen(undefined)} />}
    </>
  );
}
