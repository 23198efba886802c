import { expect, test } from "vitest";
import { popLines, publishLines } from "../support/books.ts";
import { inspect, link, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole();
const check = (query) => world.server.fetch(`/pbserver/pbserver.dll?${query}`);

test("what callers report shows on the list of books, the overview and the usage page", async () => {
  await publishLines(world.server, "acme", popLines(3));
  const markup = "<img src=x onerror=alert(1)>";
  for (const name of ["legacy", "legacy", markup, "w".repeat(60)])
    await check(`pb=${encodeURIComponent(name)}&pbver=12`);
  for (const version of [0, 1]) await check(`pb=acme&pbver=${version}&cmver=7.2.2600&osver=5.1&lcid=103${version}`);

  const page = await world.open("", PHONE);
  const names = page.locator("section", { hasText: "Names that are no phonebook" });
  await sees(names, markup);
  expect(await names.locator("tbody tr").first().textContent()).toMatch(/^legacy122/);
  await names.scrollIntoViewIfNeeded();
  await inspect(page, "unknown names");

  await page.goto("/admin/books/acme");
  await sees(page, "Callers apply Dialbook's packages");
  await inspect(page, "evidence");
  await link(page, "Usage").tap();
  await sees(page, "7.2.2600");
  await page.getByText("Language (lcid)").scrollIntoViewIfNeeded();
  await inspect(page, "what callers run");
});
