// Both directions of one convention. Reading tidies a cell, so a value that tidying would change is written between
// apostrophes, which means "exactly this". One leading apostrophe is the usual guard against formulas in CSV.

const FORMULA_START = /^[=+\-@＝＋－＠]/;
/** Where Excel splits CSV at semicolons, it starts a cell after one even inside quotes. */
const FORMULA_AFTER_SEMICOLON = /;(?=[\s"]*[=+\-@＝＋－＠])/g;
/** A zero-width space, which no published name can hold. */
const GUARDED_SEMICOLON = ";\u200b";
export const ENGLISH_FORMULA_ERROR = /^#(?:NAME\?|REF!|VALUE!|DIV\/0!|NUM!|NULL!|N\/A)$/;
/** A word between # and ! or ?, the translations of #N/A, which have no such end, and Access's and LibreOffice's own. */
export const FORMULA_ERROR =
  /^(?:#[¡¿]?(?:\p{Lu}[\p{Lu}\d/_. ]+|\p{L}[\p{L}\p{M}\d/_]+)[!?！？]|#\p{L}\/\p{L}(?: N\/A)?|#(?:Error|Fehler|Erreur|NV|N\.V\.|NA|ND|NB|YOK|BRAK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA|#{2,})|(?:Err|Fehler):\d{3})$/u;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f]/g;

/** The text between a cell's apostrophes, if it has them. */
export function exactText(cell: string): string | undefined {
  const text = cell.trim();
  const isMarked = text.length > 2 && text.startsWith("'") && text.endsWith("'");
  return isMarked ? text.slice(1, -1).replaceAll(GUARDED_SEMICOLON, ";") : undefined;
}

export function plainSpaces(text: string): string {
  return text.replace(ODD_SPACE, " ");
}

export function tidyText(cell: string): string {
  const text = (/[^ -~]/.test(cell) ? plainSpaces(cell.replace(INVISIBLE, "")) : cell).trim();
  // ="030" is how programs make Excel keep a leading zero.
  if (text.startsWith('="') && /^="(?:[^"]|"")*"$/.test(text)) return text.slice(2, -1).replaceAll('""', '"').trim();
  return text.startsWith("'") && FORMULA_START.test(text.slice(1)) ? text.slice(1) : text;
}

export function markExact(value: string): string {
  return `'${value}'`;
}

/** A cell that reads back as `value`. `guardFormulas` is for files that cannot mark a cell as text. */
export function toCell(value: string, guardFormulas: boolean): string {
  const cell = guardFormulas && FORMULA_START.test(value) ? `'${value}` : value;
  return (exactText(cell) ?? tidyText(cell)) === value && !FORMULA_ERROR.test(value) ? cell : markExact(value);
}

export function guardSemicolons(cell: string): string {
  return cell.includes(";") ? cell.replace(FORMULA_AFTER_SEMICOLON, GUARDED_SEMICOLON) : cell;
}
