import type { Command } from "commander";
import { describeChanges } from "../changes.ts";
import { defineCommand, run } from "../define.ts";
import { type FieldValue, fieldValues } from "../field-values.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";

interface UpdateFlags {
  where: FieldValue[];
  set: FieldValue[];
  dryRun?: boolean;
}

async function updatePops(cli: Invocation, name: string, flags: UpdateFlags): Promise<void> {
  const { dryRun } = flags;
  const set = Object.fromEntries(flags.set);
  if ("index" in set) cli.wrongUsage("A POP's index cannot change.");
  if (Object.keys(set).length < flags.set.length) cli.wrongUsage("--set names a field twice.");
  const where = Object.fromEntries(
    flags.where.map(([field]) => [field, flags.where.filter(([other]) => other === field).map(([, value]) => value)]),
  );
  const update = cli.api("POST /phonebooks/{name}/pops/update", { name, body: { where, set, dryRun } });
  const report = await cli.progress("Updating", update);
  const { matched, changed, changes, regions } = report;
  cli.warn(report.warnings);
  const tally = `${count(matched, "POP")} matched, ${changed} changed`;
  cli.show(report, () => [
    ...(dryRun ? describeChanges(changes, regions) : []),
    dryRun && changed > changes.length && `…and ${changed - changes.length} more.`,
    dryRun ? `Dry run: ${tally}. The draft of ${name} is as it was.` : `The draft of ${name}: ${tally}.`,
  ]);
}

export function addPopUpdateCommand(pops: Command): void {
  defineCommand(
    pops,
    "update <book>",
    "set fields of all the POPs that match",
    "pops update acme --where areaCode=206 --set areaCode=564 --dry-run",
  )
    .requiredOption(
      "--where <field=value>",
      "repeats: a POP must match each field, and any of one field's values; source= means none",
      fieldValues,
    )
    .requiredOption("--set <field=value>", "repeats; the fields are those of `pops show`", fieldValues)
    .option("--dry-run", "show what would change, and change nothing")
    .action(run(updatePops));
}
