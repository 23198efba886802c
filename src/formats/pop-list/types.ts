import type { BookEncoding } from "../phonebook/encoding-names.ts";
import type { Pop } from "../phonebook/pop.ts";
import type { ProblemGroup } from "../problem.ts";
import type { WorkbookFormat } from "../table/workbook.ts";
import type { Warning } from "../warnings.ts";
import type { Unread } from "./leftovers/unread.ts";
import type { ColumnField } from "./roles/columns.ts";
import type { HeadingKind } from "./roles/kinds.ts";
import type { Action } from "./words/actions.ts";

/** The most that a cabinet or a workbook may hold once unpacked. */
export const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

export interface InputFile {
  name?: string;
  data: Uint8Array;
}

/**
 * Only the fields that the input carries. Country and access number are always there, unless the row is a removal,
 * which has only its index, or has an index and comes from a list without those columns, which edits the other fields.
 */
export interface PopRow extends Partial<Pop> {
  line: number;
  /** The row's sheet, when several are read. Problems carry it as their `file`. */
  file?: string;
  /** From an export: the book and the revision of its draft, as the column "Exported from" has them. */
  stamp?: string;
  remove?: true;
  /** What the list says that it does to the POP, if it says. */
  action?: Action;
  /** In a notice: the row of the number that this one takes the place of. */
  replaces?: PopRow;
}

/** A row that was left out, with whatever it says about the POP that it meant. */
export interface SkippedRow {
  line: number;
  index?: number;
  /** Its name, or every cell if the row could not be split into fields. */
  names: string[];
  /** The digits of each number in it. */
  numbers: string[];
}

export interface PopList {
  kind: "pbk" | "pba" | "csv" | "tsv" | "json" | WorkbookFormat;
  rows: PopRow[];
  /** Set for a notice of changes: the rows that end a number, each on its `validUntil` or at once. `rows` has the others. */
  endings?: PopRow[];
  /** The titles of its first table, by which a later list is known to be of the same kind. */
  titles?: string[];
  /** The input's own region list, if it has one: in order, without empty or repeated names. */
  regions?: string[];
  /** Set when the input is a region file alone, which says nothing about POPs: it is not an empty list. */
  regionsOnly?: true;
  /** Set when a text file stops in this field of its last row, without a line end: it may have been cut there. */
  openEnd?: keyof Pop;
  /** The version of the package that the list came in. */
  packageVersion?: number;
  /** The fields that a table's columns or JSON's keys were read as, each with its title. */
  columns?: Partial<Record<ColumnField, string>>;
  /** For a table or JSON: the share of its rows that have a value in each column that can keep a POP from callers. */
  filled?: Record<string, number>;
  /** Set when the list is one of Dialbook's own exports. */
  isExport?: true;
  /** Set when rows were passed over as comments, headings or notes. */
  hasOtherRows?: true;
  skipped?: SkippedRow[];
  /** For the import's report, where there are any: each repair, and why each row was skipped. `warnings` sums them up. */
  details?: { repairs?: ProblemGroup[]; skipped?: ProblemGroup[] };
  warnings: Warning[];
  unread: Unread[];
  /** Each risk that a person should see before callers get the list, by a key that a later list with the same risk gives too. */
  risks: Map<string, Warning>;
}

export interface ReadOptions {
  bookEncoding: BookEncoding;
  /** How to read text without a byte order mark, by any name that iconv-lite knows. */
  encoding?: string | undefined;
  /** What region numbers mean without a region file. */
  knownRegions: string[];
  /** The country of a list that has no column for it. */
  defaultCountry?: number | undefined;
  /** Each as FIELD=HEADER. */
  column?: string[] | undefined;
  /** A sheet's name, or `all`. */
  sheet?: string | undefined;
  /** Which phonebook of a profile or cabinet, or which file of an archive, that holds several. */
  member?: string | undefined;
  fix?: boolean | undefined;
  skipInvalid?: boolean | undefined;
  // The options below are described in `api/list-options.ts`, and parsed in `options.ts`.
  numbers?: string[] | undefined;
  value?: string[] | undefined;
  set?: string[] | undefined;
  headings?: HeadingKind[] | undefined;
  fillDown?: string[] | undefined;
  skipRows?: string[] | undefined;
  skipSheet?: string[] | undefined;
  ignoreColumn?: string[] | undefined;
  dates?: "dmy" | "mdy" | undefined;
  sideBySide?: boolean | undefined;
  fixedWidth?: boolean | undefined;
  /** What a server said that the text is, which counts only if its bytes are not Unicode. */
  labelledEncoding?: string | undefined;
  /** In the book's time zone, as YYYY-MM-DD. Without it, every date counts as still to come. */
  today?: string | undefined;
}

export interface PopSource {
  regions: string[];
  /** Pages of POPs. */
  pops: AsyncIterable<Pop[]>;
  isRelease?: boolean;
  /** Written in a last column of each row of a table. */
  stamp?: string;
}
