import type { VNode } from "preact";
import type { PopFields } from "../../formats/phonebook/pop.ts";
import { useWorkspace } from "../state/workspace.ts";
import { CheckField, SelectField, TextField } from "../ui/fields.tsx";
import { ContactPicker } from "./contact-picker.tsx";
import { countryOptions } from "./countries.ts";
import { FIELD_LABELS, SERVICES } from "./describe.ts";

const COMMON_SPEEDS = ["9600", "14400", "28800", "33600", "56000", "64000", "128000"];

type FieldOf<Value> = { [Name in keyof PopFields]: PopFields[Name] extends Value ? Name : never }[keyof PopFields];

interface Bound<Value> {
  name: string;
  label: string;
  value: Value;
  onChange(value: Value): void;
}

export type EditedFields = PopFields & { source: string | null };

interface PopFieldsetProps {
  values: EditedFields;
  regions: string[];
  sources: string[];
  disabled: boolean;
  focusesName: boolean;
  onChange(change: Partial<EditedFields>): void;
}

export function PopFieldset({ values, regions, sources, disabled, focusesName, onChange }: PopFieldsetProps): VNode {
  function bind<Value>(name: keyof PopFields, value: Value, store = (given: Value): unknown => given): Bound<Value> {
    return { name, label: FIELD_LABELS[name], value, onChange: (given) => onChange({ [name]: store(given) }) };
  }
  const text = (name: FieldOf<string>): Bound<string> => bind(name, values[name]);
  const flag = (name: FieldOf<boolean>): Bound<boolean> => bind(name, values[name]);
  const day = (name: "validFrom" | "validUntil"): Bound<string> =>
    bind(name, values[name] ?? "", (given) => given || null);
  const whole = (name: FieldOf<number>): Bound<string> => bind(name, String(values[name] || ""), Number);
  const country = whole("country");
  return (
    <fieldset class="stack" disabled={disabled}>
      <TextField {...text("name")} autofocus={focusesName} hint="What callers see in the list, usually the town." />
      <div class="field-row">
        <SelectField {...country} required options={countryOptions("Choose…", country.value)} />
        <TextField {...text("region")} suggestions={regions} placeholder="All regions" />
      </div>
      <div class="field-row">
        <TextField {...text("areaCode")} />
        <TextField {...text("accessNumber")} required hint="A whole number is split for you." />
      </div>
      <fieldset>
        <legend>Services</legend>
        <div class="checks">
          {SERVICES.map(([name]) => (
            <CheckField {...flag(name)} />
          ))}
          <CheckField {...flag("signOn")} />
        </div>
      </fieldset>
      <div class="field-row">
        <TextField {...whole("minSpeed")} type="number" suggestions={COMMON_SPEEDS} hint="Bits per second." />
        <TextField {...whole("maxSpeed")} type="number" suggestions={COMMON_SPEEDS} />
      </div>
      <hr />
      <CheckField {...flag("inService")} hint="A POP that is out of service stays here, but is left out of releases." />
      <div class="field-row">
        <TextField {...day("validFrom")} type="date" />
        <TextField {...day("validUntil")} type="date" />
      </div>
      {sources.length > 0 && (
        <SelectField<string>
          name="source"
          label="Source"
          options={[["", "None"], ...sources.map((name) => [name, name] as const)]}
          value={values.source ?? ""}
          onChange={(source) => onChange({ source: source || null })}
          hint="Its lists keep the POP up to date, except in the fields that you edit."
        />
      )}
      {useWorkspace().canEverywhere("reader") && <ContactPicker {...bind("contactId", values.contactId)} />}
      <details>
        <summary>Advanced</summary>
        <div class="stack">
          <TextField {...text("dialupEntry")} hint="The profile's dial-up networking entry to use for this number." />
          <div class="field-row">
            <TextField {...whole("customFlags")} type="number" hint="Custom 1 is 16, and Custom 2 is 128." />
            <TextField {...whole("reserved")} type="number" />
          </div>
        </div>
      </details>
    </fieldset>
  );
}
