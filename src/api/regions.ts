import * as z from "zod";
import { numberedPageQuery, pageSchema, problemSchema } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";

const regionSchema = z.object({ name: z.string(), popCount: z.int() }).meta({ id: "Region" });
const savedRegionSchema = z.object({ ...regionSchema.shape, warnings: z.array(problemSchema) });
const regionInput = z.strictObject({ name: z.string().trim().min(1).max(1000) });

export type Region = z.output<typeof regionSchema>;
export type SavedRegion = z.output<typeof savedRegionSchema>;

export const regionEndpoints = {
  "GET /phonebooks/{name}/regions": {
    summary: "List the draft's regions, in the order of their numbers",
    role: "reader",
    query: numberedPageQuery,
    response: pageSchema(regionSchema),
  },
  "POST /phonebooks/{name}/regions": {
    summary: "Add a region",
    role: "editor",
    conditional: true,
    body: regionInput,
    response: savedRegionSchema,
    statuses: [201],
  },
  "PATCH /phonebooks/{name}/regions/{region}": {
    summary: "Rename a region",
    role: "editor",
    conditional: true,
    body: regionInput,
    response: savedRegionSchema,
  },
  "DELETE /phonebooks/{name}/regions/{region}": {
    summary: "Remove a region that no POP uses",
    role: "editor",
    conditional: true,
  },
} as const satisfies Endpoints;
