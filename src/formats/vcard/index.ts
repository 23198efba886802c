export { FormatError, LimitError, type Problem } from "../problem.ts";
export type { CardLine, Contact, Photo, Properties } from "./contact.ts";
export type { PropertyName } from "./mapping.ts";
export { type Card, type ReadOptions, readVcards, type VcardFile, VcardReader } from "./read.ts";
export { type WriteOptions, writeVcard } from "./write.ts";
