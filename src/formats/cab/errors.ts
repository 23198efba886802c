import { FormatError } from "../problem.ts";

export interface Place {
  structure: "CFHEADER" | "CFFOLDER" | "CFFILE" | "CFDATA";
  offset: number;
  /** Given for the other cabinets of a set. */
  cabinet?: string | undefined;
  /** Says in words which structure it is. */
  label?: string | undefined;
}

export function describePlace({ structure, offset, cabinet, label }: Place): string {
  const of = cabinet === undefined ? "" : ` of ${JSON.stringify(cabinet)}`;
  return `${structure} at offset ${offset}${of}${label ? ` (${label})` : ""}`;
}

/** A cabinet that cannot be read, and the structure at fault. */
export class CabinetError extends FormatError {
  override name = "CabinetError";
  readonly structure: Place["structure"];
  readonly offset: number;

  constructor(place: Place, cause: string) {
    super(`${describePlace(place)}: ${cause}.`);
    this.structure = place.structure;
    this.offset = place.offset;
  }
}

/** Thrown by decompressors, which do not know where their block lies. The folder's reader adds the place. */
export class DamagedData extends FormatError {}
