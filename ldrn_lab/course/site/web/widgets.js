// A widget on a page is the one from JupyterLab. A recording answers it at first, and Python from where that ends.

const ENDS = `<div class="ends" role="alert"><b>The recording ends here,</b> so nothing has changed. Undo or Reset
  leads back to more. To try anything at all, <a href="index.html#In-JupyterLab">open this in JupyterLab</a>.</div>`;

// The networks that the reader has drawn or loaded, for every page's menus. Each is the text of its file.
const ownNetworks = {
  sent: { worker: null, texts: "" }, // what Python has been told

  all() {
    const names = saved.keys("network ").sort();
    return Object.fromEntries(names.map((name) => [name, String(saved.get(`network ${name}`))]));
  },

  async tellPython(call) {
    const now = { worker: python.worker, texts: JSON.stringify(this.all()) };
    if (now.worker !== this.sent.worker || now.texts !== this.sent.texts) await call("networks", this.all());
    this.sent = now;
  },

  keep(changes) {
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) saved.remove(`network ${name}`);
      else saved.set(`network ${name}`, text);
      this.sent.texts = "";
    }
  },
};

class PageWidget {
  turn = 0;
  pending = 0; // how many events Python has still to answer
  beyond = false; // has the reader left the recording?
  openIn = null; // the worker that holds this widget
  menuFor = "[]"; // the names of the reader's own networks, when the widget was last drawn

  // An earlier release stored a list of clicks, under `oldKey`. It is left there, and read until there is a state.
  constructor(el, { key, oldKey, link }, recording) {
    Object.assign(this, { el, key, link, recording });
    this.stored = saved.get(key) ?? saved.get(oldKey);
    const isOld = Array.isArray(this.stored) && python.available; // only Python knows what those clicks meant
    this.beyond = Boolean(link) || isOld || !recording.restore(this.stored);
    this.html = recording.html();
    const get = (name) => ({ _html: this.html, _turn: this.turn, _roomy: el.dataset.roomy === "1" })[name];
    el.replaceChildren();
    panel.render({ el, model: { get, send: this.send.bind(this), on: (_, call) => (this.changed = call) } });
    el.addEventListener("input", ({ target }) => {
      if (!python.available && target.matches("[data-live]")) target.value = target.defaultValue;
    });
    if (el.dataset.kind === "Workbench") el.append(this.linkButton());
    addEventListener("storage", () => this.renewMenu());
    addEventListener("python-ready", () => this.renewMenu());
    if (!this.beyond) return this.renewMenu();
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

  store(state) {
    this.stored = state;
    saved.set(this.key, state);
  }

  send({ act, value, room, back }, _, buffers = []) {
    if (room) return this.resize(room);
    if (back) return this.renewMenu();
    const event = { act, value, files: buffers.length ? buffers.map(toBase64) : undefined };
    const recorded = python.available ? !this.beyond && !this.pending : true;
    if (recorded && this.recording.follow(event)) {
      if (!this.beyond) this.store(this.recording.stored()); // otherwise the stored work goes further than we can, and must stay
      return this.show(this.recording.html());
    }
    if (!python.available) return this.show(this.recording.html() + ENDS);
    const convert = act[0] === "save" && savePicture[act[1]];
    this.ask(async (call) => {
      const reply = await call("act", this.key, convert ? { act: ["save", "svg"] } : event);
      if (reply.saved) this.store(JSON.parse(reply.saved));
      ownNetworks.keep(reply.networks);
      for (const [name, data] of reply.downloads) await (convert ? convert(data) : download(name, fromBase64(data)));
      this.html = reply.html;
      this.menuFor = JSON.stringify(saved.keys("network ").sort());
    });
  }

  // A lesson's column has the recording's width. Python draws for more room only where there is more.
  resize(room) {
    const larger = document.fullscreenElement || PAGE === "workbench.html" ? room : null;
    const wanted = larger && larger[0] > 900 ? larger : null;
    if (!python.available || String(wanted) === String(this.room ?? null)) return;
    this.room = wanted;
    this.redraw();
  }

  // The recording knows nothing of the reader's own networks. So once there are any, Python draws the widget.
  renewMenu() {
    const names = JSON.stringify(saved.keys("network ").sort());
    const hasMenu = $("select[aria-label=Network]", this.el);
    if (names === this.menuFor || !hasMenu || document.body.dataset.python !== "ready") return;
    this.menuFor = names;
    this.redraw();
  }

  redraw() {
    this.ask(async (call) => (this.html = await call("redraw", this.key, this.room ?? null)));
  }

  // Run a job in Python, once the widget has been brought there. From then on the recording is out of date.
  async ask(job) {
    this.beyond = true;
    this.pending += 1;
    try {
      await python.run(async (call) => {
        await ownNetworks.tellPython(call);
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
    const { html, problem } = await call("open", this.key, this.el.dataset.panel, this.link, this.stored);
    this.html = this.room ? await call("redraw", this.key, this.room) : html;
    this.openIn = python.worker;
    if (!problem) return;
    notice("widget", problem);
    if (this.stored && !Array.isArray(this.stored)) saved.set(`${this.key} unread`, this.stored); // the next click would replace it
  }

  fallBack() {
    this.beyond = !this.recording.restore(this.stored);
    this.html = this.recording.html() + ENDS;
    if (this.beyond) notice("widget", "A widget's saved state needs Python, so it is not shown here. It has been kept.");
    // A site with no Python will never get further. Old clicks stay under their own key, so new work may be stored.
    this.beyond = Boolean(this.link) || (this.beyond && (Boolean(LIVE) || !Array.isArray(this.stored)));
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
      this.ask(copy);
    };
    return make("div", { className: "share live" }, make("button", { onclick }, "Copy link"), box, said);
  }
}

// A shared link opens in a widget of its own, so that it never replaces the reader's work.
async function startWidget(el, n, all) {
  const link = PAGE === "workbench.html" ? location.hash.slice(1) : "";
  const number = all.slice(0, n).filter((other) => other.dataset.kind === el.dataset.kind).length;
  const name = `${el.dataset.kind} ${number} ${link.slice(0, 16000)}`;
  const place = { key: `${PAGE} state ${name}`, oldKey: `${PAGE} widget ${name}`, link };
  new PageWidget(el, place, new Recording(await unpack(el.dataset.packed)));
  if (link && !python.available) notice("widget", "This link needs a live site, where Python runs in the page.");
}
