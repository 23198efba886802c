import { type Contact, type Properties, textOf } from "./contact.ts";
import { cleanText } from "./escapes.ts";
import { knownHead, type Line } from "./line.ts";
import type { PropertyName, Row } from "./mapping.ts";

/** One contact on its way to being a card: the forms take values from it, and give it lines. */
export class CardWriter {
  readonly properties: Properties = {};
  readonly photo: Contact["photo"];
  readonly lines: Line[] = [];

  constructor({ properties, photo }: Contact) {
    this.photo = photo;
    // Cleaned in one place, so that no form can let a stray line break through, and as an import would leave them.
    const clean = this.properties as Record<string, unknown>;
    for (const [name, value] of Object.entries(properties)) {
      if (typeof value === "string") clean[name] = name === "PidTagBody" ? cleanText(value) : cleanText(value).trim();
      else clean[name] = Array.isArray(value) ? value.flatMap((item) => cleanText(item).trim() || []) : value;
    }
  }

  text(name: PropertyName | undefined): string {
    return textOf(this.properties, name);
  }

  list(name: PropertyName | undefined): string[] {
    const value = name && this.properties[name];
    return Array.isArray(value) ? value : [];
  }

  /** The values in a row's slots, without gaps. */
  values(row: Row): string[] {
    return row.to.map((name) => this.text(name)).filter(Boolean);
  }

  add(row: Row, escapedValue: string, preferred = false): void {
    const kind = row.kinds ? `;TYPE=${row.kinds[0]}${preferred ? ",pref" : ""}` : "";
    this.addLine(row.type + kind, escapedValue);
  }

  addLine(header: string, escapedValue: string): void {
    this.lines.push({ head: knownHead(header), value: escapedValue, fills: [] });
  }
}
