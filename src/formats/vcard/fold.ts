const MAX_LINE_BYTES = 75;
const NOT_ASCII = /[^\0-\x7f]/;

/** A line as it stands in a file. `namesCharset` adds the CHARSET that Outlook needs, where the line has more than ASCII. */
export function foldLine(head: string, value: string, namesCharset: boolean): string {
  const line = `${head}:${value}`;
  if (!NOT_ASCII.test(line)) return line.length <= MAX_LINE_BYTES ? `${line}\r\n` : foldAscii(line);
  return foldUtf8(namesCharset ? `${head};CHARSET=utf-8:${value}` : line);
}

function foldAscii(line: string): string {
  const pieces = [line.slice(0, MAX_LINE_BYTES)];
  for (let at = MAX_LINE_BYTES; at < line.length; at += MAX_LINE_BYTES - 1)
    pieces.push(line.slice(at, at + MAX_LINE_BYTES - 1));
  return `${pieces.join("\r\n ")}\r\n`;
}

function foldUtf8(line: string): string {
  let folded = "";
  let start = 0;
  let bytes = 0;
  for (let at = 0; at < line.length; at++) {
    const code = line.codePointAt(at) ?? 0;
    const size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (bytes + size > MAX_LINE_BYTES) {
      folded += `${line.slice(start, at)}\r\n `;
      start = at;
      bytes = 1;
    }
    bytes += size;
    if (size === 4) at++;
  }
  return `${folded}${line.slice(start)}\r\n`;
}
