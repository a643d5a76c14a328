// One language with its table and expression, and the tree and value that they give.

import { Channel } from "./api.js";
import { download, element, find, lightOnly, moved, reveal } from "./dom.js";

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
  #expression = "";
  #syntaxErrors = "";
  #runError = "";

  /**
   * @param {import("./api.js").Language} language
   * @param {string} table
   * @param {string} expression
   * @param {Listener} listener
   */
  constructor(language, table, expression, listener) {
    this.language = language;
    this.table = table;
    this.listener = listener;
    const template = find(document, "#side", HTMLTemplateElement);
    this.root = find(document.importNode(template.content, true), ".side", HTMLElement);
    this.input = find(this.root, "textarea", HTMLTextAreaElement);
    this.tree = find(this.root, ".tree", HTMLElement);
    this.input.ariaLabel = `Expression in ${language.name}`;
    this.#part("h2").textContent = language.name;
    this.expression = expression;
    this.#listen();
  }

  get expression() {
    return this.#expression;
  }

  set expression(text) {
    this.#expression = text;
    if (this.input.value !== text) this.input.value = text;
    this.light({});
  }

  /** @returns {import("./api.js").Subject} */
  get subject() {
    return { language: this.language.name, table: this.table, expression: this.expression };
  }

  /** @param {boolean} mayRun */
  async refresh(mayRun) {
    this.#part(".summary").textContent = this.language.runs ? "" : "a table by itself: it parses, but does not run";
    const isProgram = this.language.runs && this.expression.trim() !== "";
    await Promise.all([this.#refreshTree(), this.#refreshValue(mayRun && isProgram)]);
  }

  close() {
    this.#parsing.cancel();
    this.#running.cancel();
  }

  /** @param {import("./api.js").Focus} focus */
  light({ span }) {
    const bytes = new TextEncoder().encode(this.expression);
    const { start, end } = span ?? { start: 0, end: 0 };
    const [before, lit, after] = [bytes.slice(0, start), bytes.slice(start, end), bytes.slice(end)].map((part) =>
      new TextDecoder().decode(part),
    );
    // The line break keeps an empty last line from collapsing.
    this.#part(".backdrop").replaceChildren(before, element("mark", "", lit), after, "\n");
    lightOnly(this.tree, span && this.tree.querySelector(`.node[data-start="${start}"][data-end="${end}"]`));
  }

  async #refreshTree() {
    const report = await this.#parsing.ask([this.subject]);
    if (!report) return;
    this.parse = report.error ? { tableErrors: [] } : JSON.parse(report.output);
    const { svg, table, tokens, errors = [] } = this.parse;
    this.root.classList.toggle("stale", !table);
    if (table) this.tree.replaceChildren(svg ? drawing(svg) : tokens ? "The tree is too large to draw." : "");
    this.#syntaxErrors = this.expression.trim() ? report.error || (errors[0]?.text ?? "") : "";
    find(this.root, ".download", HTMLButtonElement).disabled = !svg;
    this.#showErrors();
    this.listener.parsed(this);
  }

  /** @param {boolean} mayRun */
  async #refreshValue(mayRun) {
    this.#running.cancel();
    const report = mayRun ? await this.#running.ask([this.subject]) : { output: "", error: "" };
    if (!report) return;
    this.#part(".value").textContent = report.output.trimEnd();
    this.#runError = report.error;
    this.#showErrors();
  }

  #showErrors() {
    const text = this.parse.tableErrors.length ? "The table has mistakes." : this.#runError || this.#syntaxErrors;
    this.#part(".error").textContent = text.trimEnd();
  }

  #listen() {
    this.input.addEventListener("input", () => {
      const before = this.expression;
      this.expression = this.input.value;
      this.listener.typed(this, before);
    });
    this.root.addEventListener("focusin", () => this.listener.entered(this));
    this.#part(".download").addEventListener("click", () => download("tree.svg", this.parse.svg ?? ""));
    this.tree.addEventListener("pointerover", ({ target }) => {
      this.#point(target instanceof Element ? target.closest(".node") : null);
    });
    this.tree.addEventListener("pointerleave", () => this.#point(null));
    this.tree.addEventListener("keydown", (event) => {
      const nodes = [...this.tree.querySelectorAll(".node")];
      const next = moved(event, nodes.findIndex((node) => node.matches(".lit")), nodes.length);
      if (next === undefined || !nodes[next]) return;
      this.#point(nodes[next]);
      reveal(this.tree, nodes[next]);
    });
  }

  /** @param {Element | null} node */
  #point(node) {
    if (!(node instanceof SVGElement)) return this.listener.pointed(this, {});
    const { start, end, left, right, line } = node.dataset;
    const span = { start: Number(start), end: Number(end) };
    this.listener.pointed(this, { span, left, right, line: Number(line) || undefined });
  }

  /**
   * @param {string} selector
   * @returns {HTMLElement}
   */
  #part(selector) {
    return find(this.root, selector, HTMLElement);
  }
}

/**
 * The one place where the page reads markup. The server escapes every token and name in it.
 * @param {string} svg
 * @returns {Element}
 */
function drawing(svg) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // A wide tree shrinks to fit, but only so far as it stays legible.
  const width = Number(picture.getAttribute("width"));
  picture.setAttribute("style", `width: clamp(${width * 0.65}px, 100%, ${width}px); height: auto`);
  return picture;
}
