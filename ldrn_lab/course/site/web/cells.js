// The lesson's code cells, which can be changed, run and put back. cells.py says what running one means.

function isInView(el) {
  const { top, bottom } = el.getBoundingClientRect();
  return bottom > 0 && top < innerHeight + 100; // or only just below it
}

class Cell {
  static preparing = null; // the cell that the reader is at, for which Python is running those above

  // The last run: its `source`, that of the cells `above`, its `outputs`, and the rest of cells.py's Result.
  lastRun = null;
  isRunning = false;
  slowAbove = null; // a timer, after which we name the cell above that is taking so long

  constructor(el) {
    const { cell, name, exercise = "", variable = "", source } = el.dataset;
    Object.assign(this, { el, number: Number(cell), exercise, variable, start: source });
    this.item = new SavedItem(keyOf(el), () => this.showStored());
    this.outputs = new Outputs(exercise || name, $$(".recorded", el));
    this.build();
    this.showStored();
  }

  build() {
    const label = this.exercise ? `Your code for ${this.variable}` : "Python code";
    const [onChange, onRun, onFocus] = [() => this.changed(), () => this.run(), () => this.prepare()];
    this.editor = new Editor(label, { onChange, onRun, onFocus });
    this.editor.box.setAttribute("aria-describedby", "editor-keys");
    $(":scope > .highlight", this.el)?.remove();
    this.lessonOutputs = make("div", { className: "outputs" }, ...this.el.childNodes);
    this.runButton = button(this.exercise ? "Check" : "Run", onRun, "run live");
    this.stopButton = button("Stop", () => python.stop(), "stop");
    this.restoreButton = button("Put back the starting code", () => this.restore(), "restore");
    this.undoButton = button("Bring back my earlier code", () => this.bringBack(), "restore");
    this.hint = make("span", { className: "aside" });
    const keys = make("span", { className: "aside keys live", ariaHidden: "true" });
    keys.textContent = $("#editor-keys").textContent;
    const buttons = [this.runButton, this.stopButton, this.restoreButton, this.undoButton];
    this.verdict = make("div", { className: "verdict", role: "status" });
    const bar = make("div", { className: "buttons" }, ...buttons, this.hint, keys);
    this.el.append(this.editor.el, bar, this.lessonOutputs, this.outputs.el, this.verdict);
    this.stopButton.hidden = true;
  }

  // What the lesson asks of each of its parts.

  source() {
    return this.isChanged() ? tidied(this.editor.value) : this.start.trimEnd();
  }

  sourceForJupyter() {
    if (!this.isChanged()) return null;
    return this.exercise ? `${this.source()}\n\n${checkLine(this.el)}` : this.source();
  }

  sourceToReplay() {
    const withCheck = this.isAsLastRun() && this.lastRun.check_has_effects;
    return withCheck ? `${this.source()}\n\n${checkLine(this.el)}` : this.source();
  }

  // Can it be run without being asked? Code that has never been seen to end might not.
  isKnownToEnd() {
    return !this.isChanged() || (this.isAsLastRun() && !this.lastRun.stopped);
  }

  isChanged() {
    return this.editor.value.trimEnd() !== this.start.trimEnd();
  }

  isAsLastRun() {
    return this.lastRun?.source === this.source();
  }

  // Keeping the code.

  async showStored() {
    const stored = saved.get(this.item.key);
    this.editor.value = typeof stored?.answer === "string" ? stored.answer : this.start;
    await this.loadRun();
  }

  async loadRun() {
    const run = await storedRuns.get(this.item.key);
    if (this.isRunning) return;
    // A widget is stored as a pickle, which only the export that made it can be trusted to open.
    const isOutdated = run?.hasWidgets && run.version !== LIVE?.version;
    if (run?.time !== this.lastRun?.time)
      this.showRun(isOutdated ? { ...run, outputs: [], isOutdated } : run);
    this.showVerdict();
    this.showHints();
  }

