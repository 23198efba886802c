// A real disk that fills up: a small tmpfs, in a mount namespace of the test's own.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { popLines, publishLines, update } from "../support/books.ts";
import { scratchFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

const DISK_BYTES = 8 * 2 ** 20;
const MOUNT = `mount -t tmpfs -o size=${DISK_BYTES} tmpfs "$0"`;
const mayMount = spawnSync("unshare", ["-rm", "sh", "-c", MOUNT, scratchFolder()]).status === 0;

async function smallDisk() {
  const data = scratchFolder();
  const holder = spawn("unshare", ["-rm", "sh", "-c", `${MOUNT} && echo && exec cat`, data]);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, "data");
  const filler = `/proc/${holder.pid}/root${data}/filler`;
  const wrapper = ["nsenter", "--user", "--mount", "--preserve-credentials", `--target=${holder.pid}`];
  return {
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES), { flag: "a" })).toThrow("ENOSPC"),
    free: () => rmSync(filler),
    async serve() {
      const server = await serve({ data, wrapper, env: { DIALBOOK_ADMIN_TOKEN: "chosen-by-the-administrator" } });
      onTestFinished(() => server.stop());
      return server;
    },
  };
}

async function health(server) {
  const reply = await server.fetch("/health");
  return [reply.status, await reply.json()];
}

async function expectFullButServing(server, lines) {
  await expect(publishLines(server, "acme", popLines(2000))).rejects.toMatchObject({
    status: 507,
    message: expect.stringContaining("The disk that holds the data folder is full"),
  });
  expect(await health(server)).toMatchObject([200, { status: "degraded", writes: "failing" }]);
  expect(await update(server, "acme")).toMatchObject({ version: 1, lines });
}

test.runIf(mayMount)("a full disk is named, callers are served through a restart, and room cures it", async () => {
  const [disk, lines] = [await smallDisk(), popLines(20)];
  const first = await disk.serve();
  await publishLines(first, "acme", lines);
  expect(await health(first)).toEqual([200, { status: "ok" }]);
  disk.fill();
  await expectFullButServing(first, lines);

  await first.stop();
  disk.fill();
  const second = await disk.serve();
  await expectFullButServing(second, lines);

  disk.free();
  expect(await publishLines(second, "acme", popLines(2000))).toMatchObject({ version: 2 });
  expect(await health(second)).toEqual([200, { status: "ok" }]);
});
