import { InvalidArgumentError } from "commander";
import { readCountry } from "../formats/pop-list/values/plain-values.ts";

export function country(text: string): number {
  const id = readCountry(text.trim());
  if (typeof id !== "number")
    throw new InvalidArgumentError("Use a country's English name, ISO code, calling code (+44) or TAPI ID.");
  return id;
}
