// Another problem, under an exercise or on the page of mixed practice. problems.py writes each one's HTML.

const RECORDED_PROBLEMS = {}; // by kind; the scripts in problems/ fill it
const MOST_REMEMBERED = 30; // problems that Previous leads back to
const SHARE_OF_MISSED = 2 / 3;

async function recordedProblems(kind) {
  if (!RECORDED_PROBLEMS[kind]) await loadScript(`problems/${kind}.js`);
  return RECORDED_PROBLEMS[kind];
}

// A place that shows one problem at a time. A problem is known by its kind and seed, as "cut-by-hand 12".
// Each problem's answer is stored by itself, so going on to another loses nothing.
class Practice {
  // `nextKind` gives the kind of the next problem.
  constructor(el, name, nextKind) {
    Object.assign(this, { el, key: `${PAGE} problems ${name}`, shown: "", form: null, requests: 0 });
    this.card = make("div", { className: "posed", tabIndex: -1, role: "group", ariaLabel: "Problem" });
    this.previous = button("Previous problem", () => this.reopen(this.neighbours().before));
    this.next = button("Next problem", () => this.reopen(this.neighbours().after));
    this.status = make("p", { className: "aside", role: "status" });
    const another = button("Another problem", () => this.show(nextKind(), null), "another");
    el.prepend(this.card, make("div", { className: "more" }, another, this.previous, this.next, this.status));
    this.showButtons();
    addEventListener("caught-up", () => this.showButtons());
  }

  // The problems that have been set here, with the newest last.
  remembered() {
    const stored = saved.get(this.key);
    return Array.isArray(stored) ? stored.filter((each) => /^[a-z\d-]+ \d{1,15}$/.test(each)) : [];
  }

  neighbours() {
    const list = this.remembered();
    const place = list.includes(this.shown) ? list.indexOf(this.shown) : list.length;
    return { before: list[place - 1], after: list[place + 1] };
  }

  showButtons() {
    const { before, after } = this.neighbours();
    this.previous.hidden = !before;
    this.next.hidden = !after;
  }

  // After a reload, a tab has the problem that it had before. A new tab has the newest.
  resume() {
    const [list, own] = [this.remembered(), history.state?.[this.key]];
    if (list.length) this.reopen(list.includes(own) ? own : list.at(-1), { isQuiet: true });
  }

  reopen(problem, options) {
    const [kind, seed] = problem.split(" ");
    this.shown = problem; // so that Previous leads past one that cannot be made here
    this.showButtons();
    return this.show(kind, Number(seed), options);
  }

  // With no seed, it is a new problem. Without Python, that is the recorded one that was seen longest ago.
  async fetch(kind, seed) {
    try {
      return await python.run((call) => call("problem", kind, seed));
    } catch {
      const problems = await recordedProblems(kind).catch(() => []);
      const age = (problem) => this.remembered().indexOf(`${kind} ${problem.seed}`);
      const oldest = [...problems].sort((one, other) => age(one) - age(other));
      if (seed !== null) return problems.find((problem) => problem.seed === seed);
      const isRepeat = oldest.length > 0 && age(oldest[0]) >= 0;
      const note = `Without Python, this site has only ${problems.length} problems of this kind. JupyterLab has more.`;
      return oldest[0] && { ...oldest[0], note: isRepeat ? note : "" };
    }
  }

