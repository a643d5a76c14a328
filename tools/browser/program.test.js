// Typing a program, and reading its tree, its steps and its value.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { colourOf, downloaded, enter, expectText, scenario, select } from "./harness.js";

/** @param {import("./harness.js").Page} page */
const drawnTokens = async (page) => (await page.locator(".tree .token").allTextContents()).join("");

// With PICTURE set, as `npm run picture` does, this takes the picture for the manual.
scenario("pointing at a node lights its text, its cell and its line", async (page) => {
  await expectText(page, ".value", "2.8");
  await expectText(page, "#check .summary", "finding");
  await page.click("#matrix td[data-left=F][data-right=H]");
  await page.locator(".node[data-left][data-start='1'][data-end='3'] .category").hover();
  assert.equal(await page.textContent(".side mark"), "+/");
  assert.match((await page.getAttribute("#matrix td.lit", "title")) ?? "", /^F:H→F/);
  await expectText(page, "#table .backdrop .lit", ":H→F");
  if (process.env.PICTURE) await page.screenshot({ path: process.env.PICTURE });
});

scenario("a failing program has its message and its place", async (page) => {
  const programs = [
    ["bqn", "1 2", "1 2"],
    ["bqn", "𝕩𝕩 ← (", "("],
    ["bqn", "3‿4 5", "5"],
    ["apl", "1+¨", ""],
    ["ivy", "1 2 + 1 2 3", ""],
    ["school", "2 $ 3", "$"],
    ["teaching", "1+(2", "("],
    ["bqn", "a ← 1\n+´ a 2", "2"],
  ];
  for (const [language, program, place] of programs) {
    await enter(page, language, program);
    await expectText(page, ".side .message", program.split("\n").at(-1) ?? "");
    if (place) await page.waitForSelector(".program .underlined");
  }
  await page.click(".side .message");
  assert.equal(await page.$eval(".side textarea", (input) => /** @type {HTMLTextAreaElement} */ (input).selectionStart), 6);
  await page.fill(".side textarea", "1+2");
  await page.locator(".side .message").waitFor({ state: "hidden" });
  assert.equal(await page.locator(".underlined").count(), 0);
  await page.fill(".side textarea", "1 2");
  await page.waitForSelector(".node.error");
  await expectText(page, ".side .message", "1 2");
});

scenario("a tree says what it has assumed of an unknown name", async (page) => {
  await enter(page, "apl", "1 g¨ 3");
  await expectText(page, ".assumptions", "`g`");
  await page.fill(".side textarea", "1+2");
  await page.locator(".assumptions").waitFor({ state: "hidden" });
});

scenario("a blank expression is not run", async (page) => {
  await enter(page, "bqn", "1‿2 + 1‿2‿3");
  await expectText(page, ".side .message", "error");
  let runs = 0;
  page.on("request", (request) => (runs += Number(request.postData()?.includes('"run"'))));
  await page.fill(".side textarea", " ");
  await page.locator(".side .message").waitFor({ state: "hidden" });
  assert.equal(runs, 0);
});

scenario("a category has one colour in the program, the table and the matrix", async (page) => {
  await enter(page, "school", "é𝕩 = 12 * 3 + 4 # twelve");
  await expectText(page, ".program .comment", "# twelve");
  const times = await colourOf(page, ".program .hued", "*");
  assert.notEqual(times, await colourOf(page, ".program .hued", "+"));
  assert.equal(await colourOf(page, ".program .hued", "12"), await colourOf(page, "#table .hued", "NUM"));
  for (const [view, text] of [["#table .hued", "MUL"], ["#table .hued", "/"], ["#matrix th", "MUL"], ["#manifest .hued", '"MUL"']]) {
    assert.equal(await colourOf(page, view, text), times);
  }
});

scenario("steps go forward and back, in the dark", async (page) => {
  await page.selectOption("#language", "school");
  await expectText(page, "#steps .summary", "1 of 7");
  const heights = await page.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.clientHeight));
  assert.equal(heights.indexOf(Math.max(...heights)), 4);
  await page.click("#steps .forward");
  await page.click("#steps .forward");
  await page.click("#steps .back");
  assert.deepEqual(await page.locator(".item.binding").allTextContents(), ["4^BASE", "2NUM"]);
  assert.equal(await page.textContent(".side mark"), "4^2");
  const paper = await page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor);
  assert.equal(paper, "rgb(13, 15, 19)");
}, { colorScheme: "dark" });

scenario("a long program shows the statement under the cursor, and its output", async (page) => {
  const lines = Array.from({ length: 80 }, (_, index) => `n${index} ← {𝕩×2} ${index}`);
  const program = `${lines.join("\n")}\nn3 + n18`;
  await enter(page, "bqn", program);
  await expectText(page, ".statements", "statement 81 of 81");
  await expectText(page, ".value", "42");
  assert.equal(await drawnTokens(page), "n3+n18");
  await select(page, ".side textarea", program.indexOf("n40 "));
  await expectText(page, ".statements", "statement 41 of 81");
  await page.keyboard.press("ArrowDown");
  await expectText(page, ".tree", "n41");
  await page.click(".statements .next");
  await expectText(page, ".tree", "n42");
  await expectText(page, ".program .current", "n42 ←");
  const [box, line, value] = await Promise.all([".program", ".current", ".value"].map((part) => page.locator(part).boundingBox()));
  assert.ok(box && line && box.y <= line.y && line.y + line.height <= box.y + box.height);
  assert.ok(value && value.y + value.height <= 600);

  // The box follows the cursor, and the text area stays on its backdrop.
  await page.focus(".side textarea");
  for (const key of ["Control+End", "Enter", "Enter", "7"]) await page.keyboard.press(key);
  await expectText(page, ".value", /^7$/);
  await expectText(page, ".current", /^7$/);
  const last = await page.locator(".program .backdrop div").last().boundingBox();
  assert.ok(last && last.y + last.height <= box.y + box.height + 4);
  assert.equal(await page.$eval(".side textarea", (input) => input.scrollTop), 0);
}, { viewport: { width: 1280, height: 600 } });

