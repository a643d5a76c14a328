// The colours of a table and of a manifest. They are worked out here, so that they keep up with
// typing and survive a mistake. A program's colours depend on its dialect, and come from the server.

import { inUnits } from "./text.js";

/**
 * @typedef {import("./code.js").Stretch} Stretch
 * @typedef {import("./api.js").Palette} Palette
 */

/**
 * @param {Palette} palette
 * @param {string} name
 * @returns {import("./code.js").Colour | undefined}
 */
function colourOf(palette, name) {
  return Object.hasOwn(palette, name) ? (palette[name] ?? "refused") : undefined;
}

/**
 * @param {string} text
 * @param {import("./api.js").Token[]} tokens
 * @param {Palette} palette
 * @returns {Stretch[]}
 */
export function programColours(text, tokens, palette) {
  const convert = inUnits(text);
  return tokens.map(([start, end, category]) => ({
    ...convert({ start, end }),
    colour: category === null ? "comment" : (colourOf(palette, category) ?? ""),
  }));
}

/**
 * A category has its colour wherever it is named, and so do the tokens that are declared with it.
 * @param {string} text
 * @param {Palette} palette
 * @returns {Stretch[]}
 */
export function tableColours(text, palette) {
  /** @type {Stretch[]} */
  const stretches = [];
  let [hasCategories, isPastCategories] = [false, false];
  for (const { 0: line, index: start } of text.matchAll(/^.*$/gm)) {
    const first = /^\s*([^\s⍝]*)/.exec(line)?.[1] ?? "";
    isPastCategories ||= hasCategories && !first;
    const declares = !isPastCategories && /^(?!@|\(\))[^=]+$/.test(first);
    hasCategories ||= declares;
    const pieces = declares ? /⍝.*|[^\s⍝]+/g : /⍝.*|(?<=\s)"(?:""|[^"])*"|->|→|@?(?:(?!->)[^\s⍝.:=@→])+/g;
    for (const { 0: piece, index } of line.matchAll(pieces)) {
      const colour = piece.startsWith("⍝") ? "comment" : declares ? colourOf(palette, first) : wordColour(piece, palette);
      if (colour !== undefined) stretches.push({ start: start + index, end: start + index + piece.length, colour });
    }
  }
  return stretches;
}

/**
 * @param {string} word
 * @param {Palette} palette
 */
function wordColour(word, palette) {
  if (word.startsWith("@") || word === "→" || word === "->") return "keyword";
  return colourOf(palette, word) ?? (word.startsWith('"') ? "quoted" : undefined);
}

/**
 * @param {string} text
 * @param {Palette} palette
 * @returns {Stretch[]}
 */
export function manifestColours(text, palette) {
  const pieces = /'''[^]*?'''|"""[^]*?"""|'[^'\n]*'|"(?:\\.|[^"\\\n])*"|#.*|^\[.*\]/gm;
  return [...text.matchAll(pieces)].map(({ 0: piece, index }) => ({
    start: index,
    end: index + piece.length,
    colour: { "#": "comment", "[": "keyword" }[piece[0]] ?? colourOf(palette, piece.slice(1, -1)) ?? "quoted",
  }));
}
