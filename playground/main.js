// Joins the parts of the page, and keeps its state in the address.

import { Channel } from "./api.js";
import { BondForm } from "./bond.js";
import { find } from "./dom.js";
import { Draft } from "./draft.js";
import { Files } from "./files.js";
import { Findings } from "./findings.js";
import { Glyphs } from "./glyphs.js";
import { Grammar } from "./grammar.js";
import * as link from "./link.js";
import { Matrix } from "./matrix.js";
import { Side } from "./side.js";
import { Steps } from "./steps.js";
import { Wishes } from "./wishes.js";

const DEFAULT_LANGUAGE = "apl";

/** @type {import("./api.js").Language[]} */
const languages = await (await fetch("languages")).json();

/** @type {Side[]} */
let sides = [];
/** The side whose files, matrix, steps and findings are on show. */
let shown = 0;
/**
 * The drafts of each side, by language, so that a change of language loses nothing.
 * @type {Map<string, Draft>[]}
 */
const drafts = [new Map(), new Map()];
/** @type {WeakSet<Draft>} Those of the second side that have a program of their own. */
const independent = new WeakSet();

/** @param {string} selector */
const part = (selector) => find(document, selector, HTMLElement);
/** @param {string} selector */
const menu = (selector) => find(document, selector, HTMLSelectElement);

const files = new Files(part("#files"), refresh, notify);
const matrix = new Matrix(part("#matrix"), () => {
  bondForm.show(sides[shown].parse.table, matrix.chosen);
  point(sides[shown], {});
});
const bondForm = new BondForm(part("#bond"), changeBond, (line) => files.goTo("table", line));
const revising = new Channel("revise", 0);
const steps = new Steps(part("#steps"), (focus) => point(sides[shown], focus));
const glyphs = new Glyphs(part("#glyphs"), () => sides[shown].program.input);
const check = new Findings(part("#check"), "check", ({ expressions: [expression], line }) => {
  if (expression) load(sides.map((side, index) => (index === shown ? expression : side.draft.expression)));
  else if (line) files.goTo("table", line);
});
const wishes = new Wishes(find(document, "#wishes", HTMLDetailsElement), refresh, (table) => files.replaceTable(table));
const grammar = new Grammar(find(document, "#grammar", HTMLDetailsElement));
const differences = new Findings(part("#differences"), "diff", ({ expressions }) => load(expressions));

/** @type {import("./side.js").Listener} */
const listener = {
  typed({ draft: typedIn }, before) {
    const pasted = link.fragmentOf(typedIn.expression);
    if (pasted) {
      typedIn.expression = before;
      return follow(pasted);
    }
    // Sides that had the same text go on having it.
    for (const { draft } of sides) if (draft.expression === before) draft.expression = typedIn.expression;
    menu("#example").value = "";
    refresh();
  },
  entered: show,
  parsed: (side) => side === sides[shown] && showParse(),
  pointed: point,
};

/** @param {Draft[]} chosen One for each side. */
function arrange(chosen) {
  chosen.forEach((draft, index) => drafts[index].set(draft.language.name, draft));
  sides.forEach((side) => side.close());
  [sides, shown, matrix.chosen] = [chosen.map((draft) => new Side(draft, listener)), 0, undefined];
  part("#sides").replaceChildren(...sides.map((side) => side.root));
  const options = () => languages.map(({ name, manifest }) => new Option(manifest ? name : `${name} (table)`, name));
  menu("#language").replaceChildren(...options());
  menu("#other-language").replaceChildren(new Option("nothing", ""), ...options());
  const names = chosen.map(({ language }) => language.name);
  [menu("#language").value, menu("#other-language").value] = [names[0], names[1] ?? ""];
  menu("#shown-side").replaceChildren(...names.map((name, index) => new Option(`${index ? "right" : "left"}: ${name}`)));
  menu("#shown-side").hidden = part("#differences").hidden = sides.length < 2;
  const titles = Object.keys(chosen[0].language.examples);
  menu("#example").replaceChildren(new Option("choose…", ""), ...titles.map((title) => new Option(title)));
  glyphs.show(chosen[0].language);
  refresh();
}

function refresh() {
  const current = sides.map(({ draft }) => draft);
  // Text passes from side to side, so what holds one holds both.
  const isHeld = current.some((draft) => draft.isHeld);
  for (const draft of current) draft.isHeld = isHeld;
  part("#held").hidden = !(isHeld && current.some((draft) => draft.runs));
  const hasPrelude = current.some((draft) => draft.hasHeldPrelude);
  part("#held span").textContent = hasPrelude
    ? "This program and its prelude came in a link. Read them before you run them."
    : "This program came in a link. Read it before you run it.";
  for (const side of sides) side.refresh();
  if (current.length > 1) {
    differences.refresh(current.map((draft) => draft.subject));
    independent[current[0].expression === current[1].expression ? "delete" : "add"](current[1]);
  }
  showFiles();
  history.replaceState(null, "", link.encode(current.map((draft) => draft.saved)));
}

/** @param {Side} side */
function show(side) {
  if (side === sides[shown]) return;
  [shown, matrix.chosen] = [sides.indexOf(side), undefined];
  showFiles();
  showParse();
}

