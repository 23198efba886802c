import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { generatedPages } from "../../scripts/docs/pages.ts";

const read = (path) => readFileSync(path, "utf8");
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));
const PAGES = ["README.md", ...filesIn("docs", /\.md$/), ...filesIn("src", /\.md$/)];

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
const linksOf = (page) =>
  Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));

test("every link in the manual leads to a file and a heading", () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter(isBroken)).toEqual([]);
});

test("every page that the code names exists", () => {
  const named = ["src", "scripts", "bin"]
    .flatMap((folder) => filesIn(folder, /\.(tsx?|js|md)$/))
    .concat("biome.json", "wrangler.toml")
    .flatMap((page) => Array.from(read(page).matchAll(/\bdocs\/[\w/-]+\.md/g), ([target]) => ({ page, target })));
  expect(named.length).toBeGreaterThan(3);
  expect(named.filter(isBroken)).toEqual([]);
});

test("the README leads to every page", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(filesIn("docs", /\.md$/).filter((page) => !linked.includes(page))).toEqual([]);
});

test("the guides do without the platform's words", () => {
  for (const guide of filesIn("docs/guides", /\.md$/)) expect(read(guide), guide).not.toMatch(/isolate|workerd|TAPI/);
});

test.each(Object.entries(generatedPages()))("%s is what `npm run docs` writes", async (path, text) => {
  await expect(text).toMatchFileSnapshot(resolve(path));
});
