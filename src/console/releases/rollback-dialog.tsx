import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { PublishResult } from "../../api/releases.ts";
import { api } from "../state/session.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Notice, Warnings } from "../ui/notice.tsx";
import { Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { Counts } from "./changes.tsx";
import { PackageSizes } from "./downloads.tsx";
import { usePreview } from "./use-preview.ts";

export function RollbackDialog({
  book: { name },
  version,
  onClose,
}: BookProps & { version: number; onClose(): void }): VNode {
  const { refreshBooks } = useWorkspace();
  const [note, setNote] = useState("");
  const send = (ifMatch: number, dryRun: boolean): Promise<PublishResult> =>
    api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version, ifMatch, body: { note, dryRun } });
  const preview = usePreview(name, (ifMatch) => send(ifMatch, true), []);
  async function rollBack(): Promise<void> {
    const result = await preview.apply((ifMatch) => send(ifMatch, false));
    await refreshBooks();
    toast(`Version ${result.version} is live, with the numbers of version ${version}.`);
  }
  return (
    <FormDialog
      isDestructive
      title={`Roll back to version ${version}?`}
      verb="Roll back"
      disabled={preview.data?.unchanged !== false}
      onSubmit={rollBack}
      onClose={onClose}
    >
      <Loaded from={preview}>
        {(plan) =>
          plan.unchanged ? (
            <Notice tone="info">Callers already have just these numbers.</Notice>
          ) : (
            <div class="stack">
              <Warnings warnings={plan.warnings} />
              <p>
                Callers get its numbers again, as version {plan.version}. The draft stays as it is, and rebuilds publish
                nothing until someone publishes by hand.
              </p>
              <Counts of={plan} />
              <h3>What they download, on a modem</h3>
              <PackageSizes packages={plan.packages} />
            </div>
          )
        }
      </Loaded>
      <TextField
        label="Note"
        name="note"
        autofocus
        maxLength={2000}
        placeholder="What went wrong"
        value={note}
        onChange={setNote}
      />
    </FormDialog>
  );
}
