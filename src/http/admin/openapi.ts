import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import * as z from "zod";
import { version } from "../../../package.json";
import { problemDocumentSchema } from "../../api/common.ts";
import type { Endpoint } from "../../api/endpoint.ts";
import { endpoints } from "../../api/endpoints.ts";
import { MAX_JSON_BODY, MIB } from "../../api/limits.ts";
import { pathSchema } from "../../api/path-params.ts";

type Content = NonNullable<NonNullable<RouteConfig["request"]>["body"]>["content"];

const FILE = { type: "string", format: "binary" } as const;
const UPLOAD: Content = {
  "application/octet-stream": { schema: FILE },
  "multipart/form-data": { schema: { type: "object", properties: { file: { type: "array", items: FILE } } } },
};
const IF_MATCH = z.object({ "If-Match": z.string().optional().describe("The ETag that the edit was made against.") });

function describeContent(content: z.ZodType | readonly string[]): Content {
  if (content instanceof z.ZodType) return { "application/json": { schema: content } };
  return Object.fromEntries(content.map((mediaType) => [mediaType, { schema: FILE }]));
}

function describeResponses({ response, statuses = [200] }: Endpoint): RouteConfig["responses"] {
  const successes = response
    ? statuses.map((status) => [
        status,
        { description: status === 201 ? "Created" : "OK", content: describeContent(response) },
      ])
    : [[204, { description: "Done" }]];
  const refusal = {
    description: "A refusal",
    content: { "application/problem+json": { schema: problemDocumentSchema } },
  };
  return { ...Object.fromEntries(successes), default: refusal };
}

function describeRoute(route: string, endpoint: Endpoint): RouteConfig {
  const [method = "", path = ""] = route.toLowerCase().split(" ");
  const { summary, role, query, body, upload, conditional, maxBody = MAX_JSON_BODY } = endpoint;
  const content = upload ? UPLOAD : body && describeContent(body);
  return {
    method: method as RouteConfig["method"],
    path: `/api/v1${path}`,
    operationId: `${method}${path}`.replace(/\W+(\w?)/g, (_, initial: string) => initial.toUpperCase()),
    tags: [path.replace("/phonebooks/{name}/", "/").split("/")[1] ?? ""],
    summary,
    description: `Needs the ${role} role.`,
    security: [{ token: [] }],
    request: {
      params: pathSchema(path),
      query,
      headers: conditional && IF_MATCH,
      body: content && {
        content,
        description: `At most ${maxBody / MIB} MiB.`,
        required: !body?.safeParse({}).success,
      },
    },
    responses: describeResponses(endpoint),
  };
}

let document: object | undefined;

export function describeApi(): object {
  if (document) return document;
  const generator = new OpenAPIHono();
  generator.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  for (const [route, endpoint] of Object.entries(endpoints))
    generator.openAPIRegistry.registerPath(describeRoute(route, endpoint));
  document = generator.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "Dialbook", version, license: { name: "MIT" } },
  });
  return document;
}
