// The rows below a header that are no POPs: comments, footnotes, headings and totals.

import { cellText, isBlank, type Row } from "../../table/table.ts";
import { looksLikeNumber } from "../tables/header.ts";
import { FORMULA_ERROR } from "../values/cell-text.ts";
import { findCountryByName } from "../values/country-lookup.ts";
import type { Column } from "./choose-columns.ts";

const TOTAL =
  /^(?:(?:grand |sub-? ?)?totals?|totale|totaal|summe|gesamt|gesamtsumme|insgesamt|anzahl|count|sum|razem|итого|всего|合計|合计)(?: (?:général|general|of|for|pops?|numbers?|rows?|records?|sites?|entries|access|locations?|cities)\b.*)?[ :]*(?:\d+(?: (?:pops?|numbers?|rows?|records?|sites?|entries))?)?$|^\(?\d+ (?:rows?|records?|pops|numbers|entries|locations)\b/i;
const NOTE =
  /^(?:[*†‡§©¹²³⁴-⁹]|\(c\)|\(\*+\)|[([]?[\da-z][)\]] |[-=_]{3,}|(?:notes?|n\.?b\.?|source|legend|key|hinweis|stand|quelle|remarque|nota) ?\d?[:.]|(?:copyright|page \d|seite \d|confidential|last updated?|updated|revised|effective|generated|printed|as of|end of|all rights|prices|subject to|please)\b)/i;

/** No country is called so, although a POP may be: "US total", "Rows:", "Number of POPs". */
const LABEL = /:$|\b(?:(?:sub)?totals?|count|number of|version)\b/i;
const COMMENT_MARK = /^[\s\p{Cf}]*(?:[#＃]|\/\/)/u;
export const COMMENTED_OUT = "The row is commented out, so it is left out.";
/** A line that is drawn with signs, as in a database's or a Markdown table. */
const RULE = /^[-=_+:|`─━═┼ ]{3,}$/;
const DATE = /^(?:(?:19|20)\d\d-[01]\d-[0-3]\d|[0-3]?\d([./])[0-3]?\d\1(?:19|20)\d\d)$/;

function isSentence(text: string, isInNameColumn: boolean): boolean {
  const words = text.split(/\s+/).length;
  // A name may have four words, but no full stop after them.
  return isInNameColumn ? words >= 7 || (words >= 4 && /\p{Ll}{3}[.:!]$/u.test(text)) : words >= 4;
}

/** Place names have few long words in lower case. */
function mayBeSentence(text: string): boolean {
  return (text.match(/ \p{Ll}{4,}/gu)?.length ?? 0) >= 2;
}

/** A number may start with a number sign, and so may the cells of a column that counts the rows. */
export function isCommentedOut({ cells }: Pick<Row, "cells">, columns: readonly Column[]): boolean {
  return cells.some((cell, at) => {
    if (typeof cell !== "string" || !COMMENT_MARK.test(cell) || FORMULA_ERROR.test(cell.trim())) return false;
    const field = columns.find(({ position }) => position === at)?.field;
    if (field === "country" || field === "name") return true;
    if (at !== cells.findIndex((other) => !isBlank(other))) return false;
    return /^\s*(?:\/\/|#(?!\s*[\d*]))/.test(cell) || field === "areaCode";
  });
}

/**
 * What a row is, if it is no POP. A `note` is plainly none. A `heading` is one cell that could be a POP's with all else
 * missing, so it deserves a warning. A row that has a name and only lacks its number is a POP, and is refused as one.
 */
export function findOtherRow(
  row: Row,
  columns: readonly Column[],
  isExport: boolean,
): "comment" | "note" | "heading" | undefined {
  // An export's own rows start with their index, and their names may start with anything.
  if (isExport && /^\d+$/.test(cellText(row.cells[0]))) return undefined;
  if (isCommentedOut(row, columns)) return "comment";
  const { cells } = row;
  const number = columns.find(({ field }) => field === "accessNumber");
  const fieldAt = (at: number): string | undefined => columns.find(({ position }) => position === at)?.field;
  const written = number && cells[number.position];
  if (looksLikeNumber(written) && !TOTAL.test(cellText(cells[0]))) {
    const isDated =
      DATE.test(cellText(written).trim()) && [LABEL, NOTE].some((start) => start.test(cellText(cells[0])));
    return isDated ? "note" : undefined;
  }
  const filled = cells.flatMap((cell, at) =>
    isBlank(cell) || fieldAt(at) === "stamp" ? [] : { text: cellText(cell).trim(), at },
  );
  const [first] = filled;
  if (!first || filled.every(({ text }) => RULE.test(text))) return "note";
  const hasNumber = filled.some(({ text }) => looksLikeNumber(text) && text.replace(/\D/g, "").length > 6);
  const hasExchange = number?.before?.every((at) => /^\d{3}(?:\D?\d{3})?$/.test(cellText(cells[at]).trim()));
  const field = fieldAt(first.at);
  // A sum may look like a number. A POP may be called Total, but no country is.
  if (TOTAL.test(first.text) && (field === "country" || !(hasNumber || hasExchange))) return "note";
  const isCountry = field === "country" && findCountryByName(first.text) !== undefined;
  if (field === "country" && !isCountry && LABEL.test(first.text) && !/\d{3}\D*\d{3}/.test(cellText(written)))
    return "note";
  if (hasNumber || hasExchange) return undefined;

  // Unquoted commas split a sentence into cells, of which none is a value of its own.
  const isProse = filled.slice(1).every(({ text }) => /^\p{Ll}|\s.*\s|^(?:Inc|Ltd|LLC|\d{4})\b/u.test(text));
  if (!isCountry && NOTE.test(first.text) && (isProse || field !== "name")) return "note";
  if (!isCountry && isProse && !/^[\d(+]\W*\d\d/.test(first.text) && isSentence(first.text, field === "name"))
    return "note";
  if (filled.length > 1 || row.mayBeCut || !/^\p{L}/u.test(first.text)) return undefined;
  const isOutOfPlace = columns.length > 2 && field !== "name" && field !== "accessNumber";
  return isOutOfPlace || mayBeSentence(first.text) ? "heading" : undefined;
}

/** Whether the words start as a footnote, a label or a total does. */
export function isNote(text: string): boolean {
  return NOTE.test(text) || TOTAL.test(text);
}
