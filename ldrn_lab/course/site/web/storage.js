// The reader's work, kept in the browser. Each item has a key of its own, so two tabs do not undo each other.

const PAGE = document.body.dataset.page;
const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// A line at the foot of the window. There is one for each `kind`, and no words take it away.
function notice(kind, ...words) {
  $(`#notices .${kind}`)?.remove();
  if (!words.length) return;
  const close = make("button", { onclick: () => notice(kind), ariaLabel: "Close" }, "×");
  $("#notices").append(make("div", { className: kind, role: "alert" }, make("span", {}, ...words), close));
}

const saved = {
  // The format's version, and the site's folder: on GitHub Pages, all of an owner's sites share one storage.
  prefix: `ldrn-work/1 ${new URL(".", location).pathname} `,

  get(key) {
    try {
      return JSON.parse(localStorage.getItem(this.prefix + key));
    } catch {
      return null;
    }
  },

  set(key, value) {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value));
    } catch (error) {
      const why = error.name === "QuotaExceededError" ? "storage is full" : "settings block storage";
      notice("storage", `Your work is not being saved, because this browser's ${why}. Download the notebook before you leave.`);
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
    localStorage.removeItem(this.prefix + key);
  },

  clear(start) {
    for (const rest of this.keys(start)) this.remove(start + rest);
  },
};

const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const toBase64 = (buffer) => btoa(Array.from(new Uint8Array(buffer), (byte) => String.fromCharCode(byte)).join(""));

// The opposite of `packed` in recording.py.
function unpack(text) {
  return new Response(new Blob([fromBase64(text)]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function download(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
