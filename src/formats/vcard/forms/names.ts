import { displayNameOf } from "../contact.ts";
import { escapeText } from "../escapes.ts";
import { KEPT } from "../warnings.ts";
import type { Form } from "./form.ts";

export const displayName: Form = {
  read(card, field, { to }): void {
    const name = card.text(field);
    if (!name) return;
    if (card.setParts(to, [name, name, name])) card.claim(field, "PidTagDisplayName");
    else card.place(field, ["PidTagDisplayName"], name);
  },
  write(card, row): void {
    card.add(row, escapeText(displayNameOf(card.properties)));
  },
};

export const name: Form = {
  read(card, field, { to }): void {
    const parts = card.parts(field, ";");
    if (!parts.some(Boolean)) return;
    card.placeParts(field, to, parts);
    if (parts.length > to.length && parts.slice(to.length).some(Boolean))
      card.warn(field, `MS-OXVCARD has no property for a part after the fifth, ${KEPT}`);
  },
  write(card, row): void {
    card.add(row, row.to.map((part) => escapeText(card.text(part))).join(";"));
  },
};

export const organization: Form = {
  read(card, field, { to }): void {
    const [company, ...units] = card.parts(field, ";");
    const department = units.filter(Boolean).join(", ");
    if (company || department) card.placeParts(field, to, [company, department]);
  },
  write(card, row): void {
    const [company = "", department] = row.to.map((part) => escapeText(card.text(part)));
    if (company || department) card.add(row, department ? `${company};${department}` : company);
  },
};
