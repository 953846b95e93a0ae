/* Opens the entry of a citation beside it. The page has the entries as JSON. */
(() => {
  "use strict";
  const OPEN_DELAY = 150; // ms, so that a pointer that only passes opens nothing
  const CLOSE_DELAY = 300; // ms, to let the pointer reach the card
  const GAP = 4; // px from the citation; the stylesheet bridges it
  const MARGIN = 8; // px from the window's edges
  const MATHML = "http://www.w3.org/1998/Math/MathML";
  const LINKS = `a.footnote-reference,
    :is(.natstyle-citation, .bibtex-citation, .natstyle-note, .natstyle-entry) a[href]`;

  const source = document.querySelector("script#natstyle-cards");
  if (!source) return;
  const data = JSON.parse(source.textContent);
  const absolute = (address, base = document.baseURI) => new URL(address, base).href;

  // For the address of a citation's link, or of a footnote's mark: the entries that it opens.
  const work = (address) => ({
    url: absolute(address),
    content: data.entries[data.links[address]],
    bibtex: data.bibtex?.[address],
  });
  const worksAt = new Map([
    ...Object.keys(data.links).map((address) => [absolute(address), [work(address)]]),
    ...Object.entries(data.notes).map(([address, cited]) => [absolute(address), cited.map(work)]),
  ]);
  const worksOf = new WeakMap();
  for (const link of document.querySelectorAll(LINKS)) {
    if (!worksAt.has(link.href)) continue;
    worksOf.set(link, worksAt.get(link.href));
    link.classList.add("natstyle-has-card");
    // The browser's own tooltip would cover the card.
    if (link.title) link.setAttribute("aria-description", link.title);
    link.removeAttribute("title");
  }

  let card = null;
  let opener = null;
  let line = 0; // Which line of the citation the card stands by; -1 for all of them.
  let isHeld = false; // By the keyboard or a tap, so that a pointer that leaves does not close it.
  let wasInView = false; // A link that gets the focus may still be scrolling into view.
  let quiet = null; // A link that is getting the focus back from its card.
  let tapped = null;
  let timer = 0;

  function build(item, base, namespace) {
    if (typeof item === "string") return namespace ? item : plainText(item);
    const [tag, ...content] = item;
    if (tag === "math") namespace = MATHML;
    const node = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
    const attributes = content[0]?.constructor === Object ? content.shift() : {};
    for (const [name, value] of Object.entries(attributes)) {
      node.setAttribute(name, name === "href" ? seenFrom(base, value) : value);
    }
    node.append(...content.map((each) => build(each, base, namespace)));
    return node;
  }

  // MathJax may yet go through the page. It pairs no delimiter that has an element to itself.
  function plainText(text) {
    const alone = (textContent) => Object.assign(document.createElement("span"), { textContent });
    const fragment = new DocumentFragment();
    fragment.append(...text.split(/([\\$])/).map((piece, at) => (at % 2 ? alone(piece) : piece)));
    return fragment;
  }

  function seenFrom(base, address) {
    try {
      return absolute(address, base);
    } catch {
      return address;
    }
  }

  // Themes have no variables in common, so the card takes the look of the page's text.
  function dress(link) {
    const text = link.closest("[role=main], main, article") ?? document.body;
    const style = getComputedStyle(text);
    let paper = "Canvas";
    for (let node = text; node && paper === "Canvas"; node = node.parentElement) {
      const colour = getComputedStyle(node).backgroundColor;
      if (!/^rgba|\/|transparent/.test(colour)) paper = colour;
    }
    card.style.setProperty("--natstyle-page-background", paper);
    card.style.setProperty("--natstyle-page-color", style.color);
    card.style.setProperty("--natstyle-page-font", style.fontFamily);
    card.style.setProperty("--natstyle-page-size", style.fontSize);
    card.dir = style.direction;
    // Not the citation's own colour, which is that of a link under the pointer.
    const plainLink = text.appendChild(build(["a", { class: "reference internal", href: "#" }]));
    card.style.setProperty("--natstyle-page-link", getComputedStyle(plainLink).color);
    plainLink.remove();
  }

  // Not if it has left the window or its scrolling box, or is under a theme's bar.
  function isInView(link) {
    return [...link.getClientRects()].some(({ x, y, width, height }) => {
      const stack = document.elementsFromPoint(x + width / 2, y + height / 2);
      return link.contains(stack.find((node) => !isInCard(node)) ?? null);
    });
  }

  function place() {
    if (!card) return;
    if (isInView(opener)) wasInView = true;
    else if (wasInView) return close();
    const by = opener.getClientRects()[line] ?? opener.getBoundingClientRect();
    const width = document.documentElement.clientWidth;
    const height = Math.min(innerHeight, document.documentElement.clientHeight);
    const below = height - by.bottom - GAP - MARGIN;
    const above = by.top - GAP - MARGIN;
    const scrolled = card.firstChild.scrollTop;
    card.style.setProperty("--natstyle-room", `${width - 2 * MARGIN}px`);
    card.style.maxHeight = "";
    const isBelow = card.offsetHeight <= below || below >= above;
    card.style.maxHeight = `${isBelow ? below : above}px`;
    const left = card.dir === "rtl" ? by.right - card.offsetWidth : by.left;
    card.style.left = `${Math.max(MARGIN, Math.min(left, width - MARGIN - card.offsetWidth))}px`;
    card.style.top = `${isBelow ? by.bottom + GAP : by.top - GAP - card.offsetHeight}px`;
    card.firstChild.scrollTop = scrolled;
  }

  function open(link, pointerY) {
    close();
    opener = link;
    wasInView = false;
    isHeld = pointerY === undefined;
    line = [...link.getClientRects()].findIndex((r) => r.top <= pointerY && pointerY <= r.bottom);
    const attributes = { class: "natstyle-card", id: "natstyle-card", role: "dialog" };
    card = build(["div", { ...attributes, "aria-label": data.name }, ["div"]]);
    for (const { url, content, bibtex } of worksOf.get(link)) {
      const toList = ["a", { class: "natstyle-card-link", href: url }, data.toList];
      const text = ["div", { dir: "auto" }, ...content];
      const entry = ["div", { class: "natstyle-card-entry" }, text, toList];
      if (bibtex) {
        const details = ["details", { class: "natstyle-bibtex" }, ["summary", "BibTeX"], ["pre", bibtex]];
        entry.push(["div", { class: "natstyle-links" }, ["div", details]]);
      }
      card.firstChild.append(build(entry, url));
    }
    link.setAttribute("aria-details", card.id);
    dress(link);
    document.body.append(card);
    place();
  }

  function close() {
    clearTimeout(timer);
    if (!card) return;
    const [old, link] = [card, opener];
    card = opener = null;
    link.removeAttribute("aria-details");
    if (old.contains(document.activeElement)) focusQuietly(link);
    old.remove();
  }

  function focusQuietly(link) {
    quiet = link;
    link.focus({ preventScroll: true });
    quiet = null;
  }

  function later(action, delay) {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  }

  const isInCard = (node) => Boolean(card?.contains(node));
  const on = (type, listener) => addEventListener(type, listener, true);

  function citationAt(node) {
    const link = node?.closest?.("a");
    return worksOf.has(link) ? link : null;
  }

  on("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    const link = citationAt(event.target);
    if (isInCard(event.target) || (link && link === opener)) clearTimeout(timer);
    else if (link && link !== citationAt(event.relatedTarget)) {
      later(() => open(link, event.clientY), OPEN_DELAY);
    }
  });

  on("pointerout", (event) => {
    const link = citationAt(event.target);
    const isLeaving = link ? link !== citationAt(event.relatedTarget) : isInCard(event.target);
    if (event.pointerType === "touch" || !isLeaving) return;
    if (isHeld && card) clearTimeout(timer);
    else later(close, CLOSE_DELAY);
  });

  on("pointerdown", (event) => {
    const link = citationAt(event.target);
    tapped = event.pointerType !== "mouse" && link !== opener ? link : null;
    if (!isInCard(event.target) && link !== opener) close();
  });

  // The first tap opens the card. A second one, like a click or Enter, goes to the entry.
  on("click", (event) => {
    const link = citationAt(event.target);
    if (link && link === tapped && event.detail) {
      event.preventDefault();
      event.stopPropagation();
      open(link);
    } else if (link || (isInCard(event.target) && event.target.closest("a"))) {
      later(close, 0);
    }
    tapped = null;
  });

  on("focusin", ({ target }) => {
    if (isInCard(target) || target === quiet) return;
    if (target === opener) isHeld ||= target.matches(":focus-visible");
    else if (worksOf.has(target) && target.matches(":focus-visible")) open(target);
    else if (isHeld) close();
  });

  // The card ends the page, but comes right after its citation for the Tab key.
  on("keydown", (event) => {
    if (event.key === "Escape") return close();
    if (event.key !== "Tab" || !card) return;
    const stops = [opener, ...card.querySelectorAll("a, summary, [open] > button")];
    const at = stops.indexOf(document.activeElement);
    if (at < 0) return;
    const next = stops[event.shiftKey ? at - 1 : at + 1];
    if (!next) return close();
    event.preventDefault();
    isHeld = true;
    next.focus();
  });

  on("scroll", (event) => isInCard(event.target) || place());
  on("toggle", (event) => {
    if (!isInCard(event.target)) return;
    isHeld = true; // The card may move away from under the pointer as it grows.
    place();
  });
  on("resize", place);
  on("slidechanged", close); // reveal.js
  on("pagehide", close);
})();
