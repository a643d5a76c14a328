// Brings to life the page that `gerth parse --format html` writes.

import { find, reveal } from "./dom.js";
import { Steps } from "./steps.js";
import { Drawing } from "./tree.js";

for (const statement of document.querySelectorAll(".statement")) {
  /** @type {Drawing} */
  const drawing = new Drawing(find(statement, ".tree", HTMLElement), (focus) => drawing.light(focus));
  const steps = new Steps(find(statement, ".steps", HTMLElement), (focus) => {
    const pill = drawing.light(focus)?.querySelector(".pill");
    if (pill) reveal(drawing.root, pill);
  });
  steps.show(JSON.parse(find(statement, "script", HTMLScriptElement).text));
}
