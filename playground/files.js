// The editors of a language's three files, one on show at a time, and the mistakes in them.

import { Channel } from "./api.js";
import { CodeBox } from "./code.js";
import { manifestColours, programColours, tableColours } from "./colours.js";
import { download, element, find, moved } from "./dom.js";
import { FILE_NAMES } from "./draft.js";
import { zip } from "./zip.js";

/** @typedef {import("./api.js").FileName} FileName */

const PLACEHOLDERS = {
  table: "",
  manifest: "A manifest says what the tokens are and what they mean.\nWith one, programs run. Those of school and flow are\ngood to start from.",
  prelude: "Definitions written here, in the language itself,\nare there for every program. A language whose manifest\nnames a runtime cannot have any.",
};

export class Files {
  /** @type {FileName} */
  #open = "table";
  /** @type {import("./draft.js").Draft | undefined} */
  #draft;
  /** @type {import("./api.js").Palette} The last that was known, which serves while there are mistakes. */
  #palette = {};
  #exporting = new Channel("export", 0);

  /**
   * @param {HTMLElement} root
   * @param {() => void} onEdit
   * @param {(text: string) => void} notify
   */
  constructor(root, onEdit, notify) {
    this.root = root;
    this.notify = notify;
    const box = (/** @type {FileName} */ name) => {
      const made = new CodeBox(find(root, `#${name}`, HTMLElement), `The ${name}`, (text) => {
        if (this.#draft) this.#draft.files[name] = text;
        onEdit();
      });
      Object.assign(made.input, { placeholder: PLACEHOLDERS[name], wrap: "off" });
      this.#tab(name).addEventListener("click", () => this.open(name));
      return made;
    };
    this.boxes = { table: box("table"), manifest: box("manifest"), prelude: box("prelude") };
    this.reset = find(root, "#reset-file", HTMLButtonElement);
    this.reset.addEventListener("click", () => this.boxes[this.#open].replace(this.#draft?.language[this.#open] ?? ""));
    find(root, "#download-file", HTMLElement).addEventListener("click", () => this.#downloadFile());
    find(root, "#download-language", HTMLElement).addEventListener("click", () => this.#downloadLanguage());
    find(root, "[role=tablist]", HTMLElement).addEventListener("keydown", (event) => {
      const next = moved(event, FILE_NAMES.indexOf(this.#open), FILE_NAMES.length);
      if (next === undefined) return;
      this.open(FILE_NAMES[next]);
      this.#tab(this.#open).focus();
    });
  }

  /** @param {import("./draft.js").Draft} draft */
  show(draft) {
    this.#draft = draft;
    for (const name of FILE_NAMES) {
      this.boxes[name].text = draft.files[name];
      this.#tab(name).classList.toggle("edited", draft.isEdited(name));
    }
    find(this.root, "#download-language", HTMLElement).hidden = !draft.runs;
    this.#paint();
    this.open(this.#open);
  }

  /** @param {import("./api.js").Parse} parse */
  showParse(parse) {
    if (parse.table) {
      this.#palette = parse.palette;
      this.boxes.prelude.paint(programColours(this.boxes.prelude.text, parse.preludeColours, parse.palette));
      this.#paint();
    }
    for (const name of FILE_NAMES) {
      const wrongLines = parse.tableErrors.flatMap(({ place }) => (place?.file === name ? [place.line] : []));
      this.boxes[name].mark({ wrongLines });
      this.#tab(name).classList.toggle("wrong", wrongLines.length > 0);
    }
    const entries = parse.tableErrors.map(({ text, place }) => {
      const entry = element("pre", "code", text);
      const name = FILE_NAMES.find((known) => known === place?.file);
      if (name && place) entry.addEventListener("click", () => this.goTo(name, place.line));
      return entry;
    });
    find(this.root, ".errors", HTMLElement).replaceChildren(...entries);
  }

  /** @param {FileName} chosen */
  open(chosen) {
    this.#open = chosen;
    for (const name of FILE_NAMES) {
      this.boxes[name].root.hidden = name !== chosen;
      Object.assign(this.#tab(name), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
    }
    this.reset.disabled = !this.#draft?.isEdited(chosen);
  }

  /** @param {number | undefined} line A line of the table. */
  light(line) {
    this.boxes.table.mark({ litLine: line });
    if (line) this.boxes.table.revealLine(line);
  }

  /**
   * @param {FileName} name
   * @param {number} line
   */
  goTo(name, line) {
    this.open(name);
    this.boxes[name].mark({ litLine: line });
    this.boxes[name].goToLine(line);
  }

  /** @param {string} text */
  replaceTable(text) {
    this.open("table");
    this.boxes.table.replace(text);
  }

  #paint() {
    const { table, manifest } = this.boxes;
    table.paint(tableColours(table.text, this.#palette));
    manifest.paint(manifestColours(manifest.text, this.#palette));
  }

  #downloadFile() {
    const stem = this.#draft?.stem;
    const names = { table: `${stem}.bg`, manifest: "dialect.toml", prelude: `prelude.${stem}` };
    download(names[this.#open], this.boxes[this.#open].text);
  }

  async #downloadLanguage() {
    if (!this.#draft) return;
    const report = await this.#exporting.ask([this.#draft.subject]);
    if (!report) return;
    if (report.error) return this.notify(`The language cannot be downloaded: ${report.error.split("\n")[0]}`);
    /** @type {{folder: string, files: [string, string][]}} */
    const { folder, files } = JSON.parse(report.output);
    download(`${folder}.zip`, zip(files.map(([name, text]) => [`${folder}/${name}`, text])));
    this.notify(`Unpack ${folder}.zip, and try: gerth repl -d ./${folder}`);
  }

  /** @param {FileName} name */
  #tab(name) {
    return find(this.root, `[aria-controls=${name}]`, HTMLElement);
  }
}
