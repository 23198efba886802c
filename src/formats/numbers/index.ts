export { type Dialled, dialKey } from "./dial-key.ts";
export { areaWithoutTrunkPrefix, type NumberDoubt, noteNumberDoubts, numberDoubts } from "./doubts.ts";
export { type SplitNumber, splitWholeNumber } from "./split.ts";
