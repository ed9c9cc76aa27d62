// The search: which sections have the reader's words, the list of them, and the jump to the place.

const GREEK = {
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", theta: "θ", lambda: "λ", mu: "μ", sigma: "σ", tau: "τ",
  phi: "φ", omega: "ω",
};
const TEX_SIGNS = {
  ...GREEK, varphi: "φ", Omega: "Ω", cdot: "·", times: "×", ne: "≠", le: "≤", ge: "≥", in: "∈", sum: "Σ",
  dots: "…", det: "det", log: "log", max: "max", min: "min", Pr: "Pr",
};
// Accents, dashes, apostrophes, and the signs of subscripts and powers. A search takes no notice of them.
const IGNORED_SIGNS = /[\p{Mark}\p{Dash}'‘’`_^${}\\]/gu;
const MOST_HITS = 25;

// TeX as plain text.
function readable(text) {
  return text
    .replace(/\\(begin|end)\{\w+\}|\\[,;\\]/g, " ")
    .replace(/\\([a-zA-Z]+)/g, (_, name) => (Object.hasOwn(TEX_SIGNS, name) ? TEX_SIGNS[name] : ""))
    .replace(/[${}\\]/g, "");
}

// The form in which texts are compared. "Médard" becomes "medard", and both "G₁" and "G_1" become "g1".
const simplified = (text) => text.normalize("NFKD").toLowerCase().replace(IGNORED_SIGNS, "");

// A pattern for some words in a row, as they may be written in a simplified text. Spaces and hyphens are
// optional, so "non-singular" also finds "nonsingular" and "non singular".
function patternFor(words) {
  const pieces = simplified(words.replace(/[\p{Dash}_]/gu, " ")).match(/[a-z]+|\d+|\S/gu) ?? [];
  return pieces.map(spellings).join("\\s*");
}

function spellings(piece) {
  const greek = Object.entries(GREEK).find((nameAndLetter) => nameAndLetter.includes(piece));
  if (greek) return `(?:${greek.join("|")})`;
  return piece
    .replace(/[.*+?()[\]|]/g, "\\$&")
    .replace(/(?<=...)i[sz](?=e|ing|ation)/, "i[sz]") // British or American
    .replace(/(?<=col|neighb|behavi)ou?r/, "ou?r");
}

// What the reader typed. Each word is a term, and so is each phrase in quotes.
class Query {
  constructor(typed) {
    const terms = readable(typed).replace(/[“”„«»]/g, '"').match(/"[^"]*"?|[^\s"]+/g) ?? [];
    const patterns = terms.map((term) => patternFor(term.replace(/"|[.,;:?!]+"?$/g, ""))).filter(Boolean);
    this.whole = new RegExp(patterns.join("\\s*"), "g");
    this.terms = patterns.sort((a, b) => b.length - a.length).map((pattern) => new RegExp(pattern, "g"));
  }

  // How well a simplified heading and text match, or 0 if they lack a term. The heading counts for most.
  score(heading, text) {
    const count = (pattern, where) => where.match(pattern)?.length ?? 0;
    const points = (pattern) => (count(pattern, heading) ? 20 : 0) + Math.min(9, count(pattern, text));
    const scores = this.terms.map(points);
    if (!scores.length || scores.includes(0)) return 0;
    return scores.reduce((a, b) => a + b) + 3 * points(this.whole);
  }

  // The [start, end] of each match in a text. Where the terms are never in a row, each is matched alone.
  places(text) {
    const origins = []; // for each sign of the simplified text, where it is in `text`
    const signs = text.split("").map(simplified);
    signs.forEach((sign, n) => origins.push(...Array(sign.length).fill(n)));
    const matches = (pattern) => [...signs.join("").matchAll(pattern)];
    const inARow = this.terms.length ? matches(this.whole) : [];
    const found = inARow.length ? inARow : this.terms.flatMap(matches);
    return found.map(({ index, 0: words }) => [origins[index], origins[index + words.length - 1] + 1]);
  }
}

