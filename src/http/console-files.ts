import { sha256 } from "../platform/sha256.ts";
import { plainText } from "./client/plain-text.ts";

/** The built console, as text. It is part of the bundle, so that every host serves it alike. */
export interface ConsoleFiles {
  page: string;
  script: string;
  styles: string;
  icon: string;
}

const ASSET_FOLDER = "/admin/assets/";
const ASSETS = new Map<string, keyof ConsoleFiles>([
  ["console.js", "script"],
  ["console.css", "styles"],
  ["icon.svg", "icon"],
]);
const MEDIA_TYPES = { page: "text/html", script: "text/javascript", styles: "text/css", icon: "image/svg+xml" };
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // Contacts' photos need a token, so they come as data and not by address.
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export class ConsoleServer {
  readonly #files: ConsoleFiles | undefined;
  readonly #tags: Partial<ConsoleFiles> = {};

  constructor(files?: ConsoleFiles) {
    this.#files = files;
  }

  /** Every path that is no asset gets the page, which finds its view in the address. */
  answer(request: Request): Response {
    const { pathname } = new URL(request.url);
    const name = pathname.startsWith(ASSET_FOLDER) ? ASSETS.get(pathname.slice(ASSET_FOLDER.length)) : "page";
    if (!name || !this.#files) return plainText(404, "There is no such file.");
    this.#tags[name] ??= `"${sha256(this.#files[name]).slice(0, 32)}"`;
    const tag = this.#tags[name];
    const headers = {
      "Content-Type": `${MEDIA_TYPES[name]}; charset=utf-8`,
      "Content-Security-Policy": POLICY,
      "Cache-Control": "no-cache",
      "Referrer-Policy": "no-referrer",
      "X-Content-Type-Options": "nosniff",
      ETag: tag,
    };
    if (request.headers.get("If-None-Match")?.includes(tag)) return new Response(null, { status: 304, headers });
    return new Response(this.#files[name], { headers });
  }
}
