// The part of Cloudflare's API that wrangler calls in a deployment, written from wrangler's source. Its D1 is SQLite.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { DatabaseSync } from "node:sqlite";
import { buffer } from "node:stream/consumers";
import { Hono } from "hono";
import { onTestFinished } from "vitest";

export const DATABASE_ID = "00000000-0000-4000-8000-000000000001";

const ok = (result) => Response.json({ success: true, errors: [], messages: [], result });
const refuse = (status, code, message) => Response.json({ success: false, errors: [{ code, message }] }, { status });

function storageRoutes(account) {
  const record = () => ({ uuid: DATABASE_ID, name: account.database });
  return new Hono()
    .get("/d1/database", () => ok(account.database ? [record()] : []))
    .post("/d1/database", async (c) => {
      if (account.database) return refuse(400, 7502, "A database with that name already exists");
      account.database = (await c.req.json()).name;
      return ok(record());
    })
    .get("/d1/database/:name", () => (account.database ? ok(record()) : refuse(404, 7404, "No such database")))
    .post(`/d1/database/${DATABASE_ID}/query`, async (c) => {
      const { sql } = await c.req.json();
      try {
        const results = /^\s*select/i.test(sql) ? account.sqlite.prepare(sql).all() : account.sqlite.exec(sql);
        return ok([{ success: true, results: results ?? [], meta: { duration: 1 } }]);
      } catch (error) {
        return refuse(400, 7500, error.message);
      }
    })
    .get("/r2/buckets", () => ok({ buckets: account.buckets.map((name) => ({ name })) }))
    .get("/r2/buckets/:name", (c) =>
      account.buckets.includes(c.req.param("name")) ? ok({}) : refuse(404, 10006, "No such bucket"),
    )
    .post("/r2/buckets", async (c) => {
      account.buckets.push((await c.req.json()).name);
      return ok({});
    });
}

function workerRoutes(account) {
  const ifUploaded = (result) => () => (account.uploads.length ? ok(result()) : refuse(404, 10007, "No such Worker"));
  async function upload(c) {
    const { bindings, keep_bindings, migrations: objects } = JSON.parse((await c.req.formData()).get("metadata"));
    if (!keep_bindings?.includes("secret_text")) account.secrets = {};
    const migrations = account.sqlite.prepare("select name from d1_migrations").all();
    if (objects && objects.old_tag !== account.script.migration_tag) return refuse(400, 10079, "Wrong migration tag");
    if (objects && c.req.method === "POST") return refuse(400, 10211, "A version cannot carry an object's migration");
    account.uploads.push({ bindings, objects, migrations: migrations.map(({ name }) => name) });
    Object.assign(account.script, { last_deployed_from: "wrangler" }, objects && { migration_tag: objects.new_tag });
    return ok({ id: DATABASE_ID, deployment_id: DATABASE_ID, resources: { script: { etag: "1" } } });
  }
  const { script } = account;
  return new Hono()
    .get("/subdomain", () => ok({ subdomain: "example" }))
    .get("/workers/dialbook", () => ok({ subdomain: account.subdomain }))
    .post("/scripts/dialbook/subdomain", async (c) => ok(Object.assign(account.subdomain, await c.req.json())))
    .get("/domains/records", () => ok(account.domains.map((hostname) => ({ hostname, service: "dialbook" }))))
    .post("/scripts/dialbook/domains/changeset", async (c) => {
      const conflicting = (await c.req.json()).filter(({ hostname }) => account.dnsRecords.includes(hostname));
      return ok({ added: [], removed: [], updated: [], conflicting });
    })
    .put("/scripts/dialbook/domains/records", async (c) => {
      account.domains = (await c.req.json()).origins.map(({ hostname }) => hostname);
      return ok({});
    })
    .get("/services/dialbook/environments/production", () => ok({ script }))
    .get("/services/dialbook/environments/production/bindings", () =>
      ok([{ type: "plain_text", name: "EDITED", text: "1" }]),
    )
    .get("/services/dialbook/environments/production/subdomain", () => ok(account.subdomain))
    .get("/scripts/dialbook/schedules", () => ok({ schedules: [] }))
    .get(
      "/services/dialbook",
      ifUploaded(() => ({ default_environment: { environment: "production", script } })),
    )
    .get(
      "/scripts/dialbook/settings",
      ifUploaded(() => ({
        bindings: account.uploads.at(-1).bindings.map((binding) => ({ ...binding, id: binding.database_id })),
      })),
    )
    .get(
      "/scripts/dialbook/deployments",
      ifUploaded(() => ({ deployments: [] })),
    )
    .get(
      "/scripts/dialbook/secrets",
      ifUploaded(() => Object.keys(account.secrets).map((name) => ({ name }))),
    )
    .put("/scripts/dialbook/secrets", async (c) => {
      const { name, text } = await c.req.json();
      account.secrets[name] = text;
      return ok({ name });
    })
    .put("/scripts/dialbook", upload)
    .post("/scripts/dialbook/versions", upload)
    .all("/scripts/dialbook/:setting{subdomain|schedules|deployments|script-settings}", () => ok({ enabled: true }));
}

/** What the first release's `npm run deploy` left, with one row in it. */
export function deployFirstRelease(account) {
  account.sqlite.exec(`${readFileSync("migrations/0000_initial.sql", "utf8")};
    create table d1_migrations (id integer primary key autoincrement, name text unique, applied_at timestamp default current_timestamp not null);
    insert into d1_migrations (name) values ('0000_initial.sql');
    insert into version_counters (key, last_version) values ('acme', 57);`);
  const bindings = [
    { type: "d1", name: "DB", database_id: DATABASE_ID },
    { type: "r2_bucket", name: "PACKAGES", bucket_name: "dialbook-packages" },
  ];
  Object.assign(account, {
    database: "dialbook",
    buckets: ["dialbook-packages"],
    secrets: { DIALBOOK_ADMIN_TOKEN: "kept" },
  });
  account.uploads.push({ bindings, migrations: ["0000_initial.sql"] });
}

/** An empty account. Requests that match `account.failing`, as "METHOD path", are refused. */
export async function mockCloudflare() {
  const account = {
    sqlite: new DatabaseSync(":memory:"),
    buckets: [],
    uploads: [],
    secrets: {},
    requests: [],
    domains: [],
    dnsRecords: [],
    subdomain: { enabled: true, previews_enabled: true },
    script: { tag: "1", tags: [], last_deployed_from: "wrangler" },
  };
  const app = new Hono()
    .use((c, next) => {
      const request = `${c.req.method} ${c.req.path}`;
      account.requests.push(request);
      return account.failing?.test(request) ? refuse(400, 1, "Refused by the test") : next();
    })
    .route("/accounts/test", storageRoutes(account))
    .route("/accounts/test/workers", workerRoutes(account))
    .notFound((c) => refuse(400, 2, `The mock has no ${c.req.method} ${c.req.path}`));
  const server = createServer(async (request, response) => {
    const { method, headers, url } = request;
    const reply = await app.request(url, { method, headers, body: method === "GET" ? null : await buffer(request) });
    response.writeHead(reply.status, { "Content-Type": "application/json" }).end(await reply.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(account, { url: `http://127.0.0.1:${server.address().port}` });
}
