import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { MergeReport, StoredContact } from "../../api/contacts.ts";
import type { Properties } from "../../formats/vcard/contact.ts";
import type { WriteOptions } from "../../formats/vcard/write.ts";
import { bookPath } from "../paths.ts";
import { nameOf } from "../pops/describe.ts";
import { saveFile } from "../state/save-file.ts";
import { api } from "../state/session.ts";
import { useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { DownloadMenu } from "../ui/menu.tsx";
import { toast } from "../ui/toasts.tsx";
import { Avatar } from "./avatar.tsx";
import { CardLines } from "./card-lines.tsx";
import { ContactEditor } from "./contact-editor.tsx";
import { MergeWithAnother } from "./contact-merge.tsx";
import { linkFor } from "./links.ts";
import { addressOf, affiliationOf, fieldsOf, SECTIONS, type Section, valueIn } from "./sections.ts";

function Details({ section, properties }: { section: Section; properties: Properties }): VNode | null {
  const filled = fieldsOf(section)
    .map(([name, label]) => ({ label, value: valueIn(properties, name) }))
    .filter(({ value }) => value);
  if (filled.length === 0) return null;
  return (
    <section>
      <h3>{section.title}</h3>
      {section.isAddress ? (
        <p>{addressOf(section, properties)}</p>
      ) : (
        <dl>
          {filled.map(({ label, value }) => {
            const href = linkFor(section.links, value);
            return (
              <>
                <dt>{label}</dt>
                <dd>
                  {href ? (
                    <a href={href} rel="noreferrer">
                      {value}
                    </a>
                  ) : (
                    value
                  )}
                </dd>
              </>
            );
          })}
        </dl>
      )}
    </section>
  );
}

interface ContactCardProps {
  contact: StoredContact;
  onSaved(): void;
  onMerged(report: MergeReport): void;
  onDeleted(): void;
}

export function ContactCard({ contact, onSaved, onMerged, onDeleted }: ContactCardProps): VNode {
  const { id, name, properties, photo, pops } = contact;
  const mayEdit = useWorkspace().can("editor");
  const [dialog, setDialog] = useState<"edit" | "merge" | "delete">();
  const close = (): void => setDialog(undefined);
  const saveCard = (query: WriteOptions) => (): Promise<void> =>
    saveFile(api("GET /contacts/{id}/vcard", { id, query }));
  async function remove(): Promise<void> {
    await api("DELETE /contacts/{id}", { id, ifMatch: contact.revision });
    toast(`${name} is deleted.`);
    onDeleted();
  }
  return (
    <article class="contact">
      <header>
        <Avatar name={name} photo={photo?.PidTagAttachDataBinary} />
        <div class="grow">
          <h2>{name || "No name"}</h2>
          <p class="muted">{affiliationOf(properties)}</p>
        </div>
        <div class="row">
          {mayEdit && (
            <Button icon="edit" onClick={() => setDialog("edit")}>
              Edit
            </Button>
          )}
          {mayEdit && <Button onClick={() => setDialog("merge")}>Merge</Button>}
          <DownloadMenu
            title="vCard"
            items={[
              ["vCard 3.0", saveCard({})],
              ["vCard 4.0", saveCard({ version: "4.0" })],
              ["For Outlook", saveCard({ outlook: true })],
              contact.hasOriginal && ["As it was imported", () => saveFile(api("GET /contacts/{id}/original", { id }))],
            ]}
          />
          {mayEdit && (
            <Button kind="quiet" icon="trash" label="Delete the contact" onClick={() => setDialog("delete")} />
          )}
        </div>
      </header>
      {SECTIONS.map((section) => (
        <Details section={section} properties={properties} />
      ))}
      <CardLines contact={contact} onSaved={onSaved} />
      {pops.length > 0 && (
        <section>
          <h3>Contact for</h3>
          <div class="row">
            {pops.map((pop) => (
              <a class="tag" href={bookPath(pop.phonebook, "pops", { pop: pop.index })} title={`In ${pop.phonebook}`}>
                {nameOf(pop)}
              </a>
            ))}
          </div>
        </section>
      )}
      {dialog === "edit" && <ContactEditor contact={contact} onSaved={onSaved} onClose={close} />}
      {dialog === "merge" && <MergeWithAnother contact={contact} onMerged={onMerged} onClose={close} />}
      {dialog === "delete" && (
        <FormDialog isDestructive title={`Delete ${name}?`} verb="Delete" onSubmit={remove} onClose={close}>
          <p>{pops.length > 0 && "The POPs that name this contact stay, without one. "}This cannot be undone.</p>
        </FormDialog>
      )}
    </article>
  );
}
