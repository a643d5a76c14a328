// The table as a grammar in EBNF. It is worked out only while it is on show.

import { Channel } from "./api.js";
import { download, find } from "./dom.js";

export class Grammar {
  /** @type {import("./draft.js").Draft | undefined} */
  #draft;
  #asked = "";
  #channel = new Channel("ebnf", 300);

  /** @param {HTMLDetailsElement} root */
  constructor(root) {
    this.root = root;
    this.text = find(root, ".account", HTMLElement);
    this.save = find(root, "button", HTMLButtonElement);
    this.save.addEventListener("click", () => download(`${this.#draft?.stem}.ebnf`, this.text.textContent ?? ""));
    root.addEventListener("toggle", () => this.#draft && this.show(this.#draft));
  }

  /** @param {import("./draft.js").Draft} draft */
  async show(draft) {
    this.#draft = draft;
    const { language, table } = draft.subject;
    if (!this.root.open || this.#asked === table) return;
    this.#asked = table;
    this.save.hidden = true;
    this.text.textContent = "working…";
    const report = await this.#channel.ask([{ language, table, manifest: "", expression: "" }]);
    if (!report) return;
    this.text.textContent = report.error || JSON.parse(report.output).grammar;
    this.save.hidden = report.error !== "";
  }
}
