// The option `column`: FIELD=HEADER, where a header may be a letter for a position, or several joined by plus signs.

import { FormatError, quote } from "../../problem.ts";
import { findField, titleKey } from "./column-titles.ts";
import { COLUMN_NAMES, type ColumnField } from "./columns.ts";

export interface ColumnChoice {
  field: ColumnField;
  /** Empty to read no column as this field. */
  header: string;
}

const FIELDS = Object.keys(COLUMN_NAMES).filter((field) => field !== "stamp") as ColumnField[];

export function choiceRefusal(message: string, line?: number): FormatError {
  return new FormatError(message, [{ ...(line && { line }), field: "column", message }]);
}

/** By its own name, or by any title that means it. */
export function fieldNamed(name: string): ColumnField | undefined {
  return FIELDS.find((known) => titleKey(known) === titleKey(name)) ?? findField(name)?.field;
}

/** Of two choices for one field, the later counts. */
export function parseChoices(options: readonly string[] = []): ColumnChoice[] {
  const choices = options.map((option) => {
    const [name = "", ...rest] = option.split("=");
    const field = fieldNamed(name);
    if (field && rest.length > 0) return { field, header: rest.join("=").trim() };
    throw choiceRefusal(
      `${quote(option)} does not start with a field. Write FIELD=HEADER with one of ${FIELDS.join(", ")}.`,
    );
  });
  return [...new Map(choices.map((choice) => [choice.field, choice])).values()];
}

/** A, B, … Z, AA, as spreadsheets count. */
export function letterOf(position: number): string {
  return (position < 26 ? "" : letterOf(Math.floor(position / 26) - 1)) + String.fromCharCode(65 + (position % 26));
}

function findTitle(name: string, titles: readonly string[]): number {
  const exact = titles.findIndex((title) => title.toLowerCase() === name.toLowerCase());
  const key = titleKey(name);
  return exact >= 0 || key === "" ? exact : titles.findIndex((title) => titleKey(title) === key);
}

/** The positions that a header stands for, if all are found. A title comes before a letter, and `width` bounds those. */
export function findPositions(header: string, titles: readonly string[], width: number): number[] | undefined {
  const whole = titles.findIndex((title) => title.toLowerCase() === header.toLowerCase());
  if (whole >= 0) return [whole];
  const positions = header.split("+").map((part) => {
    const name = part.trim();
    const titled = name ? findTitle(name, titles) : -1;
    if (titled >= 0 || !/^[a-z]{1,2}$/i.test(name)) return titled;
    const position = [...name.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
    return position < width ? position : -1;
  });
  return positions.includes(-1) ? undefined : positions;
}
