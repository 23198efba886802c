// The link that a person copies from their browser leads to a page about the file, and not to the file.

import { Buffer } from "node:buffer";

const SHEET = /^(\/spreadsheets\/(?:u\/\d+\/)?d\/[\w-]{10,})(?:\/(?:edit|view|preview|htmlview)?)?$/;
const SIGN_IN_HOST = /^(?:accounts\.google\.com|login\.(?:microsoftonline|live)\.com)$/;
const PAGE_START = 200_000;

/** The address of the file itself. Google's page for a sheet holds only its first hundred rows. */
export function downloadAddress(address: string): string {
  const url = URL.parse(address);
  const sheet = url?.hostname === "docs.google.com" && SHEET.exec(url.pathname)?.[1];
  if (url && sheet) {
    const tab = /\bgid=(\d+)/.exec(url.hash + url.search)?.[1];
    const key = url.searchParams.get("resourcekey");
    const query = new URLSearchParams({
      format: tab ? "csv" : "xlsx",
      ...(tab && { gid: tab }),
      ...(key && { resourcekey: key }),
    });
    return `${url.origin}${sheet}/export?${query}`;
  }
  if (!url || !/^(?:www\.)?dropbox\.com$/.test(url.hostname) || url.searchParams.has("raw")) return address;
  url.searchParams.set("dl", "1");
  return url.href;
}

/** Whether a page asks who is there. A page with a list may have a form to sign in as well, so this is asked only of one that is no list. */
export function isSignInPage(sender: URL, data: Uint8Array): boolean {
  if (SIGN_IN_HOST.test(sender.hostname)) return true;
  const start = Buffer.from(data.buffer, data.byteOffset, Math.min(data.length, PAGE_START)).toString("latin1");
  return /<input[^>]{0,300}type=["']?password|<(?:title|h1)[^>]*>[^<]{0,100}\b(?:(?:sign|log)[ -]?(?:in|on)|anmeld|connexion)/i.test(
    start,
  );
}
