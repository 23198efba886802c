import type { z } from "zod";
import { invalidField } from "../../api/refusal.ts";
import { ProblemList } from "../../formats/problem.ts";

type Query = Record<string, string | string[] | undefined>;

export function validate(schema: z.ZodType, input: unknown): unknown {
  const result = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? "This field is required." : undefined),
  });
  const problems = new ProblemList();
  for (const issue of result.error?.issues ?? []) {
    if (issue.code !== "unrecognized_keys")
      problems.add({ field: issue.path.join(".") || "body", message: issue.message });
    else
      for (const key of issue.keys)
        problems.add({ field: [...issue.path, key].join("."), message: "There is no such field." });
  }
  problems.throwIfAny();
  return result.data;
}

function takesList({ _zod: { def } }: z.core.$ZodType): boolean {
  const { innerType, out = innerType } = def as { innerType?: z.ZodType; out?: z.ZodType };
  return out ? takesList(out) : def.type === "array";
}

/** A script's unset variable leaves a parameter empty. Only a switch and free text mean something by that. */
function isBlank(schema: z.ZodType, value: string): boolean {
  return value.trim() === "" && !["boolean", "string"].includes(typeof schema.safeParse(value).data);
}

/** A parameter that takes a list gets each of its values, and any other its first. */
function readParameters({ shape }: z.ZodObject, query: Query): object {
  const entries = Object.entries(query).flatMap(([name, given = []]) => {
    if (!Object.hasOwn(shape, name)) return [];
    const isList = takesList(shape[name]);
    const values = [given]
      .flat()
      .filter((value, position) => (isList || position === 0) && !isBlank(shape[name], value));
    return values.length > 0 ? [[name, isList ? values : values[0]]] : [];
  });
  return Object.fromEntries(entries);
}

/** A change refuses parameters that it does not know: a misspelt `dryRun` must not be carried out for real. */
export function validateQuery(schema: z.ZodObject | undefined, query: Query, isChange: boolean): unknown {
  const known = Object.keys(schema?.shape ?? {});
  const stray = isChange ? Object.keys(query).find((name) => !known.includes(name)) : undefined;
  if (stray !== undefined)
    throw invalidField(stray, `There is no such parameter. This route takes ${known.join(", ") || "none"}.`);
  return schema && validate(schema, readParameters(schema, query));
}
