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
    return this.boxes.map(({ value }) => value);
  }

  fill(texts) {
    this.boxes.forEach((box, n) => (box.value = texts[n] ?? ""));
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
    if (this.item.save(answer.join("") ? { answer, ...verdict } : null)) return this.showVerdict(verdict);
    if (isSame(answer, this.typed())) return;
    const words = "This answer had been changed in another tab, so the newer one is shown.";
    notice("tabs", `${words} Here you had typed ${answer.join(", ")}`);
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

  // The recording has every right answer, and most wrong ones. Python can say more about any other.
  async judge({ key, python: literal }) {
    const { verdicts, right } = await unpack(this.el.dataset.packed);
    if (Object.hasOwn(verdicts, key)) return { html: verdicts[key], right: right.includes(key) };
    this.verdict.replaceChildren(aside("Working…"));
    const html = "<b>Not yet right.</b> If you have rounded, give an exact fraction. If not, see the hint.";
    return python.run((call) => call("check", this.el.dataset.exercise, literal)).catch(() => ({ html }));
  }
}
