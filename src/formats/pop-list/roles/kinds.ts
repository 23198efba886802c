/** What the POPs of a column of numbers are. `same` is as the row's other cells say, and the last two are a notice's. */
export const NUMBER_KINDS = ["same", "modem", "isdn", "surcharge", "old", "new"] as const;
export type NumberKind = (typeof NUMBER_KINDS)[number];

export const HEADING_KINDS = ["region", "country", "name", "status"] as const;
export type HeadingKind = (typeof HEADING_KINDS)[number];
