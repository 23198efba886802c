import { withRemedy } from "../../../src/api/remedies.ts";
import { FormatError } from "../../../src/formats/problem.ts";
import { read } from "./support.ts";

export const US = { defaultCountry: 1, today: "2030-06-15" };

/** The list if it is taken, and its risks or its refusal's problems. */
export async function attempt(input, options = {}) {
  try {
    const list = await read(input, { ...US, ...options });
    return { list, doubts: list.warnings.filter(({ level }) => level === "risk") };
  } catch (error) {
    if (error instanceof FormatError) return { doubts: error.problems };
    throw error;
  }
}

/** Takes the first remedy until no doubt is left. Gives the rows, and the options that it came to. */
export async function followRemedies(input, given = {}) {
  let options = given;
  for (let step = 0; step < 4; step++) {
    const { list, doubts } = await attempt(input, options);
    if (doubts.length === 0) return { rows: list.rows, options };
    const [remedy] = doubts.flatMap(({ remedies }) => remedies ?? []);
    if (!remedy) throw new Error(`No remedy for: ${doubts[0].message}`);
    options = withRemedy(options, remedy);
  }
  throw new Error("The remedies lead nowhere.");
}
