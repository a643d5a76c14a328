// The state of the page, as the fragment of its address. Links are kept, so this format only grows.

const VERSION = "1";
const SUFFIXES = ["", "2"];
const FIELDS = ["language", "expression", "table", "manifest", "prelude", "wishes"];

/**
 * A side has the files that were edited, or all of them if its language is not built in.
 * @typedef {{language: string, expression: string, wishes?: string} & Partial<import("./api.js").Files>} SavedSide
 */

/**
 * @param {SavedSide[]} sides
 * @returns {string}
 */
export function encode(sides) {
  const fields = new URLSearchParams({ v: VERSION });
  sides.forEach((side, index) => {
    for (const [key, value] of Object.entries(side)) {
      if (value !== undefined) fields.set(key + SUFFIXES[index], value);
    }
  });
  return `#${fields}`;
}

/**
 * @param {string} fragment
 * @returns {SavedSide[]} No sides if the fragment is empty.
 */
export function decode(fragment) {
  if (fragment.length <= 1) return [];
  const fields = new URLSearchParams(fragment.slice(1));
  if (fields.get("v") !== VERSION) throw new Error("This link is damaged, or from a later gerth.");
  return SUFFIXES.flatMap((suffix) => {
    const [language, expression = "", table, manifest, prelude, wishes] = FIELDS.map(
      (name) => fields.get(name + suffix)?.replace(/\r\n?/g, "\n"),
    );
    return language ? [{ language, expression, table, manifest, prelude, wishes }] : [];
  });
}

/**
 * The fragment of a link to any playground, whatever its port and token.
 * @param {string} text
 * @returns {string | undefined}
 */
export function fragmentOf(text) {
  return /^https?:\/\/[^\s#]+(#v=\S+)$/.exec(text.trim())?.[1];
}
