// Changing a language on the page, examining it, and taking it away.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { binary, downloaded, edit, enter, expectText, scenario, scratch, serve } from "./harness.js";

scenario("an edit of the table changes the value, and a mistake has its line", async (page) => {
  await enter(page, "school", "8/4/2");
  await expectText(page, ".value", /^1$/);
  await edit(page, "table", "\nFACTOR:value", "\n\nFACTOR:value");
  await expectText(page, ".value", /^4$/);
  assert.equal(await readFile(await downloaded(page, "#download-file"), "utf8"), await page.inputValue("#table textarea"));
  await page.click("#reset-file");
  await expectText(page, ".value", /^1$/);
  await edit(page, "table", "value:MUL→", "value:MULL→");
  await expectText(page, "#files .errors", "`MUL`");
  await expectText(page, "#table .backdrop .wrong", "value:MULL→");
  await expectText(page, ".side .message", "The table has mistakes.");
});

scenario("a bond is moved, removed and added from the matrix", async (page) => {
  await enter(page, "teaching", "1 2+3");
  const original = await page.inputValue("#table textarea");
  const root = ".node[data-depth='0']";
  await page.waitForSelector(`${root}[data-left=AF]`);
  await page.click("#matrix td[data-left=A][data-right=A]");
  await page.selectOption("#strength", { label: "below all" });
  await page.waitForSelector(`${root}[data-left=A][data-right=A]`);
  await expectText(page, "#matrix td.chosen", "1 A");
  await expectText(page, "#table .lit", "A:A→A");
  assert.ok((await page.inputValue("#table textarea")).includes("⍝ Arrays side by side make a strand."));

  await page.selectOption("#strength", { label: "no bond" });
  await expectText(page, ".side .message", "error");
  await page.focus("#table textarea");
  for (let edits = 0; edits < 2; edits++) await page.keyboard.press("Control+z");
  assert.equal(await page.inputValue("#table textarea"), original);

  await page.fill(".side textarea", "+-");
  await expectText(page, ".side .message", "+-");
  await page.focus("#matrix .grid");
  for (const key of ["ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
  await expectText(page, "#bond code", "F:F");
  await page.selectOption("#strength", { label: "between 1 and 2" });
  await page.waitForSelector(`${root}[data-category=F]`);
  await page.selectOption("#result", "MOP");
  await page.waitForSelector(`${root}[data-category=MOP]`);
  await page.click("#bond button");
  assert.ok(await page.locator("#table textarea:focus").isVisible());
});

scenario("one cell of a rule moves in a dialect, and keeps its action", async (page) => {
  await enter(page, "school", "2*3+4");
  await expectText(page, ".value", /^10$/);
  await page.click("#matrix td[data-left=NUM][data-right=ADD]");
  await page.selectOption("#strength", { index: 0 });
  await expectText(page, "#table .lit", "NUM:ADD→TERM@bind");
  await page.click("#matrix td[data-left=TERM][data-right=NUM]");
  await page.selectOption("#strength", { index: 0 });
  await expectText(page, ".value", /^14$/);
});

scenario("a whole language is made on the page, downloaded and run", async (page) => {
  await enter(page, "school", "double(20) ⊕ 2");
  await edit(page, "manifest", 'name = "school"', 'name = "calc"');
  await edit(page, "manifest", '"+" = "add"', '"⊕" = "ad"');
  await expectText(page, ".side .message", "The manifest has mistakes.");
  await page.click("[aria-controls=table]");
  await page.click("#files .errors pre");
  await expectText(page, "#manifest .wrong", "⊕");
  await edit(page, "manifest", '"ad"', '"add"');
  await page.waitForSelector("#glyphs button[title=add]");
  await edit(page, "prelude", "", "double(x) = 2*y");
  await expectText(page, ".side .message", "y has no value");
  await edit(page, "prelude", "y", "x");
  await expectText(page, ".value", /^42$/);
  await expectText(page, "#prelude .hued", "double");

  execFileSync("python3", ["-m", "zipfile", "-e", await downloaded(page, "#download-language"), scratch]);
  const output = execFileSync(binary, ["run", "-d", "./calc", "-e", "double(20) ⊕ 2"], { cwd: scratch });
  assert.equal(String(output), "42\n");
});

scenario("J's prelude is edited, emptied and downloaded", async (page) => {
  await enter(page, "j", "answer i. 7");
  await edit(page, "prelude", "", "answer =: +:@(+/)\n");
  await expectText(page, ".value", /^42$/);
  assert.match(await readFile(await downloaded(page, "#download-file"), "utf8"), /^answer =: [^]{500}/);
  execFileSync("python3", ["-m", "zipfile", "-e", await downloaded(page, "#download-language"), scratch]);
  assert.equal(String(execFileSync(binary, ["-d", "./j", "-e", "answer i. 7"], { cwd: scratch })), "42\n");

  await page.fill(".side textarea", "# each 'ab';'c'");
  await expectText(page, ".value", "|2|1|");
  await page.fill("#prelude textarea", "");
  // The manifest gives some spellings meanings that the prelude defines.
  await expectText(page, ".side .message", "The manifest has mistakes.");
  await page.click("#reset-file");
  await expectText(page, ".value", "|2|1|");
});

scenario("a wish changes the table", async (page) => {
  await enter(page, "school", "2*3+4");
  await page.click("#wishes summary");
  await page.fill("#wishes textarea", "2*3+4 => 2*(3+5)");
  await page.waitForSelector("#wishes .wrong");
  await page.fill("#wishes textarea", "2*3+4 => 2*(3+4)\n2*3+4 => (2*3)+4");
  await expectText(page, "#wishes .account", /no table/i);
  assert.ok(await page.locator("#wishes .primary").isHidden());
  await page.fill("#wishes textarea", "2*3+4 => 2*(3+4)");
  await page.locator("#wishes .questions button").first().click();
  assert.equal((await page.inputValue("#wishes textarea")).split("\n").length, 2);
  await page.click("#wishes .primary");
  await expectText(page, ".value", /^14$/);
  await page.reload();
  await expectText(page, "#wishes .backdrop", "2*(3+4)");
});

scenario("a wish can move whole bonds", async (page) => {
  await enter(page, "school", "x=2; x*x+(4)");
  await page.click("#wishes summary");
  await page.check("#wishes input");
  await page.fill("#wishes textarea", "2*3+4 => 2*(3+4)");
  await page.click("#wishes .primary");
  await expectText(page, ".value", /^12$/);
});

scenario("the grammar follows the table", async (page) => {
  await page.selectOption("#language", "teaching");
  await page.click("#grammar summary");
  await expectText(page, "#grammar pre", "⍴");
  await edit(page, "table", "⍴", "⌽");
  await expectText(page, "#grammar pre", "⌽");
  assert.equal(await readFile(await downloaded(page, "#grammar button"), "utf8"), await page.textContent("#grammar pre"));
});

scenario("a table of one's own gets examples", async (page) => {
  await page.waitForSelector(".tree .node");
  assert.match(await page.inputValue(".side textarea"), /^[xy ]+$/);
  assert.equal(await page.textContent(".side .message"), "");
}, {
  async address() {
    await writeFile(join(scratch, "pairs.bg"), "X x\nY y\n\nX:Y→X\n");
    return serve("--table", join(scratch, "pairs.bg"));
  },
});

scenario("a finding loads its expression", async (page) => {
  await page.selectOption("#language", "dfns");
  const finding = page.locator("#check button", { hasText: "H:A" }).first();
  await finding.click();
  const expression = (await finding.locator("code").textContent()) ?? "";
  assert.equal(await page.inputValue(".side textarea"), expression);
  await expectText(page, ".program", expression);
});

scenario("two tables stand side by side with their differences", async (page) => {
  await page.selectOption("#language", "dyalog");
  await page.selectOption("#other-language", "apl2");
  const witness = page.locator("#differences button", { hasText: "[" }).first();
  await witness.click();
  const expression = await witness.locator("code").first().textContent();
  for (const input of await page.locator(".side textarea").all()) assert.equal(await input.inputValue(), expression);
  await page.locator(".side svg").nth(1).waitFor();
});
