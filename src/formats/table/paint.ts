// Carriers colour or strike out the rows that they mean something by. Each format's way to say so becomes the same few words.

import type { Font } from "./cell-runs.ts";
import type { Row } from "./table.ts";

export const STRUCK_OUT = "struck out";
const JOINT = " + ";

/** `#FF0000` for each way to write it. A name, or a number in a palette, stays as it is. */
export function colourOf(written: string | undefined): string | undefined {
  const text = written?.trim().toLowerCase().slice(0, 30);
  if (!text || /^(?:transparent|none|inherit|initial|auto(?:matic)?|window(?:text)?)$/.test(text)) return undefined;
  const channels = /^rgba?\((\d+)\D+(\d+)\D+(\d+)/.exec(text)?.slice(1);
  const hex =
    channels?.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("") ??
    /^#?(?:[\da-f]{2})?([\da-f]{6})$/.exec(text)?.[1] ??
    /^#([\da-f]{3})$/.exec(text)?.[1]?.replace(/./g, "$&$&");
  return hex ? `#${hex.toUpperCase()}` : text;
}

/** Empty for black on white. */
export function paintOf({ fill, colour, isStruck }: Font): string {
  if (!fill && !colour) return isStruck ? STRUCK_OUT : "";
  const paints = [
    isStruck && STRUCK_OUT,
    fill && !/^(?:#FFFFFF|white)$/.test(fill) && `fill ${fill}`,
    colour && !/^(?:#000000|black)$/.test(colour) && `text ${colour}`,
  ];
  return paints.filter(Boolean).join(JOINT);
}

export function notePaint(row: Row, column: number, paint: string): void {
  if (paint === (row.paints?.at(-1)?.[1] ?? "")) return;
  row.paints ??= [];
  row.paints.push([column, paint]);
}

/** Those of a cell that has content. */
export function paintsAt({ paints }: Row, column: number): string[] {
  const paint = paints?.findLast(([first]) => first <= column)?.[1];
  return paint ? paint.split(JOINT) : [];
}

/** Excel's palette starts with these eight, twice. From 64 on it has the system's own black and white. */
const PALETTE = ["#000000", "#FFFFFF", "#FF0000", "#00FF00", "#0000FF", "#FFFF00", "#FF00FF", "#00FFFF"];

export function paletteColour(index: number): string | undefined {
  if (index < 16) return PALETTE[index % 8];
  return index < 64 ? `palette ${index}` : undefined;
}

/** A picture without a text marks its row as a colour does. It travels among the row's comments. */
export const PICTURE = "picture ";
const ORNAMENT = /flag|spacer|blank|pixel|clear|logo|bullet|arrow|map|^data:|(?:^|\/)[a-z]{2}\.\w+$/i;

export function pictureMark(address: string): string {
  const name = /([^/?#.]+)\.\w+(?:[?#].*)?$/.exec(address.slice(-200))?.[1];
  return name && !ORNAMENT.test(address.slice(0, 200)) ? PICTURE + name : "";
}
