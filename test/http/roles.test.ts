import { beforeAll, expect, test } from "vitest";
import { adminRoutes } from "../../src/http/admin/routes.ts";
import { startServer } from "../support/server.ts";

const ROLES = ["reader", "editor", "publisher", "admin"];

// Written out apart from the server's own table. Each rule is the least role, then what a token limited to books may do:
// call it for its "own" books, call it and see only those ("filtered"), or nothing ("closed").
const RULES = {
  "GET /me": ["reader", "filtered"],
  "GET /phonebooks": ["reader", "filtered"],
  "GET /phonebooks/{name}": ["reader", "own"],
  "PUT /phonebooks/{name}": ["editor", "own"],
  "PATCH /phonebooks/{name}": ["editor", "own"],
  "DELETE /phonebooks/{name}": ["admin", "own"],
  "GET /phonebooks/{name}/pops": ["reader", "own"],
  "POST /phonebooks/{name}/pops": ["editor", "own"],
  "POST /phonebooks/{name}/pops/bulk": ["editor", "own"],
  "GET /phonebooks/{name}/pops/{index}": ["reader", "own"],
  "PUT /phonebooks/{name}/pops/{index}": ["editor", "own"],
  "PATCH /phonebooks/{name}/pops/{index}": ["editor", "own"],
  "DELETE /phonebooks/{name}/pops/{index}": ["editor", "own"],
  "POST /phonebooks/{name}/pops/update": ["editor", "own"],
  "POST /phonebooks/{name}/pops/{index}/drop-overrides": ["editor", "own"],
  "GET /phonebooks/{name}/sources": ["reader", "own"],
  "POST /phonebooks/{name}/sources": ["editor", "own"],
  "PATCH /phonebooks/{name}/sources/{source}": ["editor", "own"],
  "PATCH /phonebooks/{name}/own-source": ["admin", "own"],
  "DELETE /phonebooks/{name}/sources/{source}": ["editor", "own"],
  "GET /phonebooks/{name}/regions": ["reader", "own"],
  "POST /phonebooks/{name}/regions": ["editor", "own"],
  "PATCH /phonebooks/{name}/regions/{region}": ["editor", "own"],
  "DELETE /phonebooks/{name}/regions/{region}": ["editor", "own"],
  "POST /phonebooks/{name}/import": ["editor", "own"],
  "POST /phonebooks/{name}/import-layout": ["editor", "own"],
  "GET /phonebooks/{name}/export": ["reader", "own"],
  "GET /phonebooks/{name}/diff": ["reader", "own"],
  "POST /phonebooks/{name}/reset": ["editor", "own"],
  "GET /phonebooks/{name}/releases": ["reader", "own"],
  "GET /phonebooks/{name}/releases/{version}": ["reader", "own"],
  "POST /phonebooks/{name}/releases": ["publisher", "own"],
  "POST /phonebooks/{name}/releases/{version}/rollback": ["publisher", "own"],
  "POST /phonebooks/{name}/promote": ["publisher", "own"],
  "POST /phonebooks/{name}/adopt": ["publisher", "own"],
  "POST /phonebooks/{name}/pops/forget": ["editor", "own"],
  "GET /phonebooks/{name}/changes": ["reader", "own"],
  "GET /phonebooks/{name}/history": ["reader", "own"],

  "GET /blocks": ["reader", "filtered"],
  "POST /blocks": ["publisher", "filtered"],
  "POST /blocks/lift": ["publisher", "filtered"],
  "POST /phonebooks/{name}/apply-blocks": ["publisher", "own"],

  "POST /phonebooks/{name}/rebuild": ["publisher", "own"],
  "GET /phonebooks/{name}/rebuilds": ["reader", "own"],
  "GET /phonebooks/{name}/rebuilds/{run}": ["reader", "own"],
  "POST /phonebooks/{name}/rebuilds/{run}/accept": ["publisher", "own"],
  "GET /schedule-preview": ["reader", "filtered"],
  "GET /phonebooks/{name}/stats": ["reader", "own"],
  "GET /phonebooks/{name}/evidence": ["reader", "own"],
  "GET /unknown-names": ["reader", "closed"],
  "POST /usage/store": ["admin", "closed"],
  "GET /metrics": ["reader", "filtered"],
  "GET /status": ["reader", "filtered"],

  "GET /webhooks": ["admin", "closed"],
  "POST /webhooks": ["admin", "closed"],
  "POST /webhooks/{id}/test": ["admin", "closed"],
  "DELETE /webhooks/{id}": ["admin", "closed"],

  "POST /sign-in-codes": ["reader", "filtered"],
  "POST /session": ["reader", "filtered"],
  "DELETE /session": ["reader", "filtered"],
  "GET /tokens": ["admin", "closed"],
  "POST /tokens": ["admin", "closed"],
  "DELETE /tokens/{id}": ["admin", "closed"],
  "GET /audit": ["admin", "filtered"],

  "GET /backup": ["admin", "closed"],
  "POST /restore": ["admin", "closed"],
  "POST /restore/parts": ["admin", "closed"],
  "POST /skip-ahead": ["admin", "closed"],

  "GET /contacts": ["reader", "closed"],
  "POST /contacts": ["editor", "closed"],
  "POST /contacts/import": ["editor", "closed"],
  "GET /contacts/export": ["reader", "closed"],
  "GET /contacts/duplicates": ["reader", "closed"],
  "POST /contacts/{id}/merge": ["editor", "closed"],
  "GET /contacts/{id}": ["reader", "closed"],
  "PUT /contacts/{id}": ["editor", "closed"],
  "PATCH /contacts/{id}": ["editor", "closed"],
  "DELETE /contacts/{id}": ["editor", "closed"],
  "GET /contacts/{id}/vcard": ["reader", "closed"],
  "GET /contacts/{id}/original": ["reader", "closed"],
  "GET /contacts/{id}/photo": ["reader", "closed"],
  "POST /vcard/to-contacts": ["reader", "closed"],
  "POST /vcard/from-contacts": ["reader", "closed"],
};