function showFiles() {
  const { draft } = sides[shown];
  menu("#shown-side").selectedIndex = shown;
  for (const view of [files, wishes, grammar]) view.show(draft);
  check.refresh([draft.subject]);
}

function showParse() {
  const { parse } = sides[shown];
  files.showParse(parse);
  for (const view of ["#matrix", "#steps"]) part(view).classList.toggle("stale", !parse.table);
  if (parse.table) {
    matrix.show(parse.table, parse.palette);
    steps.show(parse);
    glyphs.show(parse.keyboard);
  }
  bondForm.show(parse.table, matrix.chosen);
  point(sides[shown], {});
}

/**
 * @param {Side} side
 * @param {import("./api.js").Focus} focus
 */
function point(side, focus) {
  if (focus.span) show(side);
  side.light(focus);
  matrix.light(focus);
  files.light(focus.span ? focus.line : bondForm.line);
}

/** @param {import("./api.js").BondChange} change */
async function changeBond(change) {
  const { draft } = sides[shown];
  const { table } = draft.files;
  const report = await revising.ask([{ ...draft.subject, change }]);
  if (!report || draft !== sides[shown].draft || table !== draft.files.table) return;
  if (report.error) notify(report.error);
  else files.replaceTable(JSON.parse(report.output).table);
}

/**
 * Puts other programs in the boxes, as an edit that undo takes back.
 * @param {string[]} expressions One for each side.
 */
function load(expressions) {
  const [wasShown, example] = [sides[shown], menu("#example").value];
  sides.forEach((side, index) => {
    side.program.replace(expressions[index]);
    side.program.input.setSelectionRange(expressions[index].length, expressions[index].length);
  });
  // An edit to the second side reaches the first if they had the same text.
  sides[0].draft.expression = expressions[0];
  if (sides[0].draft.language.examples[example] === expressions[0]) menu("#example").value = example;
  show(wasShown);
  sides[0].root.scrollIntoView({ block: "nearest" });
  refresh();
}

/**
 * The draft that a side has in a language, or a new one.
 * @param {number} index
 * @param {string} name
 */
function draftIn(index, name) {
  const draft = drafts[index].get(name) ?? new Draft(languageOf({ language: name, expression: "" }));
  // A comparison starts from the same text on both sides.
  if (index && !independent.has(draft)) draft.expression = sides[0].draft.expression;
  return draft;
}

/**
 * A language that the server lacks is taken from the link, if all of it is there.
 * @param {link.SavedSide} saved
 * @returns {import("./api.js").Language}
 */
function languageOf({ language: name, table, manifest, prelude = "" }) {
  const known = languages.find((language) => language.name === name);
  if (known) return known;
  if (table === undefined || manifest === undefined) {
    throw new Error(`This link needs the language ${name}: start gerth serve with it.`);
  }
  const keyboard = { prefix: null, glyphs: [], glyphNames: {} };
  languages.unshift({ name, own: true, isForeign: true, examples: {}, table, manifest, prelude, ...keyboard });
  return languages[0];
}

/** @param {string} fragment */
function follow(fragment) {
  notify("");
  try {
    const linked = link.decode(fragment).map((saved) => Object.assign(new Draft(languageOf(saved), saved), { isHeld: true }));
    if (linked.length) return arrange(linked);
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error));
  }
  if (sides.length) refresh();
  else arrange([draftIn(0, languages.find(({ own }) => own)?.name ?? DEFAULT_LANGUAGE)]);
}

/** @param {string} text */
function notify(text) {
  part("#notice").textContent = text;
  part("#notice").hidden = !text;
}

/** @type {[string, string, () => unknown][]} */
const controls = [
  ["#language", "change", () => arrange([draftIn(0, menu("#language").value), ...sides.slice(1).map(({ draft }) => draft)])],
  ["#other-language", "change", () => {
    const name = menu("#other-language").value;
    arrange([sides[0].draft, ...(name ? [draftIn(1, name)] : [])]);
  }],
  ["#example", "change", () => {
    const text = sides[0].draft.language.examples[menu("#example").value];
    if (!text) return;
    load(sides.map(() => text));
    // The link's programs are gone, and without a prelude nothing else of it can run.
    if (sides.some(({ draft }) => draft.hasHeldPrelude)) return;
    for (const { draft } of sides) draft.isHeld = false;
    refresh();
  }],
  ["#shown-side", "change", () => show(sides[menu("#shown-side").selectedIndex])],
  ["#release", "click", () => {
    for (const { draft } of sides) draft.isHeld = false;
    sides[0].program.input.focus();
    refresh();
  }],
  ["#notice", "click", () => String(getSelection()) || notify("")],
  ["#copy-link", "click", () => {
    navigator.clipboard.writeText(location.href).then(
      () => notify("The link is copied. Anyone can open it with gerth serve 'LINK', or by pasting it into the program box."),
      () => notify("The browser refused. Copy the address instead: it is the link."),
    );
  }],
];
for (const [selector, event, act] of controls) part(selector).addEventListener(event, act);
window.addEventListener("hashchange", () => follow(location.hash));
follow(location.hash);
