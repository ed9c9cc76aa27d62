// The search. Its index is a script, and not JSON, so that it loads in a page that was opened from a file.

const GREEK = { alpha: "α", beta: "β", gamma: "γ", theta: "θ", lambda: "λ", sigma: "σ", tau: "τ", varphi: "φ", phi: "φ", omega: "ω", Omega: "Ω" };
const SIGNS = { ...GREEK, cdot: "·", times: "×", ne: "≠", le: "≤", ge: "≥", det: "det", log: "log" };

// TeX as plain text, and both spellings of a Greek letter as one.
const readable = (text) => text.replace(/\\([a-zA-Z]+)/g, (_, name) => SIGNS[name] ?? "").replace(/\\[,;]/g, " ").replace(/[${}\\]/g, "");
const folded = (text) => text.toLowerCase().replace(/[a-z]+/g, (word) => (Object.hasOwn(GREEK, word) ? GREEK[word] : word));

// A section must have every word. A word in its heading counts for much, and so does the glossary.
function found(query) {
  const words = folded(readable(query)).split(/\s+/).filter(Boolean);
  const hits = [];
  for (const [page, sections] of Object.entries(SECTIONS)) {
    for (const [anchor, ...tex] of sections) {
      const [heading, text] = tex.map(readable);
      const [inHeading, inText] = [heading, text].map(folded);
      const scores = words.map((word) => 20 * inHeading.includes(word) + Math.min(9, inText.split(word).length - 1));
      if (!words.length || scores.includes(0)) continue;
      const at = Math.max(0, inText.indexOf(words[0]) - 40);
      const score = scores.reduce((a, b) => a + b) + 8 * (page === "reference.html");
      hits.push({ href: `${page}#${anchor}`, heading, lesson: sections[0][1], excerpt: text.slice(at, at + 130), score });
    }
  }
  return hits.sort((a, b) => b.score - a.score).slice(0, 25);
}

function startSearch() {
  const [box, results] = [$("nav input"), $("#results")];
  let loaded = null;
  box.addEventListener("input", async () => {
    loaded ??= new Promise((onload) => document.head.append(make("script", { src: "search-index.js", onload })));
    await loaded;
    const links = found(box.value).map(({ href, heading, lesson, excerpt }) =>
      make("a", { href }, make("b", {}, heading), make("small", {}, ` ${readable(lesson)}`), make("div", {}, `…${excerpt}…`)));
    results.replaceChildren(...(links.length ? links : [make("p", {}, "Nothing in the course has those words.")]));
    results.hidden = !box.value.trim();
  });
  box.addEventListener("keydown", ({ key }) => key === "Enter" && $("a", results)?.click());
  addEventListener("keydown", ({ key }) => key === "Escape" && (results.hidden = true));
  addEventListener("click", ({ target }) => (results.hidden = target !== box || !box.value.trim()));
}
