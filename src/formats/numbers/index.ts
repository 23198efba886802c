export { type Dialled, dialKey, isSpellingOf, isWholeNumber } from "./dial-key.ts";
export { areaWithoutTrunkPrefix, type NumberDoubt, noteNumberDoubts, numberDoubts } from "./doubts.ts";
export { NumberSet, spellNumber } from "./number-set.ts";
export { type SplitNumber, splitWholeNumber } from "./split.ts";