const NEED_NO_TOKEN = ["GET /openapi.json"];

let server;
const tokens = {};
beforeAll(async () => {
  server = await startServer();
  const create = async (body) => (await server.api("POST /tokens", { body: { name: "test", ...body } })).token;
  for (const role of ROLES) tokens[role] = await create({ role });
  tokens.limited = await create({ role: "admin", phonebooks: ["Mine"] });
});

/** "allowed" is any answer that comes from past the checks, such as a 404 or a 422. */
async function attempt(route, token, book = "mine") {
  const [method, path] = route.replace("{name}", book).replace(/{\w+}/g, "1").split(" ");
  const response = await server.fetch(`/api/v1${path}`, {
    method,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  await response.arrayBuffer();
  return [401, 403].includes(response.status) || response.status >= 500 ? response.status : "allowed";
}

test("every route that the server mounts has a rule", () => {
  const mounted = adminRoutes.routes.filter(({ method }) => method !== "ALL");
  expect(mounted.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`).sort()).toEqual(
    [...Object.keys(RULES), ...NEED_NO_TOKEN].sort(),
  );
});

test.each(Object.entries(RULES))("%s follows its rule, %j", async (route, [leastRole, limited]) => {
  expect([await attempt(route), await attempt(route, "wrong")]).toEqual([401, 401]);
  for (const [rank, role] of ROLES.entries()) {
    expect(await attempt(route, tokens[role]), role).toBe(rank >= ROLES.indexOf(leastRole) ? "allowed" : 403);
  }
  expect(await attempt(route, tokens.limited, "MINE")).toBe(limited === "closed" ? 403 : "allowed");
  expect(await attempt(route, tokens.limited, "other")).toBe(limited === "filtered" ? "allowed" : 403);
});
