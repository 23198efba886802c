import { expect, test } from "vitest";
import { readCsv } from "../../../src/formats/table/read-csv.ts";
import { openText } from "../../../src/formats/table/text-file.ts";
import { bytesOf } from "./support.ts";

test("empty lines are kept inside a quoted cell, and left out between rows", () => {
  const rows = readCsv(openText(bytesOf('\na,"b\n\n,\nc"\n\n,\n"",""\nd,e\n'), "latin1"), ",");
  expect([...rows].map(({ line, cells }) => [line, ...cells])).toEqual([
    [2, "a", "b\n\n,\nc"],
    [9, "d", "e"],
  ]);
});
