// The server counts places in bytes of UTF-8, and the browser in units of UTF-16.

/** @typedef {import("./api.js").Span} Span */

/**
 * @param {string} text
 * @returns {(span: Span) => Span} From a span of the text in bytes to the same in units.
 */
export function inUnits(text) {
  /** @type {number[]} */
  const units = [];
  let unit = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    const bytes = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (let byte = 0; byte < bytes; byte++) units.push(unit);
    unit += character.length;
  }
  return ({ start, end }) => ({ start: units[start] ?? unit, end: units[end] ?? unit });
}

/**
 * @param {string} text
 * @param {number} unit
 */
export function inBytes(text, unit) {
  return new TextEncoder().encode(text.slice(0, unit)).length;
}

/**
 * The one stretch in which two texts differ. It splits no character.
 * @param {string} before
 * @param {string} after
 * @returns {{start: number, removed: number, inserted: string}}
 */
export function difference(before, after) {
  const isSecondHalf = (/** @type {number} */ index) => /[\uDC00-\uDFFF]/.test(before.charAt(index));
  const shorter = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  if (start > 0 && isSecondHalf(start)) start--;
  while (start + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  if (kept > 0 && isSecondHalf(before.length - kept)) kept--;
  return { start, removed: before.length - kept - start, inserted: after.slice(start, after.length - kept) };
}