async function loadSections() {
  await loadScript("search-index.js");
  return Object.entries(SECTIONS).flatMap(([page, sections]) =>
    sections.map((section, number) => {
      const [heading, text] = section.map(readable);
      const lesson = readable(sections[0][0]);
      return { page, number, lesson, heading, text, simple: [simplified(heading), simplified(text)] };
    }));
}

// The sections that have every term, with the best first. The glossary has a head start.
function bestSections(sections, query) {
  const hits = sections.map((section) => ({ ...section, score: query.score(...section.simple) }));
  const rank = ({ score, page }) => score + (page === "reference.html" ? 8 : 0);
  return hits.filter(({ score }) => score > 0).sort((a, b) => rank(b) - rank(a));
}

// The box in the menu, and the list of links under it.
class SearchBox {
  box = $("nav input[type=search]");
  list = $("#results");
  status = make("div", { className: "spoken", role: "status" });
  sections = null; // a promise of the index, once the reader has typed something

  constructor() {
    this.list.after(this.status);
    this.box.addEventListener("input", () => this.search());
    for (const part of [this.box, this.list]) part.addEventListener("keydown", (event) => this.key(event));
    this.box.addEventListener("click", () => this.search());
    for (const type of ["click", "focusin"]) {
      addEventListener(type, ({ target }) => {
        if (target !== this.box && !this.list.contains(target)) this.list.hidden = true;
      });
    }
  }

  async search() {
    this.sections ??= loadSections();
    const sections = await this.sections.catch(() => (this.sections = null));
    if (!sections) return this.show([], "The search could not be loaded. Check the connection.");
    const typed = this.box.value.trim();
    if (!typed) return this.show([], "");
    const hits = bestSections(sections, new Query(typed));
    if (!hits.length) return this.show([], "Nothing in the course has those words.");
    const count = hits.length === 1 ? "1 place" : `${hits.length} places`;
    const shown = hits.length > MOST_HITS ? `, of which these are the best ${MOST_HITS}` : "";
    const links = hits.slice(0, MOST_HITS).map((hit) => this.link(hit, typed));
    this.show(links, `${count}${shown}. Choose with the arrow keys and Enter.`);
  }

  show(links, summary) {
    this.list.replaceChildren(make("p", { ariaHidden: "true" }, summary), ...links);
    this.list.hidden = !summary;
    this.status.textContent = summary;
  }

