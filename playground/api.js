// Requests to the server, and the shapes of its answers.

/**
 * The texts that make a language. A bare table has an empty manifest.
 * @typedef {{table: string, manifest: string, prelude: string}} Files
 * @typedef {keyof Files} FileName
 *
 * @typedef {object} Keyboard
 * @property {string | null} prefix
 * @property {[string, string | null][]} glyphs Each with the key that gives it after the prefix.
 * @property {Record<string, string>} glyphNames
 *
 * A language is `own` if it is not built in, and `isForeign` if the server knows it only from a link.
 * @typedef {{name: string, own: boolean, isForeign?: boolean, examples: Record<string, string>} & Files & Keyboard} Language
 *
 * A place among the strengths: the strength `above` itself, or with a `step` of 1 a new one over it.
 * @typedef {{above: number, step: number}} Slot
 * @typedef {{left: string, right: string, result: string, slot: Slot | null}} BondChange
 *
 * The server supplies a manifest or a prelude that is left out. The cursor is in bytes.
 * @typedef {{language: string, expression: string, cursor?: number, change?: BondChange, wholeBonds?: boolean} & Partial<Files>} Subject
 * @typedef {{output: string, error: string}} Report
 * @typedef {{start: number, end: number}} Span
 * @typedef {{text: string, place: {file: string, line: number, span: Span} | null}} Mistake
 * @typedef {{left: string, right: string, strength: number, result: string, line: number, action: string | null}} Cell
 * @typedef {{order: string, categories: {name: string, error: boolean}[], cells: Cell[]}} Table
 * @typedef {{text: string, span: Span, category: string | null, strength: number}} Item
 * @typedef {{items: Item[], bound: Span, result: string, rule: string, line: number | null}} Step
 * @typedef {{steps: Step[], end: Item[]}} Trace
 *
 * The hue of each category. An error category has none.
 * @typedef {Record<string, number | null>} Palette
 * @typedef {{traces: Trace[], strongest: number, palette: Palette, isTooLong: boolean}} Reduction
 *
 * A start and an end in bytes, and a category. A comment has none.
 * @typedef {[number, number, string | null]} Token
 *
 * A statement is drawn when the cursor is at or after its `reach`, and before the next one's.
 * @typedef {{span: Span, reach: number}} Statement
 *
 * @typedef {object} Reading
 * @property {Table} table
 * @property {Keyboard} keyboard
 * @property {Statement[]} statements
 * @property {number | null} drawn
 * @property {string | null} svg
 * @property {string | null} assumptions
 * @property {Token[]} colours
 * @property {Token[]} preludeColours
 * @property {Mistake[]} errors
 *
 * While the language's own files have mistakes, there is nothing else.
 * @typedef {{tableErrors: Mistake[]} & ({table?: undefined} | Reading & Reduction)} Parse
 *
 * What is being pointed at: a stretch of the program in bytes, a cell, and a line of the table.
 * @typedef {{span?: Span, left?: string, right?: string, line?: number}} Focus
 */

/** One kind of request, of which only the latest matters. */
export class Channel {
  /** @type {AbortController | undefined} */
  #running;

  /**
   * @param {"parse" | "run" | "check" | "diff" | "revise" | "export" | "ebnf" | "infer"} task
   * @param {number} pause How many milliseconds to wait for more typing.
   */
  constructor(task, pause) {
    this.task = task;
    this.pause = pause;
  }

  cancel() {
    this.#running?.abort();
  }

  /**
   * @param {Subject[]} subjects
   * @returns {Promise<Report | undefined>} Nothing if a later request took its place.
   */
  async ask(subjects) {
    this.cancel();
    const { signal } = (this.#running = new AbortController());
    await new Promise((resume) => setTimeout(resume, this.pause));
    try {
      const body = JSON.stringify({ task: this.task, subjects });
      const headers = { "content-type": "application/json" };
      const response = await fetch("work", { method: "POST", headers, body, signal });
      if (response.status === 413) return { output: "", error: "This is too large for the playground." };
      return response.ok ? await response.json() : { output: "", error: await response.text() };
    } catch {
      return signal.aborted ? undefined : { output: "", error: "The server does not answer." };
    }
  }
}
