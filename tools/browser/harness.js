// Drives the playground in headless Chromium. GERTH and CHROMIUM name the programs to use, and
// SCREENSHOTS a folder for a picture of each scenario. PATIENCE_SECONDS is how long a step may take.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const binary = process.env.GERTH ?? join(root, "target/release/gerth");
export const scratch = await mkdtemp(join(tmpdir(), "gerth-browser-"));

/** @type {import("node:child_process").ChildProcess[]} */
const servers = [];
/** @type {Promise<import("playwright-core").Browser> | undefined} */
let browser;
/** @type {Promise<string> | undefined} */
let plainAddress;

after(async () => {
  for (const server of servers) server.kill();
  await (await browser)?.close();
  await rm(scratch, { recursive: true });
});

/**
 * Starts a server, and gives the address that it prints.
 * @param {...string} words What follows `gerth serve`.
 */
export async function serve(...words) {
  const server = spawn(binary, ["serve", ...words], { cwd: root, stdio: ["ignore", "pipe", "inherit"] });
  servers.push(server);
  const [greeting] = await once(server.stdout, "data");
  return /http:\S+/.exec(String(greeting))?.[0] ?? assert.fail(String(greeting));
}

function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * A test on a fresh page, which must log no error and ask for nothing but gerth's own servers.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} steps
 * @param {import("playwright-core").BrowserContextOptions & {fragment?: string, address?: () => Promise<string>}} options
 */
export function scenario(name, steps, { fragment = "", address = () => (plainAddress ??= serve()), ...options } = {}) {
  test(name, async () => {
    const page = await (await (browser ??= launch())).newPage({ viewport: { width: 1280, height: 900 }, ...options });
    /** @type {string[]} */
    const faults = [];
    const isOwn = (/** @type {string} */ url) => /^(file:|http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/)/.test(url);
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    page.setDefaultTimeout(Number(process.env.PATIENCE_SECONDS ?? 60) * 1000);
    try {
      await page.goto((await address()) + fragment);
      await page.waitForSelector(".side, .statement");
      await steps(page);
    } finally {
      const path = `${process.env.SCREENSHOTS}/${name.replace(/\W+/g, "-")}.png`;
      if (process.env.SCREENSHOTS) await page.screenshot({ path, fullPage: true });
      await page.close();
      assert.deepEqual(faults, []);
    }
  });
}

/**
 * Waits until an element holds the text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
export async function expectText(page, selector, text) {
  await page.locator(selector, { hasText: text }).first().waitFor();
}

/**
 * @param {Page} page
 * @param {string} language
 * @param {string} expression
 */
export async function enter(page, language, expression) {
  await page.selectOption("#language", language);
  await page.fill(".side textarea", expression);
}

/**
 * @param {Page} page
 * @param {"table" | "manifest" | "prelude"} file
 * @param {string} from
 * @param {string} to
 */
export async function edit(page, file, from, to) {
  await page.click(`[aria-controls=${file}]`);
  const start = (await page.inputValue(`#${file} textarea`)).indexOf(from);
  assert.ok(start >= 0, `the ${file} has no ${from}`);
  await select(page, `#${file} textarea`, start, start + from.length);
  await page.keyboard.insertText(to);
}

/**
 * @param {Page} page
 * @param {string} selector
 * @param {number} start
 */
export async function select(page, selector, start, end = start) {
  await page.focus(selector);
  await page.$eval(selector, (input, [from, to]) => /** @type {HTMLTextAreaElement} */ (input).setSelectionRange(from, to), [start, end]);
}

/**
 * Clicks, and gives the path of the file that is downloaded.
 * @param {Page} page
 * @param {string} selector
 */
export async function downloaded(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return file.path();
}

/**
 * The colour in which the first element with just this text is painted.
 * @param {Page} page
 * @param {string} selector
 * @param {string} text
 */
export function colourOf(page, selector, text) {
  const found = page.locator(selector).and(page.getByText(text, { exact: true }));
  return found.first().evaluate((element) => getComputedStyle(element).color);
}
