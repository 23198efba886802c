// Windows' rules for dialling within a country, by TAPI ID. They are facts as the registry of Wine 8.0 lists them.
// E is the calling code, F the area code, I the area code if there is one, G the number; W and a comma wait.

const TABLE: [sameArea: string, longDistance: string, countries: number[]][] = [
  [
    "G",
    "",
    [
      45, 47, 60, 65, 95, 220, 221, 222, 223, 224, 225, 226, 227, 228, 229, 230, 231, 233, 235, 236, 237, 238, 239, 240,
      241, 242, 243, 245, 246, 247, 248, 250, 252, 253, 257, 258, 261, 262, 265, 266, 268, 269, 290, 297, 298, 299, 350,
      352, 356, 376, 377, 500, 503, 504, 506, 507, 508, 509, 590, 594, 596, 597, 674, 675, 676, 677, 678, 679, 680, 681,
      682, 683, 684, 685, 686, 687, 688, 689, 690, 691, 850, 852, 853, 856, 960, 965, 968, 973, 974, 975, 977, 2691,
      5901, 6722,
    ],
  ],
  [
    "G",
    "0FG",
    [
      20, 27, 30, 31, 32, 40, 41, 43, 44, 46, 48, 49, 51, 53, 54, 55, 58, 61, 62, 63, 64, 66, 81, 82, 84, 86, 90, 91,
      92, 93, 94, 212, 213, 216, 218, 234, 244, 249, 251, 254, 255, 256, 260, 263, 264, 267, 291, 353, 354, 355, 357,
      358, 359, 381, 385, 386, 387, 389, 420, 421, 501, 502, 505, 591, 592, 593, 595, 598, 599, 672, 673, 855, 880, 886,
      961, 962, 963, 966, 967, 971, 972, 976, 5399, 6101,
    ],
  ],
  [
    "G",
    "1FG",
    [
      1, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 115, 116, 117, 118, 120, 121, 122, 123, 124,
      670, 692, 6701, 6702,
    ],
  ],
  ["G", "8WFG", [7, 370, 373, 375, 380, 705, 708, 993, 994, 995, 998]],
  ["IG", "IG", [34, 39, 351, 378, 379]],
  ["00EFG#", "00EFG#", [870, 871, 872, 873, 874]],
  ["G", "FG", [56, 98, 964]],
  ["0FG", "0FG", [33]],
  ["G", "06,FG", [36]],
  ["G", "01FG", [52]],
  ["G", "09FG", [57]],
  ["G", "IG", [232]],
  ["G", "8,FG", [371]],
  ["G", "8,2IG", [372]],
  ["G", "8,IG", [374]],
  ["G", "G", [423]],
  ["", "", [800]],
  ["G", "8FG", [996]],
];

export interface DiallingRule {
  sameArea: string;
  /** Empty in a country that has no areas. */
  longDistance: string;
  hasAreaCode: boolean;
  /** What it dials before an area code. Many have left the plans since, but old lists still have them. */
  trunkPrefix: string;
}

let rules: Map<number, DiallingRule> | undefined;

export function ruleOf(country: number): DiallingRule | undefined {
  rules ??= new Map(
    TABLE.flatMap(([sameArea, longDistance, countries]) => {
      const trunkPrefix = /^[\dW,]*(?=[FI])/.exec(longDistance)?.[0].replace(/\D/g, "");
      const rule = { sameArea, longDistance, hasAreaCode: trunkPrefix !== undefined, trunkPrefix: trunkPrefix ?? "" };
      return countries.map((id) => [id, rule] as const);
    }),
  );
  return rules.get(country);
}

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
