// An exercise that is worked by hand. typed.js reads the answer, and Python has given or gives the verdict.

class AnswerForm {
  constructor(el) {
    Object.assign(this, { el, number: Number(el.dataset.cell), wanted: JSON.parse(el.dataset.wanted) });
    this.boxes = $$("input", el);
    this.verdict = $("[role=status]", el);
    this.item = new SavedItem(keyOf(el), () => this.showStored());
    this.showStored();
    el.addEventListener("input", () => this.save({}));
    el.addEventListener("submit", async (event) => {
      event.preventDefault();
      await this.check();
      if (el.contains(document.activeElement)) el.scrollIntoView({ block: "nearest" });
    });
  }

  typed() {
    return this.boxes.map((box) => (box.type === "checkbox" && !box.checked ? "" : box.value));
  }

  fill(texts) {
    this.boxes.forEach((box, n) => {
      if (box.type === "checkbox") box.checked = Boolean(texts[n]);
      else box.value = texts[n] ?? "";
    });
  }

  // What the lesson asks of each of its parts.

  sourceToReplay() {
    return `${this.el.dataset.variable} = ${readAnswer(this.wanted, this.typed()).python ?? "..."}`;
  }

  sourceForJupyter() {
    if (!this.typed().join("").trim()) return null;
    const isUnread = "problem" in readAnswer(this.wanted, this.typed());
    const comment = isUnread ? `  # you typed ${JSON.stringify(this.typed()).slice(1, -1)}` : "";
    return `${this.sourceToReplay()}${comment}\n${checkLine(this.el)}`;
  }

  isKnownToEnd() {
    return true;
  }

  // Keeping and checking the answer.

  showStored() {
    const stored = saved.get(this.item.key);
    const fits = Array.isArray(stored?.answer) && stored.answer.length === this.boxes.length;
    this.fill(fits ? stored.answer : []);
    this.showVerdict(fits ? stored : {});
    // A verdict from a file has no words, and one from an earlier site may rest on a misreading.
    if (fits && (stored.right || stored.html) && !stored.shown) this.check();
  }

  save(verdict) {
    const answer = this.typed();
    // Mixed practice wants to know of a wrong answer, even after it has been put right.
    const missed = verdict.right === false || saved.get(this.item.key)?.missed || undefined;
    const work = answer.join("") || missed ? { answer, ...verdict, missed } : null;
    if (this.item.save(work)) return this.showVerdict(verdict);
    if (isSame(answer, this.typed())) return;
    const words = "This answer had been changed in another tab, so the newer one is shown.";
    notice("tabs", `${words} Here you had typed ${answer.join(", ")}`);
  }

  // To open the solution before the answer is right counts as a miss.
  giveUp() {
    this.item.catchUp();
    const stored = saved.get(this.item.key);
    if (!stored?.right) this.item.save({ ...stored, answer: this.typed(), missed: true });
  }

  showVerdict({ html, shown }) {
    const reading = shown
      ? [make("p", { className: "aside reading mathjax_ignore" }, `Read as ${shown}`)]
      : [];
    this.verdict.replaceChildren(...reading, html ? fromHtml(html) : this.el.dataset.advice);
  }

  async check() {
    this.item.catchUp();
    const reading = readAnswer(this.wanted, this.typed());
    if (reading.problem) {
      return this.save({ html: make("b", { className: "mathjax_ignore" }, reading.problem).outerHTML });
    }
    this.fill(reading.boxes);
    const verdict = await this.judge(reading);
    if (isSame(this.typed(), reading.boxes)) this.save({ ...verdict, shown: reading.shown });
  }

  // A recording has every right answer, and most wrong ones. Python can say more about any other.
  // A problem that Python has just made has no recording.
  async judge({ key, python: literal }) {
    const { packed, exercise, seed } = this.el.dataset;
    const { verdicts, right } = packed ? await unpack(packed) : { verdicts: {} };
    if (Object.hasOwn(verdicts, key)) return { html: verdicts[key], right: right.includes(key) };
    this.verdict.replaceChildren(aside("Working…"));
    const html = "<b>Not yet right.</b> If you have rounded, give an exact fraction. If not, see the hint.";
    const unchecked = { html: "<b>Not checked,</b> because Python stopped. Press Check to try again." };
    return python
      .run((call) => call("check", exercise, literal, seed ? Number(seed) : null))
      .catch(() => (packed ? { html, right: false } : unchecked));
  }
}