  link({ page, number, lesson, heading, text }, typed) {
    const [start, end] = new Query(typed).places(text)[0] ?? [0, 0];
    const before = start > 40 ? text.slice(start - 40, start).replace(/^\S*/, "…") : text.slice(0, start);
    const after = text.length > end + 90 ? text.slice(end, end + 90).replace(/\S*$/, "…") : text.slice(end);
    const href = `${encodeURIComponent(page)}?${new URLSearchParams({ find: typed, section: number })}`;
    const onclick = (event) => {
      if (page !== PAGE || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault(); // loading this page again would stop its Python
      history.pushState(null, "", location.href); // so that Back returns to where the reader was
      this.list.hidden = true;
      showMatches(typed, number);
    };
    const excerpt = make("div", {}, before, end ? make("mark", {}, text.slice(start, end)) : "", after);
    return make("a", { href, onclick }, make("b", {}, heading), make("small", {}, ` ${lesson}`), excerpt);
  }

  async key(event) {
    const { key, target } = event;
    const by = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (key === "Escape" && !this.list.hidden) {
      event.preventDefault(); // which would empty the box
      this.box.focus();
      this.list.hidden = true;
    } else if (by) {
      event.preventDefault();
      if (target === this.box) await this.search();
      const stops = [this.box, ...$$("a", this.list)];
      stops.at((stops.indexOf(target) + by) % stops.length).focus();
    } else if (key === "Enter" && target === this.box && !event.isComposing) {
      await this.search();
      $("a", this.list)?.click();
    }
  }
}

// This page's sections, without what search.py leaves out of the index. Each is a list of its text nodes and
// formulas, with their text.
function sectionsOfPage() {
  const formulas = [...(window.MathJax?.startup?.document?.math ?? [])];
  const texOf = new Map(formulas.map(({ typesetRoot, math }) => [typesetRoot, math]));
  const isAnswer = (element) =>
    element.matches("details") && /^(Solution|Hint|Check your prediction)/.test(element.textContent);
  const isLeftOut = (element) =>
    element.matches("figure, textarea, form, button, footer, .buttons, .recorded, .contents") ||
    element.matches("[role=status]") ||
    isAnswer(element) ||
    getComputedStyle(element).display === "none";
  const sections = [];
  function read(node) {
    if (node instanceof Text) return sections.at(-1)?.push({ node, text: node.data });
    if (texOf.has(node)) return sections.at(-1)?.push({ node, text: readable(texOf.get(node)) });
    if (!(node instanceof Element) || isLeftOut(node)) return;
    if (node.matches(":is(h1, h2, h3)[id]")) sections.push([]);
    node.childNodes.forEach(read);
  }
  read($("main"));
  return sections;
}

// Put <mark> round the part of a section's text from `start` to `end`. A formula is marked whole.
function markText(section, [start, end]) {
  const marks = [];
  let offset = 0;
  for (const { node, text } of section) {
    const [from, to] = [Math.max(start - offset, 0), Math.min(end - offset, text.length)];
    offset += text.length;
    if (from >= to) continue;
    const range = new Range();
    range.selectNode(node);
    if (node instanceof Text) {
      range.setStart(node, Math.min(from, node.length)); // a later match may have cut the node short
      range.setEnd(node, Math.min(to, node.length));
    }
    marks.push(make("mark", { className: "match" }));
    range.surroundContents(marks.at(-1));
  }
  return marks;
}

// Mark the matches in a section of this page, and go to the first. If there is none, go to its heading.
async function showMatches(typed, number) {
  if (document.readyState !== "complete") await new Promise((done) => addEventListener("load", done));
  await Promise.all([window.MathJax?.startup?.promise, cellsStarted]);
  for (const old of $$("mark.match")) old.replaceWith(...old.childNodes);
  const section = sectionsOfPage()[number];
  if (!section?.length) return;
  const heading = section[0].node.parentElement;
  const places = new Query(typed).places(section.map(({ text }) => text).join(""));
  // Marking cuts a text node in two, and only the first half stays in `section`. So we work from the end.
  const fromTheEnd = [...places].sort(([a], [b]) => b - a);
  const marks = new Map(fromTheEnd.map((place) => [place, markText(section, place)]));
  const target = marks.get(places[0])?.[0] ?? heading;
  for (const fold of $$("main details")) if (fold.contains(target)) fold.open = true;
  const editor = target.closest(".code-editor"); // there the mark is in a copy, under the text box
  if (!editor) target.tabIndex = -1;
  (editor ? $("textarea", editor) : target).focus({ preventScroll: true });
  keepInView(target);
}

// Widgets and fonts may still arrive and move the text. Follow it until the reader does something.
function keepInView(target) {
  const scroll = () => target.scrollIntoView({ block: "center" });
  const observer = new ResizeObserver(scroll);
  observer.observe($("main"));
  scroll();
  for (const type of ["wheel", "pointerdown", "click", "keydown", "popstate"]) {
    addEventListener(type, () => observer.disconnect(), { once: true, capture: true, passive: true });
  }
}

function startSearch() {
  new SearchBox();
  const asked = new URLSearchParams(location.search);
  if (!asked.has("find")) return;
  history.replaceState(null, "", location.pathname); // so that a reload stays where the reader has got to
  showMatches(asked.get("find"), Number(asked.get("section")));
}
