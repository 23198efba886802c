import * as z from "zod";
import { MAX_PAGE_SIZE, MAX_VERSION, PHONEBOOK_NAME } from "./limits.ts";

export const phonebookName = z
  .string()
  .regex(PHONEBOOK_NAME, "A name is 1 to 32 letters, digits, hyphens or underscores.");

/** Path and query values arrive as text; the client passes them as what they mean. */
export const queryNumber = z.coerce.number<number>().int().nonnegative();
export const queryFlag = z.preprocess(
  (value: boolean | string) =>
    typeof value === "string" ? (z.stringbool().safeParse(value || "true").data ?? value) : value,
  z.boolean(),
);
export const versionNumber = queryNumber.min(1).max(MAX_VERSION);

export const pageQuery = z.object({
  limit: queryNumber.min(1).max(MAX_PAGE_SIZE).default(100),
  cursor: z.string().optional().describe("The `next` of the page before."),
});

/** For lists whose cursor is a number. */
export const numberedPageQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, "Use the `next` of the page before.")
    .optional(),
});

export type PageQuery = z.output<typeof pageQuery>;

export function pageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), next: z.string().nullable() });
}

const FAULTS_IN_LIST = 20;

/** Checks a list only as far as its first faulty items: the reports of a million would not fit in memory. */
export function withFewFaults<List extends z.ZodArray<z.ZodType>>(
  list: List,
): z.ZodType<z.output<List>, z.input<List>> {
  const cut = (items: z.input<List>): unknown => {
    if (!Array.isArray(items)) return items;
    let faults = 0;
    const last = items.findIndex((item) => !list.element.safeParse(item).success && ++faults === FAULTS_IN_LIST);
    return last < 0 ? items : items.slice(0, last + 1);
  };
  return z.preprocess(cut, list);
}

const classification = {
  code: z.string().describe("Stable, for scripts. More may be added."),
  level: z.enum(["risk", "note"]).describe("A risk says that callers may get a wrong number. Risks come first."),
};

export const problemSchema = z
  .object({
    ...classification,
    file: z.string().optional(),
    line: z.int().optional(),
    field: z.string().optional(),
    message: z.string(),
    lines: z.array(z.int()).optional().describe("Every line that it stands for, if there are several."),
    text: z.string().optional().describe("What the input says there."),
    remedies: z
      .array(
        z.object({
          label: z.string(),
          options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.array(z.string())])),
        }),
      )
      .optional()
      .describe(
        "For a risk or a refusal: better ways to read the list, the likeliest first. Add the options to those in force, joining lists.",
      ),
  })
  .meta({ id: "Problem" });

export const problemGroupSchema = z
  .object({
    ...classification,
    file: z.string().optional(),
    field: z.string().optional(),
    message: z.string().describe("That of the first."),
    count: z.int(),
    lines: z.array(z.int()),
    isSkippable: z.boolean().optional().describe("In a refusal: `skipInvalid` would get past all the problems."),
    variants: z
      .array(z.object({ message: z.string(), lines: z.array(z.int()) }))
      .optional()
      .describe("Each wording with its lines, if they quote different values."),
  })
  .meta({ id: "ProblemGroup" });

export const problemDocumentSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe("Stable, for scripts."),
    detail: z.string(),
    problems: z.array(problemSchema).optional(),
    groups: z.array(problemGroupSchema).optional().describe("For a list: all its problems, by kind."),
    reading: z
      .record(z.string(), z.unknown())
      .optional()
      .describe("For a list: the reading options that were in force."),
  })
  .meta({ id: "ProblemDocument" });

export type ProblemDocument = z.output<typeof problemDocumentSchema>;
