import { PHONEBOOK_NAME } from "../../api/limits.ts";
import type { ReleaseFile } from "../../releases/serving/package-cache.ts";
import type { EdgeScope } from "../edge.ts";
import { sendDownload } from "./conditional-download.ts";
import { plainText } from "./plain-text.ts";

function identifyFile(key: string, fileName: string): ReleaseFile | undefined {
  if (fileName === "full.cab") return "cab";
  return (["pbk", "pbr"] as const).find((extension) => fileName === `${key}.${extension}`);
}

export async function serveReleaseFile(
  scope: EdgeScope,
  request: Request,
  path: Record<"name" | "version" | "file", string>,
): Promise<Response> {
  const key = path.name.toLowerCase();
  const file = identifyFile(key, path.file.toLowerCase());
  const version = /^latest$/i.test(path.version)
    ? "latest"
    : /^[1-9]\d{0,9}$/.test(path.version) && Number(path.version);
  const download =
    PHONEBOOK_NAME.test(path.name) && version && file && (await scope.edge.updates.getFile(scope, key, version, file));
  if (!download) return plainText(404, "There is no such file.");
  return sendDownload(request, download, {
    "Content-Type": file === "cab" ? "application/vnd.ms-cab-compressed" : "application/octet-stream",
    "Cache-Control": `${version === "latest" ? "no-cache" : "public, max-age=31536000, immutable"}, no-transform`,
    "X-Content-Type-Options": "nosniff",
  });
}
