import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { card } from "../formats/vcard/support.ts";
import { button, dialog, dropFile, field, inspect, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole();

test("on a phone, a CSV is imported, duplicates are merged, and a further line is removed", async () => {
  const { api } = world.server;
  const lines = [
    "FN:Ines Varga",
    "TEL;TYPE=cell:+1 202 555 0101",
    "item1.TEL;TYPE=cell:+1 202 555 0102",
    "item1.X-ABLabel:<b>Boat</b>",
    "GEO:47.6;-122.3",
  ];
  const { ids } = await api("POST /contacts/import", {
    upload: new Blob([card(lines) + card(["FN:Night desk", "EMAIL:night@example.com"])]),
  });
  const page = await world.open("contacts", PHONE);
  await button(page, "Import").click();
  await dropFile(
    page,
    "outlook.csv",
    "First Name,Last Name,Company,Mobile Phone\r\nI.,Varga,ExampleTel,(202) 555-0102\r\n",
  );
  await sees(dialog(page), "Unchanged");
  await button(dialog(page), "Import").click();
  await sees(page, "I. Varga");
  await inspect(page, "contacts list on a phone");

  await button(page, "Duplicates").click();
  await sees(dialog(page), "Same number");
  await inspect(page, "contacts duplicates");
  await button(page, "Review").click();
  await sees(dialog(page), "ORG:ExampleTel");
  await inspect(page, "contacts merge");
  await button(dialog(page), "Merge").click();
  await sees(dialog(page), "No duplicates");
  await button(dialog(page), "Close").click();

  await page.getByText("Ines Varga", { exact: true }).click();
  await sees(page, "Telephone (<b>Boat</b>)");
  await page.getByText("The whole card").click();
  await inspect(page, "contacts whole card");
  await button(page, "Remove Position").click();
  await button(dialog(page), "Remove").click();
  await page.getByText("GEO:47.6").first().waitFor({ state: "detached" });

  await button(page, "Merge").click();
  await field(page, "Search for the other contact").fill("night");
  await inspect(page, "contacts choose another");
  await button(page, "Choose Night desk").click();
  await sees(dialog(page), "EMAIL:night@example.com");
  await button(dialog(page), "Merge").click();
  await sees(page.getByRole("article"), "Other name");
  expect(await api("GET /contacts", {})).toMatchObject({ total: 1, items: [{ id: ids[0] }] });

  await page.getByText("Export", { exact: true }).click();
  await inspect(page, "contacts export menu");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Google's CSV").click()]);
  expect(readFileSync(await download.path(), "utf8")).toMatch(
    /ExampleTel.*night@example.com.*<b>Boat<\/b>,'\+1 202 555 0102/,
  );
});
