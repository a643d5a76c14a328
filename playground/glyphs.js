// Entering glyphs: from a bar of buttons, or with a prefix key.

import { insert } from "./code.js";
import { button, moved } from "./dom.js";

/**
 * The glyphs that are not primitives, and so have no name in a dialect's glossary.
 * @type {Record<string, string>}
 */
const SYNTAX = {
  "←": "assign", "↩": "change a variable", "⇐": "export", "⋄": "statement separator", "⍝": "comment",
  "¯": "negative number", "∞": "infinity", "π": "pi", "‿": "strand", "⟨": "begin a list", "⟩": "end a list",
  "·": "nothing", "•": "system value", "⎕": "quad: output, or a system name", "'": "quote",
  "⍺": "left argument", "⍵": "right argument", "∇": "this function", "_": "a letter in names",
  "∆": "a letter in names", "⍙": "a letter in names", "𝕨": "left argument", "𝕩": "right argument",
  "𝕎": "left argument, as a function", "𝕏": "right argument, as a function", "𝕗": "left operand",
  "𝕘": "right operand", "𝔽": "left operand, as a function", "𝔾": "right operand, as a function",
  "𝕤": "this function, as a value", "𝕊": "this function", "𝕣": "this modifier",
};

export class Glyphs {
  /** @type {import("./api.js").Keyboard | undefined} */
  #keyboard;
  #drawn = "";
  /** @type {HTMLTextAreaElement | undefined} */
  #lastInput;

  /**
   * @param {HTMLElement} bar
   * @param {() => HTMLTextAreaElement} defaultInput
   */
  constructor(bar, defaultInput) {
    this.bar = bar;
    this.defaultInput = defaultInput;
    document.addEventListener("focusin", ({ target }) => {
      if (target instanceof HTMLTextAreaElement) this.#lastInput = target;
    });
    document.addEventListener("beforeinput", (event) => this.#compose(event));
    bar.addEventListener("keydown", (event) => this.#rove(event));
  }

  /** @param {import("./api.js").Keyboard} keyboard */
  show({ prefix, glyphs, glyphNames }) {
    this.#keyboard = { prefix, glyphs, glyphNames };
    if (this.#drawn === JSON.stringify(this.#keyboard)) return;
    this.#drawn = JSON.stringify(this.#keyboard);
    const buttons = glyphs.map(([glyph, key], index) => {
      const name = glyphNames[glyph] ?? SYNTAX[glyph] ?? glyph;
      const made = button("", glyph, () => this.#type(glyph), name);
      made.tabIndex = index === 0 ? 0 : -1;
      made.title = key ? `${name}\nType ${prefix}${key === " " ? " and a space" : key}` : name;
      return made;
    });
    this.bar.replaceChildren(...buttons);
  }

  /** @param {string} glyph */
  #type(glyph) {
    const input = this.#lastInput?.checkVisibility() ? this.#lastInput : this.defaultInput();
    insert(input, glyph, input.selectionStart, input.selectionEnd);
  }

  /**
   * The bar is one stop for Tab, and the arrows move within it.
   * @param {KeyboardEvent} event
   */
  #rove(event) {
    const buttons = [...this.bar.querySelectorAll("button")];
    const next = moved(event, buttons.findIndex((button) => button === event.target), buttons.length);
    if (next === undefined) return;
    buttons.forEach((button, index) => (button.tabIndex = index === next ? 0 : -1));
    buttons[next].focus();
  }

  /** @param {InputEvent} event */
  #compose(event) {
    const input = event.target;
    if (!(input instanceof HTMLTextAreaElement) || event.inputType !== "insertText") return;
    // In a manifest, the prefix is needed as itself: patterns are full of backslashes.
    if (input.closest("#manifest")) return;
    const start = input.selectionStart - 1;
    const found = this.#keyboard?.glyphs.find(([, key]) => key === event.data);
    if (found && input.value[start] === this.#keyboard?.prefix) {
      event.preventDefault();
      insert(input, found[0], start, input.selectionEnd);
    }
  }
}