  save() {
    const answer = this.editor.value;
    const right = this.isAsLastRun() && this.lastRun.right;
    if (this.item.save(this.isChanged() ? { answer, right } : null) || answer === this.editor.value) return;
    earlierCode.add(this.item.key, answer);
    notice("tabs", "This code had been changed in another tab, so the newer version is shown.");
  }

  changed() {
    this.save();
    if (!this.isRunning) this.showVerdict();
    this.showHints();
    this.prepare();
  }

  restore() {
    if (this.isRunning || this.item.catchUp()) return;
    const wasChanged = this.isChanged();
    if (wasChanged) earlierCode.set(this.item.key, [this.editor.value, ...earlierCode.of(this.item.key)]);
    this.editor.value = this.start;
    this.showRun(null);
    storedRuns.set(this.item.key, null);
    this.changed();
    (wasChanged ? this.undoButton : this.runButton).focus();
  }

  // The code on show goes to the end of the list, so more clicks lead through every version.
  bringBack() {
    if (this.item.catchUp()) return;
    const now = this.editor.value;
    const [code, ...others] = earlierCode.of(this.item.key).filter((each) => each !== now);
    earlierCode.set(this.item.key, this.isChanged() ? [...others, now] : others);
    this.editor.value = code;
    this.changed();
    if (this.undoButton.hidden) this.restoreButton.focus();
  }

  // Running it.

  // While the reader writes, Python runs the cells above. It does one at a time, so widgets can take turns.
  async prepare() {
    if (Cell.preparing === this || document.body.dataset.python !== "ready") return;
    Cell.preparing = this;
    try {
      for (let done = -1, count = 0; done < count && Cell.preparing === this;) {
        const above = lesson.above(this.number);
        if (!above.every(({ part }) => part?.isKnownToEnd() ?? true)) break;
        count = above.length;
        ({ done } = await python.run((call) =>
          call(
            "step",
            above.map(({ source }) => source),
          ),
        ));
      }
    } catch {
      // Python was stopped. The next run starts from the top.
    }
    if (Cell.preparing === this) Cell.preparing = null;
  }

  async run() {
    if (this.isRunning || !python.available) return;
    catchUp();
    Cell.preparing = null;
    const above = lesson.above(this.number);
    const run = { source: this.source(), above: this.sourcesAbove(), errorsAbove: [], version: LIVE.version };
    this.setRunning(true);
    try {
      Object.assign(run, await python.run((call) => this.runInPython(call, above, run)));
    } catch (error) {
      run.stopped = true;
      if (error instanceof Unavailable) run.error = "Python could not start, so this was not run.";
      else if (!(error instanceof Stopped)) run.error = error.message;
    }
    this.outputs.paint();
    const hasWidgets = this.outputs.widgets.length > 0;
    this.lastRun = { ...run, outputs: this.outputs.pieces, hasWidgets, time: Date.now() };
    await storedRuns.set(this.item.key, this.lastRun);
    // If the code was changed meanwhile, here or in another tab, this run says nothing about what is stored.
    if (!this.item.catchUp() && this.isAsLastRun()) this.save();
    this.setRunning(false);
    const isWatched = this.el.contains(document.activeElement) && isInView(this.runButton);
    if (isWatched && (this.exercise || run.error)) this.verdict.scrollIntoView({ block: "nearest" });
  }

  async runInPython(call, above, run) {
    this.stopButton.hidden = false;
    const sources = above.map(({ source }) => source);
    const numberOf = (place) => above[place].part?.number ?? null;
    for (;;) {
      const { done, errors } = await call("step", sources);
      run.errorsAbove = errors.map(([place, text]) => ({ number: numberOf(place), text }));
      if (done === above.length) break;
      run.waitingFor = { number: numberOf(done) };
      const waiting = aside("Running ", linkAbove(numberOf(done)), "…");
      clearTimeout(this.slowAbove);
      this.slowAbove = setTimeout(() => this.verdict.replaceChildren(waiting), 1500);
    }
    clearTimeout(this.slowAbove);
    if (run.waitingFor) this.verdict.replaceChildren(aside("Working…"));
    run.waitingFor = null;
    python.onOutput = (piece) => this.outputs.add(piece, true);
    return call("run", run.source, this.exercise, this.variable);
  }

