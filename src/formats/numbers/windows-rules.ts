// What splitting a number needs from Windows' dialling rules, by TAPI ID. Facts as the registry of Wine 8.0 lists them.

/** Countries whose long-distance rule is missing or has no place for an area code. */
export const WITHOUT_AREA_CODES: ReadonlySet<number> = new Set([
  45, 47, 60, 65, 95, 220, 221, 222, 223, 224, 225, 226, 227, 228, 229, 230, 231, 233, 235, 236, 237, 238, 239, 240,
  241, 242, 243, 245, 246, 247, 248, 250, 252, 253, 257, 258, 261, 262, 265, 266, 268, 269, 290, 297, 298, 299, 350,
  352, 356, 376, 377, 423, 500, 503, 504, 506, 507, 508, 509, 590, 594, 596, 597, 674, 675, 676, 677, 678, 679, 680,
  681, 682, 683, 684, 685, 686, 687, 688, 689, 690, 691, 800, 850, 852, 853, 856, 960, 965, 968, 973, 974, 975, 977,
  2691, 5901, 6722,
]);

/** Trunk prefixes other than 0 and 1. Many have left the plans since, but old lists still have them. */
export const OLD_TRUNK_PREFIXES: Readonly<Record<number, string>> = {
  7: "8",
  36: "06",
  52: "01",
  57: "09",
  370: "8",
  371: "8",
  372: "82",
  373: "8",
  374: "8",
  375: "8",
  380: "8",
  705: "8",
  708: "8",
  993: "8",
  994: "8",
  995: "8",
  996: "8",
  998: "8",
};

/** Countries that have left the calling code that Windows dials for them, with today's code and the start of their numbers. */
export const MOVED: Readonly<Record<number, { callingCode: number; start: string }>> = {
  269: { callingCode: 262, start: "" },
  670: { callingCode: 1, start: "670" },
  672: { callingCode: 61, start: "8" },
  684: { callingCode: 1, start: "684" },
  708: { callingCode: 992, start: "" },
  6701: { callingCode: 1, start: "670" },
  6702: { callingCode: 1, start: "670" },
};
