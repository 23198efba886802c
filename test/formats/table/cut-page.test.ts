import { expect, test } from "vitest";
import { readPopList } from "../../../src/formats/pop-list/read.ts";
import { bytesOf } from "./support.ts";

const page = "<table><tr><th>Country<th>City<th>Phone<tr><td>DE<td>Berlin<td>030 231251";
const warningsOf = async (html) => (await readPopList([{ data: bytesOf(html) }], { bookEncoding: "ascii" })).warnings;

test("a page that stops inside a number gets a warning, though the number is possible", async () => {
  expect(await warningsOf(page)).toMatchObject([{ line: 2, message: expect.stringContaining("cut short") }]);
  expect(await warningsOf(`${page}</table>`)).toEqual([]);
});
