import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation, useRoute } from "preact-iso/router";
import type { ExportQuery, ListedContact, MergeReport } from "../../api/contacts.ts";
import { contactPath, pathTo } from "../paths.ts";
import { saveFile } from "../state/save-file.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { usePages } from "../state/use-pages.ts";
import { useQuery } from "../state/use-query.ts";
import { useWorkspace } from "../state/workspace.ts";
import { count } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Card, PageHeader } from "../ui/layout.tsx";
import { DownloadMenu } from "../ui/menu.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Empty, Loaded, ShowMore } from "../ui/states.tsx";
import { Avatar } from "./avatar.tsx";
import { ContactCard } from "./contact-card.tsx";
import { ContactEditor } from "./contact-editor.tsx";
import { ContactImport } from "./contact-import.tsx";
import { Duplicates } from "./duplicates.tsx";
import { affiliationOf } from "./sections.ts";

interface ChosenProps {
  id: string;
  onChange(): void;
  onMerged(report: MergeReport): void;
  onDeleted(): void;
}

function ChosenContact({ id, onChange, ...handlers }: ChosenProps): VNode {
  const contact = useLoad(() => api("GET /contacts/{id}", { id }), []);
  function showSaved(): void {
    contact.reload();
    onChange();
  }
  return (
    <Loaded from={contact}>{(loaded) => <ContactCard contact={loaded} onSaved={showSaved} {...handlers} />}</Loaded>
  );
}

export function ContactsPage(): VNode {
  const mayEdit = useWorkspace().can("editor");
  const { id } = useRoute().params;
  const { route } = useLocation();
  const [{ q }, change] = useQuery();
  const contacts = usePages((cursor) => api("GET /contacts", { query: { q, cursor } }), [q]);
  const [dialog, setDialog] = useState<"new" | "import" | "duplicates">();
  const [bulkChanges, setBulkChanges] = useState(0);
  const close = (): void => setDialog(undefined);
  const isEmpty = !q && !id && !contacts.isLoading && contacts.data?.total === 0;
  const list = pathTo("contacts", { q });
  function showAfterChange(path: string): void {
    contacts.reload();
    route(path);
  }
  function showBulkChange(): void {
    contacts.reload();
    setBulkChanges(bulkChanges + 1);
  }
  function showMerged({ contact, removed }: MergeReport): void {
    showBulkChange();
    if (removed === id) route(contactPath(contact.id, { q }));
  }

  const saveAll = (form: Partial<ExportQuery>) => (): Promise<void> =>
    saveFile(api("GET /contacts/export", { query: { q, ...form } }));
  const actions = (
    <>
      {Boolean(contacts.data?.total) && (
        <DownloadMenu
          title={q ? "Export these" : "Export"}
          items={[
            ["vCard 3.0", saveAll({})],
            ["vCard 4.0", saveAll({ version: "4.0" })],
            ["For Outlook: a zip of cards", saveAll({ format: "zip", outlook: true })],
            ["For Outlook: one file", saveAll({ outlook: true })],
            ["Outlook's CSV", saveAll({ format: "outlook-csv" })],
            ["Google's CSV", saveAll({ format: "google-csv" })],
            ["Outlook's CSV, not for spreadsheets", saveAll({ format: "outlook-csv", guard: false })],
            ["Google's CSV, not for spreadsheets", saveAll({ format: "google-csv", guard: false })],
            ["Only the mapped fields", saveAll({ mappedOnly: true })],
          ]}
        />
      )}
      {!isEmpty && (
        <Button icon="copy" onClick={() => setDialog("duplicates")}>
          Duplicates
        </Button>
      )}
      {mayEdit && (
        <Button icon="upload" onClick={() => setDialog("import")}>
          Import
        </Button>
      )}
      {mayEdit && (
        <Button kind="primary" icon="plus" onClick={() => setDialog("new")}>
          New contact
        </Button>
      )}
    </>
  );
  const entry = (contact: ListedContact): VNode => (
    <li key={contact.id}>
      <a href={contactPath(contact.id, { q })} aria-current={contact.id === id ? "page" : undefined}>
        <Avatar name={contact.name} />
        <span class="grow">
          <strong class="clip">{contact.name || "No name"}</strong>
          <span class="hint clip">{affiliationOf(contact.properties)}</span>
        </span>
      </a>
    </li>
  );
  return (
    <>
      <PageHeader title="Contacts" about="Whom to call when a POP is down. Callers never see them." actions={actions} />
      {isEmpty ? (
        <Card>
          <Empty icon="people" title="No contacts yet">
            Import vCards or CSV from Outlook, Google, a phone or a carrier, and link them to POPs.
          </Empty>
        </Card>
      ) : (
        <div class={`contacts ${id ? "has-chosen" : ""}`}>
          <div class="card contact-list">
            <SearchBox label="Search contacts" value={q ?? ""} onSearch={(q) => change({ q })} />
            <Loaded from={contacts}>
              {({ items }) =>
                items.length > 0 ? <ul>{items.map(entry)}</ul> : <Empty icon="search" title="No contact matches" />
              }
            </Loaded>
            <ShowMore of={contacts} />
          </div>
          <Button kind="quiet" icon="back" href={list}>
            All contacts
          </Button>
          <div class="card contact-pane">
            {id ? (
              <ChosenContact
                key={`${id} ${bulkChanges}`}
                id={id}
                onChange={contacts.reload}
                onMerged={showMerged}
                onDeleted={() => showAfterChange(list)}
              />
            ) : (
              <Empty icon="people" title={contacts.data ? count(contacts.data.total, "contact") : "Contacts"}>
                Choose one to see its card.
              </Empty>
            )}
          </div>
        </div>
      )}
      {dialog === "new" && (
        <ContactEditor onSaved={(saved) => showAfterChange(contactPath(saved.id))} onClose={close} />
      )}
      {dialog === "duplicates" && <Duplicates onMerged={showMerged} onClose={close} />}
      {dialog === "import" && <ContactImport onImported={showBulkChange} onClose={close} />}
    </>
  );
}
