// Small helpers for the document. Text only ever enters it as text.

/**
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(root, selector, type) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {string} text
 * @param {() => void} onClick
 * @param {string} [label] What a screen reader says in place of the text.
 */
export function button(className, text, onClick, label) {
  const made = element("button", className, text);
  made.type = "button";
  if (label) made.ariaLabel = label;
  made.addEventListener("click", onClick);
  return made;
}

/**
 * Lights one element under `root`, or none.
 * @param {Element} root
 * @param {Element | null | undefined} target
 */
export function lightOnly(root, target) {
  root.querySelector(".lit")?.classList.remove("lit");
  target?.classList.add("lit");
}

/**
 * Scrolls `pane`, and never the page, until `target` is well inside it.
 * @param {Element} pane
 * @param {Element} target
 */
export function reveal(pane, target, { sideways = true } = {}) {
  const [outer, inner] = [pane.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top + 24 || inner.bottom > outer.bottom - 16) {
    pane.scrollTop += inner.top - (outer.top + outer.bottom) / 2;
  }
  if (sideways && (inner.left < outer.left + 70 || inner.right > outer.right - 16)) {
    pane.scrollLeft += inner.left - (outer.left + outer.right) / 2;
  }
}

/**
 * @param {string} name
 * @param {BlobPart} contents
 */
export function download(name, contents) {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Where the arrow keys, Home and End move in a row of `count` things; undefined for another key.
 * @param {KeyboardEvent} event
 * @param {number} index
 * @param {number} count
 * @returns {number | undefined}
 */
export function moved(event, index, count) {
  /** @type {Record<string, number>} */
  const targets = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: count - 1 };
  if (!(event.key in targets)) return undefined;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, targets[event.key]));
}
