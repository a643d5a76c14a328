// What the user has made of one language: a program, and perhaps edits to the language's files.

/** @type {import("./api.js").FileName[]} */
export const FILE_NAMES = ["table", "manifest", "prelude"];

export class Draft {
  /** Whether its program and prelude came in a link, and wait for a click before they run. */
  isHeld = false;

  /**
   * @param {import("./api.js").Language} language
   * @param {Partial<import("./link.js").SavedSide>} saved
   */
  constructor(language, { expression, table, manifest, prelude, wishes = "" } = {}) {
    this.language = language;
    this.expression = expression ?? Object.values(language.examples)[0] ?? "";
    /** The examples for `gerth infer`. */
    this.wishes = wishes;
    /** @type {import("./api.js").Files} */
    this.files = {
      table: table ?? language.table,
      manifest: manifest ?? language.manifest,
      prelude: prelude ?? language.prelude,
    };
  }

  /** A name for its files: the language's, without any folder or extension. */
  get stem() {
    return /([^/\\]*?)(\.\w+)?\/?$/.exec(this.language.name)?.[1] || "table";
  }

  get runs() {
    return this.files.manifest.trim() !== "";
  }

  /** Whether a link has supplied code that runs before any program does. */
  get hasHeldPrelude() {
    return this.isHeld && this.files.prelude !== "" && (this.isEdited("prelude") || this.language.isForeign === true);
  }

  /** @param {import("./api.js").FileName} name */
  isEdited(name) {
    return this.files[name] !== this.language[name];
  }

  /**
   * As a link holds it. One to a language of the user's own opens where that language is unknown.
   * @returns {import("./link.js").SavedSide}
   */
  get saved() {
    const names = FILE_NAMES.filter((name) => this.language.own || this.isEdited(name));
    const files = Object.fromEntries(names.map((name) => [name, this.files[name]]));
    return { language: this.language.name, expression: this.expression, ...files, wishes: this.wishes || undefined };
  }

  /**
   * As the server is asked about it.
   * @returns {import("./api.js").Subject & {table: string}}
   */
  get subject() {
    const { language, expression, manifest, prelude } = this.saved;
    return { language, expression, table: this.files.table, manifest, prelude };
  }
}
