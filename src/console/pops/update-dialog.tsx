import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { PopUpdate, UpdateReport } from "../../api/pop-updates.ts";
import { POP_DEFAULTS } from "../../formats/phonebook/pop.ts";
import { ChangeList } from "../releases/changes.tsx";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count, number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { CheckField, SelectField, TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Warnings } from "../ui/notice.tsx";
import { ContactPicker } from "./contact-picker.tsx";
import { countryOptions } from "./countries.ts";
import { FIELD_LABELS } from "./describe.ts";

type Fields = PopUpdate["set"];
type Field = keyof Fields;

const LABELS: Record<Field, string> = { ...FIELD_LABELS, source: "Source" };
const DEFAULTS: Required<Fields> = { ...POP_DEFAULTS, source: null };
const FIELDS = (Object.keys(LABELS) as Field[]).sort((a, b) => LABELS[a].localeCompare(LABELS[b]));

interface ValueProps {
  field: Field;
  value: Fields[Field];
  suggestions: string[] | undefined;
  onChange(value: Fields[Field]): void;
}

function ValueField({ field, value, suggestions, onChange }: ValueProps): VNode {
  const named = { name: field, label: LABELS[field] };
  const text = String(value || "");
  const whole = { ...named, value: text, onChange: (typed: string): void => onChange(Number(typed)) };
  if (typeof value === "boolean") return <CheckField {...named} value={value} onChange={onChange} />;
  if (field === "contactId") return <ContactPicker {...named} value={text || null} onChange={onChange} />;
  if (field === "country") return <SelectField {...whole} required options={countryOptions("Choose…", text)} />;
  if (typeof value === "number") return <TextField {...whole} type="number" />;
  const type = field === "validFrom" || field === "validUntil" ? "date" : "text";
  const store = (typed: string): void => onChange(typed || DEFAULTS[field]);
  return <TextField {...named} type={type} value={text} suggestions={suggestions} onChange={store} />;
}

interface UpdateDialogProps extends BookProps {
  indexes: number[];
  suggestions: Partial<Record<Field, string[]>>;
  onUpdated(report: UpdateReport): Promise<void>;
  onClose(): void;
}

/** Sets fields of the selected POPs. It shows a dry run first, and applies just what that showed. */
export function UpdateDialog({ book: { name }, indexes, suggestions, onUpdated, onClose }: UpdateDialogProps): VNode {
  const seesContacts = useWorkspace().canEverywhere("reader");
  const [set, setFields] = useState<Fields>({});
  const [preview, setPreview] = useState<UpdateReport>();
  const action = useAction();
  const chosen = Object.keys(set) as Field[];
  const others = FIELDS.filter((field) => !(field in set) && (seesContacts || field !== "contactId"));
  function change(fields: Fields): void {
    setFields(fields);
    setPreview(undefined);
  }
  async function submit(): Promise<void> {
    const body = { indexes, set, dryRun: !preview };
    const request = api("POST /phonebooks/{name}/pops/update", { name, body, ifMatch: preview?.revision });
    const report = await request.finally(() => setPreview(undefined));
    if (report.dryRun) return setPreview(report);
    await onUpdated(report);
    onClose();
  }
  const footer = (
    <>
      <span class="grow" />
      <Button onClick={onClose}>Cancel</Button>
      <Button submits kind="primary" isBusy={action.isBusy} disabled={chosen.length === 0 || preview?.changed === 0}>
        {preview ? `Change ${count(preview.changed, "POP")}` : "Preview"}
      </Button>
    </>
  );
  return (
    <Dialog shape="sheet" title={`Edit ${count(indexes.length, "POP")}`} onClose={onClose}>
      <Form action={action} footer={footer} onSubmit={submit}>
        {chosen.map((field) => (
          <div class="set-field" key={field}>
            <ValueField
              field={field}
              value={set[field]}
              suggestions={suggestions[field]}
              onChange={(value) => change({ ...set, [field]: value })}
            />
            <Button
              kind="quiet"
              icon="close"
              label={`Leave ${LABELS[field]} as it is`}
              onClick={() => change(Object.fromEntries(Object.entries(set).filter(([other]) => other !== field)))}
            />
          </div>
        ))}
        <SelectField<Field | "">
          key={chosen.length}
          label="Field to set"
          value=""
          options={[["", "Choose…"], ...others.map((field) => [field, LABELS[field]] as const)]}
          onChange={(field) => field && change({ ...set, [field]: DEFAULTS[field] })}
        />
        {preview && (
          <>
            <Warnings warnings={preview.warnings} />
            <p role="status">
              This changes {number(preview.changed)} of {count(preview.matched, "POP")}.
            </p>
            <ChangeList changes={preview.changes} regions={preview.regions} />
          </>
        )}
      </Form>
    </Dialog>
  );
}
