import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serve } from "../support/serve.ts";

export const WIDE = { width: 1360, height: 850 };
export const NARROW = { width: 375, height: 740 };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = paths.find(existsSync);
  if (!found) throw new Error("These tests need Chromium on PATH.");
  return found;
}

/**
 * Gives a file's tests a server and a browser. Each test fails on any error that its pages log, and on any request to another
 * host. A browser logs each refused request, so a test that provokes one says so with `expectError(status)`.
 */
export function useConsole(options) {
  const faults = [];
  const expected = [];
  let browser;
  const world = {
    server: undefined,
    expectError: (text) => expected.push(expect.stringContaining(String(text))),

    /** A fresh browser profile. */
    async newPage(settings) {
      const context = await browser.newContext({
        baseURL: world.server.url,
        viewport: WIDE,
        reducedMotion: "reduce",
        ...settings,
      });
      context.setDefaultTimeout(30_000);
      const page = await context.newPage();
      page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on(
        "request",
        (request) =>
          /^(data|blob):/.test(request.url()) ||
          request.url().startsWith(world.server.url) ||
          faults.push(request.url()),
      );
      return page;
    },

    /** Signed in by a link, as the admin unless `api` is another token's client. */
    async open(path, { api = world.server.api, ...settings } = {}) {
      const page = await world.newPage(settings);
      await page.goto(`/admin/${path}#code=${(await api("POST /sign-in-codes", {})).code}`);
      await settled(page);
      return page;
    },
  };
  beforeAll(async () => {
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: findChromium(), args });
    world.server = await serve(options);
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual(expected.splice(0));
  });
  afterAll(() => Promise.all([browser?.close(), world.server?.stop()]));
  return world;
}

/** Waits until the page is there and nothing on it is loading. */
export async function settled(page) {
  await page.waitForFunction(() => document.querySelector("h1") && !document.querySelector("[aria-busy=true]"));
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const dialog = (page) => page.getByRole("dialog").last();
/** Fails unless the text appears. */
export const sees = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

export async function dropFile(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.locator(".drop-zone").dispatchEvent("drop", { dataTransfer });
}

/** Runs in the page. A box is hit through its label or cell, and a link inside a sentence is exempt, as in WCAG 2.5.5. */
function controlsTooSmallForThumb() {
  if (!matchMedia("(pointer: coarse)").matches) return [];
  const controls = [...document.querySelectorAll("a[href], button, summary, select, textarea, input")];
  return controls.flatMap((control) => {
    const isInSentence = control.matches("a") && getComputedStyle(control).display === "inline";
    if (isInSentence || !control.checkVisibility()) return [];
    const isBox = control.matches("[type=checkbox], [type=radio], [type=file]");
    const { width, height } = ((isBox && control.closest("label, td, th")) || control).getBoundingClientRect();
    return Math.min(width, height) < 43.5 ? `${width} by ${height}: ${control.outerHTML.slice(0, 120)}` : [];
  });
}

/**
 * Checks the view with axe, that it fits the window's width, and on a touch screen that a thumb can hit every control.
 * DIALBOOK_SCREENSHOTS names a folder for a picture of it.
 */
export async function inspect(page, name) {
  await settled(page);
  const folder = process.env.DIALBOOK_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  if (!(await page.evaluate("Boolean(window.axe)"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
  const findings = violations.map(
    ({ id, impact, nodes: [node] }) => `${impact} ${id}: ${node.html} ${node.failureSummary}`,
  );
  expect.soft(findings, name).toEqual([]);
  expect.soft(await page.evaluate(controlsTooSmallForThumb), `${name} has small controls`).toEqual([]);
  // Not innerWidth, which a phone's browser widens to fit the page.
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect.soft(width, `${name} overflows`).toBeLessThanOrEqual(page.viewportSize().width);
}
