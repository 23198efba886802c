/** Each role can do everything that the ones before it can. */
export const ROLES = ["reader", "editor", "publisher", "admin"] as const;

export type Role = (typeof ROLES)[number];

export function hasRole(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** The least role that may change each of a book's settings. A schedule or a source publishes with nobody watching. */
export const SETTING_ROLES = {
  description: "editor",
  encoding: "publisher",
  compression: "publisher",
  paused: "publisher",
  schedule: "admin",
  timeZone: "admin",
  sourceUrl: "admin",
  sourceOverrides: "admin",
  maxRemovedPercent: "admin",
} as const satisfies Record<string, Role>;
