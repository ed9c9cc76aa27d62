// The reader's work, kept in the browser and shared by its tabs. docs/formats.md lists the keys.

const saved = {
  // The format's version, and the site's folder: on GitHub Pages, all of an owner's sites share one storage.
  prefix: `ldrn-work/1 ${new URL(".", location).pathname} `,

  text(key) {
    try {
      return localStorage.getItem(this.prefix + key);
    } catch {
      return null; // the browser's settings block storage
    }
  },

  get(key) {
    try {
      return JSON.parse(this.text(key));
    } catch {
      return null;
    }
  },

  // When an item was last changed, in milliseconds since 1970. It is null if an earlier site stored it.
  time(key) {
    return this.get(`time ${key}`);
  },

  // Says whether it worked. A change always counts as later than the last one, even if a clock is wrong.
  set(key, value, time = Math.max(Date.now(), this.time(key) + 1)) {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value));
      localStorage.setItem(`${this.prefix}time ${key}`, time);
      dispatchEvent(new CustomEvent("work-saved", { detail: key }));
      return true;
    } catch (error) {
      const why = error.name === "QuotaExceededError" ? "storage is full" : "settings block storage";
      const remedy = "Download the notebook before you leave.";
      notice("storage", `Your work is not being saved, because this browser's ${why}. ${remedy}`);
      return false;
    }
  },

  // What follows `start` in each key that begins with it.
  keys(start) {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix + start));
      return keys.map((key) => key.slice(this.prefix.length + start.length));
    } catch {
      return [];
    }
  },

  remove(key) {
    if (this.text(key) === null) return;
    for (const each of [key, `time ${key}`]) localStorage.removeItem(this.prefix + each);
    dispatchEvent(new CustomEvent("work-saved", { detail: key }));
  },

  clear(start) {
    for (const rest of this.keys(start)) this.remove(start + rest);
  },
};

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const isSameAnswer = (one, other) => one?.answer !== undefined && isSame(one.answer, other?.answer);

// One answer, cell or widget, as this tab knows it. `onChange` is called when something else has changed it.
class SavedItem {
  static all = new Set();

  constructor(key, onChange) {
    Object.assign(this, { key, onChange, seen: saved.text(key) });
    SavedItem.all.add(this);
  }

  // Says whether there was a change that this tab had not seen.
  catchUp() {
    const text = saved.text(this.key);
    if (text === this.seen) return false;
    this.seen = text;
    this.onChange();
    return true;
  }

  // A tab that is out of date writes nothing: it catches up, and this gives false. Null removes the item.
  save(value) {
    if (this.catchUp()) return false;
    // Checking an answer again does not make it newer work.
    const time = isSameAnswer(value, saved.get(this.key)) ? saved.time(this.key) : null;
    if (value === null) saved.remove(this.key);
    else if (JSON.stringify(value) !== this.seen) saved.set(this.key, value, time ?? undefined);
    this.seen = saved.text(this.key);
    return true;
  }

  close() {
    SavedItem.all.delete(this);
  }
}

// Versions of a cell's code that were put back or replaced, with the latest first. `key` is its answer's.
const earlierCode = {
  key: (key) => key.replace(".html answer ", ".html earlier "),

  of(key) {
    return saved.get(this.key(key)) ?? [];
  },

  set(key, versions) {
    if (!versions.length) saved.remove(this.key(key));
    else if (!isSame(versions, this.of(key))) saved.set(this.key(key), [...new Set(versions)]);
  },

  add(key, code) {
    if (!this.of(key).includes(code)) this.set(key, [code, ...this.of(key)]);
  },
};

// Bring the whole page up to date with what is stored.
function catchUp() {
  for (const item of SavedItem.all) item.catchUp();
  dispatchEvent(new Event("caught-up"));
}

// A tab that was asleep, or that the Back button brings back, has missed its "storage" events.
for (const name of ["storage", "focus", "pageshow", "visibilitychange"]) addEventListener(name, catchUp);
