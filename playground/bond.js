// The form under the matrix, which changes the strength or the result of the chosen cell.

import { find } from "./dom.js";

/** How many of a strength's bonds are named, to tell it from the others. */
const SAMPLES = 2;

export class BondForm {
  /** @type {import("./matrix.js").Pair | undefined} */
  #pair;
  /** @type {number | undefined} The line of the table that makes the bond. */
  line;

  /**
   * @param {HTMLElement} root
   * @param {(change: import("./api.js").BondChange) => void} onChange
   * @param {(line: number) => void} onLine
   */
  constructor(root, onChange, onLine) {
    this.root = root;
    this.strength = find(root, "#strength", HTMLSelectElement);
    this.result = find(root, "#result", HTMLSelectElement);
    this.lineButton = find(root, "button", HTMLButtonElement);
    this.lineButton.addEventListener("click", () => this.line && onLine(this.line));
    root.addEventListener("change", () => {
      const slot = JSON.parse(this.strength.value);
      if (this.#pair && (slot || this.line)) onChange({ ...this.#pair, result: this.result.value, slot });
    });
  }

  /**
   * @param {import("./api.js").Table | undefined} table
   * @param {import("./matrix.js").Pair | undefined} pair
   */
  show(table, pair) {
    this.#pair = pair;
    this.root.hidden = !table || !pair;
    const cell = table?.cells.find(({ left, right }) => left === pair?.left && right === pair.right);
    this.line = cell?.line;
    if (!table || !pair) return;
    find(this.root, "code", HTMLElement).textContent = `${pair.left}:${pair.right}`;
    this.strength.replaceChildren(...strengthOptions(table.cells, cell));
    this.strength.value = cell ? slot(cell.strength, 0) : "null";
    this.result.replaceChildren(...table.categories.map(({ name }) => new Option(name)));
    this.result.value = cell?.result ?? pair.left;
    this.lineButton.hidden = !cell;
    this.lineButton.textContent = `Line ${this.line}`;
  }
}

/**
 * @param {number} above
 * @param {number} step
 */
function slot(above, step) {
  return JSON.stringify({ above, step });
}

/**
 * Each strength that the table has and each place for a new one, the strongest first.
 * @param {import("./api.js").Cell[]} cells
 * @param {import("./api.js").Cell | undefined} chosen
 */
function strengthOptions(cells, chosen) {
  const strengths = [...new Set(cells.map(({ strength }) => strength))].sort((one, other) => other - one);
  const options = strengths.flatMap((strength, index) => {
    const others = cells.filter((cell) => cell.strength === strength && cell !== chosen);
    const names = others.slice(0, SAMPLES).map(({ left, right }) => `${left}:${right}`).join(" ");
    const company = others.length ? `, with ${names}${others.length > SAMPLES ? " …" : ""}` : "";
    return [
      new Option(index ? `between ${strength} and ${strengths[index - 1]}` : `above ${strength}`, slot(strength, 1)),
      new Option(`${strength}${company}`, slot(strength, 0)),
    ];
  });
  return [...options, new Option(strengths.length ? "below all" : "1", slot(0, 1)), new Option("no bond", "null")];
}
