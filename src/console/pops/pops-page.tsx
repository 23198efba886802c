import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { UpdateReport } from "../../api/pop-updates.ts";
import type { BulkInput, StoredPop } from "../../api/pops.ts";
import { bookPath } from "../paths.ts";
import { exportItems } from "../releases/export-items.ts";
import { useSources } from "../sources/use-sources.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useQuery } from "../state/use-query.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count, number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { DownloadMenu } from "../ui/menu.tsx";
import { Failure } from "../ui/notice.tsx";
import { Empty, Loaded, LoadFailure } from "../ui/states.tsx";
import { toast, toastSaved } from "../ui/toasts.tsx";
import { PopEditor } from "./pop-editor.tsx";
import { filterOf, NO_FILTER, PopFilters } from "./pop-filters.tsx";
import { PopGrid } from "./pop-grid.tsx";
import { UnlistedPops } from "./unlisted-pops.tsx";
import { UpdateDialog } from "./update-dialog.tsx";
import { usePopRows } from "./use-pop-rows.ts";
import { useRegions } from "./use-regions.ts";

const DONE = { delete: "deleted", takeOutOfService: "taken out of service", putInService: "put in service" };

function NoPops({ book }: BookProps): VNode {
  const [, change] = useQuery();
  const { can } = useWorkspace();
  if (book.popCount > 0)
    return (
      <Empty
        icon="search"
        title="No POP matches"
        action={<Button onClick={() => change(NO_FILTER)}>Clear the filters</Button>}
      />
    );
  return (
    <Empty
      icon="pin"
      title="No POPs yet"
      action={can("editor") && <Button href={bookPath(book.name, "import")}>Import a list</Button>}
    >
      A POP, or point of presence, is a number that callers can dial.
    </Empty>
  );
}

export function PopsPage({ book }: BookProps): VNode {
  const [query] = useQuery();
  const regions = useRegions(book).data?.map(({ name }) => name) ?? [];
  const sources = useSources(book).data?.map(({ name }) => name) ?? [];
  return (
    <>
      <PopFilters regions={regions} sources={sources} />
      {query.status === "unlisted" ? (
        <UnlistedPops book={book} filter={filterOf(query)} />
      ) : (
        <ListedPops book={book} regions={regions} sources={sources} />
      )}
    </>
  );
}

function ListedPops({ book, regions, sources }: BookProps & { regions: string[]; sources: string[] }): VNode {
  const { can, refreshBooks } = useWorkspace();
  const [query, change] = useQuery();
  const filter = filterOf(query);
  const order = query.sort ?? "";
  const { list, more, rows, selection, need, revise } = usePopRows(book, filter, order);
  const [edited, setEdited] = useState<number[]>();
  const [doomed, setDoomed] = useState<number[]>();
  const bulk = useAction();
  const selected = [...selection.indexes];
  const total = list.data?.total ?? book.popCount;

  async function editMany(action: BulkInput["action"], indexes: number[]): Promise<void> {
    const done = await api("POST /phonebooks/{name}/pops/bulk", { name: book.name, body: { action, indexes } });
    const chosen = new Set(indexes);
    if (action === "delete") revise((pop) => (chosen.has(pop.index) ? undefined : pop));
    // Only the server knows which overrides that made, and why a POP is not live now.
    else list.reload();
    selection.clear();
    change({ pop: "" });
    await refreshBooks();
    toastSaved(`${count(done.count, "POP")} ${DONE[action]}.`, done.warnings ?? []);
  }
  async function showSaved(saved: StoredPop): Promise<void> {
    if (query.pop === "new") list.reload();
    else revise((pop) => (pop.index === saved.index ? saved : pop));
    await refreshBooks();
  }

  async function showUpdated({ changed }: UpdateReport): Promise<void> {
    list.reload();
    await refreshBooks();
    toast(`${count(changed, "POP")} changed.`);
  }

  const bulkActions = (
    <>
      <Button icon="edit" onClick={() => setEdited(selected)}>
        Edit…
      </Button>
      <Button disabled={bulk.isBusy} onClick={() => bulk.run(() => editMany("takeOutOfService", selected))}>
        Take out of service
      </Button>
      <Button disabled={bulk.isBusy} onClick={() => bulk.run(() => editMany("putInService", selected))}>
        Put in service
      </Button>
      <Button icon="trash" onClick={() => setDoomed(selected)}>
        Delete…
      </Button>
    </>
  );
  const listActions = (
    <>
      <DownloadMenu title="Export" items={exportItems(book.name, "draft")} />
      {can("editor") && (
        <Button icon="plus" onClick={() => change({ pop: "new" })}>
          Add POP
        </Button>
      )}
    </>
  );
  const tally = total === book.popCount ? count(total, "POP") : `${number(total)} of ${count(book.popCount, "POP")}`;
  return (
    <>
      <Failure error={bulk.error} />
      {more.error && <LoadFailure {...more} />}
      <section class="card pops">
        <header class={selected.length > 0 ? "selecting" : ""}>
          <h2 aria-live="polite">{selected.length > 0 ? `${number(selected.length)} selected` : tally}</h2>
          {list.data?.isFetching && <progress aria-label="POPs fetched" value={list.data.rows.length} max={total} />}
          <div class="row">{selected.length > 0 ? bulkActions : listActions}</div>
        </header>
        <Loaded from={list}>
          {() =>
            total === 0 ? (
              <NoPops book={book} />
            ) : (
              <PopGrid
                rows={rows}
                total={total}
                order={order}
                view={JSON.stringify([filter, order])}
                selection={can("editor") ? selection : undefined}
                onOrder={(sort) => change({ sort })}
                onNeed={need}
                onOpen={({ index }) => change({ pop: String(index) })}
                onDelete={() => selected.length > 0 && setDoomed(selected)}
              />
            )
          }
        </Loaded>
        <p class="keys">
          <kbd>↑</kbd> <kbd>↓</kbd> move <kbd>Enter</kbd> open
          {can("editor") && (
            <>
              {" "}
              <kbd>Space</kbd> select <kbd>Shift</kbd> select a range
            </>
          )}{" "}
          <kbd>/</kbd> search
        </p>
      </section>
      {query.pop && (
        <PopEditor
          key={query.pop}
          book={book}
          index={Number(query.pop) || undefined}
          regions={regions}
          sources={sources}
          onSaved={showSaved}
          onDelete={(index) => setDoomed([index])}
          onClose={() => change({ pop: "" })}
        />
      )}
      {edited && (
        <UpdateDialog
          book={book}
          indexes={edited}
          suggestions={{ region: regions, source: sources }}
          onUpdated={showUpdated}
          onClose={() => setEdited(undefined)}
        />
      )}
      {doomed && (
        <FormDialog
          isDestructive
          title={`Delete ${count(doomed.length, "POP")}?`}
          verb="Delete"
          onSubmit={() => editMany("delete", doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p>
            This changes the draft, and callers follow at the next publish. A POP that may come back can be taken out of
            service instead.
            {sources.length > 0 && " One that its source still lists returns with the next list."}
          </p>
        </FormDialog>
      )}
    </>
  );
}
