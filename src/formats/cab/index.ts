export { FormatError, LimitError } from "../problem.ts";
export { CabinetError } from "./errors.ts";
export type { MissingCabinet } from "./load-set.ts";
export { isCabinet } from "./parse.ts";
export {
  type CabinetEntry,
  extractCabinet,
  type FoundCabinet,
  findCabinets,
  openCabinet,
  type ReadOptions,
} from "./read.ts";
export type { Reserve } from "./serialize.ts";
export { type SetWriteOptions, writeCabinetSet } from "./split.ts";
export { type CabinetFile, type Compression, type WriteOptions, writeCabinet } from "./write.ts";
