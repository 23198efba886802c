import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { unreachable } from "../../api/client.ts";
import { PHONEBOOK_NAME } from "../../api/limits.ts";
import { modemSeconds } from "../../api/modem.ts";
import { Refusal } from "../../api/refusal.ts";
import { extractCabinet, isCabinet } from "../../formats/cab/index.ts";
import { applyDelta } from "../../formats/phonebook/apply-delta.ts";
import { fromMembers } from "../../formats/phonebook/package-layout.ts";
import { PROBE_HEADER, updateQuery } from "../check/request.ts";
import { defineCommand, run } from "../define.ts";
import { bytesOf, writeWhole } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";

interface Copy {
  version: number;
  pbk: Uint8Array;
  pbr: Uint8Array;
}

const NO_COPY: Copy = { version: 0, pbk: new Uint8Array(), pbr: new Uint8Array() };

function hashOf({ pbk, pbr }: Copy): string {
  return createHash("sha256").update(pbk).update("\0").update(pbr).digest("hex");
}

/** Files that are missing, edited or half written count as no copy, since a delta would build on them. */
async function readCopy(stem: string): Promise<Copy> {
  try {
    const { version, hash } = JSON.parse(await readFile(`${stem}.sync`, "utf8"));
    const copy = { version, pbk: await readFile(`${stem}.pbk`), pbr: await readFile(`${stem}.pbr`) };
    return hashOf(copy) === hash ? copy : NO_COPY;
  } catch {
    return NO_COPY;
  }
}

async function writeCopy(stem: string, copy: Copy): Promise<void> {
  await writeWhole(`${stem}.pbk`, copy.pbk);
  await writeWhole(`${stem}.pbr`, copy.pbr);
  await writeWhole(`${stem}.sync`, `${JSON.stringify({ version: copy.version, hash: hashOf(copy) })}\n`);
}

async function checkForUpdate(url: string, name: string, version: number): Promise<Uint8Array> {
  const response = await fetch(`${url}/pbserver/pbserver.dll?${updateQuery(name, version)}`, {
    headers: { [PROBE_HEADER]: "sync" },
  }).catch((error: unknown) => Promise.reject(unreachable(url, error)));
  if (response.status === 404)
    throw new Refusal(404, "phonebook-not-found", `${url} has no phonebook "${name}", or it has no release yet.`);
  const bytes = await bytesOf(response);
  if (!response.ok || !isCabinet(bytes))
    throw new Refusal(response.status, "unexpected-reply", `${url} answered ${response.status}, without a package.`);
  return bytes;
}

async function sync(cli: Invocation, name: string, { dir }: { dir: string }): Promise<void> {
  if (!PHONEBOOK_NAME.test(name)) cli.wrongUsage("A book's name is 1 to 32 letters, digits, hyphens or underscores.");
  const stem = join(dir, name);
  const held = await readCopy(stem);
  const cabinet = await cli.progress("Downloading", checkForUpdate(cli.server.url, name, held.version));
  const update = fromMembers(extractCabinet(cabinet));
  const { kind, version } = update;
  if (update.kind !== "up-to-date") {
    await mkdir(dir, { recursive: true });
    await writeCopy(stem, {
      version,
      pbk: update.kind === "full" ? update.pbk : applyDelta(held.pbk, update.pbd),
      pbr: update.pbr,
    });
  }
  const cost = `${count(cabinet.length, "byte")}, ${modemSeconds(cabinet.length).toFixed(1)} s at 33.6k`;
  cli.show({ kind, from: held.version, version, size: cabinet.length }, () => {
    if (version === 0) return `${name} is paused, and sent nothing.`;
    return kind === "up-to-date"
      ? `${stem}.pbk is up to date at version ${version} (${cost}).`
      : `${stem}.pbk is now version ${version}, from a ${kind} package (${cost}).`;
  });
}

export function addSyncCommand(program: Command): void {
  defineCommand(program, "sync <book>", "update a local copy of a book, as a client does", "sync acme --dir client")
    .option("--dir <folder>", "where the copy is kept", ".")
    .action(run(sync));
}
