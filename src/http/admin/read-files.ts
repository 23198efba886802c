import { Buffer } from "node:buffer";
import { invalidField, type Refusal } from "../../api/refusal.ts";
import type { InputFile } from "../../formats/pop-list/index.ts";
import { totalOf } from "../../formats/total.ts";
import type { MemoryTurn } from "../../storage/memory-turn.ts";
import { readBytes, tooLarge } from "./body.ts";

const MAX_FILES = 20;
/** Room for the boundaries and headers around files that are at the limit themselves. */
const MULTIPART_FRAMING = 16 * 1024;

const wrongCount = (maxFiles: number): Refusal => invalidField("file", `Send 1 to ${maxFiles} parts named \`file\`.`);

/** Counted before parsing, since each part takes far more memory than its bytes. */
function requireFewParts(bytes: Uint8Array, contentType: string, maxFiles: number): void {
  const [, quoted, plain] = /boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(contentType) ?? [];
  const delimiter = Buffer.from(`\n--${quoted ?? plain}`);
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // A delimiter ends each part, and one more may follow a preamble.
  for (let count = 0, at = body.indexOf(delimiter); at >= 0; at = body.indexOf(delimiter, at + 1))
    if (++count > maxFiles + 1) throw wrongCount(maxFiles);
}

async function readForm(request: Request, limit: number, turn: MemoryTurn, maxFiles: number): Promise<FormData> {
  const contentType = request.headers.get("Content-Type") ?? "";
  const bytes = await readBytes(request, limit, turn, MULTIPART_FRAMING);
  requireFewParts(bytes, contentType, maxFiles);
  const parser = new Response(bytes, { headers: { "Content-Type": contentType } });
  // The Response has made its copy. Freeing this one now keeps the largest upload from being in memory four times.
  bytes.buffer.transfer(0);
  return parser
    .formData()
    .catch(() => Promise.reject(invalidField("body", "The multipart body is malformed or cut short.")));
}

export function isForm({ headers }: Request): boolean {
  return /^multipart\/form-data.*boundary=/i.test(headers.get("Content-Type") ?? "");
}

/** The body as one file, or its `file` parts. */
export async function readFiles(
  request: Request,
  limit: number,
  turn: MemoryTurn,
  maxFiles = MAX_FILES,
): Promise<InputFile[]> {
  if (!isForm(request)) return [{ data: await readBytes(request, limit, turn) }];
  const form = await readForm(request, limit, turn, maxFiles);
  const stray = [...form.keys()].find((name) => name !== "file");
  if (stray !== undefined) throw invalidField(stray, "Name each part `file`. Options go in the query.");
  const parts = form.getAll("file").map((part) => (typeof part === "string" ? new File([part], "") : part));
  if (parts.length === 0 || parts.length > maxFiles) throw wrongCount(maxFiles);
  if (totalOf(parts, (part) => part.size) > limit) throw tooLarge(limit);
  return Promise.all(
    parts.map(async (part) => ({ name: part.name || undefined, data: new Uint8Array(await part.arrayBuffer()) })),
  );
}
