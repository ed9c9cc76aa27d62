// What a cell gave when the reader last ran it.

// Pictures are large, and can be made again. So outputs have a database of their own, where they can never
// crowd out the reader's work. If the browser refuses it, they last only until the page is left.
const storedRuns = {
  channel: new BroadcastChannel(saved.prefix), // tells the other tabs whose run has changed
  database: null,

  async request(mode, ask) {
    try {
      this.database ??= new Promise((resolve, onerror) => {
        const opening = Object.assign(indexedDB.open(`${saved.prefix}runs`), { onerror });
        opening.onupgradeneeded = () => opening.result.createObjectStore("runs");
        opening.onsuccess = () => resolve(opening.result);
      });
      const transaction = (await this.database).transaction("runs", mode);
      const request = ask(transaction.objectStore("runs"));
      await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
      return request.result ?? null;
    } catch {
      return null;
    }
  },

  get(key) {
    return this.request("readonly", (runs) => runs.get(key));
  },

  async set(key, run) {
    await this.request("readwrite", (runs) => (run ? runs.put(run, key) : runs.delete(key)));
    this.channel.postMessage(key);
  },

  clear(start) {
    return this.request("readwrite", (runs) => runs.delete(IDBKeyRange.bound(start, `${start}\uffff`)));
  },
};

// A printed line without its colour codes. After a carriage return, text is written over the line's start.
function asInTerminal(line) {
  const parts = line.replace(/\x1b\[[\d;]*m/g, "").split("\r");
  return parts.reduce((old, over) => over + old.slice(over.length));
}

// The place under a cell. Each piece is printed `text`, or the `html` of a value that the cell displayed.
class Outputs {
  pieces = [];
  widgets = [];
  unpainted = new Map(); // text that has not reached its element yet

  // `lessonWidgets` are the elements of the widgets that the lesson shows under this cell.
  constructor(cellName, lessonWidgets) {
    Object.assign(this, { cellName, lessonWidgets });
    this.el = make("div", { className: "outputs" });
  }

  clear() {
    for (const widget of this.widgets.splice(0)) widget.close();
    this.pieces = [];
    this.el.replaceChildren();
  }

  // `isNew` is false for a piece that is being shown again, after a reload or in another tab.
  add({ kind, content }, isNew) {
    const last = this.pieces.at(-1);
    if (kind === "text" && last?.kind === "text") last.content += content;
    else {
      this.pieces.push({ kind, content });
      this.el.append(kind === "text" ? make("pre", { className: "output mathjax_ignore" }) : make("div"));
    }
    const el = this.el.lastChild;
    if (kind === "text") return this.paintSoon(el, this.pieces.at(-1));
    el.innerHTML = content; // the reader's own Python made it, in this browser
    for (const each of $$(".recorded", el)) {
      const key = `${PAGE} state ${each.dataset.kind} ${this.widgets.length} in ${this.cellName}`;
      // After a first run, Undo leads back to what the reader had done with the lesson's own widget.
      const former = this.lessonWidgets[this.widgets.length]?.dataset;
      const oldKey = isNew && former?.kind === each.dataset.kind ? former.key : undefined;
      this.widgets.push(new PageWidget(each, { key, oldKey, afresh: isNew }));
    }
    if ($(".formula, .passage", el)) typeset(el);
    fitPictures(el);
  }

  // A loop can print much faster than a page can be laid out.
  paintSoon(el, piece) {
    if (!this.unpainted.size) setTimeout(() => this.paint(), 50);
    this.unpainted.set(el, piece);
  }

  paint() {
    for (const [el, { content }] of this.unpainted) {
      el.textContent = content.split("\n").map(asInTerminal).join("\n");
    }
    this.unpainted.clear();
  }
}

// Where a still picture's parts stack, as on a phone, the room that is empty at the foot of each can go.
function fitPictures(within) {
  for (const svg of $$("figure .sheet > svg", within)) {
    const [drawn, area] = [svg.getBBox(), svg.viewBox.baseVal];
    svg.style.setProperty("--spare", Math.max(0, area.y + area.height - drawn.y - drawn.height - 8));
  }
}
