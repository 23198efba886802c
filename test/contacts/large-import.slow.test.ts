import { beforeEach, describe, expect, test } from "vitest";
import { refusalOf, startServer } from "../support/server.ts";
import { downloaded, importCards, person, rowsIn } from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

describe("10,000 cards", () => {
  const lines = (i) => [
    `UID:${i}`,
    `N:${i};Person`,
    `TEL;WORK:+1 202 555 ${i}`,
    `EMAIL:p${i}@example.com`,
    `ADR;WORK:;;${i} Exchange Street;Boulder`,
  ];
  const file = Array.from({ length: 10_000 }, (_, i) => person(`Person ${i}`, ...lines(i))).join("");

  test("import in one request, within the 50 queries of D1's smallest plan, and export again", async () => {
    expect(await importCards(server, file)).toMatchObject({ created: 10_000, warnings: [] });
    expect(server.calls.flatMap(({ what }) => what.split("; ")).length).toBeLessThan(50);
    const exported = await downloaded(server, "GET /contacts/export", {});
    expect(await importCards(server, exported)).toMatchObject({ created: 0, updated: 0, skipped: 10_000 });
  });

  test("leave nothing behind when the last step fails", async () => {
    server.hooks.before = ({ what }) => {
      if (what.includes('insert into "contacts"')) throw new Error("D1 is down");
    };
    expect((await refusalOf(importCards(server, file))).status).toBe(500);
    expect([await rowsIn(server, "contacts"), await rowsIn(server, "staged_rows")]).toEqual([0, 0]);
  });
});
