// One language's program, with the tree of the statement under the cursor and what the program prints.

import { Channel } from "./api.js";
import { CodeBox } from "./code.js";
import { programColours } from "./colours.js";
import { download, find } from "./dom.js";
import { inBytes, inUnits } from "./text.js";
import { Drawing } from "./tree.js";

/**
 * @typedef {object} Listener
 * @property {(side: Side, before: string) => void} typed
 * @property {(side: Side) => void} entered
 * @property {(side: Side) => void} parsed
 * @property {(side: Side, focus: import("./api.js").Focus) => void} pointed
 */

export class Side {
  /** @type {import("./api.js").Parse} */
  parse = { tableErrors: [] };
  #parsing = new Channel("parse", 20);
  #running = new Channel("run", 80);
  #syntaxError = "";
  #runError = "";
  /** @type {number | undefined} The statement that is drawn or on its way, if that is known. */
  #wanted;

  /**
   * @param {import("./draft.js").Draft} draft
   * @param {Listener} listener
   */
  constructor(draft, listener) {
    this.draft = draft;
    this.listener = listener;
    const template = find(document, "#side", HTMLTemplateElement);
    this.root = find(document.importNode(template.content, true), ".side", HTMLElement);
    this.#part("h2").textContent = draft.language.name;
    this.program = new CodeBox(this.#part(".program"), `Program in ${draft.language.name}`, (text) => {
      const before = draft.expression;
      draft.expression = text;
      listener.typed(this, before);
    });
    this.program.input.placeholder = "Type an expression";
    this.program.text = draft.expression;
    this.drawing = new Drawing(this.#part(".tree"), (focus) => listener.pointed(this, focus));
    this.#listen();
  }

  /** Shows the draft as it now is. */
  async refresh() {
    const { expression, runs, isHeld } = this.draft;
    this.program.text = expression;
    this.#part(".summary").textContent = runs ? "" : "parses only";
    this.#wanted = undefined;
    await Promise.all([this.#refreshTree(), this.#refreshValue(runs && !isHeld && expression.trim() !== "")]);
  }

  close() {
    this.#parsing.cancel();
    this.#running.cancel();
  }

  /** @param {import("./api.js").Focus} focus */
  light(focus) {
    this.program.mark({ lit: focus.span && inUnits(this.program.text)(focus.span) });
    this.drawing.light(focus);
  }

  get #cursor() {
    return inBytes(this.program.text, this.program.input.selectionEnd);
  }

  async #refreshTree() {
    const report = await this.#parsing.ask([{ ...this.draft.subject, cursor: this.#cursor }]);
    if (!report) return;
    this.parse = report.error ? { tableErrors: [] } : JSON.parse(report.output);
    this.root.classList.toggle("stale", !this.parse.table);
    const mistake = this.parse.table && this.parse.errors[0];
    this.#syntaxError = this.program.text.trim() ? report.error || (mistake?.text ?? "") : "";
    if (this.parse.table) this.#showReading(this.parse);
    this.#showErrors();
    this.listener.parsed(this);
    this.#followCursor();
  }

  /** @param {import("./api.js").Reading & import("./api.js").Reduction} reading */
  #showReading({ svg, statements, drawn, colours, palette, errors, assumptions }) {
    const convert = inUnits(this.program.text);
    const place = errors[0]?.place;
    const current = drawn !== null && statements.length > 1 ? convert(statements[drawn].span) : undefined;
    this.program.paint(programColours(this.program.text, colours, palette));
    this.program.mark({ current, wrong: place?.file === "expression" ? convert(place.span) : undefined });
    if (svg) this.drawing.show(svg, this.#cursor);
    else this.drawing.root.replaceChildren(drawn === null ? "" : "This statement is too large to draw.");
    this.#wanted = drawn ?? undefined;
    this.#part(".statements").hidden = !current;
    this.#part(".statements span").textContent = `statement ${(drawn ?? 0) + 1} of ${statements.length}`;
    this.#part(".assumptions").textContent = assumptions;
    find(this.root, ".download", HTMLButtonElement).disabled = !svg;
  }

  /** @param {boolean} mayRun */
  async #refreshValue(mayRun) {
    this.#running.cancel();
    const report = mayRun ? await this.#running.ask([this.draft.subject]) : { output: "", error: "" };
    if (!report) return;
    this.#part(".value").textContent = report.output.trimEnd();
    this.#runError = report.error;
    this.#showErrors();
  }

  #showErrors() {
    const [mistake] = this.parse.tableErrors;
    const text = mistake ? `The ${mistake.place?.file ?? "language"} has mistakes.` : this.#runError || this.#syntaxError;
    this.#part(".message").textContent = text.trimEnd();
  }

  #followCursor() {
    if (!this.parse.table || this.#wanted === undefined) return;
    const cursor = this.#cursor;
    const index = Math.max(0, this.parse.statements.findLastIndex(({ reach }) => reach <= cursor));
    if (index === this.#wanted) return;
    this.#wanted = index;
    this.#refreshTree();
  }

  /** @param {number} distance */
  #stepOver(distance) {
    const statement = this.parse.table && this.parse.statements[(this.#wanted ?? 0) + distance];
    if (!statement) return;
    const { start } = inUnits(this.program.text)(statement.span);
    this.program.input.setSelectionRange(start, start);
    this.program.revealLine(this.program.text.slice(0, start).split("\n").length);
    this.#followCursor();
  }

  #listen() {
    for (const event of ["selectionchange", "keyup", "pointerup"]) {
      this.program.input.addEventListener(event, () => this.#followCursor());
    }
    this.root.addEventListener("focusin", () => this.listener.entered(this));
    this.#part(".download").addEventListener("click", () => this.parse.table && download("tree.svg", this.parse.svg ?? ""));
    this.#part(".previous").addEventListener("click", () => this.#stepOver(-1));
    this.#part(".next").addEventListener("click", () => this.#stepOver(1));
    this.#part(".message").addEventListener("click", () => {
      const line = /--> expression:(\d+)/.exec(this.#part(".message").textContent ?? "")?.[1];
      // A click that selects part of the message is meant to copy it.
      if (line && !String(getSelection())) this.program.goToLine(Number(line));
    });
  }

  /**
   * @param {string} selector
   * @returns {HTMLElement}
   */
  #part(selector) {
    return find(this.root, selector, HTMLElement);
  }
}
