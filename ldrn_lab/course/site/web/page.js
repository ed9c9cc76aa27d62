// Small helpers that all the page's scripts use.

const PAGE = document.body.dataset.page;
const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

// An element. A child that is a string is always text, and never HTML.
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const button = (label, onclick, className = "") => make("button", { onclick, className }, label);
const aside = (...content) => make("p", { className: "aside" }, ...content);
const fromHtml = (html) => make("div", { innerHTML: html });
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// Show a message in the corner of the window. It replaces any earlier message of the same `kind`.
function notice(kind, ...content) {
  removeNotice(kind);
  const close = make("button", { onclick: () => removeNotice(kind), ariaLabel: "Close" }, "×");
  $("#notices").append(make("div", { className: kind, role: "alert" }, make("span", {}, ...content), close));
}

function removeNotice(kind) {
  $(`#notices > .${kind}`)?.remove();
}

// Set the formulas in something new. If MathJax has not loaded yet, it will find them when it does.
const typeset = (el) => MathJax.startup?.promise.then(() => MathJax.typesetPromise([el]));

// Data is kept in scripts, and not as JSON, so that it also loads in a page that was opened from a file.
function loadScript(name) {
  const src = `${name}?${document.body.dataset.version}`;
  return new Promise((onload, onerror) => document.head.append(make("script", { src, onload, onerror })));
}

const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const toBase64 = (buffer) => btoa(Array.from(new Uint8Array(buffer), (n) => String.fromCharCode(n)).join(""));

// The opposite of `packed` in recording.py.
function unpack(text) {
  const stream = new Blob([fromBase64(text)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

function download(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
