import * as z from "zod";

const pairSchema = z.object({
  contacts: z
    .array(z.object({ id: z.string(), name: z.string(), company: z.string(), createdAt: z.iso.datetime() }))
    .describe("Two, the older first."),
  reasons: z.array(
    z.object({
      kind: z.enum(["email", "number", "name"]),
      value: z.string().describe("What they share, as it is compared: in lower case, and a number as its digits."),
    }),
  ),
});

export const duplicatesSchema = z.object({
  items: z.array(pairSchema).describe("The likeliest first."),
  total: z.int().describe("How many pairs there are, listed or not."),
});

export type DuplicatePair = z.output<typeof pairSchema>;
export type Duplicates = z.output<typeof duplicatesSchema>;
