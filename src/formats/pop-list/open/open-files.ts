// The first stage: from the files as they came to the inputs that they hold, each known by its format.

import { unpackBook } from "../../cab/packed-book.ts";
import { FormatError, LimitError, quote } from "../../problem.ts";
import type { Sheet } from "../../table/table.ts";
import { openText, readLines, refusal } from "../../table/text-file.ts";
import type { Workbook } from "../../table/workbook.ts";
import type { ListBuilder } from "../list-builder.ts";
import { sayingKey } from "../options.ts";
import { openSheets } from "../tables/sheets.ts";
import { type InputFile, MAX_UNPACKED_BYTES } from "../types.ts";
import { openArchive } from "./archives.ts";
import { fallbackEncoding, type Identified, identify, isPacked } from "./identify.ts";

export type Input = (Exclude<Identified, { format: "workbook" }> | { format: "workbook"; workbook: Workbook }) & {
  file: string | undefined;
};

const LINES_JUDGED = 200;
const DOCUMENT = /\.(?:docx?|odt|pptx?|pdf|rtf|png|jpe?g|gif|exe|sig|asc)$/;

function unpackCabinet(cabinet: Uint8Array, list: ListBuilder): InputFile[] {
  const { pbk, pbr, pbd, version, unknown } = unpackBook(cabinet, {
    maxBytes: MAX_UNPACKED_BYTES,
    member: list.options.member,
  });
  if (pbd) throw refusal("This cabinet is a delta, which holds only changes. Import the full cabinet.");
  if (!pbk) throw refusal("This cabinet holds no .pbk file. Import the full cabinet of a release.");
  for (const name of unknown) {
    list.warning("not-read", { message: `The cabinet's member ${quote(name)} is not read.` });
    list.leftovers.note({ kind: "file", name, text: "" });
  }
  if (version) list.facts.packageVersion = version;
  return pbr?.data.length ? [pbk, pbr] : [pbk];
}

async function open({ name: file, data }: InputFile, { options }: ListBuilder): Promise<Input> {
  const found = identify(data, options);
  return found.format === "workbook"
    ? { file, format: "workbook", workbook: await openSheets(data, options) }
    : { ...found, file };
}

/** A covering letter may say that some of the lines are closed. */
function leaveMember({ name, data }: Required<InputFile>, isSettled: boolean, list: ListBuilder): void {
  const isText = !DOCUMENT.test(name) && !data.subarray(0, 1000).includes(0);
  const text = isText ? openText(data.subarray(0, 2 ** 16), fallbackEncoding(list.options), "latin1") : undefined;
  const lines = text
    ? readLines(text)
        .map((line) => line.text.trim())
        .filter(Boolean)
        .take(LINES_JUDGED)
        .toArray()
    : [];
  list.leftovers.note({ kind: "file", name, text: lines[0] ?? "" });
  for (const line of isSettled ? [] : lines)
    list.leftovers.say({ text: line.slice(0, 1000), where: "note", file: name });
}

function sheetsOf(input: Input): Sheet[] {
  const name = (input.file ?? "").replace(/^.*\/|\.\w+$/g, "");
  if (input.format === "table") {
    const { delimiter, rows } = input;
    return [
      {
        name,
        isHidden: false,
        delimiter,
        *rows(): ReturnType<Sheet["rows"]> {
          yield* rows();
        },
      },
    ];
  }
  if (input.format !== "workbook") return [];
  const { sheets } = input.workbook;
  return sheets.map((sheet) => ({
    ...sheet,
    name: sheets.length > 1 ? `${name}/${sheet.name}` : name,
    rows: sheet.rows.bind(sheet),
  }));
}

/** Several tables in one archive are as the sheets of one workbook. */
async function openMembers(members: Required<InputFile>[], list: ListBuilder): Promise<Input[]> {
  const [sole, second] = members;
  if (sole && !second)
    return Promise.all(
      (isPacked(sole.data) ? unpackCabinet(sole.data, list) : [{ data: sole.data }]).map((file) => open(file, list)),
    );
  const wanted = sayingKey(list.options.member ?? "");
  const chosen = members.find(({ name }) => name === wanted || name.endsWith(`/${wanted}`));
  const inputs: Input[] = [];
  for (const member of members) {
    const input = await (DOCUMENT.test(member.name) ? Promise.resolve(undefined) : open(member, list)).catch(
      (error: unknown) => {
        if (
          !(error instanceof FormatError) ||
          error instanceof LimitError ||
          !/\.(?:txt|md|nfo)$|^[^.]*$/.test(member.name)
        )
          throw error;
        return undefined;
      },
    );
    const isList = input && (input.format !== "table" || input.header.hasNumber || /\.[ct]sv$/.test(member.name));
    if (isList && (!chosen || member === chosen || input.format === "pbr")) inputs.push(input);
    else leaveMember(member, chosen !== undefined, list);
  }
  if (inputs.length === 0) throw refusal("The archive holds no list that Dialbook can read.");
  const sheets = inputs.map(sheetsOf);
  if (inputs.length === 1 || sheets.some(({ length }) => length === 0)) return inputs;
  return [{ file: undefined, format: "workbook", workbook: { format: "xlsx", sheets: sheets.flat() } }];
}

export async function openFiles(files: InputFile[], list: ListBuilder): Promise<Input[]> {
  const inputs: Input[] = [];
  let cabinets = 0;
  for (const [position, { name, data }] of files.entries()) {
    const label = files.length > 1 ? name || `file ${position + 1}` : undefined;
    const members = await list.within(label, async () => {
      const archived = openArchive(data);
      if (archived) inputs.push(...(await openMembers(archived, list)));
      else if (!isPacked(data)) return [{ name: label, data }];
      else if (++cabinets > 1) throw refusal("This is a second cabinet. Import one at a time.");
      return archived ? [] : unpackCabinet(data, list);
    });
    for (const member of members ?? [])
      await list.within(member.name, async () => inputs.push(await open(member, list)));
  }
  return inputs;
}
