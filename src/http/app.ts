import { Hono } from "hono";
import { readCheck } from "./client/read-check.ts";
import { serveReleaseFile } from "./client/release-files.ts";
import { answerUpdateCheck } from "./client/update-check.ts";
import type { EdgeScope } from "./edge.ts";
import { checkHealth } from "./health.ts";
import { passOn } from "./pass-on.ts";
import { answerFailure, noSuchRoute } from "./problems.ts";

const app = new Hono<{ Bindings: EdgeScope }>()
  .get("/health", (c) => checkHealth(c.env))
  .get("/phonebooks/:name/:version/:file", (c) => serveReleaseFile(c.env, c.req.raw, c.req.param()))
  .on("GET", ["/", "/admin"], (c) => c.redirect("/admin/"))
  .get("/admin/*", (c) => c.env.edge.console.answer(c.req.raw))
  .all("/api/v1/*", (c) => passOn(c.env, c.req.raw, c.req.path))
  .notFound((c) => noSuchRoute(c.req.raw))
  .onError((error, c) => answerFailure(error, c.req.raw, c.env.env));

// The router compiles itself on first use. Doing that at start-up keeps it out of the first request's CPU time.
app.router.match("GET", "/");

/** The edge: it answers callers from bytes that are ready, serves the console, and passes the rest to the object. */
export function route(request: Request, scope: EdgeScope): Response | Promise<Response> {
  // Nearly all traffic is update checks. They skip the router, which would also mind their letter case.
  const query = readCheck(request.url);
  return query ? answerUpdateCheck(scope, request, query) : app.fetch(request, scope);
}
