import * as z from "zod";

export const sourceName = z
  .string()
  .regex(/^[A-Za-z0-9_-]{1,32}$/, "A source's name is 1 to 32 letters, digits, hyphens or underscores.")
  .toLowerCase();
