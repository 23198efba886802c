import type { Problem, Remedy } from "../formats/problem.ts";
import type { ListOptions } from "./list-options.ts";

/** The options in force with a remedy's. On the server a list that is given replaces the remembered one, so clients join them. */
export function withRemedy(options: ListOptions, remedy: Remedy): ListOptions {
  const joined = Object.entries(remedy.options).map(([name, value]) => {
    const earlier = options[name as keyof ListOptions];
    return [name, Array.isArray(value) && Array.isArray(earlier) ? [...new Set([...earlier, ...value])] : value];
  });
  return { ...options, ...Object.fromEntries(joined) };
}

/** Each once, the likeliest first. Many problems of one list share a remedy. */
export function remediesOf(problems: readonly Pick<Problem, "remedies">[]): Remedy[] {
  const all = problems.flatMap(({ remedies = [] }) => remedies);
  return [...new Map(all.map((remedy) => [JSON.stringify(remedy.options), remedy])).values()];
}
