import type { Pop } from "../../phonebook/pop.ts";

/**
 * A field of a POP, one of the two that a phonebook line has in another form, a carrier's way to give a part of the number,
 * the kind of line or what a notice does to it, or an export's last column.
 */
export type ColumnField =
  keyof Pop | "flags" | "regionNumber" | "exchange" | "accessType" | "modemStandard" | "action" | "stamp";
