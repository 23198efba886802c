import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ListedContact, MergeReport } from "../../api/contacts.ts";
import { shortened } from "../../formats/vcard/whole/describe.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { count } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Dialog, FormDialog } from "../ui/dialog.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { affiliationOf } from "./sections.ts";

const CANDIDATES = 20;

interface MergeProps {
  onMerged(report: MergeReport): void;
  onClose(): void;
}

/** Shows the card that a merge would give before it is made. */
export function ContactMerge({ ids, onMerged, onClose }: MergeProps & { ids: string[] }): VNode {
  const [[id = "", from = ""], setOrder] = useState(ids);
  const preview = useLoad(async () => {
    const [kept, other] = await Promise.all([
      api("GET /contacts/{id}", { id }),
      api("GET /contacts/{id}", { id: from }),
    ]);
    const request = { id, ifMatch: kept.revision, body: { from, fromRevision: other.revision } };
    return {
      kept,
      other,
      request,
      report: await api("POST /contacts/{id}/merge", { ...request, query: { dryRun: true } }),
    };
  }, [id, from]);
  const request = preview.isLoading ? undefined : preview.data?.request;
  async function merge(): Promise<void> {
    if (!request) return;
    const report = await api("POST /contacts/{id}/merge", request);
    toast(`Merged into ${report.contact.name}.`);
    onMerged(report);
  }
  return (
    <FormDialog
      shape="wide"
      title="Merge two contacts"
      verb="Merge"
      disabled={!request}
      onSubmit={merge}
      onClose={onClose}
    >
      <Loaded from={preview}>
        {({ kept, other, report: { contact, movedPops } }) => {
          const own = new Set(kept.lines.map(({ text }) => text));
          const added = contact.lines.filter(({ text }) => !own.has(text) && !/^(?:REV[;:]|X-ALT-UID:)/i.test(text));
          return (
            <div class="merge-preview">
              <p>
                <strong>{kept.name}</strong> stays, and <strong>{other.name}</strong> goes into it
                {movedPops > 0 && `, with ${count(movedPops, "POP")}`}. Every value of both is kept. This cannot be
                undone.
              </p>
              <div class="row">
                <Button icon="refresh" onClick={() => setOrder([from, id])}>
                  Keep the other instead
                </Button>
              </div>
              <h3>{added.length > 0 ? "Its card gains" : "Its card has every value already"}</h3>
              <ul class="card-lines">
                {added.map(({ text }) => (
                  <li>
                    <code>{shortened(text)}</code>
                  </li>
                ))}
              </ul>
            </div>
          );
        }}
      </Loaded>
    </FormDialog>
  );
}

/** For a pair that shares nothing, and so is not among the duplicates. */
export function MergeWithAnother({ contact, onMerged, onClose }: MergeProps & { contact: ListedContact }): VNode {
  const [q, setQuery] = useState("");
  const [other, setOther] = useState<string>();
  const found = useLoad(() => api("GET /contacts", { query: { q, limit: CANDIDATES } }), [q]);
  if (other) return <ContactMerge ids={[contact.id, other]} onMerged={onMerged} onClose={onClose} />;
  return (
    <Dialog title={`Merge ${contact.name} with`} onClose={onClose}>
      <div class="dialog-list">
        <SearchBox label="Search for the other contact" value={q} onSearch={setQuery} />
        <Loaded from={found}>
          {({ items }) => {
            const others = items.filter(({ id }) => id !== contact.id);
            if (others.length === 0) return <Empty icon="search" title="No other contact matches" />;
            return (
              <ul class="card-lines">
                {others.map(({ id, name, properties }) => (
                  <li key={id}>
                    <span class="grow">
                      <strong>{name || "No name"}</strong>
                      <span class="hint">{affiliationOf(properties)}</span>
                    </span>
                    <Button label={`Choose ${name}`} onClick={() => setOther(id)}>
                      Choose
                    </Button>
                  </li>
                ))}
              </ul>
            );
          }}
        </Loaded>
      </div>
    </Dialog>
  );
}