  async show(kind, seed, { isQuiet = false } = {}) {
    const request = ++this.requests;
    this.el.ariaBusy = "true";
    this.status.textContent = seed === null ? "Making a problem…" : "Bringing your problem back…";
    const problem = await this.fetch(kind, seed);
    if (request !== this.requests) return; // the reader has asked for another since
    await this.place(kind, problem, seed === null);
    if (request !== this.requests) return;
    this.showButtons();
    this.el.ariaBusy = "false";
    this.status.textContent = problem ? (problem.note ?? "") : "That problem needs Python, which is not running.";
    if (!problem || isQuiet) return;
    this.card.focus({ preventScroll: true });
    const { top, bottom } = this.card.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight) this.card.scrollIntoView({ block: "start" });
  }

  async place(kind, problem, isNew) {
    this.form?.item.close();
    this.form = null;
    this.card.innerHTML = problem?.html ?? ""; // the course's own Python wrote it
    if (!problem) return;
    this.shown = `${kind} ${problem.seed}`;
    this.form = new AnswerForm($("form", this.card));
    $(".working summary", this.card).addEventListener("click", () => this.form.giveUp());
    const earlier = this.remembered().filter((each) => each !== this.shown);
    if (isNew) saved.set(this.key, [...earlier, this.shown].slice(-MOST_REMEMBERED));
    history.replaceState({ ...history.state, [this.key]: this.shown }, "");
    fitPictures(this.card);
    await typeset(this.card);
  }

  // For the notebook that the reader downloads.
  cellsForJupyter() {
    if (!this.form) return [];
    const { exercise, seed } = this.form.el.dataset;
    const answer = readAnswer(this.form.wanted, this.form.typed()).python ?? "...";
    const source = `problem = lab.practice("${exercise}", seed=${seed})\ndisplay(problem.question)\nproblem.check(${answer})`;
    const id = `practice-${this.el.dataset.after}`;
    return [{ cell_type: "code", id, metadata: {}, source, outputs: [], execution_count: null }];
  }
}

// "missed" or "right" for each kind that has been tried, by the latest try, in a lesson or here.
// A problem counts as right only if no answer to it was wrong, and its solution stayed shut until then.
function lastOutcomes() {
  const outcomes = {};
  const keys = saved.keys("").filter((key) => kindOf(key) === ANSWER);
  for (const key of keys.sort((one, other) => saved.time(one) - saved.time(other))) {
    const { answer, right, missed, html } = saved.get(key) ?? {};
    const kind = key.match(/\.html answer (\S*)/)[1];
    // Code, and an answer that an earlier site stored, have no note of a miss.
    if (missed || (right === false && (isText(answer) || html))) outcomes[kind] = "missed";
    else if (right) outcomes[kind] = "right";
  }
  return outcomes;
}

// One of the kinds. Those that were missed are favoured, and any other does not come twice running.
function chooseKind(kinds, outcomes, previous) {
  const missed = kinds.filter((kind) => outcomes[kind] === "missed");
  const others = kinds.filter((kind) => outcomes[kind] !== "missed" && kind !== previous);
  const isMissedTurn = missed.length && (!others.length || Math.random() < SHARE_OF_MISSED);
  const pool = isMissedTurn ? missed : others;
  return pool[Math.floor(Math.random() * pool.length)] ?? kinds[0];
}

function startMixedPractice(el) {
  const rows = $$("tbody tr", el);
  const lessons = new Map(rows.map((row) => [row.dataset.page, $("a", row).textContent]));
  const options = [...lessons].map(([value, number]) => make("option", { value }, `lesson ${number}`));
  const last = make("select", { onchange: () => saved.set(`${PAGE} lessons`, last.value) }, ...options);
  last.value = [saved.get(`${PAGE} lessons`), rows.at(-1).dataset.page].find((page) => lessons.has(page));

  function nextKind() {
    const end = rows.findLastIndex((row) => row.dataset.page === last.value);
    const kinds = rows.slice(0, end + 1).map((row) => row.dataset.kind);
    return chooseKind(kinds, lastOutcomes(), practice.shown.split(" ")[0]);
  }
  const practice = new Practice(el, "mixed", nextKind);
  el.prepend(make("p", {}, make("label", {}, "Take problems from the start up to ", last)));

  function showOutcomes() {
    const outcomes = lastOutcomes();
    for (const row of rows) {
      const cell = $("[data-outcome]", row);
      cell.dataset.outcome = outcomes[row.dataset.kind] ?? "";
      cell.textContent = { missed: "Missed", right: "Right" }[cell.dataset.outcome] ?? "Not tried";
    }
  }
  showOutcomes();
  for (const name of ["work-saved", "caught-up"]) addEventListener(name, showOutcomes);
  for (const row of rows) $("button", row).onclick = () => practice.show(row.dataset.kind, null);
  if (!practice.remembered().length) practice.show(nextKind(), null, { isQuiet: true });
  return practice;
}

function startPractice() {
  for (const el of $$(".practice")) {
    const { kind, after } = el.dataset;
    const practice = kind ? new Practice(el, kind, () => kind) : startMixedPractice(el);
    if (kind) lesson.practice.set(Number(after), practice);
    practice.resume();
  }
}
