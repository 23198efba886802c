/** Goes beside figures that have `sampled`. Apart from the schemas, so that the console can show it without loading zod. */
export const SAMPLED_NOTE = "The server was so busy that these figures include estimates from a sample of the checks.";
