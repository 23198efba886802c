import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { StoredPop } from "../../api/pops.ts";
import { api } from "../state/session.ts";
import { usePages } from "../state/use-pages.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded, ShowMore } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { toast } from "../ui/toasts.tsx";
import { labelOf, nameOf, numberOf, valueInWords } from "./describe.ts";
import type { PopFilter } from "./pop-list.ts";

const ABOUT =
  "A list dropped these or someone deleted them. Callers do not get them, and their edits apply again if they are listed again.";

const editsOf = ({ overrides }: StoredPop): string =>
  overrides.map(({ field, value }) => `${labelOf(field)}: ${valueInWords(field, value)}`).join(", ");

export function UnlistedPops({ book: { name, revision }, filter }: BookProps & { filter: PopFilter }): VNode {
  const { can, refreshBooks } = useWorkspace();
  const pops = usePages(
    (cursor) => api("GET /phonebooks/{name}/pops", { name, query: { ...filter, unlisted: true, cursor } }),
    [revision, JSON.stringify(filter)],
  );
  const [doomed, setDoomed] = useState<StoredPop>();
  async function forget(pop: StoredPop): Promise<void> {
    await api("POST /phonebooks/{name}/pops/forget", { name, body: { indexes: [pop.index] } });
    await refreshBooks();
    toast(`${nameOf(pop)} is forgotten.`);
  }
  const columns: (Column<StoredPop> | false)[] = [
    { title: "Name", kind: "main", cell: (pop) => <strong>{nameOf(pop)}</strong> },
    { title: "Number", cell: numberOf },
    { title: "Source", cell: ({ source }) => source },
    { title: "Edits", cell: editsOf },
    can("editor") && {
      title: "Actions",
      kind: "actions",
      cell: (pop) => (
        <Button label={`Forget ${nameOf(pop)}`} onClick={() => setDoomed(pop)}>
          Forget…
        </Button>
      ),
    },
  ];
  return (
    <Card flush title="Unlisted POPs" about={ABOUT}>
      <Loaded from={pops}>
        {({ items }) =>
          items.length > 0 ? (
            <Table rows={items} columns={columns} />
          ) : (
            <Empty icon="check" title="No unlisted POP matches" />
          )
        }
      </Loaded>
      <ShowMore of={pops} />
      {doomed && (
        <FormDialog
          isDestructive
          title={`Forget ${nameOf(doomed)}, ${numberOf(doomed)}?`}
          verb="Forget"
          onSubmit={() => forget(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p>If a list has it again, it comes back as listed, without these edits: {editsOf(doomed)}.</p>
        </FormDialog>
      )}
    </Card>
  );
}
