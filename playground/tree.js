// The drawing of a tree, whose nodes can be pointed at with the mouse or the arrow keys.

import { lightOnly, reveal } from "./dom.js";

export class Drawing {
  /**
   * @param {HTMLElement} root
   * @param {(focus: import("./api.js").Focus) => void} onPoint
   */
  constructor(root, onPoint) {
    this.root = root;
    this.onPoint = onPoint;
    root.addEventListener("pointerover", ({ target }) => {
      this.#point(target instanceof Element ? target.closest(".node") : null);
    });
    root.addEventListener("pointerleave", () => this.#point(null));
    root.addEventListener("keydown", (event) => this.#move(event));
    this.#fit();
  }

  /**
   * The one place where the page reads markup. The server escapes every token and name in it.
   * @param {string} svg
   * @param {number} cursor The byte whose token is brought into view, if the tree does not fit.
   */
  show(svg, cursor) {
    this.root.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    this.#fit();
    const tokens = [...this.root.querySelectorAll(".node > .token:only-of-type")];
    const token = tokens.findLast(({ parentElement }) => Number(parentElement?.dataset.start) <= cursor) ?? tokens[0];
    if (token) reveal(this.root, token);
  }

  /** @param {import("./api.js").Focus} focus */
  light({ span }) {
    const alike = span ? this.root.querySelectorAll(`.node[data-start="${span.start}"][data-end="${span.end}"]`) : [];
    const node = [...alike].at(-1);
    lightOnly(this.root, node);
    return node;
  }

  /** A large tree shrinks to fit, but only so far as it stays legible. */
  #fit() {
    const picture = this.root.querySelector("svg");
    if (!picture) return;
    const [width, height] = ["width", "height"].map((name) => Number(picture.getAttribute(name)));
    const fitting = `min(100%, var(--tree-height) * ${width / height})`;
    picture.setAttribute("style", `width: clamp(${width * 0.65}px, ${fitting}, ${width}px); height: auto`);
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    // Children come before their parent, and the left before the right.
    const nodes = [...this.root.querySelectorAll("g.node")];
    const index = nodes.findIndex((node) => node.matches(".lit"));
    const [before, after] = [nodes.slice(0, index), nodes.slice(index + 1)];
    const depthOf = (/** @type {Element} */ node) => Number(node.getAttribute("data-depth"));
    const depth = index < 0 ? 0 : depthOf(nodes[index]);
    const descendants = before.slice(before.findLastIndex((node) => depthOf(node) <= depth) + 1);
    /** @type {Record<string, Element | undefined>} */
    const targets = {
      ArrowUp: after.find((node) => depthOf(node) < depth),
      ArrowDown: descendants.find((node) => depthOf(node) === depth + 1),
      ArrowLeft: before.findLast((node) => depthOf(node) === depth),
      ArrowRight: after.find((node) => depthOf(node) === depth),
      Home: nodes[0],
      End: nodes.at(-1),
    };
    if (!(event.key in targets)) return;
    event.preventDefault();
    const target = index < 0 && event.key !== "Home" ? targets.End : targets[event.key];
    if (!target) return;
    this.#point(target);
    reveal(this.root, target.querySelector(".pill") ?? target);
  }

  /** @param {Element | null} node */
  #point(node) {
    if (!(node instanceof SVGElement)) return this.onPoint({});
    const { start, end, left, right, line } = node.dataset;
    this.onPoint({ span: { start: Number(start), end: Number(end) }, left, right, line: Number(line) || undefined });
    // Nodes share a span where a dialect implies their brackets, so the span may have lit another.
    lightOnly(this.root, node);
  }
}
