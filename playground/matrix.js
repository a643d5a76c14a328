// The binding matrix: a row for each left category and a column for each right one.

import { counted, element, find, lightOnly, reveal } from "./dom.js";

const MAX_SQUARES = 20000;

/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @typedef {{left: string, right: string}} Pair */

export class Matrix {
  /** @type {Pair | undefined} The cell that was clicked last. */
  chosen;
  /** @type {Map<string, HTMLElement>} */
  #squares = new Map();
  /** @type {string[]} */
  #rows = [];
  /** @type {string[]} */
  #columns = [];
  #drawn = "";

  /**
   * @param {HTMLElement} root
   * @param {() => void} onChoose
   */
  constructor(root, onChoose) {
    this.root = root;
    this.onChoose = onChoose;
    this.grid = find(root, ".grid", HTMLElement);
    this.summary = find(root, ".summary", HTMLElement);
    this.grid.addEventListener("click", ({ target }) => {
      const { left, right } = target instanceof HTMLElement ? target.dataset : /** @type {DOMStringMap} */ ({});
      if (left && right) this.#choose({ left, right });
    });
    this.grid.addEventListener("keydown", (event) => this.#move(event));
  }

  /**
   * @param {import("./api.js").Table} table
   * @param {import("./api.js").Palette} palette
   */
  show(table, palette) {
    if (this.#drawn === JSON.stringify(table)) return;
    this.#drawn = JSON.stringify(table);
    const names = table.categories.map(({ name }) => name);
    if (this.chosen && !(names.includes(this.chosen.left) && names.includes(this.chosen.right))) this.chosen = undefined;
    // A category with no bond at all is shown too, since the matrix is a place to give it one.
    const bonded = new Set(table.cells.flatMap(({ left, right }) => [left, right]));
    const lonely = table.categories.filter(({ name, error }) => !error && !bonded.has(name)).map(({ name }) => name);
    [this.#rows, this.#columns] = /** @type {const} */ (["left", "right"]).map((side) => {
      const used = new Set([...table.cells.map((cell) => cell[side]), this.chosen?.[side]]);
      return [...names.filter((name) => used.has(name)), ...lonely.filter((name) => !used.has(name))];
    });
    this.summary.textContent = `${counted(table.cells.length, "bond")}, in ${table.order} order. Click a cell to change it.`;
    this.#squares.clear();
    if (this.#rows.length * this.#columns.length > MAX_SQUARES) {
      this.grid.replaceChildren("The matrix is too large to show.");
      return;
    }
    const heading = (/** @type {string} */ name) => {
      const made = element("th", typeof palette[name] === "number" ? "hued" : "", name);
      made.style.setProperty("--hue", String(palette[name]));
      return made;
    };
    const body = this.#rows.map((left) => element("tr", "", heading(left), ...this.#columns.map((right) => this.#square(left, right))));
    this.#fillSquares(table);
    this.grid.replaceChildren(element("table", "", element("tr", "", ...["", ...this.#columns].map(heading)), ...body));
    this.#markChosen();
  }

  /** @param {import("./api.js").Focus} focus */
  light({ left, right }) {
    const square = this.#squares.get(`${left}:${right}`);
    lightOnly(this.grid, square);
    if (square) reveal(this.grid, square);
  }

  /** @param {Pair} pair */
  #choose(pair) {
    this.chosen = pair;
    const square = this.#markChosen();
    if (square) reveal(this.grid, square);
    this.onChoose();
  }

  #markChosen() {
    const square = this.#squares.get(`${this.chosen?.left}:${this.chosen?.right}`);
    this.grid.querySelector(".chosen")?.classList.remove("chosen");
    square?.classList.add("chosen");
    return square;
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    if (!(event.key in DIRECTIONS)) return;
    event.preventDefault();
    const [down, across] = DIRECTIONS[event.key];
    const left = this.#rows[this.chosen ? this.#rows.indexOf(this.chosen.left) + down : 0];
    const right = this.#columns[this.chosen ? this.#columns.indexOf(this.chosen.right) + across : 0];
    if (left && right) this.#choose({ left, right });
  }

  /**
   * @param {string} left
   * @param {string} right
   */
  #square(left, right) {
    const square = element("td", "");
    Object.assign(square.dataset, { left, right });
    this.#squares.set(`${left}:${right}`, square);
    return square;
  }

  /** @param {import("./api.js").Table} table */
  #fillSquares({ categories, cells }) {
    const errors = new Set(categories.filter(({ error }) => error).map(({ name }) => name));
    const strongest = cells.reduce((most, { strength }) => Math.max(most, strength), 1);
    for (const { left, right, strength, result, line, action } of cells) {
      const square = this.#squares.get(`${left}:${right}`);
      if (!square) continue;
      square.textContent = `${strength} ${result}`;
      square.className = errors.has(result) ? "wrong" : "filled";
      square.title = `${left}:${right}→${result}${action ? `@${action}` : ""}, line ${line}`;
      square.style.setProperty("--strength", String(strength / strongest));
    }
  }
}
