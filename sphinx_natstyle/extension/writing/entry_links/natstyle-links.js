/* Gives an entry's BibTeX a Copy button as it opens, in a list or in a card. */
(() => {
  "use strict";

  const COPIED_TIME = 1500; // ms
  const words = document.currentScript.dataset;

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text.textContent);
      return true;
    } catch {
      // There is no clipboard on a page without https. At worst, the text is left selected.
      getSelection().selectAllChildren(text);
      return document.execCommand("copy");
    }
  }

  function addButton({ target }) {
    if (!target.matches?.("details.natstyle-bibtex") || target.querySelector("button")) return;
    const text = target.querySelector("pre");
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.textContent = words.copy;
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      if (!(await copy(text))) return;
      button.textContent = words.copied;
      setTimeout(() => (button.textContent = words.copy), COPIED_TIME);
    });
    text.before(button);
  }

  addEventListener("toggle", addButton, true);
})();
