import type { Download } from "../../releases/serving/package-cache.ts";
import { plainText } from "./plain-text.ts";
import { replyBody } from "./reply-body.ts";

/** Undefined for anything but one well-formed range, which RFC 9110 lets a server answer with the whole file. */
function readRange(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header) ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size };
}

/** Answers with the file, a range of it, or 304. */
export function sendDownload(
  request: Request,
  { bytes, hash }: Download,
  fileHeaders: Record<string, string>,
): Response {
  const tag = `"${hash}"`;
  const headers = { ...fileHeaders, ETag: tag, "Accept-Ranges": "bytes" };
  const held = request.headers.get("If-None-Match");
  if (held === "*" || held?.includes(tag)) return new Response(null, { status: 304, headers });

  const mayResume = request.method === "GET" && (request.headers.get("If-Range") ?? tag) === tag;
  const range = mayResume ? readRange(request.headers.get("Range") ?? "", bytes.length) : undefined;
  if (!range) {
    const body = request.method === "HEAD" ? null : replyBody(bytes);
    return new Response(body, { headers: { ...headers, "Content-Length": String(bytes.length) } });
  }
  const { start, end } = range;
  if (start >= end)
    return plainText(416, "The range is outside the file.", { "Content-Range": `bytes */${bytes.length}` });
  const contentRange = `bytes ${start}-${end - 1}/${bytes.length}`;
  return new Response(replyBody(bytes.subarray(start, end)), {
    status: 206,
    headers: { ...headers, "Content-Range": contentRange },
  });
}
