import type { Finding } from "../api/status.ts";
import { listWebhooks } from "../webhooks/webhooks.ts";
import type { Survey } from "./status.ts";

export async function checkWebhooks({ context, seesServer }: Survey): Promise<Finding[]> {
  if (!seesServer) return [];
  return (await listWebhooks(context.db)).flatMap(({ id, lastDelivery, waiting }) => {
    if (lastDelivery?.ok !== false) return [];
    const message = `The webhook ${id} is failing. ${lastDelivery.message} Notices waiting: ${waiting}. \`dialbook webhooks test ${id}\` tries it again.`;
    return { kind: "webhook-failing", level: "alert", phonebook: null, message };
  });
}
