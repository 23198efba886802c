import type { VNode } from "preact";
import { SAMPLED_NOTE } from "../../api/sampled-note.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { number } from "../text.ts";
import { Card } from "../ui/layout.tsx";
import { Table } from "../ui/table.tsx";

const ABOUT = "Callers asked for these in the last 30 days, and got nothing. A forgotten profile shows here.";

export function UnknownNames(): VNode | null {
  const { data } = useLoad(() => api("GET /unknown-names", { query: {} }), []);
  if (!data?.items.length) return null;
  return (
    <Card flush title="Names that are no phonebook" about={data.sampled ? `${ABOUT} ${SAMPLED_NOTE}` : ABOUT}>
      <Table
        rows={data.items}
        columns={[
          { title: "Name", kind: "main", cell: ({ name }) => <bdi>{name}</bdi> },
          {
            title: "Versions reported",
            cell: ({ versions }) => versions.map(({ value }) => value ?? "others").join(", "),
          },
          { title: "Checks", kind: "numeric", cell: ({ checks }) => number(checks) },
          { title: "Last seen", kind: "numeric", cell: ({ lastSeen }) => lastSeen },
        ]}
      />
    </Card>
  );
}
