import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Settings } from "../../api/phonebooks.ts";
import { SETTING_ROLES } from "../../api/roles.ts";
import type { Problem } from "../../formats/problem.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { CheckField, Choices, SelectField, TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Card } from "../ui/layout.tsx";
import { Notice, Warnings } from "../ui/notice.tsx";
import { toast } from "../ui/toasts.tsx";
import { DeleteBook } from "./delete-book.tsx";
import { ENCODING_OPTIONS } from "./encodings.ts";
import { NextRuns, ScheduleField } from "./schedule-field.tsx";

const COMPRESSIONS = [
  ["mszip", "MSZIP", "The usual compression of cabinets."],
  ["lzx", "LZX", "Smaller for large books, slower to build."],
  ["none", "None", "For finding faults. Several times larger."],
] as const;
const TIME_ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];

interface Bound<Value> {
  name: string;
  disabled: boolean;
  value: Value;
  onChange(value: Value): void;
}

export function SettingsPage({ book }: BookProps): VNode {
  const { me, can, refreshBooks } = useWorkspace();
  const [changes, setChanges] = useState<Partial<Settings>>({});
  const [warnings, setWarnings] = useState<Problem[]>([]);
  const action = useAction();
  const values: Settings = { ...book, ...changes };

  function bind<Name extends keyof Settings>(name: Name): Bound<Settings[Name]> {
    const onChange = (value: Settings[Name]): void => setChanges({ ...changes, [name]: value });
    return { name, disabled: !can(SETTING_ROLES[name]), value: values[name], onChange };
  }
  function optional(name: "schedule" | "sourceUrl"): Bound<string> {
    const bound = bind(name);
    return { ...bound, value: bound.value ?? "", onChange: (text) => bound.onChange(text.trim() ? text : null) };
  }
  async function save(): Promise<void> {
    setWarnings((await api("PATCH /phonebooks/{name}", { name: book.name, body: changes })).warnings);
    await refreshBooks();
    setChanges({});
    toast("The settings are saved.");
  }

  const limit = bind("maxRemovedPercent");
  const isChanged = Object.entries(changes).some(([name, value]) => book[name as keyof Settings] !== value);
  const footer = isChanged && (
    <>
      <strong class="grow">Unsaved changes</strong>
      <Button
        onClick={() => {
          setChanges({});
          action.clear();
        }}
      >
        Revert
      </Button>
      <Button submits kind="primary" isBusy={action.isBusy}>
        Save settings
      </Button>
    </>
  );
  return (
    <div class="settings stack">
      {!can("admin") && <Notice tone="info">Settings that the {me.role} role may not change are locked.</Notice>}
      <Form action={action} onSubmit={save} footer={footer}>
        <Card title="General">
          <TextField {...bind("description")} label="Description" maxLength={500} />
          <CheckField
            {...bind("paused")}
            label="Pause updates"
            hint="Every caller is told that it is up to date, until you turn this off."
          />
        </Card>
        <Card title="Packages" about="What callers download.">
          <SelectField
            {...bind("encoding")}
            label="Encoding"
            options={ENCODING_OPTIONS}
            hint="A code page keeps accents, but only for callers whose Windows uses it. It applies from the next publish."
          />
          <Choices {...bind("compression")} label="Compression" options={COMPRESSIONS} />
        </Card>
        <Card
          title="Rebuilds"
          about="A rebuild fetches the source, applies POPs' valid dates, and publishes if anything differs."
        >
          <div class="field-row">
            <ScheduleField {...optional("schedule")} />
            <TextField {...bind("timeZone")} label="Time zone" required suggestions={TIME_ZONES} />
          </div>
          {values.schedule && values.timeZone && <NextRuns schedule={values.schedule} timeZone={values.timeZone} />}
          <TextField
            {...optional("sourceUrl")}
            label="Source"
            placeholder="https://example.com/pops.csv"
            hint="Optional. The address of a list, in any format that you can import."
          />
          <CheckField
            {...bind("sourceOverrides")}
            label="Keep edits as overrides"
            hint="This list then no longer undoes what is edited here. The POPs of named sources always keep edits."
          />
          <TextField
            {...limit}
            label="Hold a rebuild that removes more than (%)"
            type="number"
            required
            value={String(limit.value)}
            onChange={(text) => limit.onChange(Number(text))}
            hint="Keeps a broken feed from emptying callers' phonebooks."
          />
        </Card>
        <Warnings warnings={warnings} />
      </Form>
      {can("admin") && <DeleteBook book={book} />}
    </div>
  );
}
