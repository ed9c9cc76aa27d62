// A widget on a page is the one from JupyterLab. A recording answers it at first, and Python from where that ends.

const ENDS = `<div class="ends" role="alert"><b>The recording ends here,</b> so nothing has changed. Undo or Reset
  leads back to more. To try anything at all, <a href="index.html#In-JupyterLab">open this in JupyterLab</a>.</div>`;

// The table of states that recording.py made.
class Recording {
  at = 0;
  history = [];

  constructor(table) {
    Object.assign(this, table);
  }

  html() {
    const html = this.frames[this.at].flatMap((piece) => this.pieces[piece].map((mark) => this.marks[mark])).join("");
    return this.history.length ? html.replace('class="undo" disabled', `class="undo" data-act='["undo"]'`) : html;
  }

  // Take one step, if it was recorded.
  follow({ act, value }) {
    if (act[0] === "undo") {
      this.at = this.history.pop() ?? this.at;
      return true;
    }
    const wanted = this.acts.indexOf(JSON.stringify(value === undefined ? act : [...act, value]));
    const n = this.moves[this.at].findIndex((each, n) => n % 2 === 0 && each === wanted);
    if (n < 0) return false;
    const next = this.at + this.moves[this.at][n + 1];
    if (this.alike[next] !== this.alike[this.at] && !this.looks.includes(act[0])) this.history.push(this.at);
    this.at = next;
    return true;
  }
}

class PageWidget {
  turn = 0;
  pending = 0; // how many events Python has still to answer
  beyond = false; // has the reader left the recording?
  openIn = null; // the worker that holds this widget

  constructor(el, key, recording, start) {
    Object.assign(this, { el, key, recording });
    const stored = saved.get(key);
    this.past = Array.isArray(stored) && stored.every((event) => Array.isArray(event?.act)) ? stored : start;
    this.beyond = !this.past.every((event) => recording.follow(event));
    this.html = recording.html();
    const get = (name) => ({ _html: this.html, _turn: this.turn, _roomy: el.dataset.kind === "Workbench" })[name];
    el.replaceChildren();
    panel.render({ el, model: { get, send: this.send.bind(this), on: (_, call) => (this.changed = call) } });
    el.addEventListener("input", ({ target }) => {
      if (!python.available && target.matches("[data-live]")) target.value = target.defaultValue;
    });
    if (el.dataset.kind === "Workbench") el.append(this.linkButton());
    if (!this.beyond) return;
    // The picture on show is not yet the reader's own, so a click on it would land on something else.
    const root = Object.assign($(".ldrn", el), { inert: true });
    root.classList.add("slow");
    this.ask(async () => {}).then(() => (root.inert = false));
  }

  show(html) {
    this.html = html;
    if (!this.pending) this.turn += 1;
    this.changed();
  }

  remember(event) {
    if (event.act[0] === "message" && this.past.at(-1)?.act[0] === "message") this.past.pop();
    this.past.push(event);
    saved.set(this.key, this.past);
  }

  send({ act, value, room }, _, buffers = []) {
    if (room) return this.resize(room);
    const event = { act, value, files: buffers.length ? buffers.map(toBase64) : undefined };
    const recorded = python.available ? !this.beyond && !this.pending && !this.room : true;
    if (recorded && this.recording.follow(event)) {
      if (!this.beyond) this.remember(event); // otherwise the stored work goes further than we can, and must stay
      return this.show(this.recording.html());
    }
    if (!python.available) return this.show(this.recording.html() + ENDS);
    this.beyond = true;
    const convert = act[0] === "save" && savePicture[act[1]];
    this.ask(async (call) => {
      const { html, taken, downloads } = await call("act", this.key, convert ? { act: ["save", "svg"] } : event);
      if (taken) this.remember(event);
      for (const [name, data] of downloads) await (convert ? convert(data) : download(name, fromBase64(data)));
      this.html = html;
    });
  }

  // A lesson's column has the recording's width. Python draws for more room only where there is more.
  resize(room) {
    const larger = document.fullscreenElement || PAGE === "workbench.html" ? room : null;
    const wanted = larger && larger[0] > 900 ? larger : null;
    if (!python.available || String(wanted) === String(this.room ?? null)) return;
    this.room = wanted;
    this.beyond = true;
    this.ask(async (call) => (this.html = (await call("act", this.key, { act: ["room", ...(wanted ?? [0, 0])] })).html));
  }

  // Run a job in Python, once the widget has been brought there.
  async ask(job) {
    this.pending += 1;
    try {
      await python.run(async (call) => {
        if (this.openIn !== python.worker) await this.open(call);
        await job(call);
      });
    } catch (error) {
      if (error instanceof Unavailable) this.fallBack();
      else notice("widget", error instanceof Stopped ? "Stopped. The widget is as it was." : error.message);
    }
    this.pending -= 1;
    this.show(this.html);
  }

  async open(call) {
    const { html, problems } = await call("open", this.key, this.el.dataset.panel, this.past);
    this.html = this.room ? (await call("act", this.key, { act: ["room", ...this.room] })).html : html;
    this.openIn = python.worker;
    if (problems.length) notice("widget", problems[0]);
  }

  fallBack() {
    Object.assign(this.recording, { at: 0, history: [] });
    this.beyond = !this.past.every((event) => this.recording.follow(event));
    this.html = this.recording.html() + ENDS;
    if (this.beyond) notice("widget", "A widget's saved state needs Python, so it is not shown here. It has been kept.");
  }

  linkButton() {
    const box = make("input", { readOnly: true, hidden: true, ariaLabel: "The link", onfocus: () => box.select() });
    const said = make("span", { className: "aside", role: "status" });
    const copy = async (call) => {
      Object.assign(box, { hidden: false, value: new URL(`workbench.html#${await call("link", this.key)}`, location) });
      // The browser may wait for the reader's permission, and Python must not wait with it.
      const copying = navigator.clipboard?.writeText(box.value) ?? Promise.reject();
      copying.then(() => (said.textContent = "Copied."), () => (said.textContent = "Copy it from the box."));
    };
    const onclick = () => {
      said.textContent = "";
      this.beyond = true;
      this.ask(copy);
    };
    return make("div", { className: "share live" }, make("button", { onclick }, "Copy link"), box, said);
  }
}

// A shared link is the first act of a widget of its own, so that it never replaces the reader's work.
async function startWidget(el, n, all) {
  const link = PAGE === "workbench.html" ? location.hash.slice(1) : "";
  const number = all.slice(0, n).filter((other) => other.dataset.kind === el.dataset.kind).length;
  const key = `${PAGE} widget ${el.dataset.kind} ${number} ${link.slice(0, 16000)}`;
  new PageWidget(el, key, new Recording(await unpack(el.dataset.packed)), link ? [{ act: ["link", link] }] : []);
  if (link && !python.available) notice("widget", "This link needs a live site, where Python runs in the page.");
}
