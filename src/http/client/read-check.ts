import { MAX_VERSION, PHONEBOOK_NAME } from "../../api/limits.ts";
import type { Check } from "../../usage/counter.ts";
import { OTHERS } from "../../usage/ranking.ts";

/** IIS ignores letter case, so profiles in the field spell the path and the parameters in every way. */
const UPDATE_CHECK_URL = /^\w+:\/\/[^/]*\/+pbserver\/+pbserver\.dll(?:\?|$)/i;
const MAX_NAME_KEPT = 40;
/** Anyone can make up addresses, so these bound the memory that remembering them takes. */
const MAX_REMEMBERED = 1000;
const MAX_REMEMBERED_LENGTH = 300;

/** `key` is empty if no book is named. */
export type CheckQuery = Readonly<Omit<Check, "at">>;

/** Callers send the same few addresses all day, and reading one is much of a warm check's work. */
const remembered = new Map<string, CheckQuery>();

function readParameter(url: string, pattern: RegExp): string {
  const value = pattern.exec(url)?.[1] ?? "";
  return /[%+]/.test(value) ? (new URLSearchParams(`value=${value}`).get("value")?.trim() ?? "") : value;
}

function readVersion(text: string): number {
  return /^\d+$/.test(text) && Number(text) <= MAX_VERSION ? Number(text) : 0;
}

function readTrait(url: string, pattern: RegExp): string | undefined {
  const value = readParameter(url, pattern);
  if (!value) return undefined;
  return /^[\w.-]{1,20}$/.test(value) ? value : OTHERS;
}

/** A name that no book can have is kept as short, harmless text, which is never a book's key. */
function toKey(name: string): string {
  if (PHONEBOOK_NAME.test(name)) return name.toLowerCase();
  const text = name.slice(0, MAX_NAME_KEPT).toWellFormed();
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "\uFFFD");
}

/** What an update check's address asks. Undefined for any other address. */
export function readCheck(url: string): CheckQuery | undefined {
  const known = remembered.get(url);
  if (known || !UPDATE_CHECK_URL.test(url)) return known;
  const query: CheckQuery = {
    key: toKey(readParameter(url, /[?&]pb=([^&]*)/i)),
    version: readVersion(readParameter(url, /[?&]pbver=([^&]*)/i)),
    traits: {
      cmver: readTrait(url, /[?&]cmver=([^&]*)/i),
      osver: readTrait(url, /[?&]osver=([^&]*)/i),
      lcid: readTrait(url, /[?&]lcid=([^&]*)/i),
    },
  };
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (url.length <= MAX_REMEMBERED_LENGTH) remembered.set(url, query);
  return query;
}
