import type { Section } from "./sections.ts";

/** A card's own text never chooses the scheme, beyond the web's two. */
export function linkFor(links: Section["links"], value: string): string | undefined {
  if (links === "tel") return /^[\d +().-]+$/.test(value) ? `tel:${value.replace(/[^\d+]/g, "")}` : undefined;
  if (links === "mailto") return `mailto:${encodeURIComponent(value).replace("%40", "@")}`;
  return links && /^https?:\/\//i.test(value) ? value : undefined;
}
