import { execFileSync } from "node:child_process";
import { Command } from "commander";
import { expect, test } from "vitest";
import { addListFlags, describeRemedies, listOptionsOf } from "../../src/cli/list-flags.ts";

function optionsTyped(flags) {
  const words = execFileSync("sh", ["-c", `printf '%s\\0' ${flags}`], { encoding: "utf8" }).split("\0");
  return listOptionsOf(addListFlags(new Command()).parse(words.slice(0, -1), { from: "user" }).opts());
}

test.each(["Help desk", "*", "--- closed ---", `it's "$(echo x)" \`now\`!`, "a\\b; c", "Zürich\nNord"])(
  "a remedy that quotes %j can be pasted into a shell, with the flags in force",
  (text) => {
    const problem = { message: "", remedies: [{ label: "Skip", options: { skipRows: [text], dates: "dmy" } }] };
    const [, flags] = describeRemedies([problem], { skipRows: ["Fax"], dates: "mdy", defaultCountry: 44, fix: true });
    expect(optionsTyped(flags)).toEqual({ skipRows: ["Fax", text], dates: "dmy", defaultCountry: 44, fix: true });
  },
);
