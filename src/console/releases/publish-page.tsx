import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { Published, PublishResult } from "../../api/releases.ts";
import { bookPath } from "../paths.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { CheckField, TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Card } from "../ui/layout.tsx";
import { Failure, Notice, Warnings } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { Counts } from "./changes.tsx";
import { DiffCard } from "./diff-card.tsx";
import { DiscardButton } from "./discard-button.tsx";
import { Downloads } from "./downloads.tsx";
import { usePreview } from "./use-preview.ts";

/** On a phone, this many are shown above the button. More would push it out of reach. */
const FEW_CHANGES = 5;

function DraftChanges({ book: { name, version } }: BookProps): VNode {
  return (
    <DiffCard
      title={version ? `Changes since version ${version}` : "The first release"}
      name={name}
      from="latest"
      to="draft"
    />
  );
}

function Publishing({ book }: BookProps): VNode {
  const { name } = book;
  const { refreshBooks } = useWorkspace();
  const { route } = useLocation();
  const [note, setNote] = useState("");
  const [force, setForce] = useState(false);
  const action = useAction();
  const send = (ifMatch: number, body: object): Promise<PublishResult> =>
    api("POST /phonebooks/{name}/releases", { name, ifMatch, body });
  const preview = usePreview(name, (ifMatch) => send(ifMatch, { dryRun: true }), []);
  async function publish(): Promise<void> {
    const { version } = await preview.apply((ifMatch) => send(ifMatch, { note, force })).finally(() => setForce(false));
    await refreshBooks();
    toast(`Version ${version} is live.`);
    route(bookPath(name));
  }

  const isUnsettled = book.hasUnpublishedChanges || book.isRolledBack;
  const unchanged = (
    <Card>
      <Failure error={action.error} />
      <Warnings warnings={preview.data?.warnings ?? []} />
      <Empty
        icon="check"
        title="Nothing to publish"
        action={isUnsettled && <Button onClick={() => action.run(publish)}>Mark the draft as published</Button>}
      >
        Callers would get just what version {book.version} gives them.
      </Empty>
    </Card>
  );
  const form = (plan: Published): VNode => (
    <div class={plan.added + plan.changed + plan.removed > FEW_CHANGES ? "columns side-first" : "columns"}>
      <DraftChanges book={book} />
      <div class="stack">
        <Card
          title={`Version ${plan.version}`}
          about={`${count(plan.popCount, "POP")}. Callers get it at their next check.`}
        >
          <Form
            action={action}
            onSubmit={publish}
            footer={
              <Button
                submits
                kind="primary"
                icon="publish"
                isBusy={action.isBusy}
                disabled={Boolean(plan.needsForce) && !force}
              >
                Publish version {plan.version}
              </Button>
            }
          >
            <Counts of={plan} />
            <TextField
              label="Note"
              name="note"
              rows={2}
              maxLength={2000}
              placeholder="What changed, and why"
              value={note}
              onChange={setNote}
            />
            <Warnings warnings={plan.warnings} />
            {plan.needsForce && (
              <Notice tone="warn">
                <strong>{plan.needsForce}</strong>
                <CheckField label="That is what I mean to do" value={force} onChange={setForce} />
              </Notice>
            )}
          </Form>
        </Card>
        <Downloads isPlanned release={plan} />
        <DiscardButton book={book} onDiscarded={preview.reload} />
      </div>
    </div>
  );
  return <Loaded from={preview}>{(plan) => (plan.unchanged ? unchanged : form(plan))}</Loaded>;
}

export function PublishPage({ book }: BookProps): VNode {
  if (useWorkspace().can("publisher")) return <Publishing book={book} />;
  return (
    <>
      <Notice tone="info">Publishing needs the publisher role.</Notice>
      <DraftChanges key={book.revision} book={book} />
      {book.hasUnpublishedChanges && <DiscardButton book={book} onDiscarded={() => undefined} />}
    </>
  );
}
