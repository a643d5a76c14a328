// A box in which to edit code, with colours and marks.
//
// The text area is transparent. Behind it is a copy of its text, with the same metrics, that
// carries the colours and gives the box its size.

import { element, reveal } from "./dom.js";
import { difference } from "./text.js";

/**
 * @typedef {import("./api.js").Span} Span
 *
 * The hue of a category, or the name of a class in the style sheet.
 * @typedef {number | string} Colour
 * @typedef {Span & {colour: Colour}} Stretch
 *
 * Spans are in units of UTF-16, and lines count from 1.
 * @typedef {{lit?: Span, wrong?: Span, current?: Span, litLine?: number, wrongLines?: number[]}} Marks
 */

export class CodeBox {
  #text = "";
  /** @type {Colour[]} One for each unit of the text. */
  #colours = [];
  /** @type {Marks} */
  #marks = {};
  /** @type {string[]} What each row shows, so that only the rows that change are made again. */
  #drawn = [];

  /**
   * @param {HTMLElement} root
   * @param {string} label
   * @param {(text: string) => void} onEdit
   */
  constructor(root, label, onEdit) {
    this.root = root;
    this.input = element("textarea", "");
    Object.assign(this.input, { ariaLabel: label, spellcheck: false, autocapitalize: "off" });
    this.backdrop = element("div", "backdrop");
    this.backdrop.ariaHidden = "true";
    root.append(element("div", "sheet", this.backdrop, this.input));
    this.input.addEventListener("input", () => {
      this.#followEdit();
      onEdit(this.#text);
    });
    // It is the box that scrolls, and never the text area within it.
    this.input.addEventListener("scroll", () => this.input.scrollTo(0, 0));
    this.#draw();
  }

  get text() {
    return this.#text;
  }

  /** Shows another document. To change this one, use `replace`. */
  set text(text) {
    if (text === this.#text) return;
    this.input.value = text;
    [this.#text, this.#colours, this.#marks] = [this.input.value, [], {}];
    this.#draw();
    this.root.scrollTo(0, 0);
  }

  /**
   * Changes the text as if the user had, so that undo takes it back.
   * @param {string} text
   */
  replace(text) {
    if (text === this.#text) return;
    const { start, removed, inserted } = difference(this.#text, text);
    const [focused, { scrollX, scrollY }] = [document.activeElement, window];
    insert(this.input, inserted, start, start + removed);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    window.scrollTo(scrollX, scrollY);
  }

  /** @param {Stretch[]} stretches A later one is painted over an earlier one. */
  paint(stretches) {
    this.#colours = new Array(this.#text.length);
    for (const { start, end, colour } of stretches) this.#colours.fill(colour, start, end);
    this.#draw();
  }

  /** @param {Marks} marks Those that are not mentioned stay. */
  mark(marks) {
    Object.assign(this.#marks, marks);
    this.#draw();
  }

  /**
   * Scrolls the box to a line, unless the user is typing here.
   * @param {number} line
   */
  revealLine(line) {
    const row = this.backdrop.children[line - 1];
    if (row && document.activeElement !== this.input) reveal(this.root, row, { sideways: false });
  }

  /** @param {number} unit */
  goTo(unit) {
    this.input.blur();
    this.input.setSelectionRange(unit, unit);
    this.revealLine(this.#text.slice(0, unit).split("\n").length);
    this.root.scrollIntoView({ block: "nearest" });
    this.input.focus({ preventScroll: true });
  }

  /** @param {number} line */
  goToLine(line) {
    this.goTo(this.#text.split("\n", line - 1).reduce((length, text) => length + text.length + 1, 0));
  }

  /** The old colours move with the text until new ones come, so that nothing flickers. */
  #followEdit() {
    const { start, removed, inserted } = difference(this.#text, this.input.value);
    const old = this.#colours;
    this.#colours = old.slice(0, start).concat(new Array(inserted.length), old.slice(start + removed));
    this.#text = this.input.value;
    this.mark({ lit: undefined, wrong: undefined });
  }

  #draw() {
    const { lit, current, litLine, wrongLines = [] } = this.#marks;
    const lines = this.#text.split("\n");
    let start = 0;
    lines.forEach((line, index) => {
      const end = start + line.length;
      const within = (/** @type {number} */ unit) => Math.max(start, Math.min(end, unit));
      const [from, to] = lit ? [within(lit.start), within(lit.end)] : [end, end];
      const parts = (from < to ? [[start, from], [from, to], [to, end]] : [[start, end]]).map(([a, b]) => this.#runs(a, b));
      const classes = [
        litLine === index + 1 && "lit",
        wrongLines.includes(index + 1) && "wrong",
        current && current.start <= end && start < current.end && "current",
      ].filter(Boolean).join(" ");
      const key = JSON.stringify([classes, parts]);
      if (this.#drawn[index] !== key) this.#setRow(index, classes, parts);
      this.#drawn[index] = key;
      start = end + 1;
    });
    this.#drawn.length = lines.length;
    while (this.backdrop.children.length > lines.length) this.backdrop.lastChild?.remove();
    this.root.classList.toggle("long", lines.length > 3);
  }

  /**
   * @param {number} index
   * @param {string} classes
   * @param {Run[][]} parts The whole line; or what is before the lit part, that part, and the rest.
   */
  #setRow(index, classes, parts) {
    const [before, lit, after = []] = parts.map((runs) => runs.map(painted));
    const row = element("div", classes, ...before, ...(lit ? [element("mark", "", ...lit)] : []), ...after);
    row.dataset.line = String(index + 1);
    const old = this.backdrop.children[index];
    if (old) old.replaceWith(row);
    else this.backdrop.append(row);
  }

  /**
   * @param {number} start
   * @param {number} end
   * @returns {Run[]}
   */
  #runs(start, end) {
    const { wrong } = this.#marks;
    /** @type {Run[]} */
    const runs = [];
    const isWrong = (/** @type {number} */ unit) => wrong !== undefined && wrong.start <= unit && unit < wrong.end;
    for (let [from, to] = [start, start + 1]; from < end; to++) {
      if (to < end && this.#colours[to] === this.#colours[from] && isWrong(to) === isWrong(from)) continue;
      runs.push({ text: this.#text.slice(from, to), colour: this.#colours[from], isWrong: isWrong(from) });
      from = to;
    }
    return runs;
  }
}

/** @typedef {{text: string, colour: Colour | undefined, isWrong: boolean}} Run */

/** @param {Run} run */
function painted({ text, colour, isWrong }) {
  const span = element("span", typeof colour === "number" ? "hued" : (colour ?? ""), text);
  if (typeof colour === "number") span.style.setProperty("--hue", String(colour));
  span.classList.toggle("underlined", isWrong);
  return span;
}

/**
 * Types text in place of a stretch of a text area.
 * @param {HTMLTextAreaElement} input
 * @param {string} text
 * @param {number} start
 * @param {number} end
 */
export function insert(input, text, start, end) {
  input.focus({ preventScroll: true });
  input.setSelectionRange(start, end);
  // Though deprecated, this is the only kind of edit that enters the browser's history for undo.
  if (document.activeElement === input && document.execCommand(text ? "insertText" : "delete", false, text)) return;
  input.setRangeText(text, start, end, "end");
  input.dispatchEvent(new Event("input"));
}