scenario("inside a block, the line under the cursor is drawn and stepped through", async (page) => {
  const programs = [
    ["bqn", "F ← {\n  a ← 𝕩+1  # one\n  G ← {\n    𝕩×a\n  }\n  G 6\n}\nF 6", [["+1", "a←𝕩+1"], ["×a", "𝕩×a"], ["G ←", "G←"], ["G 6", "G6"], ["F ←", "F←"]]],
    ["apl", "f←{\n  a←⍵+1\n  ⍵×a\n}\nf 6", [["+1", "a←⍵+1"], ["×a", "⍵×a"]]],
  ];
  for (const [language, program, places] of /** @type {[string, string, string[][]][]} */ (programs)) {
    await enter(page, language, program);
    await expectText(page, ".value", "42");
    for (const [place, tokens] of places) {
      await select(page, ".side textarea", program.indexOf(place));
      await expectText(page, ".current", place);
      assert.ok((await drawnTokens(page)).startsWith(tokens), tokens);
    }
  }
  assert.deepEqual(await page.locator(".item").allTextContents(), ["⍵A", "×F", "aA"]);
  await page.click("#steps .forward");
  assert.equal(await page.textContent(".side mark"), "⍵×a");
});

scenario("each language keeps its program", async (page) => {
  await enter(page, "bqn", "↕3");
  await enter(page, "ivy", "iota 4");
  await page.selectOption("#language", "bqn");
  assert.equal(await page.inputValue(".side textarea"), "↕3");
  await page.selectOption("#language", "ivy");
  await expectText(page, ".value", "1 2 3 4");
});

scenario("every language has examples, and they run", async (page) => {
  /** @type {{name: string, runs: boolean, examples: Record<string, string>}[]} */
  const languages = await page.evaluate(async () => (await fetch("languages")).json());
  for (const { name, runs, examples } of languages) {
    assert.ok(Object.keys(examples).length >= 2, name);
    await page.selectOption("#language", name);
    for (const [title, program] of Object.entries(examples)) {
      await page.fill(".side textarea", "");
      await page.locator(".tree .node").first().waitFor({ state: "detached" });
      await page.locator(".value").waitFor({ state: "hidden" });
      await page.selectOption("#example", title);
      assert.deepEqual([await page.inputValue(".side textarea"), await page.inputValue("#example")], [program, title]);
      await page.locator(".tree .node").first().waitFor();
      if (runs) await page.locator(".value, .side .message:not(:empty)").filter({ visible: true }).first().waitFor();
      assert.equal(await page.textContent(".side .message"), "", `${name}: ${title}`);
    }
  }
});

scenario("every glyph has a name, and undo takes back its click", async (page) => {
  for (const language of ["teaching", "dfns", "school", "apl", "bqn"]) {
    await page.selectOption("#language", language);
    const titles = await page.$$eval("#glyphs button", (all) => all.map((button) => button.getAttribute("title") ?? ""));
    assert.ok(titles.length > 0, language);
    assert.deepEqual(titles.filter((title) => !/^[^\n]*[a-z]{2}/i.test(title)), [], language);
  }
  assert.match((await page.getAttribute("#glyphs button:text-is('↕')", "title")) ?? "", /^range.*\nType \\d$/i);
  await page.fill(".side textarea", "5");
  await page.keyboard.press("Home");
  await page.click("#glyphs button:text-is('↕')");
  await expectText(page, ".value", "0 1 2 3 4");
  await page.keyboard.press("Control+z");
  await expectText(page, ".value", /^5$/);
  await page.keyboard.press("Control+Shift+z");
  assert.equal(await page.inputValue(".side textarea"), "↕5");
});

scenario("the keyboard is enough, in a narrow window", async (page) => {
  await enter(page, "bqn", "");
  await page.keyboard.type("+\\5\\d5");
  assert.equal(await page.inputValue(".side textarea"), "+´↕5");
  await expectText(page, ".value", /^10$/);
  await expectText(page, ".tree", /↕[^]*5/);
  await page.keyboard.press("Tab");
  const walk = [
    ["ArrowDown", "+´↕5"], ["ArrowDown", "+´"], ["ArrowRight", "↕5"], ["ArrowDown", "↕"], ["ArrowDown", "↕"],
    ["ArrowLeft", "´"], ["ArrowUp", "+´"], ["Home", "+"], ["End", "+´↕5"], ["ArrowUp", "+´↕5"],
  ];
  for (const [key, lit] of walk) {
    await page.keyboard.press(key);
    assert.equal(await page.textContent(".side mark"), lit);
  }
  await page.focus("#glyphs button");
  await page.keyboard.press("ArrowRight");
  const glyph = await page.textContent("#glyphs button:focus");
  await page.keyboard.press("Enter");
  assert.equal(await page.inputValue(".side textarea"), `+´↕5${glyph}`);
  await page.keyboard.press("Backspace");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}, { viewport: { width: 380, height: 800 } });

scenario("the tree can be downloaded", async (page) => {
  await page.waitForSelector(".tree svg");
  assert.match(await readFile(await downloaded(page, ".side .download"), "utf8"), /^<svg xmlns/);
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
    await expectText(page, ".side .message", message);
  }
});
