import * as z from "zod";
import type { Endpoints } from "./endpoint.ts";

const anyToken = { role: "reader", openToLimitedTokens: true } as const;

export const sessionEndpoints = {
  "POST /sign-in-codes": {
    summary: "Make a code that starts one session with this token's rights, within ten minutes",
    ...anyToken,
    response: z.object({
      code: z.string().describe("The console takes it as `/admin/#code=CODE`."),
      expiresAt: z.iso.datetime(),
    }),
    statuses: [201],
  },
  "POST /session": {
    summary: "Start a session of twelve hours, with a token or a sign-in code as the bearer",
    ...anyToken,
    takesSignInCode: true,
    response: z.object({
      token: z.string().describe("Stands for the token that the session came from, and ends with it."),
      expiresAt: z.iso.datetime(),
    }),
    statuses: [201],
  },
  "DELETE /session": { summary: "End the session that is the bearer; any other token stays valid", ...anyToken },
} as const satisfies Endpoints;
