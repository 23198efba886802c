import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { StoredContact } from "../../api/contacts.ts";
import { furtherValues, shortened } from "../../formats/vcard/whole/describe.ts";
import { api } from "../state/session.ts";
import { useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { toast } from "../ui/toasts.tsx";
import { linkFor } from "./links.ts";
import type { Section } from "./sections.ts";

const LINKS: Record<string, Section["links"]> = { TEL: "tel", EMAIL: "mailto", URL: "web" };

/** What the card has beyond the contact's fields, and then every line as it is exported. */
export function CardLines({
  contact: { id, revision, lines },
  onSaved,
}: {
  contact: StoredContact;
  onSaved(): void;
}): VNode {
  const mayEdit = useWorkspace().can("editor");
  const [doomed, setDoomed] = useState<number>();
  const further = furtherValues(lines);
  async function remove(number: number): Promise<void> {
    await api("PATCH /contacts/{id}", { id, ifMatch: revision, body: { removeLines: [number] } });
    toast("The line is removed.");
    onSaved();
  }
  const removal = (number: number, name: string): VNode | false =>
    mayEdit && <Button kind="quiet" icon="trash" label={`Remove ${name}`} onClick={() => setDoomed(number)} />;
  return (
    <>
      {further.length > 0 && (
        <section>
          <h3>Also on the card</h3>
          <ul class="card-lines">
            {further.map(({ number, type, title, value }) => {
              const href = linkFor(LINKS[type], value);
              return (
                <li key={number}>
                  <span class="grow">
                    <span class="hint">{title}</span>
                    {href ? (
                      <a href={href} rel="noreferrer">
                        {shortened(value)}
                      </a>
                    ) : (
                      shortened(value)
                    )}
                  </span>
                  {removal(number, title)}
                </li>
              );
            })}
          </ul>
        </section>
      )}
      <details class="whole-card">
        <summary>The whole card</summary>
        <ul class="card-lines">
          {lines.map(({ text }, position) => (
            <li key={position}>
              <code class="grow">{shortened(text)}</code>
              {removal(position + 1, `line ${position + 1}`)}
            </li>
          ))}
        </ul>
      </details>
      {doomed && (
        <FormDialog
          isDestructive
          title="Remove this line?"
          verb="Remove"
          onSubmit={() => remove(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p class="card-lines">
            <code>{shortened(lines[doomed - 1]?.text ?? "")}</code>
          </p>
        </FormDialog>
      )}
    </>
  );
}
