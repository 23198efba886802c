import { bytesToText } from "../bytes.ts";
import { CabinetError } from "./errors.ts";
import { FROM_PREVIOUS, FROM_PREVIOUS_TO_NEXT, TO_NEXT } from "./layout.ts";
import type { MissingCabinet, Part } from "./load-set.ts";
import type { FileRecord, Folder } from "./parse.ts";

/** A folder, joined across cabinets. Without its start none of it can be decoded, and without its end only some. */
export interface JoinedFolder extends Folder {
  startsIn?: MissingCabinet | undefined;
  endsIn?: MissingCabinet | undefined;
}

export interface Member {
  file: FileRecord;
  folder: JoinedFolder;
}

/** Gives each file that the cabinets of a set name, once. */
export function readMembers(parts: Part[]): Member[] {
  const members: Member[] = [];
  const continuing = new Set<string>();
  let open: JoinedFolder | undefined;
  for (const { volume, before, after } of parts) {
    const folders: JoinedFolder[] = [...volume.folders];
    const continued = volume.files.find(startsEarlier);
    if (continued && before && folders[0]) folders[0].startsIn = before;
    else if (continued) folders[0] = joinFolder(open, folders[0], continued);
    for (const file of volume.files) {
      if (startsEarlier(file) && (!before || continuing.has(keyOf(file)))) continue;
      const folder = startsEarlier(file)
        ? folders[0]
        : file.folderIndex === TO_NEXT
          ? folders.at(-1)
          : folders[file.folderIndex];
      if (!folder) {
        throw new CabinetError(file.place, `there is no folder ${file.folderIndex}: the cabinet has ${folders.length}`);
      }
      if (file.folderIndex >= TO_NEXT) continuing.add(keyOf(file));
      members.push({ file, folder });
    }
    open = folders.at(-1);
    if (open) open.endsIn = after;
  }
  return members;
}

/** A file that spans a missing cabinet is named on both sides of the gap. */
function keyOf({ name, start, size }: FileRecord): string {
  return `${start} ${size} ${bytesToText(name)}`;
}

function startsEarlier({ folderIndex }: FileRecord): boolean {
  return folderIndex === FROM_PREVIOUS || folderIndex === FROM_PREVIOUS_TO_NEXT;
}

function joinFolder(open: Folder | undefined, rest: Folder | undefined, file: FileRecord): Folder {
  if (!open || !rest) throw new CabinetError(file.place, "the file continues a folder that is not there");
  if (open.type !== rest.type) {
    throw new CabinetError(rest.place, `the folder's compression changes from type ${open.type} to ${rest.type}`);
  }
  for (const block of rest.blocks) open.blocks.push(block);
  return open;
}
