import { type Command, InvalidArgumentError, Option } from "commander";
import iconv from "iconv-lite";
import { MIB } from "../../api/limits.ts";
import { defineCommand, run } from "../define.ts";
import { createCabinet } from "./cab-create.ts";
import { extractFiles, listFiles } from "./cab-read.ts";

/** Bytes, or 1,024 of the unit before with K, M or G. */
function byteSize(text: string): number {
  const [, digits, unit = ""] = /^(\d{1,15})(?:([KMG])(?:i?B)?)?$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError("Use a whole number of bytes, or one with K, M or G, such as 1440K.");
  return Number(digits) * 1024 ** ["", "K", "M", "G"].indexOf(unit.toUpperCase());
}

function codePage(text: string): string {
  if (iconv.encodingExists(text)) return text;
  throw new InvalidArgumentError("Use the name of a code page, such as windows-1251, cp850 or shift_jis.");
}

const encodingOption = (): Option =>
  new Option(
    "--encoding <code page>",
    "of names that are not marked as UTF-8 (default: UTF-8 or windows-1252)",
  ).argParser(codePage);

export function addCabCommands(program: Command): void {
  const cab = defineCommand(program, "cab", "list, extract and create cabinet files", "cab list 57full.cab");
  defineCommand(
    cab,
    "list <file>",
    "list the files of a cabinet, its set or a self-extracting program",
    "cab list 57full.cab",
  )
    .addOption(encodingOption())
    .action(run(listFiles));
  defineCommand(
    cab,
    "extract <file>",
    "extract a cabinet, its set or a self-extracting program; exit 1 if any file is left out",
    "cab extract 57full.cab --out acme",
  )
    .requiredOption("--out <dir>", "the folder to write to; files of the same name are replaced")
    .addOption(encodingOption())
    .addOption(
      new Option("--max-size <size>", "refuse a cabinet that unpacks to more")
        .argParser(byteSize)
        .default(1024 * MIB, "1G"),
    )
    .action(run(extractFiles));
  defineCommand(
    cab,
    "create <out> <files...>",
    "pack files and folders into a cabinet",
    "cab create acme.cab acme.pbk acme.pbr --compression lzx",
  )
    .addOption(new Option("--compression <method>", "how to pack").choices(["none", "mszip", "lzx"]).default("mszip"))
    .option("--split <size>", "write a set of cabinets of at most this size, such as 1440K", byteSize)
    .option("--reserve <size>", "leave this many bytes free in the header; signing tools expect 6144", byteSize)
    .action(run(createCabinet));
}
