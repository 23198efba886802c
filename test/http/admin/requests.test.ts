import { beforeEach, describe, expect, test } from "vitest";
import { endpoints } from "../../../src/api/endpoints.ts";
import { popLine, popLines, publishLines } from "../../support/books.ts";
import { startServer } from "../../support/server.ts";

let server;
beforeEach(async () => {
  server = await startServer();
});

async function problemOf(pending) {
  const response = await pending;
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  return response.json();
}

describe("bad requests", () => {
  test.each([
    ["PUT", "/phonebooks/no%20spaces", "{}", "name"],
    ["PUT", `/phonebooks/${"a".repeat(33)}`, "{}", "name"],
    ["PUT", "/phonebooks/acme", "{oops", "body"],
    ["PUT", "/phonebooks/acme", "[]", "body"],
    ["PUT", "/phonebooks/acme", '{"pausd": true}', "pausd"],
    ["PUT", "/phonebooks/acme", '{"encoding": "ebcdic"}', "encoding"],
    ["PUT", "/phonebooks/acme", '{"timeZone": "Mars/Olympus"}', "timeZone"],
    ["POST", "/phonebooks/acme/import?mode=append", popLine(1), "mode"],
    ["POST", "/phonebooks/acme/import?dryrun=true", popLine(1), "dryrun"],
    ["POST", "/phonebooks/acme/import?dryRun=maybe", popLine(1), "dryRun"],
    ["GET", "/phonebooks?limit=0", undefined, "limit"],
    ["GET", "/audit?cursor=x", undefined, "cursor"],
  ])("%s %s with %s names its field and changes nothing", async (method, path, body, field) => {
    expect(await problemOf(server.admin(method, path, body))).toMatchObject({
      status: 422,
      code: "invalid-input",
      problems: [{ field }],
    });
    expect((await server.api("GET /audit", {})).items).toEqual([]);
  });

  test("a bad line is named with its field, and creates no book", async () => {
    const body = [popLine(1), popLine(2, { name: "x".repeat(32) }), "3,1,0"].join("\r\n");
    expect((await problemOf(server.admin("POST", "/phonebooks/acme/import", body))).problems).toMatchObject([
      { line: 2, field: "name" },
      { line: 3 },
    ]);
    expect((await server.admin("GET", "/phonebooks/acme")).status).toBe(404);
  });

  test("an unknown route and a wrong method say so", async () => {
    expect(await problemOf(server.admin("GET", "/nothing"))).toMatchObject({ status: 404 });
    const response = await server.admin("DELETE", "/phonebooks");
    expect([response.status, response.headers.get("Allow")]).toEqual([405, "GET"]);
  });

  test("a multipart body that is cut short is refused", async () => {
    const body = `--x\r\nContent-Disposition: form-data; name="file"; filename="a.pbk"\r\n\r\n${popLine(1)}\r\n`;
    const response = server.admin("POST", "/phonebooks/acme/import", body, {
      "Content-Type": "multipart/form-data; boundary=x",
    });
    expect(await problemOf(response)).toMatchObject({ status: 422, problems: [{ field: "body" }] });
  });

  test("a failure tells the caller nothing about the database", async () => {
    server.hooks.before = () => Promise.reject(new Error("secret detail"));
    const problem = await problemOf(server.admin("GET", "/phonebooks"));
    expect(problem).toMatchObject({ status: 500, detail: "The server failed. Its log has the cause." });
  });
});

test("a file is imported whatever its Content-Type", async () => {
  for (const [position, type] of [
    "application/x-www-form-urlencoded",
    "application/json",
    "multipart/form-data",
  ].entries()) {
    const response = await server.admin("POST", "/phonebooks/acme/import", popLine(position + 1), {
      "Content-Type": type,
    });
    expect(await response.json()).toMatchObject({ added: 1, changed: 0, removed: 0, warnings: [] });
  }
});

describe("the OpenAPI document", () => {
  test("needs no token, and describes every route from its schemas", async () => {
    const document = await (await server.fetch("/api/v1/openapi.json")).json();
    const described = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace("/api/v1", "")}`),
    );
    expect(described).toEqual(expect.arrayContaining(Object.keys(endpoints)));
    expect(document.components.schemas.StoredPop.properties.modem).toEqual({ type: "boolean" });
    for (const [, name] of JSON.stringify(document).matchAll(/#\/components\/schemas\/(\w+)/g))
      expect(document.components.schemas).toHaveProperty(name);
  });

  test("is true of the replies", async () => {
    const args = { name: "acme", index: 1, version: 1, run: 1 };
    await publishLines(server, "acme", popLines(3), ["North"]);
    await server.api("POST /phonebooks/{name}/rebuild", args);
    await server.api("PATCH /phonebooks/{name}/pops/{index}", { ...args, body: { isdn: true } });
    await server.api("POST /tokens", { body: { name: "one", role: "reader" } });
    const reads = Object.entries(endpoints).filter(
      ([route, { response, query }]) =>
        /^GET (?!.*{id})/.test(route) && response.parse && (!query || query.safeParse({}).success),
    );
    expect(reads.length).toBeGreaterThan(10);
    for (const [route, { response }] of reads) {
      const reply = await server.api(route, args);
      expect(response.parse(reply), route).toEqual(reply);
    }
  });
});
