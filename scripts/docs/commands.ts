import type { Command } from "commander";
import { createProgram } from "../../src/cli/program.ts";
import { escapeText, table } from "./markdown.ts";

const fullName = (command: Command): string =>
  command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();

/** Commander has no getter for the text that follows a command's options, which holds its example. */
function epilogue(command: Command): string {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text), getOutHasColors: () => false });
  command.outputHelp();
  return help.slice(command.helpInformation().length).trim();
}

function options(command: Command): string {
  const help = command.createHelp();
  const rows = [
    ...help.visibleArguments(command).map((argument) => [argument.name(), help.argumentDescription(argument)]),
    ...command.options.filter(({ hidden }) => !hidden).map((option) => [option.flags, help.optionDescription(option)]),
  ];
  return table(
    ["Option", "Meaning"],
    rows.map(([term = "", meaning = ""]) => [`\`${term}\``, escapeText(meaning)]),
  );
}

function section(command: Command): string[] {
  if (command.commands.length > 0) return command.commands.flatMap(section);
  return [
    `### ${fullName(command).replace("dialbook ", "")}`,
    escapeText(command.description()),
    `\`\`\`text\n${fullName(command)} ${command.usage()}\n\n${epilogue(command)}\n\`\`\``,
    options(command),
  ];
}

export function commandsPage(): string[] {
  const program = createProgram({ findCapableNode: () => process.execPath });
  const groups = Map.groupBy(program.commands, (command) => command.helpGroup().replace(/:$/, ""));
  return [
    "# Commands",
    "`dialbook COMMAND --help` prints the same. Every command takes these options:",
    options(program),
    ...[...groups].flatMap(([title, commands]) => [`## ${title}`, ...commands.flatMap(section)]),
  ];
}
