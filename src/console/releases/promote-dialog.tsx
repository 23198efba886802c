import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { PublishResult } from "../../api/releases.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { CheckField, TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { codeOf, Message, Notice, Warnings } from "../ui/notice.tsx";
import { Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { Counts } from "./changes.tsx";
import { PackageSizes } from "./downloads.tsx";

export function PromoteDialog({ book, onClose }: BookProps & { onClose(): void }): VNode {
  const { books, refreshBooks } = useWorkspace();
  const [name, setName] = useState("");
  // A dry run packs the whole book, so it waits for the button and not for each key.
  const [reviewed, setReviewed] = useState("");
  const [force, setForce] = useState(false);
  const action = useAction();
  const others = books.filter((other) => other.name !== book.name);
  const target = others.find((other) => other.name.toLowerCase() === reviewed.toLowerCase());
  const ifMatch = target?.revision ?? 0;
  const send = (body: { dryRun?: boolean; force?: boolean }): Promise<PublishResult> =>
    api("POST /phonebooks/{name}/promote", {
      name,
      ifMatch,
      body: { from: book.name, fromVersion: book.version, ...body },
    });
  const isReviewing = name !== "" && name === reviewed;
  const preview = useLoad(
    async () => (isReviewing ? send({ dryRun: true }) : undefined),
    [isReviewing, ifMatch, book.version],
  );
  const plan = isReviewing && !preview.isLoading ? preview.data : undefined;
  async function review(): Promise<void> {
    await refreshBooks();
    setForce(false);
    setReviewed(name);
  }
  async function promote(): Promise<void> {
    const { version } = await send({ force }).catch(async (error: Error) => {
      if (codeOf(error) === "stale-edit") await review();
      throw error;
    });
    await refreshBooks();
    toast(`Version ${version} of ${name} is live.`);
    onClose();
  }
  const shown = (result: PublishResult | undefined): VNode | undefined => {
    if (!result) return undefined;
    if (result.unchanged) return <Notice tone="info">Its callers already have just these numbers.</Notice>;
    return (
      <div class="stack">
        <p>
          {target ? `Callers of ${target.name} get` : `This creates ${name}, with`} these numbers as version{" "}
          {result.version}.
        </p>
        <Counts of={result} />
        <PackageSizes packages={result.packages} />
        <Warnings warnings={result.warnings} />
        {result.needsForce && (
          <Notice tone="warn">
            <strong>
              <Message text={result.needsForce} />
            </strong>
            <CheckField label="That is what I mean to do" value={force} onChange={setForce} />
          </Notice>
        )}
      </div>
    );
  };
  const isReady = plan?.unchanged === false && (!plan.needsForce || force);
  const footer = (
    <>
      <span class="grow" />
      <Button onClick={onClose}>Cancel</Button>
      <Button submits kind="primary" isBusy={action.isBusy} disabled={isReviewing && !isReady}>
        {isReviewing ? "Promote" : "Review"}
      </Button>
    </>
  );
  return (
    <Dialog title={`Promote version ${book.version}`} onClose={onClose}>
      <Form action={action} footer={footer} onSubmit={isReviewing ? promote : review}>
        <TextField
          label="To the phonebook"
          name="name"
          required
          autofocus
          hint="It is created if it is missing."
          suggestions={others.map((other) => other.name)}
          value={name}
          onChange={setName}
        />
        {isReviewing && <Loaded from={preview}>{shown}</Loaded>}
      </Form>
    </Dialog>
  );
}
