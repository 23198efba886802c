import type { VNode } from "preact";
import type { AuditEntry } from "../../api/access.ts";
import { dateAndTime, inWords } from "../text.ts";
import { type Column, Table } from "../ui/table.tsx";

export const ACTIONS: Record<string, string> = {
  "phonebook.create": "Created a phonebook",
  "phonebook.edit": "Changed settings",
  "phonebook.delete": "Deleted a phonebook",
  "draft.import": "Imported a list",
  "draft.feed": "Took in the source",
  "draft.reset": "Reset the draft",
  "pop.add": "Added a POP",
  "pop.edit": "Edited a POP",
  "pop.delete": "Deleted a POP",
  "pop.bulk": "Changed POPs in bulk",
  "pop.update": "Changed many POPs",
  "pop.drop-overrides": "Dropped overrides",
  "pop.forget": "Forgot unlisted POPs",
  "number.block": "Blocked a number",
  "number.unblock": "Unblocked a number",
  "source.add": "Added a source",
  "source.edit": "Changed a source",
  "source.remove": "Removed a source",
  "region.add": "Added a region",
  "region.rename": "Renamed a region",
  "region.remove": "Removed a region",
  "release.publish": "Published",
  "release.confirm": "Confirmed the draft",
  "release.rollback": "Rolled back",
  "release.adopt": "Adopted an old server",
  "release.rebuild": "Published a rebuild",
  "release.promote": "Promoted a release",
  "release.block": "Published without a blocked number",
  "rebuild.accept": "Accepted a held rebuild",
  "webhook.add": "Added a webhook",
  "webhook.test": "Tested a webhook",
  "webhook.remove": "Removed a webhook",
  "contact.create": "Added a contact",
  "contact.edit": "Edited a contact",
  "contact.merge": "Merged two contacts",
  "contact.delete": "Deleted a contact",
  "contact.import": "Imported contacts",
  "token.create": "Created a token",
  "token.revoke": "Revoked a token",
  "backup.restore": "Restored a backup",
  "versions.skip": "Left out version numbers",
  "session.start": "Signed in",
};

/** Details differ by action, so any value has to read well. */
function describe(value: unknown): string {
  if (value === null || value === "") return "none";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return value.map(describe).join(", ");
  if ("from" in value && "to" in value)
    return `${"field" in value ? `${value.field} ` : ""}${describe(value.from)} → ${describe(value.to)}`;
  return Object.entries(value)
    .filter(([, part]) => part !== null && part !== 0 && describe(part) !== "" && part !== "")
    .map(([name, part]) => `${inWords(name)}: ${describe(part)}`)
    .join(" · ");
}

const COLUMNS: Column<AuditEntry>[] = [
  {
    title: "What",
    kind: "main",
    cell: ({ action, details }) => (
      <>
        <strong>{ACTIONS[action] ?? action}</strong>
        <span class="hint">{describe(details)}</span>
      </>
    ),
  },
  { title: "Phonebook", cell: ({ phonebook }) => phonebook },
  { title: "Who", cell: ({ actor }) => actor },
  { title: "When", cell: ({ at }) => <time dateTime={at}>{dateAndTime(at)}</time> },
];

export function AuditTable({ entries }: { entries: AuditEntry[] }): VNode {
  return <Table rows={entries} columns={COLUMNS} />;
}
