import * as z from "zod";
import { MAX_NUMBER } from "../formats/phonebook/entry.ts";
import { NAMED_FLAGS_MASK } from "../formats/phonebook/flags.ts";
import { MAX_POPS } from "../formats/phonebook/pop.ts";
import { numberedPageQuery, pageSchema, problemSchema, queryFlag, queryNumber, withFewFaults } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { sourceName } from "./source-name.ts";

const unsigned = z.int().min(0).max(MAX_NUMBER);
const text = z.string().trim().max(1000);

const popFields = z.strictObject({
  country: unsigned.min(1).describe("A TAPI country ID: the calling code for most countries, but 107 for Canada."),
  region: text.describe("A region's name, added to the book if it is new. Empty for every region."),
  name: text,
  areaCode: text,
  accessNumber: text,
  minSpeed: unsigned.describe("Bits per second."),
  maxSpeed: unsigned.describe("Bits per second."),
  signOn: z.boolean().describe("Clients ignore a POP that has this off."),
  signUp: z.boolean(),
  modem: z.boolean(),
  isdn: z.boolean(),
  multicast: z.boolean(),
  surcharge: z.boolean(),
  customFlags: unsigned
    .refine(
      (bits) => (bits & NAMED_FLAGS_MASK) === 0,
      "Those bits belong to the named flags. Custom 1 is 16 and Custom 2 is 128.",
    )
    .describe("The flag bits without a name, kept as imported."),
  reserved: unsigned,
  dialupEntry: text,
  inService: z.boolean().describe("A POP that is out of service stays in the draft and out of releases."),
  validFrom: z.iso.date().nullable(),
  validUntil: z.iso.date().nullable().describe("The last day on which a publish includes the POP."),
  contactId: z.string().max(100).nullable().describe("Whom to call when it is down. Never published."),
});

export const editableFields = popFields.extend({
  source: sourceName.nullable().describe("Whose lists add, change and remove the POP. Null for none."),
});

const fieldValue = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const overrideSchema = z.object({ field: popFields.keyof(), value: fieldValue, sourceValue: fieldValue });

export const popIndex = unsigned.min(1);
export const popSchema = z.object({ index: popIndex, ...popFields.shape }).meta({ id: "Pop" });
const storedPopSchema = z
  .object({
    ...popSchema.shape,
    source: z.string().nullable(),
    overrides: z
      .array(overrideSchema)
      .describe("The fields that were edited by hand, and that its source no longer sets."),
    notLive: z
      .enum(["out-of-service", "not-yet-valid", "expired", "blocked", "unlisted"])
      .nullable()
      .describe("Why a publish today would leave it out, or null."),
    revision: z.int().describe("Also sent as the ETag."),
  })
  .meta({ id: "StoredPop" });
const savedPopSchema = z.object({ ...storedPopSchema.shape, warnings: z.array(problemSchema) });

// What a read gave can be sent back as it is.
const popInput = editableFields.partial().extend({
  index: popIndex.optional(),
  revision: z.int().optional().describe("Ignored: use If-Match."),
  overrides: z.unknown().optional().describe("Ignored."),
  notLive: z.unknown().optional().describe("Ignored."),
  warnings: z.unknown().optional().describe("Ignored."),
});
const wholePopInput = popInput.required({ country: true, accessNumber: true });

const popQuery = numberedPageQuery.extend({
  q: z
    .string()
    .trim()
    .max(200)
    .optional()
    .describe("Part of a name, region, number or dial-up entry, a whole number in any spelling, or an index."),
  country: queryNumber.optional(),
  region: z.string().optional(),
  inService: queryFlag.optional(),
  service: z.enum(["modem", "isdn", "multicast", "surcharge", "signUp"]).optional(),
  contactId: z.string().optional(),
  source: z.string().toLowerCase().optional().describe("Empty for the POPs that have none."),
  overridden: queryFlag.optional(),
  unlisted: queryFlag.optional().describe("Only the POPs that are gone, and are kept for their overrides."),
});

const bulkInput = z.strictObject({
  action: z.enum(["delete", "takeOutOfService", "putInService"]),
  indexes: withFewFaults(z.array(popIndex).min(1).max(MAX_POPS)),
});

const bulkResult = z.object({
  count: z.int().describe("How many POPs changed."),
  warnings: z.array(problemSchema).optional(),
});

export type BulkResult = z.output<typeof bulkResult>;
export type StoredPop = z.output<typeof storedPopSchema>;
export type Override = z.output<typeof overrideSchema>;
export type SavedPop = z.output<typeof savedPopSchema>;
export type PopInput = z.output<typeof popInput>;
export type PopQuery = z.output<typeof popQuery>;
export type BulkInput = z.output<typeof bulkInput>;

export const popEndpoints = {
  "GET /phonebooks/{name}/pops": {
    summary: "List or search the draft's POPs",
    role: "reader",
    query: popQuery,
    response: pageSchema(storedPopSchema).extend({ total: z.int().describe("How many match, on all pages.") }),
  },
  "POST /phonebooks/{name}/pops": {
    summary: "Add a POP to the draft",
    role: "editor",
    body: wholePopInput,
    response: savedPopSchema,
    statuses: [201],
  },
  "POST /phonebooks/{name}/pops/bulk": {
    summary: "Delete many POPs, or take them out of service or back in",
    role: "editor",
    conditional: true,
    body: bulkInput,
    response: bulkResult,
  },
  "POST /phonebooks/{name}/pops/forget": {
    summary: "Forget unlisted POPs, so that a list which has them again brings them without their overrides",
    role: "editor",
    conditional: true,
    body: z.strictObject({ indexes: bulkInput.shape.indexes.optional().describe("All unless given.") }),
    response: bulkResult,
  },
  "GET /phonebooks/{name}/pops/{index}": { summary: "Read a POP", role: "reader", response: storedPopSchema },
  "PUT /phonebooks/{name}/pops/{index}": {
    summary: "Create or replace a POP; absent fields take their defaults, except its source",
    role: "editor",
    conditional: true,
    body: wholePopInput,
    response: savedPopSchema,
    statuses: [200, 201],
  },
  "PATCH /phonebooks/{name}/pops/{index}": {
    summary: "Change some of a POP's fields",
    role: "editor",
    conditional: true,
    body: popInput,
    response: savedPopSchema,
  },
  "DELETE /phonebooks/{name}/pops/{index}": {
    summary: "Remove a POP from the draft",
    role: "editor",
    conditional: true,
  },
  "POST /phonebooks/{name}/pops/{index}/drop-overrides": {
    summary: "Give a POP its source's values again",
    role: "editor",
    conditional: true,
    body: z.strictObject({
      fields: z.array(popFields.keyof()).min(1).max(50).optional().describe("All unless given."),
    }),
    response: savedPopSchema,
  },
} as const satisfies Endpoints;
