// Shows the HTML that Python drew, and reports what the user does to it. No mathematics happens here.

const UPLOAD_LIMIT = 8e6; // Jupyter's websocket refuses messages not much larger
const PATIENCE = 5000; // milliseconds until we wonder whether Python is still there
const STEP_KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };

// Change `old` into `fresh` in place, so that focus and half-typed text survive.
function morph(old, fresh) {
  const wanted = [...fresh.childNodes];
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
  wanted.forEach((node, n) => {
    const there = old.childNodes[n];
    if (!there) return old.append(node);
    if (there.isEqualNode(node) && !node.matches?.("select") && !node.querySelector?.("select")) return;
    if (there.nodeName !== node.nodeName || node.nodeType !== Node.ELEMENT_NODE) return there.replaceWith(node);
    const { value, checked } = node;
    const changed = !there.isEqualNode(node);
    for (const { name } of [...there.attributes]) if (!node.hasAttribute(name)) there.removeAttribute(name);
    for (const { name, value } of node.attributes) if (there.getAttribute(name) !== value) there.setAttribute(name, value);
    morph(there, node);
    const typing = there === document.activeElement && there.matches("[data-live]");
    if (there.matches("select") || (changed && !typing && there.matches("input, textarea"))) {
      Object.assign(there, { value, checked });
    }
  });
}

function render({ model, el }) {
  const root = el.appendChild(document.createElement("div"));
  root.className = "ldrn tex2jax_ignore mathjax_ignore";
  root.tabIndex = -1;
  let timer = null;
  let patience = null;
  let pointed = [];
  let typed = { act: null, digits: "", at: 0 };

  function show() {
    const focused = root.contains(document.activeElement) && (document.activeElement.dataset.act ?? true);
    const template = document.createElement("template");
    template.innerHTML = model.get("_html");
    morph(root, template.content);
    if (focused && (document.activeElement.dataset.act !== focused || document.activeElement.disabled)) {
      const same = [...root.querySelectorAll("[data-act]:not(:disabled)")].find((e) => e.dataset.act === focused);
      if (same || !root.contains(document.activeElement) || document.activeElement.disabled) {
        (same ?? root).focus({ preventScroll: true });
      }
    }
    const wanted = root.querySelector("[data-wanted]")?.dataset.wanted;
    if (wanted) for (const e of root.querySelectorAll("[data-act]")) e.classList.toggle("wanted", e.dataset.act === wanted);
    if (pointed.length) light(pointed);
    clearTimeout(patience);
    root.dataset.turn = model.get("_turn");
    root.classList.remove("busy", "silent");
  }

  function send(element, value, buffers = []) {
    if (!root.classList.contains("busy")) patience = setTimeout(() => root.classList.add("silent"), PATIENCE);
    root.classList.add("busy");
    model.send({ act: JSON.parse(element.dataset.act), value }, undefined, buffers);
  }

  // A port has one key, and a wire or an entry has its two ports' keys. Light all that include, or make up, these.
  function light(keys) {
    pointed = keys;
    const within = (some, all) => some.length > 0 && some.every((key) => all.includes(key));
    for (const e of root.querySelectorAll("[data-link]")) {
      const own = e.dataset.link.split(" ");
      e.classList.toggle("lit", within(keys, own) || within(own, keys));
    }
  }
  const point = ({ target }) => light(target.closest("[data-link]")?.dataset.link.split(" ") ?? []);
  root.addEventListener("pointerover", point);
  root.addEventListener("focusin", point);
  for (const gone of ["pointerleave", "focusout"]) root.addEventListener(gone, () => light([]));

  // JupyterLab would take the digits and arrows. It may have its chords, such as Ctrl+S and Shift+Enter.
  function guard({ ctrlKey, metaKey, shiftKey, key }) {
    root.toggleAttribute("data-lm-suppress-shortcuts", !(ctrlKey || metaKey || (shiftKey && key === "Enter")));
  }
  addEventListener("keydown", guard, true);

  function fields(element) {
    const inputs = element.closest(".form")?.querySelectorAll("[name]") ?? [];
    if (!inputs.length) return undefined;
    return Object.fromEntries([...inputs].map((e) => [e.name, e.type === "checkbox" ? e.checked : e.value]));
  }

  function press(name) {
    const button = root.querySelector(`button.${name}:not(:disabled)`);
    if (button) send(button);
    return Boolean(button);
  }

  function play(on) {
    clearInterval(timer);
    root.classList.toggle("playing", on);
    if (!on) return;
    press("next") || press("first");
    timer = setInterval(() => root.classList.contains("busy") || press("next") || play(false), 1300);
  }

  root.addEventListener("click", ({ target }) => {
    if (target.closest(".play")) return play(!root.classList.contains("playing"));
    const element = target.closest("button[data-act], g[data-act]");
    if (!element) return;
    play(false);
    element.closest(".menu")?.removeAttribute("open");
    send(element, fields(element));
  });
  root.addEventListener("input", ({ target }) => target.matches("[data-live]") && send(target, target.value));
  root.addEventListener("change", async ({ target }) => {
    if (target.matches("select[data-act]")) send(target, JSON.parse(target.value));
    const file = target.files?.[0];
    if (!file) return;
    const buffers = file.size <= UPLOAD_LIMIT ? [await file.arrayBuffer()] : [];
    send(target, { ...fields(target), file: file.name, limit: UPLOAD_LIMIT }, buffers);
    target.value = "";
  });

  function key(event) {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key === "Enter")) return;
    // A clicker's arrows must step even when a menu has the focus. Up and down still work the menu.
    const entering = target.matches(projector ? "input, textarea" : "input, textarea, select");
    if (key in STEP_KEYS && (!entering || key.startsWith("Page"))) {
      play(false);
      press(STEP_KEYS[key]);
    } else if (key === "Enter" && target.matches(".form input:not([type=file])")) {
      target.closest(".form").querySelector("button")?.click();
    } else if ((key === "Enter" || key === " ") && target.matches("g[data-act]")) {
      send(target);
    } else if (/^\d$/.test(key) && target.matches(".entry")) {
      const more = typed.act === target.dataset.act && event.timeStamp - typed.at < 700;
      typed = { act: target.dataset.act, digits: (more ? typed.digits : "") + key, at: event.timeStamp };
      send(target, typed.digits);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function fit() {
    root.style.zoom = Math.min(innerWidth / 876, innerHeight / 584);
  }

  const projector = model.get("_projector");
  (projector ? document : root).addEventListener("keydown", key);
  if (projector) {
    root.classList.add("projector");
    addEventListener("resize", fit);
    fit();
    const alive = (yes) => () => root.classList.toggle("gone", !yes);
    setInterval(() => fetch("/favicon.ico", { method: "HEAD", cache: "no-store" }).then(alive(true), alive(false)), 2000);
  }
  model.on("change:_turn", () => queueMicrotask(show));
  show();
  return () => {
    play(false);
    removeEventListener("keydown", guard, true);
  };
}

// A file to save arrives once for the model, however many views show it.
function initialize({ model }) {
  model.on("msg:custom", ({ download }, buffers) => {
    const href = URL.createObjectURL(new Blob(buffers));
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

export default { initialize, render };
