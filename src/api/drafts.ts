import * as z from "zod";
import {
  numberedPageQuery,
  pageSchema,
  problemGroupSchema,
  problemSchema,
  queryFlag,
  versionNumber,
} from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { EXPORT_FORMATS } from "./export-formats.ts";
import { MAX_PHONEBOOK_UPLOAD } from "./limits.ts";
import { listOptionsSchema } from "./list-options.ts";
import { popSchema } from "./pops.ts";
import { sourceName } from "./source-name.ts";

const fieldValue = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const popChangeSchema = z
  .object({
    kind: z.enum(["added", "changed", "removed"]),
    index: z.int(),
    pop: popSchema.describe("After the change; for a removed POP, before it."),
    fields: z.array(z.object({ field: z.string(), from: fieldValue, to: fieldValue })),
  })
  .meta({ id: "PopChange" });

export const changeCountsSchema = z.object({ added: z.int(), changed: z.int(), removed: z.int() });
export const regionChangesSchema = z.object({ added: z.array(z.string()), removed: z.array(z.string()) });

const unreadSchema = z
  .object({
    kind: z.enum(["file", "sheet", "column", "row", "remark", "mark"]),
    file: z.string().optional().describe("The file or the sheet that it is in, when there are several."),
    line: z.int().optional().describe("The first, for something that stands on several."),
    column: z.string().optional().describe("A column's letter."),
    name: z.string().optional().describe("A column's header, or a sheet's or a file's name."),
    text: z.string().describe("A sample."),
    count: z.int().optional().describe("How many cells or rows it stands for."),
  })
  .meta({ id: "Unread" });

const draftReportSchema = changeCountsSchema
  .extend({
    regions: regionChangesSchema,
    changes: z.array(popChangeSchema).describe("The first hundred of each kind."),
    warnings: z.array(problemSchema),
    unread: z
      .array(unreadSchema)
      .optional()
      .describe("For a list: what was not used. Whatever of it is a risk is among the warnings too."),
    reading: listOptionsSchema.optional().describe("For a list: the reading options that were in force."),
    repairs: z.array(problemGroupSchema).optional().describe("Everything that `fix` changed."),
    skipped: z.array(problemGroupSchema).optional().describe("Why each row that was left out is invalid."),
    needsForce: z.string().optional().describe("In a dry run: why the real import would need `force`."),
    dryRun: z.boolean(),
    isNewBook: z.boolean().describe("Whether the import creates the phonebook."),
    revision: z
      .int()
      .describe("The draft's revision afterwards. Send a dry run's as If-Match to apply just what it showed."),
  })
  .meta({ id: "DraftReport" });

const listLayoutSchema = z
  .object({
    sheets: z.array(z.string()).describe("A workbook's sheets."),
    sheet: z.string().optional().describe("The sheet that is shown."),
    columns: z
      .array(z.object({ letter: z.string(), title: z.string(), field: z.string().nullable() }))
      .describe("Each with the field that it would be read as. Empty for a file that is no table."),
    rows: z.array(z.object({ line: z.int(), cells: z.array(z.string()) })).describe("The first five below the header."),
  })
  .meta({ id: "ListLayout" });

const source = z.union([z.enum(["draft", "latest"]), versionNumber], "Use a version number, `latest` or `draft`.");

const diffSchema = pageSchema(popChangeSchema).extend({
  ...changeCountsSchema.shape,
  from: z.union([z.literal("draft"), z.int()]),
  to: z.union([z.literal("draft"), z.int()]),
  regions: regionChangesSchema,
});

export { fileEncodingQuery } from "./list-options.ts";

export type PopChange = z.output<typeof popChangeSchema>;
export type ChangeCounts = z.output<typeof changeCountsSchema>;
export type RegionChanges = z.output<typeof regionChangesSchema>;
export type DraftReport = z.output<typeof draftReportSchema>;
export type ListLayout = z.output<typeof listLayoutSchema>;
/** The draft, or a release. */
export type Source = z.output<typeof source>;
export type Diff = z.output<typeof diffSchema>;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const draftEndpoints = {
  "POST /phonebooks/{name}/import": {
    summary: "Import a list into the draft, creating the phonebook if it is missing",
    role: "editor",
    conditional: true,
    upload: true,
    maxBody: MAX_PHONEBOOK_UPLOAD,
    query: z.object({
      mode: z.enum(["merge", "replace"]).default("merge"),
      dryRun: queryFlag.default(false),
      force: queryFlag
        .default(false)
        .describe(
          "Accept what looks like damage: a lost leading zero, a last field cut short, or IDs that number the rows.",
        ),
      strict: queryFlag.default(false).describe("Refuse a list that has a risk."),
      once: queryFlag.default(false).describe("Do not remember the reading options."),
      source: sourceName
        .optional()
        .describe("Whose list it is. The source supplies the reading options that are not given."),
      ...listOptionsSchema.shape,
    }),
    response: draftReportSchema,
  },
  "POST /phonebooks/{name}/import-layout": {
    summary: "Show a list's sheets, first rows and columns as an import would read them. Stores nothing",
    role: "editor",
    upload: true,
    maxBody: MAX_PHONEBOOK_UPLOAD,
    query: listOptionsSchema,
    response: listLayoutSchema,
  },
  "GET /phonebooks/{name}/export": {
    summary: "Download the draft or a release",
    role: "reader",
    query: z.object({
      format: z.enum(EXPORT_FORMATS).default("csv"),
      version: source.default("draft"),
      stamp: queryFlag
        .default(false)
        .describe("Add `exportedFrom` to JSON, so that importing it warns of edits made since. A table always has it."),
    }),
    response: ["application/octet-stream"],
  },
  "GET /phonebooks/{name}/diff": {
    summary: "Compare two releases, or one with the draft as it would be published",
    role: "reader",
    query: numberedPageQuery.extend({
      from: source.default("latest"),
      to: source.default("draft"),
      on: z.iso.date("Use a day as YYYY-MM-DD.").optional().describe("Apply the draft's valid dates as on this day."),
    }),
    response: diffSchema,
  },
  "POST /phonebooks/{name}/reset": {
    summary: "Reset the draft to a release, the current one unless given",
    role: "editor",
    conditional: true,
    body: z.strictObject({ version: versionNumber.optional(), dryRun: z.boolean().default(false) }),
    response: draftReportSchema,
  },
} as const satisfies Endpoints;
