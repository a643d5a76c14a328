// The findings of `check` and the witnesses of `diff`, as a list of things to click.

import { Channel } from "./api.js";
import { button, counted, element, find } from "./dom.js";

/**
 * A witness has an expression for each table, and any other finding has a line.
 * @typedef {{expressions: string[], text: string, line?: number}} Finding
 */

export class Findings {
  #asked = "";

  /**
   * @param {HTMLElement} root
   * @param {"check" | "diff"} task
   * @param {(finding: Finding) => void} onChoose
   */
  constructor(root, task, onChoose) {
    this.root = root;
    this.onChoose = onChoose;
    this.channel = new Channel(task, 300);
    this.list = find(root, "ul", HTMLElement);
    this.summary = find(root, ".summary", HTMLElement);
  }

  /** @param {import("./api.js").Subject[]} subjects */
  async refresh(subjects) {
    const tables = subjects.map((subject) => ({ ...subject, expression: "" }));
    if (this.#asked === JSON.stringify(tables)) return;
    this.#asked = JSON.stringify(tables);
    this.root.classList.add("stale");
    this.summary.textContent = "searching…";
    const report = await this.channel.ask(tables);
    if (!report) return;
    if (report.error) {
      this.summary.textContent = report.error.startsWith("error") ? "the language has mistakes" : report.error;
      return;
    }
    /** @type {{findings: Finding[], items: number | null, complete?: boolean}} */
    const { findings, items, complete } = JSON.parse(report.output);
    const noun = this.channel.task === "check" ? "finding" : "difference";
    const scope = complete ? ", for expressions of every length" : items ? `, searching up to ${counted(items, "item")}` : "";
    this.summary.textContent = counted(findings.length, noun) + scope;
    this.list.replaceChildren(...findings.map((finding) => this.#entry(finding)));
    this.root.classList.remove("stale");
  }

  /**
   * @param {Finding} finding
   * @returns {HTMLElement}
   */
  #entry(finding) {
    const { expressions, text, line } = finding;
    const labels = expressions.length ? [...new Set(expressions)] : [`line ${line}`];
    const entry = button("", "", () => this.onChoose(finding));
    entry.append(...labels.map((label) => element("code", "code", label)), element("span", "", text));
    return element("li", "", entry);
  }
}
