export interface Finding {
  /** `stops`: an old client would fail or go wrong. `differs`: Dialbook would answer otherwise. A `note` is neither. */
  kind: "stops" | "differs" | "note";
  /** Stable, for scripts. */
  code: string;
  message: string;
  /** The setting to change, or the step to take. */
  remedy?: string;
}

export const stops = (code: string, message: string, remedy?: string): Finding => ({
  kind: "stops",
  code,
  message,
  remedy,
});
export const differs = (code: string, message: string, remedy?: string): Finding => ({
  kind: "differs",
  code,
  message,
  remedy,
});
export const note = (code: string, message: string): Finding => ({ kind: "note", code, message });

export const allAgrees = (findings: Finding[]): boolean => findings.every(({ kind }) => kind === "note");

/** What every reply shows, such as an encoding, is said once. */
export function withoutRepeats(findings: Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}
