import { InvalidArgumentError } from "commander";
import { POP_DEFAULTS } from "../formats/phonebook/pop.ts";
import { country } from "./country-argument.ts";
import { wholeNumber } from "./define.ts";

type Value = string | number | boolean | null;
export type FieldValue = [field: string, value: Value];

/** Each field with a value of its type. */
const FIELDS: Record<string, Value> = { index: 0, ...POP_DEFAULTS, source: null };

function readValue(field: string, text: string): Value {
  const sample = FIELDS[field];
  if (field === "country") return country(text);
  if (typeof sample === "number") return wholeNumber(text);
  if (typeof sample !== "boolean") return sample === null && text === "" ? null : text;
  if (!/^(?:true|yes|1|false|no|0)$/i.test(text)) throw new InvalidArgumentError("Use true or false.");
  return /^[ty1]/i.test(text);
}

/** Reads a repeated flag's FIELD=VALUE, where FIELD is a POP's field as the API names it. */
export function fieldValues(text: string, earlier: FieldValue[] = []): FieldValue[] {
  const [, field = "", value = ""] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!Object.hasOwn(FIELDS, field))
    throw new InvalidArgumentError(`Write FIELD=VALUE. The fields are ${Object.keys(FIELDS).join(", ")}.`);
  return [...earlier, [field, readValue(field, value)]];
}
