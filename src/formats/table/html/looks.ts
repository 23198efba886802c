import type { Font } from "../cell-runs.ts";
import { ownCopy } from "../own-copy.ts";
import { colourOf } from "../paint.ts";
import type { Attributes } from "../xml.ts";

export type Look = Font & { isHidden?: boolean };

const MAX_STYLE_SHEET_LENGTH = 2 ** 18;
const MAX_CLASSES = 4096;
const MAX_WRITINGS = 20;
const BY_TAG = new Map<string, Look>([
  ["sup", { isRaised: true }],
  ["s", { isStruck: true }],
  ["strike", { isStruck: true }],
  ["del", { isStruck: true }],
]);

/** With only what is set, so that it can be laid over an outer element's. */
function lookOf(all: Look): Look | undefined {
  const set = Object.entries(all).filter(([, value]) => value);
  return set.length > 0 ? Object.fromEntries(set) : undefined;
}

function declaredLook(css: string): Look | undefined {
  const isRaised = /(?:vertical-align|font-variant-position)\s*:\s*super/i.test(css);
  const isStruck = /text-decoration[^;]{0,40}line-through/i.test(css);
  const isHidden = /display\s*:\s*none/i.test(css);
  const colour = colourOf(/(?<![\w-])color\s*:([^;}!]+)/i.exec(css)?.[1]);
  const fill = colourOf(/background(?:-color)?\s*:\s*(rgba?\([^)]*|[#\w]+(?![\w(-]))/i.exec(css)?.[1]);
  return lookOf({ isRaised, isStruck, isHidden, colour, fill });
}

/** Whether an element is raised, struck out, coloured or hidden: by its tag, its style, or a plain class rule in the page. */
export class Looks {
  readonly #classes = new Map<string, Look>();
  /** The words that its rules write into the page. */
  readonly writings: string[] = [];
  #styleSheet = "";

  addCss(text: string): void {
    if (this.#styleSheet.length < MAX_STYLE_SHEET_LENGTH) this.#styleSheet += text;
  }

  endCss(): void {
    let depth = 0;
    let selectors = "";
    for (const piece of this.#styleSheet.replace(/\/\*.*?(?:\*\/|$)|<!--|-->/gs, "").split(/(?<=[{}])/)) {
      if (piece.endsWith("{")) {
        depth++;
        selectors = piece.slice(0, -1);
        continue;
      }
      // Deeper rules are for print or for small screens.
      const look = depth === 1 ? declaredLook(piece) : undefined;
      const writing = depth === 1 && /(?<![\w-])content\s*:\s*["']([^"']{0,50}\p{L}{3}[^"']{0,200})/u.exec(piece)?.[1];
      if (writing && this.writings.length < MAX_WRITINGS) this.writings.push(ownCopy(writing));
      depth = Math.max(0, depth - 1);
      for (const selector of look ? selectors.split(",") : []) {
        const name = /^\w*\.([\w-]{1,100})$/.exec(selector.trim())?.[1];
        if (name && this.#classes.size < MAX_CLASSES)
          this.#classes.set(ownCopy(name), { ...this.#classes.get(name), ...look });
      }
    }
    this.#styleSheet = "";
  }

  of(tag: string, { class: classes, style, hidden, color, bgcolor }: Attributes): Look | undefined {
    let look = BY_TAG.get(tag);
    const add = (more: Look | undefined): void => {
      if (more) look = { ...look, ...more };
    };
    if (color || bgcolor) add(lookOf({ colour: colourOf(color), fill: colourOf(bgcolor) }));
    if (classes && this.#classes.size > 0) for (const name of classes.split(/\s+/)) add(this.#classes.get(name));
    if (style) add(declaredLook(style));
    if (hidden !== undefined) add({ isHidden: true });
    return look;
  }
}
