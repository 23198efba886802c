/** In lower case, without accents and with single spaces, so that patterns of words stay short and `\b` works. */
export function plainWords(text: string): string {
  const lower = text.toLowerCase();
  const plain = /[^ -~]/.test(lower)
    ? lower.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("ß", "ss").replaceAll("’", "'")
    : lower;
  return plain.replace(/[\s_]+/g, " ").trim();
}
