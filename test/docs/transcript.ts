import { exec } from "node:child_process";
import { readFileSync } from "node:fs";

/** The commands of a page's `console` blocks, each with the lines that it is said to print. */
export function readTranscript(page) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```console\n([\s\S]*?)^```/gm);
  return [...blocks].flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((step) => {
        const [, command, printed] = /^((?:.*\\\n)*.*)\n([\s\S]*)/.exec(step);
        return { command, printed: printed.trim() };
      }),
  );
}

const squeeze = (text) => text.replace(/\s+/g, " ").trim();

/** In a page, `…` stands for whatever is left out or differs from run to run. Spacing does not count. */
export function saysTheSame(printed, actual) {
  const parts = squeeze(printed)
    .split(/ ?… ?/)
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`).test(squeeze(actual));
}

/** Gives what a terminal would show, and the exit status. */
export function runInShell(command, options) {
  return new Promise((resolve) => {
    exec(`exec 2>&1\n${command}`, options, (error, output) => resolve({ output, status: error?.code ?? 0 }));
  });
}
