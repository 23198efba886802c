import { CellRuns, type Font } from "../cell-runs.ts";
import { type Attributes, isTrue } from "../xml.ts";

/** Notes what an element inside a font, or inside a run's properties, says. */
export function describeFont(font: Font, name: string, attributes: () => Attributes): void {
  if (name === "strike") font.isStruck = isTrue(attributes().val ?? "true");
  else if (name === "vertAlign") font.isRaised = attributes().val === "superscript";
}

function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the text of a cell or a shared string: every run, but no phonetic guide. */
export class TextRuns {
  readonly #runs = new CellRuns();
  #font: Font | undefined;
  #isInText = false;
  #isInGuide = false;

  open(name: string, attributes: () => Attributes): void {
    if (name === "t") this.#isInText = true;
    else if (name === "rPh") this.#isInGuide = true;
    else if (name === "rPr") this.#font = {};
    else if (this.#font) describeFont(this.#font, name, attributes);
  }

  close(name: string): void {
    if (name === "t") this.#isInText = false;
    else if (name === "rPh") this.#isInGuide = false;
    else if (name === "r") this.#font = undefined;
  }

  text(text: string): void {
    if (this.#isInText && !this.#isInGuide) this.add(text);
  }

  add(text: string): void {
    this.#runs.add(unescaped(text), this.#font);
  }

  take(): string {
    return this.#runs.take();
  }
}
