/** A part of the input that was not used. */
export interface Unread {
  kind: "file" | "sheet" | "column" | "row" | "remark" | "mark";
  /** The file or the sheet, when there are several. */
  file?: string;
  /** The first, for something that stands on several. */
  line?: number;
  /** A column's letter. */
  column?: string;
  /** A column's title, or a sheet's or a file's name. */
  name?: string;
  /** A sample. */
  text: string;
  /** How many cells or rows it stands for, if several. */
  count?: number;
}
