import { lstat, mkdir, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { CabinetFile } from "../../formats/cab/index.ts";
import { EXECUTE_ATTRIBUTE, READ_ONLY_ATTRIBUTE } from "../../formats/cab/layout.ts";

/** Windows drops trailing dots and spaces, so these can all mean the parent folder. */
const GOES_UP = /^\.\.[. ]*$/;

/** A name's folders and file, without any drive or root. */
function partsOf(name: string): string[] {
  const parts = name
    .replace(/^[a-z]:\//i, "")
    .split("/")
    .filter((part) => part !== "" && part !== ".");
  if (parts.some((part) => GOES_UP.test(part))) throw new Error("The name leads out of the folder.");
  if (parts.length === 0) throw new Error("The file has no name.");
  if (process.platform === "win32" && parts.some((part) => part.includes(":"))) {
    throw new Error("Windows allows no colon in a name.");
  }
  return parts;
}

/** Writes a cabinet's files, whose names cannot be trusted, inside one folder and nowhere else. */
export class OutputFolder {
  readonly #root: string;
  readonly #written = new Set<string>();

  constructor(root: string) {
    this.#root = root;
  }

  has(name: string): boolean {
    return this.#written.has(join(this.#root, ...partsOf(name)));
  }

  /** Gives the path written. */
  async write({ name, data, modified, attributes = 0 }: CabinetFile): Promise<string> {
    const parts = partsOf(name);
    const path = join(this.#root, ...parts);
    if (this.#written.has(path)) throw new Error("An earlier file of the cabinet has the same name.");
    await this.#makeFolders(parts.slice(0, -1));
    if ((await lstat(path).catch(() => undefined))?.isDirectory()) throw new Error(`${path} is a folder.`);
    // What is there may be a link to a file elsewhere, so it is removed and not written through.
    await rm(path, { force: true });
    // The umask applies, as to any new file.
    const mode = (attributes & READ_ONLY_ATTRIBUTE ? 0o444 : 0o666) | (attributes & EXECUTE_ATTRIBUTE ? 0o111 : 0);
    await writeFile(path, data, { flag: "wx", mode }).catch(async (error) => {
      // A full disk must not leave a file that is cut short.
      if (error.code !== "EEXIST") await rm(path, { force: true });
      throw error;
    });
    if (modified) await utimes(path, modified, modified);
    this.#written.add(path);
    return path;
  }

  async #makeFolders(parts: string[]): Promise<void> {
    let path = this.#root;
    for (const part of parts) {
      path = join(path, part);
      const found = await lstat(path).catch(() => undefined);
      if (!found) await mkdir(path);
      else if (!found.isDirectory()) throw new Error(`${path} is a link or a file, not a folder.`);
    }
  }
}
