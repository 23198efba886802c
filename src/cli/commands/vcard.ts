import type { Command } from "commander";
import { MIB } from "../../api/limits.ts";
import { FormatError, ProblemList } from "../../formats/problem.ts";
import { asciiCompatible } from "../../formats/vcard/charsets.ts";
import { type Contact, VcardReader, writeVcard } from "../../formats/vcard/index.ts";
import { contactsAsJson } from "../../formats/vcard/json.ts";
import { defineCommand, OUT_OPTION, run } from "../define.ts";
import { readInput, writeOutput } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { ENCODING_OPTION, readVcardFiles, toWriteOptions, type WriteFlags, withWriteFlags } from "../vcard-files.ts";

const MAX_JSON_BYTES = 256 * MIB;

async function toJson(
  cli: Invocation,
  paths: string[],
  { encoding, out }: { encoding?: string; out?: string },
): Promise<void> {
  const reader = new VcardReader(await readVcardFiles(paths), { encoding });
  await writeOutput(out, [...contactsAsJson(reader)].join(""));
  cli.warn(reader.warnings);
}

/** UTF-16 too, which is what Windows PowerShell's `>` writes. */
function parseJson(file: string, data: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(asciiCompatible(data).bytes));
  } catch (error) {
    const message = `The file is not JSON in UTF-8 or UTF-16: ${(error as Error).message}`;
    throw new FormatError(message, [{ file, message }]);
  }
}

/** Takes what `to-json` gives, a bare list, or one contact as `contacts show --json` gives it. */
async function readContacts(file: string): Promise<Contact[]> {
  const json = parseJson(file, await readInput(file, MAX_JSON_BYTES));
  const isList = Array.isArray(json) || Object.hasOwn(json ?? {}, "properties");
  // Loaded here, so that no other command waits for the schemas.
  const { conversionInput } = await import("../../api/contact-input.ts");
  const { data, error } = conversionInput.safeParse(isList ? { contacts: [json].flat() } : json);
  const problems = new ProblemList();
  for (const { path, message } of error?.issues ?? []) problems.add({ file, field: path.join("."), message });
  problems.throwIfAny();
  return data?.contacts ?? [];
}

async function fromJson(_: Invocation, path: string, { out, ...flags }: WriteFlags & { out?: string }): Promise<void> {
  const contacts = await readContacts(path);
  await writeOutput(out, contacts.map((contact) => writeVcard(contact, toWriteOptions(flags))).join(""));
}

export function addVcardCommands(program: Command): void {
  const vcard = defineCommand(
    program,
    "vcard",
    "convert between vCards and contacts in JSON",
    "vcard to-json phone.vcf",
  );
  defineCommand(
    vcard,
    "to-json <files...>",
    "read vCard 2.1, 3.0 or 4.0; - is standard input",
    "vcard to-json phone.vcf --out phone.json",
  )
    .option(...ENCODING_OPTION)
    .option(...OUT_OPTION)
    .action(run(toJson));
  withWriteFlags(
    defineCommand(
      vcard,
      "from-json <file>",
      "write vCards; - is standard input",
      "vcard from-json phone.json --outlook --out phone.vcf",
    ),
  )
    .option(...OUT_OPTION)
    .action(run(fromJson));
}
