import { type Handler, Hono } from "hono";
import { authorize } from "../../access/authorize.ts";
import { permitOf } from "../../access/permit.ts";
import type { Endpoint } from "../../api/endpoint.ts";
import { endpoints, type Route } from "../../api/endpoints.ts";
import { MAX_JSON_BODY } from "../../api/limits.ts";
import { pathSchema } from "../../api/path-params.ts";
import { Refusal } from "../../api/refusal.ts";
import { withRules } from "../../storage/database.ts";
import { toProblemResponse } from "../problems.ts";
import { keepCopies } from "../scheduled.ts";
import type { RouteEnv } from "../scope.ts";
import type { Call } from "./call.ts";
import { handlers } from "./handlers.ts";
import { identifyCaller } from "./identify-caller.ts";
import { readFiles } from "./read-files.ts";
import { readJson } from "./read-json.ts";
import { validate, validateQuery } from "./validate.ts";

function toResponse({ response }: Endpoint, reply: unknown, status: number): Response {
  if (!response) return new Response(null, { status: 204 });
  const sent = reply instanceof Response ? reply : Response.json(reply, { status });
  const { revision } = reply as { revision?: number };
  if (revision !== undefined) sent.headers.set("ETag", `"${revision}"`);
  sent.headers.set("Cache-Control", "no-store");
  sent.headers.set("X-Content-Type-Options", "nosniff");
  return sent;
}

function toHandler(route: Route): Handler<RouteEnv> {
  const endpoint: Endpoint = endpoints[route];
  const handle = handlers[route] as (call: Call) => Promise<unknown>;
  const paramsSchema = pathSchema(route);
  const isChange = !route.startsWith("GET ");
  const maxBody = endpoint.maxBody ?? MAX_JSON_BODY;
  return async ({ req, env: scope }) => {
    const request = req.raw;
    const bookName = req.param("name");
    const identify = (): ReturnType<typeof identifyCaller> => identifyCaller(scope, request, endpoint.takesSignInCode);
    const caller = await identify();
    authorize(caller, endpoint, bookName);
    let status = endpoint.statuses?.[0] ?? 200;
    const db = withRules(scope.db, { permit: permitOf(caller, identify) });
    const turn = scope.isolate.startTurn();
    try {
      const reply = await handle({
        params: validate(paramsSchema, req.param()),
        query: validateQuery(endpoint.query, req.queries(), isChange),
        body: endpoint.body && validate(endpoint.body, await readJson(request, maxBody, turn)),
        context: { db, store: scope.store, actor: caller, now: new Date(), turn },
        caller,
        ifMatch: req.header("If-Match"),
        readFiles: ({ maxBytes = maxBody, maxFiles } = {}) => readFiles(request, maxBytes, turn, maxFiles),
        setStatus(chosen: number): void {
          status = chosen;
        },
        request,
        scope,
      });
      if (bookName && route === "DELETE /phonebooks/{name}") scope.isolate.usage.forget(bookName.toLowerCase());
      if (isChange && bookName) await keepCopies(scope, bookName.toLowerCase());
      return toResponse(endpoint, reply, status);
    } finally {
      turn.end();
    }
  };
}

function createRoutes(): Hono<RouteEnv> {
  const routes = new Hono<RouteEnv>();
  routes.get("/openapi.json", async () => Response.json((await import("./openapi.ts")).describeApi()));
  const methodsByPath = new Map<string, string[]>();
  for (const route of Object.keys(endpoints) as Route[]) {
    const [method = "", path = ""] = route.replace(/{(\w+)}/g, ":$1").split(" ");
    routes.on(method, path, toHandler(route));
    methodsByPath.set(path, [...(methodsByPath.get(path) ?? []), method]);
  }
  for (const [path, methods] of methodsByPath) {
    const Allow = methods.join(", ");
    routes.all(path, ({ req }) =>
      toProblemResponse(new Refusal(405, "method-not-allowed", `This route takes ${Allow}.`), req.raw, { Allow }),
    );
  }
  return routes;
}

export const adminRoutes = createRoutes();
