// A reduction one step at a time, with a bar for the strength between each pair of items.

import { button, element, reveal } from "./dom.js";

const TALLEST_BAR = 76;

/** @typedef {{items: import("./api.js").Item[], step?: import("./api.js").Step}} Moment */

export class Steps {
  /** @type {Moment[]} */
  #moments = [];
  #strongest = 1;
  /** @type {import("./api.js").Palette} */
  #palette = {};

  /**
   * @param {HTMLElement} root
   * @param {(focus: import("./api.js").Focus) => void} onStep
   */
  constructor(root, onStep) {
    this.root = root;
    this.onStep = onStep;
    this.slider = Object.assign(element("input", ""), { type: "range", min: "0", ariaLabel: "Step" });
    this.slider.addEventListener("input", () => this.#move(0));
    this.back = button("back", "←", () => this.#move(-1), "Step back");
    this.forward = button("forward", "→", () => this.#move(1), "Step forward");
    this.summary = element("span", "summary");
    this.row = element("div", "row code");
    this.explanation = Object.assign(element("p", "explanation"), { ariaLive: "polite" });
    const heading = element("div", "heading", element("h2", "", "Steps"), this.back, this.slider, this.forward, this.summary);
    root.append(heading, this.row, this.explanation);
  }

  /** @param {import("./api.js").Reduction} reduction */
  show({ traces, strongest, palette, isTooLong }) {
    this.#moments = traces.flatMap(({ steps, end }) => [
      ...steps.map((step) => ({ items: step.items, step })),
      { items: end },
    ]);
    [this.#strongest, this.#palette] = [Math.max(1, strongest), palette];
    this.slider.max = String(Math.max(0, this.#moments.length - 1));
    this.slider.value = "0";
    this.#draw();
    if (isTooLong) this.explanation.textContent = "This statement is too long to step through.";
  }

  /** @param {number} distance */
  #move(distance) {
    this.slider.valueAsNumber += distance;
    const { items, step } = this.#draw();
    if (!step) return this.onStep({});
    const bound = items.slice(step.bound.start, step.bound.end);
    const span = { start: bound[0].span.start, end: bound[bound.length - 1].span.end };
    const [left, right] = bound.map(({ category }) => category ?? undefined);
    this.onStep({ span, left, right, line: step.line ?? undefined });
  }

  /** @returns {Moment} */
  #draw() {
    const [index, count] = [this.slider.valueAsNumber, this.#moments.length];
    const { items, step } = this.#moments[index] ?? { items: [] };
    /** @param {number} position */
    const binds = (position) => step !== undefined && step.bound.start <= position && position < step.bound.end;
    const parts = items.flatMap(({ text, category, strength }, position) => {
      const item = element("div", binds(position) ? "item binding" : "item", text, element("small", "", category ?? ""));
      const hue = this.#palette[category ?? ""];
      if (typeof hue === "number") {
        item.classList.add("hued");
        item.style.setProperty("--hue", String(hue));
      }
      if (position + 1 === items.length) return [item];
      const bar = element("div", "bar");
      bar.style.height = `${(TALLEST_BAR * strength) / this.#strongest}px`;
      const className = binds(position) && binds(position + 1) ? "bond binding" : "bond";
      return [item, element("div", className, strength ? String(strength) : "", bar)];
    });
    this.row.replaceChildren(...parts);
    const binding = this.row.querySelector(".binding");
    if (binding) reveal(this.row, binding);
    this.summary.textContent = count ? `${index + 1} of ${count}` : "";
    this.explanation.textContent = explain(items.length, step);
    this.back.ariaDisabled = String(index === 0);
    this.forward.ariaDisabled = String(index + 1 >= count);
    return { items, step };
  }
}

/**
 * @param {number} itemCount
 * @param {import("./api.js").Step | undefined} step
 * @returns {string}
 */
function explain(itemCount, step) {
  if (step) return `Next: ${step.rule}${step.line ? `, on line ${step.line} of the table,` : ""} makes ${step.result}.`;
  return ["", "One item is left."][itemCount] ?? "Nothing more binds.";
}
