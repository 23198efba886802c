import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { NamedSource } from "../../api/sources.ts";
import { bookPath } from "../paths.ts";
import { api } from "../state/session.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { capitalized, count, number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { CheckField } from "../ui/fields.tsx";
import { Badge, Card, When } from "../ui/layout.tsx";
import { Message, Notice } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { toast } from "../ui/toasts.tsx";
import { SourceDialog } from "./source-dialog.tsx";
import { useSources } from "./use-sources.ts";

const TONES = { applied: "good", unchanged: "plain", held: "warn", failed: "bad" } as const;

function RemoveDialog({ book, source, onClose }: BookProps & { source: NamedSource; onClose(): void }): VNode {
  const { refreshBooks } = useWorkspace();
  const [deletePops, setDeletePops] = useState(false);
  async function remove(): Promise<void> {
    const query = { deletePops };
    await api("DELETE /phonebooks/{name}/sources/{source}", { name: book.name, source: source.name, query });
    await refreshBooks();
    toast(`${source.name} is removed.`);
  }
  const otherwise = book.sourceUrl ? "until the book's own feed removes them" : "without a source";
  return (
    <FormDialog isDestructive title={`Remove ${source.name}?`} verb="Remove" onSubmit={remove} onClose={onClose}>
      <p>Its feed, and how its list is read, are forgotten.</p>
      {source.popCount > 0 && (
        <CheckField
          label={`Delete its ${count(source.popCount, "POP")} too`}
          hint={`Otherwise they stay in the draft, ${otherwise}.`}
          value={deletePops}
          onChange={setDeletePops}
        />
      )}
    </FormDialog>
  );
}

function LastCheck({ source: { feedUrl, lastCheck } }: { source: NamedSource }): VNode {
  if (!lastCheck) return <span class="muted">{feedUrl ? "Not yet" : "No feed"}</span>;
  return (
    <span>
      <Badge tone={TONES[lastCheck.outcome]}>{capitalized(lastCheck.outcome)}</Badge> <When time={lastCheck.at} />
    </span>
  );
}

export function SourcesPage({ book }: BookProps): VNode {
  const { can } = useWorkspace();
  const sources = useSources(book);
  const [editing, setEditing] = useState<NamedSource | "new">();
  const [doomed, setDoomed] = useState<NamedSource>();
  const popsLink = (amount: number, query: Record<string, string>): VNode | string =>
    amount > 0 ? <a href={bookPath(book.name, "pops", query)}>{number(amount)}</a> : "0";
  const actions = (source: NamedSource): VNode | false =>
    can(source.feedUrl ? "admin" : "editor") && (
      <>
        <Button kind="quiet" icon="edit" label={`Edit ${source.name}`} onClick={() => setEditing(source)} />
        <Button kind="quiet" icon="trash" label={`Remove ${source.name}`} onClick={() => setDoomed(source)} />
      </>
    );
  const columns: (Column<NamedSource> | false)[] = [
    {
      title: "Source",
      kind: "main",
      cell: ({ name, feedUrl }) => (
        <>
          <strong>{name}</strong> <span class="muted">{feedUrl && URL.parse(feedUrl)?.host}</span>
        </>
      ),
    },
    { title: "POPs", kind: "numeric", cell: ({ name, popCount }) => popsLink(popCount, { source: name }) },
    {
      title: "Overridden",
      kind: "numeric",
      cell: ({ name, overriddenCount }) => popsLink(overriddenCount, { source: name, status: "overridden" }),
    },
    { title: "Last check", cell: (source) => <LastCheck source={source} /> },
    can("editor") && { title: "Actions", kind: "actions", cell: actions },
  ];
  const add = can("editor") && (
    <Button icon="plus" onClick={() => setEditing("new")}>
      Add source
    </Button>
  );
  return (
    <>
      {sources.data?.map(
        ({ name, lastCheck }) =>
          (lastCheck?.outcome === "held" || lastCheck?.outcome === "failed") && (
            <Notice tone="warn">
              <strong>{name} keeps its last good POPs.</strong> <Message text={lastCheck.message} />
            </Notice>
          ),
      )}
      <Card flush title="Sources" about="Each carrier's list changes only its own POPs." actions={add}>
        <Loaded from={sources}>
          {(items) =>
            items.length === 0 ? (
              <Empty icon="list" title="No sources yet">
                Add one for each carrier, and give it a feed or import its list.
              </Empty>
            ) : (
              <Table rows={items} columns={columns} />
            )
          }
        </Loaded>
      </Card>
      {editing && (
        <SourceDialog
          book={book}
          source={editing === "new" ? undefined : editing}
          onClose={() => setEditing(undefined)}
        />
      )}
      {doomed && <RemoveDialog book={book} source={doomed} onClose={() => setDoomed(undefined)} />}
    </>
  );
}
