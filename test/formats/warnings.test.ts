import { expect, test } from "vitest";
import { shortList, warning } from "../../src/formats/warnings.ts";

const many = (code, count) => Array.from({ length: count }, (_, at) => warning(code, `${code} ${at}`));

test("a list that is cut keeps every kind of risk, gravest first, and counts what it leaves out", () => {
  const all = [...many("respelled", 500), ...many("doubtful-number", 500), ...many("revives-number", 1)];
  expect(shortList(all, 4).map(({ code, message }) => [code, message])).toEqual([
    ["revives-number", "revives-number 0"],
    ["doubtful-number", "doubtful-number 0"],
    ["doubtful-number", "doubtful-number 1"],
    ["doubtful-number", "498 more are not listed."],
    ["respelled", "500 more are not listed."],
  ]);
});

test("a short list is only put in order", () => {
  const [note, risk] = [warning("paused", "Paused."), warning("empty", "Empty.")];
  expect(shortList([note, risk], 4)).toEqual([risk, note]);
});
