// Drives the playground in headless Chromium. GERTH and CHROMIUM name the programs to use, and
// SCREENSHOTS a folder for a picture of each view.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const gerth = process.env.GERTH ?? fileURLToPath(new URL("../../target/release/gerth", import.meta.url));

/** @type {import("node:child_process").ChildProcess} */
let server;
/** @type {import("playwright-core").Browser} */
let browser;
let address = "";

before(async () => {
  server = spawn(gerth, ["serve"], { stdio: ["ignore", "pipe", "inherit"] });
  const [greeting] = await once(server.stdout, "data");
  [address] = /http:\S+/.exec(String(greeting));
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  server.kill();
  await browser?.close();
});

/**
 * A test on a fresh page, which must raise no error and ask for nothing from elsewhere.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} steps
 * @param {import("playwright-core").BrowserContextOptions & {fragment?: string}} options
 */
function scenario(name, steps, { fragment = "", ...options } = {}) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    page.setDefaultTimeout(60_000);
    await page.goto(address + fragment);
    await page.waitForSelector(".side");
    await steps(page);
    if (process.env.SCREENSHOTS) {
      await page.waitForFunction(() => !document.body.textContent.includes("searching…"));
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name.replace(/\W+/g, "-")}.png`, fullPage: true });
    }
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/**
 * Waits until an element holds the text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
async function expectText(page, selector, text) {
  await page.locator(selector, { hasText: text }).first().waitFor();
}

/**
 * @param {Page} page
 * @param {string} language
 * @param {string} expression
 */
async function enter(page, language, expression) {
  await page.selectOption("#language", language);
  await page.fill(".side textarea", expression);
}

/**
 * @param {Page} page
 * @param {string} from
 * @param {string} to
 */
async function editTable(page, from, to) {
  const text = await page.inputValue("#table textarea");
  assert.ok(text.includes(from));
  await page.fill("#table textarea", text.replace(from, to));
}

scenario("pointing at a node lights its text and its cell", async (page) => {
  await expectText(page, ".value", "2.8");
  await page.locator(".node[data-left][data-start='1'][data-end='3'] .category").hover();
  assert.equal(await page.textContent(".side mark"), "+/");
  assert.match(await page.getAttribute("#matrix td.lit", "title"), /^F:H→F/);
  assert.equal(await page.locator("#table .backdrop .lit").count(), 1);
});

scenario("a blank expression is not run", async (page) => {
  await enter(page, "bqn", "1‿2 + 1‿2‿3");
  await expectText(page, ".side .error", "error");
  const runs = [];
  page.on("request", (request) => request.postData()?.includes('"run"') && runs.push(request));
  await page.fill(".side textarea", " ");
  await page.waitForFunction(() => !document.querySelector(".side .error").textContent);
  assert.deepEqual(runs, []);
});

scenario("steps go forward and back, in the dark", async (page) => {
  await page.selectOption("#language", "school");
  await expectText(page, "#steps .summary", "1 of 7");
  const heights = await page.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.offsetHeight));
  assert.equal(heights.indexOf(Math.max(...heights)), 4);
  await page.click("#steps .forward");
  await page.click("#steps .forward");
  await page.click("#steps .back");
  assert.deepEqual(await page.locator(".item.binding").allTextContents(), ["4^BASE", "2NUM"]);
  assert.equal(await page.textContent(".side mark"), "4^2");
  const paper = await page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor);
  assert.equal(paper, "rgb(13, 15, 19)");
}, { colorScheme: "dark" });

scenario("an edit of the table changes the value, and a mistake has its line", async (page) => {
  await enter(page, "school", "8/4/2");
  await expectText(page, ".value", /^1$/);
  await editTable(page, "\nFACTOR:value", "\n\nFACTOR:value");
  await expectText(page, ".value", /^4$/);
  await editTable(page, "value:MUL→", "value:MULL→");
  await expectText(page, "#table .errors", "did you mean `MUL`");
  const lines = (await page.inputValue("#table textarea")).split("\n");
  const line = lines.findIndex((text) => text.includes("MULL")) + 1;
  assert.equal(await page.textContent("#table .backdrop .wrong"), String(line));
});

scenario("a finding loads its expression", async (page) => {
  await page.selectOption("#language", "dfns");
  await expectText(page, "#check li", "H:A");
  const finding = page.locator("#check button", { hasText: "H:A" }).first();
  await finding.click();
  const expression = await finding.locator("code").textContent();
  assert.equal(await page.inputValue(".side textarea"), expression);
  await expectText(page, ".side .error", expression);
});

scenario("two tables stand side by side with their differences", async (page) => {
  await page.selectOption("#language", "dyalog");
  await page.selectOption("#other-language", "apl2");
  const witness = page.locator("#differences button", { hasText: "[" }).first();
  await witness.click();
  const expression = await witness.locator("code").first().textContent();
  const texts = await page.locator(".side textarea").evaluateAll((inputs) => inputs.map((input) => input.value));
  assert.deepEqual(texts, [expression, expression]);
  await page.locator(".side svg").nth(1).waitFor();
});

scenario("every example runs", async (page) => {
  const examples = JSON.parse(await readFile(new URL("../../playground/examples.json", import.meta.url), "utf8"));
  for (const [language, programs] of Object.entries(examples)) {
    await page.selectOption("#language", language);
    for (const [title, program] of Object.entries(programs)) {
      await page.fill(".side textarea", "");
      await page.locator(".tree .node").first().waitFor({ state: "detached" });
      await page.locator(".value").waitFor({ state: "hidden" });
      await page.selectOption("#example", title);
      assert.equal(await page.inputValue(".side textarea"), program);
      await page.locator(".tree .node").first().waitFor();
      const isBareTable = await page.textContent(".side .summary");
      if (!isBareTable) await page.locator(".value").waitFor();
      assert.equal(await page.textContent(".side .error"), "", `${language}: ${title}`);
    }
  }
});

scenario("the keyboard is enough, in a narrow window", async (page) => {
  await enter(page, "bqn", "");
  await page.keyboard.type("+\\5\\d5");
  assert.equal(await page.inputValue(".side textarea"), "+´↕5");
  await expectText(page, ".value", /^10$/);
  await expectText(page, ".tree", /↕[^]*5/);
  for (const key of ["Tab", "End"]) await page.keyboard.press(key);
  assert.equal(await page.textContent(".side mark"), "+´↕5");
  await page.focus("#glyphs button");
  await page.keyboard.press("ArrowRight");
  const glyph = await page.textContent("#glyphs button:focus");
  await page.keyboard.press("Enter");
  assert.equal(await page.inputValue(".side textarea"), `+´↕5${glyph}`);
  await page.keyboard.press("Backspace");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}, { viewport: { width: 380, height: 800 } });

scenario("the table and the tree can be downloaded", async (page) => {
  await page.waitForSelector(".tree svg");
  const save = async (selector) => {
    const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
    return readFile(await file.path(), "utf8");
  };
  assert.equal(await save("#download-table"), await page.inputValue("#table textarea"));
  assert.match(await save(".side .download"), /^<svg xmlns/);
});

scenario("a program in a link waits for a click", async (page) => {
  const tasks = [];
  page.on("request", (request) => tasks.push(request.postDataJSON()?.task));
  await page.reload();
  await expectText(page, ".tree", "7");
  await editTable(page, "⍝", "⍝ edited");
  await expectText(page, "#check .summary", "finding");
  assert.ok(tasks.includes("parse") && !tasks.includes("run"));
  await page.click("#release");
  await expectText(page, ".value", "42");
  await page.reload();
  await page.waitForSelector("#release");
  assert.match(await page.inputValue("#table textarea"), /^⍝ edited/);
}, { fragment: "#v=1&language=school&expression=6*7" });

scenario("a link from another server opens when it is pasted", async (page) => {
  await page.fill(".side textarea", "http://127.0.0.1:1/old/#v=1&language=ivy&expression=1%2B1&language2=bqn&expression2=2");
  await page.waitForSelector("#release");
  assert.deepEqual(await page.locator(".side h2").allTextContents(), ["ivy", "bqn"]);
});

scenario("text is never markup", async (page) => {
  const markup = "<img/src=x>";
  await enter(page, "bqn", `"${markup}"`);
  await expectText(page, ".value", markup);
  await expectText(page, ".tree", markup);
  await enter(page, "dfns", "ab");
  await page.fill("#table textarea", "<b>&\"' a\n<i> b\n<u>\n\n<b>&\"':<i>→<i>");
  for (const view of ["#matrix", ".tree", "#steps"]) await expectText(page, view, "<b>&\"'");
  await expectText(page, "#check", "<u>");
  assert.equal(await page.locator("img, b, i, u").count(), 0);
});

scenario("a program is held to its limits", async (page) => {
  const refusals = [
    ["⊢•_while_ 1 0", "stopped after 5 seconds"],
    ['{𝕊: •Out 999⥊"x"}•_while_ 1 0', "KiB of output"],
    ["≠0.5+↕2e8", "memory"],
    ['•FChars "Cargo.toml"', "no access to files"],
  ];
  for (const [program, message] of refusals) {
    await enter(page, "bqn", program);
    await expectText(page, ".side .error", message);
  }
});