  // A button that is disabled or hidden loses the focus, so Run only says that it is busy.
  setRunning(isRunning) {
    this.isRunning = isRunning;
    this.runButton.ariaDisabled = isRunning;
    if (isRunning) {
      // The page would jump if the old outputs' room went before the new ones came.
      this.el.style.minHeight = `${this.el.offsetHeight}px`;
      this.outputs.clear();
      this.lessonOutputs.hidden = true;
      this.verdict.replaceChildren(aside("Working…"));
    } else {
      clearTimeout(this.slowAbove);
      if (document.activeElement === this.stopButton) this.runButton.focus();
      this.el.style.minHeight = "";
      this.stopButton.hidden = true;
      this.showVerdict();
    }
    this.showHints();
  }

  // Showing what happened.

  showRun(run) {
    this.lastRun = run;
    this.outputs.clear();
    this.lessonOutputs.hidden = Boolean(run);
    for (const piece of run?.outputs ?? []) this.outputs.add(piece, false);
    this.outputs.paint();
  }

  showVerdict() {
    const stored = saved.get(this.item.key);
    const run = this.lastRun;
    let lines = [];
    if (this.isAsLastRun()) lines = report(run, this.exercise);
    else if (stored?.html)
      lines = [fromHtml(stored.html)]; // as an earlier site stored it
    else if (stored?.right) lines = [aside(make("b", {}, "Correct,"), " when it was last checked.")];
    // An error stays in view while it is being mended. It is left alone, so it is not read out at every key.
    else if (run && !run.right) lines = report(run, this.exercise);
    const [now, wanted] = [[...this.verdict.children], lines];
    if (now.length !== wanted.length || now.some((line, n) => !line.isEqualNode(wanted[n]))) {
      this.verdict.replaceChildren(...lines);
    }
  }

  sourcesAbove() {
    return lesson
      .above(this.number)
      .map(({ source }) => source)
      .join("\n");
  }

  showHints() {
    const isBehind = this.lastRun ? !this.isAsLastRun() : this.isChanged() && !this.exercise;
    this.el.classList.toggle("behind", isBehind && !this.isRunning);
    this.restoreButton.hidden = !this.isChanged() && !this.lastRun;
    this.restoreButton.textContent = `Put back the ${this.isChanged() ? "starting code" : "lesson's output"}`;
    if (this.exercise) this.restoreButton.hidden = !this.isChanged();
    this.undoButton.hidden = earlierCode.of(this.item.key).every((code) => code === this.editor.value);
    this.hint.replaceChildren(...this.advice(isBehind));
  }

  advice(isBehind) {
    if (!python.available) {
      const link = make("a", { href: "index.html#In-JupyterLab" }, "open it in JupyterLab");
      return [
        "Your code is saved here. To run it, download the notebook at the foot of the page, and ",
        link,
        ".",
      ];
    }
    if (this.isRunning) return [];
    if (isBehind)
      return [this.exercise ? "Changed since it was checked." : "Changed. Run it to see the effect."];
    if (this.lastRun?.isOutdated) return ["The site has been updated. Run this to see its widget again."];
    if (this.exercise) return [];
    const changedAbove = (cell) => cell.number < this.number && !cell.exercise && cell.isChanged();
    const isStale = this.lastRun
      ? this.lastRun.above !== this.sourcesAbove()
      : lesson.cells().some(changedAbove);
    return isStale ? ["A cell above has changed. Run this one to see the effect."] : [];
  }
}
