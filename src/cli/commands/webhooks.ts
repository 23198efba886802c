import type { Command } from "commander";
import type { Webhook } from "../../api/webhooks.ts";
import { defineCommand, run } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { minuteOf, table } from "../text.ts";

async function listWebhooks(cli: Invocation): Promise<void> {
  const page = await cli.api("GET /webhooks", {});
  const columns: Record<string, (webhook: Webhook) => string | number> = {
    Id: ({ id }) => id,
    Address: ({ url }) => url,
    Waiting: ({ waiting }) => waiting,
    "Last delivery": ({ lastDelivery: last }) =>
      last ? `${minuteOf(last.at)}, ${last.type}: ${last.ok ? "delivered" : `failed. ${last.message}`}` : "none yet",
  };
  cli.show(page, () => table(page.items, columns, "There are no webhooks. `dialbook webhooks add URL` adds one."));
}

async function addWebhook(cli: Invocation, url: string): Promise<void> {
  const added = await cli.api("POST /webhooks", { body: { url } });
  cli.note(`Added the webhook ${added.id}. \`dialbook webhooks test ${added.id}\` tries it.`);
  cli.note("Keep its signing secret now: it is not shown again.");
  cli.show(added, () => added.secret);
}

async function findId(cli: Invocation, idOrUrl: string): Promise<string> {
  const { items } = await cli.api("GET /webhooks", {});
  const found = items.find(({ id, url }) => idOrUrl === id || idOrUrl === url);
  if (!found) throw new Error("No webhook has this id or address. `dialbook webhooks` lists them.");
  return found.id;
}

async function testWebhook(cli: Invocation, idOrUrl: string): Promise<void> {
  const id = await findId(cli, idOrUrl);
  const delivery = await cli.progress("Sending", cli.api("POST /webhooks/{id}/test", { id }));
  if (!delivery.ok) process.exitCode = 1;
  cli.show(delivery, () => `${delivery.ok ? "Delivered" : "Not delivered"}. ${delivery.message}`);
}

async function removeWebhook(cli: Invocation, idOrUrl: string): Promise<void> {
  const id = await findId(cli, idOrUrl);
  await cli.api("DELETE /webhooks/{id}", { id });
  cli.show({ removed: id }, () => `Removed the webhook ${id}.`);
}

export function addWebhookCommands(program: Command): void {
  const example = "webhooks add https://chat.example.com/hooks/dialbook";
  const webhooks = defineCommand(
    program,
    "webhooks",
    "report releases, and held or failed rebuilds, to a URL",
    example,
  );
  defineCommand(webhooks, "list", "list the webhooks, with their last deliveries", "webhooks").action(
    run(listWebhooks),
  );
  defineCommand(webhooks, "add <url>", "add a webhook and print its signing secret once", example).action(
    run(addWebhook),
  );
  defineCommand(
    webhooks,
    "test <webhook>",
    "send a test notice, given an id or an address; exit 1 if it fails",
    "webhooks test 3f9a1c0d72be",
  ).action(run(testWebhook));
  defineCommand(
    webhooks,
    "remove <webhook>",
    "remove a webhook, given its id or its address",
    "webhooks remove 3f9a1c0d72be",
  ).action(run(removeWebhook));
}
