export { describeLayout } from "./layout.ts";
export { parseReading } from "./options.ts";
export { readPopList } from "./read.ts";
export { meantBySkipped } from "./skipped.ts";
export type { InputFile, PopList, PopRow, PopSource, ReadOptions, SkippedRow } from "./types.ts";
export { writePopList } from "./write.ts";
