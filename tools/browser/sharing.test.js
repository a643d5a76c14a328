// What is sent to other people: links, and the page that `gerth parse --format html` writes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { binary, edit, expectText, scenario, scratch, serve } from "./harness.js";

scenario("a program in a link waits for a click", async (page) => {
  /** @type {string[]} */
  const tasks = [];
  page.on("request", (request) => tasks.push(request.postDataJSON()?.task));
  await page.reload();
  await expectText(page, ".tree", "7");
  await edit(page, "table", "⍝", "⍝ edited");
  await expectText(page, "#check .summary", "finding");
  assert.ok(tasks.includes("parse") && !tasks.includes("run"));
  await page.selectOption("#language", "ivy");
  await expectText(page, ".value", "9");
  await page.selectOption("#language", "school");
  await page.click("#release");
  await expectText(page, ".value", "42");
  await page.reload();
  await page.waitForSelector("#release");
  assert.match(await page.inputValue("#table textarea"), /^⍝ edited/);
}, { fragment: "#v=1&language=school&expression=6*7" });

scenario("a prelude in a link waits too, even under an example", async (page) => {
  await expectText(page, "#held", "prelude");
  await page.selectOption("#example", { index: 2 });
  await page.click("#release");
  await expectText(page, ".value", "512");
}, { fragment: "#v=1&language=school&expression=n&prelude=n%3D1" });

scenario("a link from another server opens when it is pasted", async (page) => {
  await page.fill(".side textarea", "http://127.0.0.1:1/old/#v=1&language=ivy&expression=1%2B1&language2=bqn&expression2=2");
  await page.waitForSelector("#release");
  assert.deepEqual(await page.locator(".side h2").allTextContents(), ["ivy", "bqn"]);
  await page.fill(".side textarea", "http://127.0.0.1:1/old/#v=1&language=absent&expression=1");
  await expectText(page, "#notice", "needs the language absent");
  assert.equal(await page.inputValue(".side textarea"), "1+1");
});

scenario("a link carries a language of one's own to a server that lacks it", async (page) => {
  await page.fill(".side textarea", "6 times 7");
  await expectText(page, ".value", "42");
  await page.goto(await serve(page.url()));
  await page.click("#release");
  await expectText(page, ".value", "42");
  assert.equal(await page.inputValue("#language"), "docs/examples/tally");
}, { address: () => serve("-d", "docs/examples/tally") });

/**
 * Writes a page, and gives its address.
 * @param {number} status
 * @param {...string} words
 */
async function exported(status, ...words) {
  const run = spawnSync(binary, ["parse", "--format", "html", ...words], { encoding: "utf8" });
  assert.equal(run.status, status, run.stderr);
  const path = join(scratch, "trees.html");
  await writeFile(path, run.stdout);
  return pathToFileURL(path).href;
}

scenario("an exported page steps through each tree by itself", async (page) => {
  assert.deepEqual(await page.locator(".statement > .heading h2").allTextContents(), ["school", "ivy"]);
  const [school, ivy] = await page.locator(".statement").all();
  await school.locator(".forward").click();
  assert.deepEqual(await school.locator(".item.binding").allTextContents(), ["2*FACTOR", "3NUM"]);
  assert.equal(await school.locator(".node.lit").getAttribute("data-end"), "3");
  assert.equal(await ivy.locator(".steps .summary").textContent(), "1 of 5");
  await ivy.locator(".tree").press("End");
  assert.equal(await ivy.locator(".node.lit").getAttribute("data-depth"), "0");
}, { address: () => exported(0, "-d", "school", "-d", "ivy", "-e", "2*3+4") });

scenario("an exported page shows a failure, and keeps text as text", async (page) => {
  await expectText(page, ".statement .text", '"</script><img src=x><!--"');
  await expectText(page, ".statement .item", "</script>");
  await expectText(page, ".statement .message", "1 2");
  assert.equal(await page.locator("img").count(), 0);
}, { address: () => exported(1, "-d", "bqn", "-e", '≠"</script><img src=x><!--"\n+´ 1 2'), colorScheme: "dark" });
