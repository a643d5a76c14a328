// `gerth infer` on the page: the user says how some texts should group, and gets the table that does it.

import { Channel } from "./api.js";
import { CodeBox } from "./code.js";
import { button, element, find } from "./dom.js";

/**
 * An `open` question is an expression that the wishes leave undecided, with a wish for each way.
 * @typedef {object} Inference
 * @property {import("./api.js").Mistake[]} mistakes
 * @property {string} [account]
 * @property {string} [table]
 * @property {string[][]} [open]
 */

const PLACEHOLDER = "a-b-c => (a-b)-c    ⍝ how a text must group\na b => refused      ⍝ a text that must not parse";

export class Wishes {
  /** @type {import("./draft.js").Draft | undefined} */
  #draft;
  #asked = "";
  #table = "";
  #channel = new Channel("infer", 300);

  /**
   * @param {HTMLDetailsElement} root
   * @param {() => void} onEdit
   * @param {(table: string) => void} onAccept
   */
  constructor(root, onEdit, onAccept) {
    this.root = root;
    this.box = new CodeBox(find(root, ".box", HTMLElement), "How texts should group", (text) => {
      if (this.#draft) this.#draft.wishes = text;
      onEdit();
    });
    Object.assign(this.box.input, { placeholder: PLACEHOLDER, wrap: "off" });
    this.wholeBonds = find(root, "input", HTMLInputElement);
    this.wholeBonds.addEventListener("change", () => this.#draft && this.show(this.#draft));
    this.accept = find(root, ".primary", HTMLButtonElement);
    this.accept.addEventListener("click", () => onAccept(this.#table));
    this.account = find(root, ".account", HTMLElement);
  }

  /** @param {import("./draft.js").Draft} draft */
  async show(draft) {
    if (draft !== this.#draft && draft.wishes) this.root.open = true;
    this.#draft = draft;
    this.box.text = draft.wishes;
    const subject = { ...draft.subject, expression: draft.wishes, wholeBonds: this.wholeBonds.checked };
    if (this.#asked === JSON.stringify(subject)) return;
    this.#asked = JSON.stringify(subject);
    this.#channel.cancel();
    this.#display({ mistakes: [], account: draft.wishes.trim() && "searching…" });
    const report = draft.wishes.trim() ? await this.#channel.ask([subject]) : undefined;
    if (report) this.#display(report.error ? { mistakes: [{ text: report.error, place: null }] } : JSON.parse(report.output));
  }

  /** @param {Inference} inference */
  #display({ mistakes, account = "", table, open = [] }) {
    this.#table = table ?? "";
    this.accept.hidden = table === undefined || table.trimEnd() === this.#draft?.files.table.trimEnd();
    this.account.textContent = account.trimEnd();
    find(this.root, ".message", HTMLElement).textContent = mistakes.map(({ text }) => text).join("\n\n");
    this.box.mark({ wrongLines: mistakes.flatMap(({ place }) => (place ? [place.line] : [])) });
    const choice = (/** @type {string} */ wish) => button("code", wish, () => this.box.replace(`${this.box.text.trimEnd()}\n${wish}`));
    const questions = open.map(([one, other]) => element("li", "", choice(one), " or ", choice(other)));
    find(this.root, ".questions", HTMLElement).replaceChildren(...questions);
  }
}
