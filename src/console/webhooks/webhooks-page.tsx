import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Webhook } from "../../api/webhooks.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useLoad } from "../state/use-load.ts";
import { number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { CopyLine } from "../ui/copy-line.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Badge, Card, PageHeader, When } from "../ui/layout.tsx";
import { Failure, Message, Notice } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { toast } from "../ui/toasts.tsx";

/** A chat tool's path is its key, which a screen should not show. */
const hostOf = ({ url }: Webhook): string => new URL(url).host;

function lastDeliveryOf({ lastDelivery: last }: Webhook): VNode | string {
  if (!last) return "None yet";
  return (
    <div>
      <Badge tone={last.ok ? "good" : "bad"}>{last.ok ? "Delivered" : "Failed"}</Badge> <When time={last.at} />
      {!last.ok && (
        <p class="hint">
          <Message text={last.message} />
        </p>
      )}
    </div>
  );
}

function NewWebhookDialog({ onAdded, onClose }: { onAdded(secret: string): void; onClose(): void }): VNode {
  const [url, setUrl] = useState("");
  const add = async (): Promise<void> => onAdded((await api("POST /webhooks", { body: { url } })).secret);
  return (
    <FormDialog title="New webhook" verb="Add webhook" onSubmit={add} onClose={onClose}>
      <TextField
        label="Address"
        name="url"
        required
        autofocus
        maxLength={2000}
        placeholder="https://chat.example.com/hooks/dialbook"
        value={url}
        onChange={setUrl}
      />
    </FormDialog>
  );
}

export function WebhooksPage(): VNode {
  const webhooks = useLoad(() => api("GET /webhooks", {}), []);
  const [isAdding, setAdding] = useState(false);
  const [secret, setSecret] = useState<string>();
  const [doomed, setDoomed] = useState<Webhook>();
  const testing = useAction();
  function showNew(added: string): void {
    setSecret(added);
    webhooks.reload();
  }
  async function test({ id }: Webhook): Promise<void> {
    const { ok, message } = await api("POST /webhooks/{id}/test", { id });
    webhooks.reload();
    if (!ok) throw new Error(`The test was not delivered. ${message}`);
    toast("The test was delivered.");
  }
  async function remove({ id }: Webhook): Promise<void> {
    await api("DELETE /webhooks/{id}", { id });
    setSecret(undefined);
    webhooks.reload();
  }
  const columns: Column<Webhook>[] = [
    {
      title: "Receiver",
      kind: "main",
      cell: (webhook) => (
        <>
          <strong>{hostOf(webhook)}</strong>
          <span class="hint">{webhook.id}</span>
        </>
      ),
    },
    { title: "Last delivery", cell: lastDeliveryOf },
    { title: "Waiting", kind: "numeric", cell: ({ waiting }) => number(waiting) },
    {
      title: "Actions",
      kind: "actions",
      cell: (webhook) => (
        <>
          <Button
            label={`Test ${hostOf(webhook)}`}
            disabled={testing.isBusy}
            onClick={() => testing.run(() => test(webhook))}
          >
            Test
          </Button>{" "}
          <Button label={`Remove ${hostOf(webhook)}`} onClick={() => setDoomed(webhook)}>
            Remove
          </Button>
        </>
      ),
    },
  ];
  const none = (
    <Empty icon="alert" title="No webhooks yet">
      Add a chat tool's address, and hear at once when a carrier's list is held.
    </Empty>
  );
  const add = (
    <Button kind="primary" icon="plus" onClick={() => setAdding(true)}>
      New webhook
    </Button>
  );
  return (
    <>
      <PageHeader
        title="Webhooks"
        about="Each hears of every release, rollback, and held or failed rebuild."
        actions={add}
      />
      {secret && (
        <Notice tone="good">
          <strong>Copy the signing secret now. It is shown only this once.</strong>
          <CopyLine what="the secret" text={secret} />
        </Notice>
      )}
      <Failure error={testing.error} />
      <Card flush>
        <Loaded from={webhooks}>
          {({ items }) => (items.length > 0 ? <Table rows={items} columns={columns} /> : none)}
        </Loaded>
      </Card>
      {isAdding && <NewWebhookDialog onAdded={showNew} onClose={() => setAdding(false)} />}
      {doomed && (
        <FormDialog
          isDestructive
          title={`Remove the webhook to ${hostOf(doomed)}?`}
          verb="Remove"
          onSubmit={() => remove(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p>Notices that wait for it are dropped, and its secret is gone.</p>
        </FormDialog>
      )}
    </>
  );
}
