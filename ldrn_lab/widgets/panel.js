// Shows the HTML that Python drew, and reports what the user does to it. No mathematics happens here.

const UPLOAD_LIMIT = 8e6; // Jupyter's websocket refuses messages not much larger
// After so many milliseconds without an answer, we say that Python is working, and then wonder if it is there.
const PATIENCE = { slow: 600, silent: 5000 };
const [WIDTH, HEIGHT] = [876, 584]; // what a widget is designed to fit, with its margins
const BARS = 138; // of that height, the controls and the caption
const AROUND = 136; // JupyterLab's own menus, tabs and status bar
const STEP_KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] };

const isUndo = ({ ctrlKey, metaKey, shiftKey, key, target }) =>
  (ctrlKey || metaKey) && !shiftKey && key === "z" && !target.matches("input, textarea");

// The nearest of some controls in an arrow's direction. One that is off to the side counts as further away.
function neighbour(from, controls, [right, down]) {
  const start = from.getBoundingClientRect();
  let [nearest, least] = [null, Infinity];
  for (const control of controls) {
    const { x, y, width, height } = control.getBoundingClientRect();
    const [dx, dy] = [x + width / 2 - start.x - start.width / 2, y + height / 2 - start.y - start.height / 2];
    const ahead = dx * right + dy * down;
    const distance = ahead + 4 * Math.abs(dx * down + dy * right);
    if (width && ahead > 4 && distance < least) [nearest, least] = [control, distance];
  }
  return nearest;
}

// A group of controls, such as a matrix, is one Tab stop. That stop is the control that last had the focus.
const CONTROLS = "[tabindex]";
function makeStop(control) {
  const stop = control.closest(".arrows")?.querySelector('[tabindex="0"]');
  if (!stop || !control.matches(CONTROLS)) return;
  stop.setAttribute("tabindex", -1);
  control.setAttribute("tabindex", 0);
}

// Change `old` into `fresh` in place, so that focus and half-typed text survive, unless their `data-key` differs.
function morph(old, fresh) {
  const [present, wanted] = [[...old.childNodes], [...fresh.childNodes]];
  // If a wire comes or goes, the marks after it have only moved along. So pair those from the end.
  const surplus = present.length - wanted.length;
  const firstChange = wanted.findIndex((node, n) => !node.isEqualNode(present[n] ?? null));
  const at = old instanceof SVGElement && firstChange >= 0 ? firstChange : Math.min(present.length, wanted.length);
  if (surplus > 0) for (const node of present.splice(at, surplus)) node.remove();
  if (surplus < 0) for (const node of wanted.splice(at, -surplus)) old.insertBefore(node, present[at] ?? null);
  wanted.forEach((node, n) => {
    const there = present[n];
    const changed = !there.isEqualNode(node);
    if (!changed && !node.matches?.("select") && !node.querySelector?.("select")) return;
    const other = there.nodeName !== node.nodeName || there.dataset?.key !== node.dataset?.key;
    if (other || node.nodeType !== Node.ELEMENT_NODE) return there.replaceWith(node);
    const { value } = node;
    for (const { name } of [...there.attributes]) if (!node.hasAttribute(name)) there.removeAttribute(name);
    for (const { name, value } of node.attributes) if (there.getAttribute(name) !== value) there.setAttribute(name, value);
    morph(there, node);
    const typing = there === document.activeElement && there.matches("[data-live]");
    if (there.matches("select") || (changed && !typing && there.matches("input, textarea"))) there.value = value;
  });
}

function render({ model, el }) {
  const root = el.appendChild(document.createElement("div"));
  root.className = "ldrn tex2jax_ignore mathjax_ignore";
  root.tabIndex = -1;
  let timer = null;
  let waits = []; // timers that run while Python has not answered
  let pointed = [];
  let typed = { act: null, digits: "", at: 0 };
  let touched = false; // was the last click made with a finger?
  let clicked = false; // did the focus come by a click, and not by the keyboard?
  let redrawing = false;
  const projector = model.get("_projector");
  const filling = () => projector || document.fullscreenElement === root;

  function show() {
    const focused = root.contains(document.activeElement) && (document.activeElement.dataset.act ?? true);
    const template = document.createElement("template");
    template.innerHTML = model.get("_html");
    const naming = root.querySelector("input.name, .listing textarea");
    redrawing = true;
    morph(root, template.content);
    redrawing = false;
    if (focused && (document.activeElement.dataset.act !== focused || document.activeElement.disabled)) {
      const find = (act) => [...root.querySelectorAll("[data-act]:not(:disabled)")].find((e) => e.dataset.act === act);
      const same = find(focused) ?? find(String(focused).replace('["rename"', '["node"')); // a name's box has closed
      if (same || !root.contains(document.activeElement) || document.activeElement.disabled) {
        (same ?? root).focus({ preventScroll: true });
      }
    }
    if (root.contains(document.activeElement)) makeStop(document.activeElement);
    const name = root.querySelector("input.name, .listing textarea");
    if (name && name !== naming && !touched) {
      name.focus({ preventScroll: true });
      name.select();
    }
    const wanted = root.querySelector("[data-wanted]")?.dataset.wanted;
    if (wanted) for (const e of root.querySelectorAll("[data-act]")) e.classList.toggle("wanted", e.dataset.act === wanted);
    if (pointed.length) light(pointed);
    if (root.dataset.turn === String(model.get("_turn"))) return;
    waits.splice(0).forEach(clearTimeout);
    root.dataset.turn = model.get("_turn");
    root.classList.remove("slow", "silent");
  }

  function send(element, value, buffers = []) {
    if (!waits.length) waits = Object.entries(PATIENCE).map(([name, time]) => setTimeout(() => root.classList.add(name), time));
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
  root.addEventListener("focusin", ({ target }) => makeStop(target));
  // Another widget or another tab may have added a network to the menu since this one was drawn.
  const comeBack = ({ relatedTarget }) => root.contains(relatedTarget) || model.send({ back: true });
  for (const arrival of ["pointerenter", "focusin"]) root.addEventListener(arrival, comeBack);
  for (const gone of ["pointerleave", "focusout"]) root.addEventListener(gone, () => light([]));

  // JupyterLab would take the digits and arrows. It may have its chords, such as Ctrl+S and Shift+Enter.
  function guard(event) {
    const isChord = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    root.toggleAttribute("data-lm-suppress-shortcuts", !isChord || isUndo(event));
  }
  addEventListener("keydown", guard, true);

  function fields(element) {
    const inputs = element.closest(".form")?.querySelectorAll("[name]") ?? [];
    if (!inputs.length) return undefined;
    return Object.fromEntries([...inputs].map((e) => [e.name, e.value]));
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
    timer = setInterval(() => waits.length || press("next") || play(false), 1300);
  }

  async function copyListing(button) {
    const box = root.querySelector(".listing textarea");
    box.select();
    const copying = navigator.clipboard?.writeText(box.value) ?? Promise.reject();
    button.textContent = await copying.then(() => "Copied", () => "Press Ctrl+C");
  }

  let removedAt = -Infinity; // when the last click that removed something was made
  root.addEventListener("click", ({ target, detail, timeStamp }) => {
    if (target.closest(".copy")) return copyListing(target);
    if (target.closest(".play")) return play(!root.classList.contains("playing"));
    if (target.closest(".screen")) return document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen();
    const element = target.closest("button[data-act], g[data-act]");
    if (!element) return;
    // After a removal, something else moves under the pointer. The second half of a double click must not hit it.
    if (detail > 1 && timeStamp - removedAt < 1000) return;
    if (JSON.parse(element.dataset.act)[0].startsWith("remove_")) removedAt = timeStamp;
    play(false);
    closeMenus();
    send(element, fields(element));
  });

  function closeMenus(except) {
    const open = [...root.querySelectorAll(".menu[open]")].filter((menu) => menu !== except);
    for (const menu of open) {
      if (menu.contains(document.activeElement)) menu.querySelector("summary").focus({ preventScroll: true });
      menu.removeAttribute("open");
    }
    return open.length > 0;
  }
  const elsewhere = ({ target }) => closeMenus(target.closest?.(".menu"));
  addEventListener("pointerdown", elsewhere, true);

  // In the editor, dragging from one port to another is the same as clicking both.
  let dragged = null;
  const control = (event) => document.elementFromPoint(event.clientX, event.clientY)?.closest(".drawing g[data-act]");
  root.addEventListener("pointerdown", (event) => {
    touched = event.pointerType === "touch";
    clicked = true;
    dragged = control(event);
  });
  root.addEventListener("pointerup", (event) => {
    const [start, end] = [dragged, control(event)];
    const is = (element, ...names) => element && names.includes(JSON.parse(element.dataset.act)[0]);
    dragged = null;
    if (start === end || !is(start, "port", "add_port") || !is(end, "port", "add_port", "node")) return;
    send(root.querySelector(".escape"));
    send(start);
    send(end);
  });
  root.addEventListener("input", ({ target }) => target.matches("[data-live]") && send(target, target.value));
  root.addEventListener("change", async ({ target }) => {
    if (target.matches("select[data-act]")) send(target, JSON.parse(target.value));
    const named = target.matches("input.name") && target.value !== target.defaultValue;
    if (named && !redrawing) send(target, target.value);
    const file = target.files?.[0];
    if (!file) return;
    const buffers = file.size <= UPLOAD_LIMIT ? [await file.arrayBuffer()] : [];
    send(target, { ...fields(target), file: file.name, limit: UPLOAD_LIMIT }, buffers);
    target.value = "";
  });

  function key(event) {
    const { target, key } = event;
    const isChord = event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key === "Enter");
    if (isChord && !isUndo(event)) return;
    // A clicker's arrows must step even when a menu has the focus. Up and down still work the menu.
    const entering = target.matches(filling() ? "input, textarea" : "input, textarea, select");
    // After a click, ← and → go on stepping, unless it was on a matrix that is not being shown to a hall.
    const stepping = clicked && key in STEP_KEYS && root.querySelector(".play") && (filling() || !target.matches(".entry"));
    const group = target.closest?.(".arrows");
    if (key === "Tab") clicked = false;
    if (isUndo(event)) {
      press("undo");
    } else if (key in ARROWS && group && !stepping && (target.matches(".entry") || !root.querySelector(".drawing"))) {
      clicked = false;
      neighbour(target, group.querySelectorAll(CONTROLS), ARROWS[key])?.focus({ preventScroll: true });
    } else if (key in ARROWS && root.querySelector(".drawing") && !target.matches("input, textarea, select")) {
      const controls = root.querySelectorAll(".drawing g[data-act]:not(.entry), .group:not(.items) > button[data-act], .bar > button");
      const next = target.matches("g, button, summary") ? neighbour(target, controls, ARROWS[key]) : root.querySelector(".drawing g[data-act]");
      next?.focus();
    } else if (key in STEP_KEYS && (!entering || key.startsWith("Page"))) {
      play(false);
      press(STEP_KEYS[key]);
    } else if (key === "Escape") {
      const escape = root.querySelector(".escape");
      if (target.matches("input.name")) target.value = target.defaultValue;
      if (!closeMenus()) return escape && send(escape);
    } else if (key === "Enter" && target.matches("input.name")) {
      send(root.querySelector(".enter"), target.value);
    } else if (key === "Enter" && target.matches(".form input:not([type=file])")) {
      target.closest(".form").querySelector("button")?.click();
    } else if ((key === "Enter" || key === " ") && target.matches("g[data-act]")) {
      send(target);
    } else if (/^\d$/.test(key) && target.matches(".entry")) {
      const more = typed.act === target.dataset.act && event.timeStamp - typed.at < 700;
      typed = { act: target.dataset.act, digits: (more ? typed.digits : "") + key, at: event.timeStamp };
      send(target, typed.digits);
    } else if (key in ARROWS) {
      return event.stopPropagation(); // a menu or a box gets the key, and the notebook must not take it too
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  // Python draws for the room that there is. On a full screen the controls grow too, for the back of a hall.
  let room = "";
  function fit() {
    const zoom = filling() ? Math.min(innerWidth / WIDTH, innerHeight / HEIGHT) : 1;
    root.style.zoom = filling() ? zoom : "";
    root.classList.toggle("filling", filling());
    const width = filling() ? innerWidth - 16 * zoom : el.clientWidth;
    const height = innerHeight - BARS * zoom - (filling() ? 0 : AROUND);
    root.style.setProperty("--zoom", zoom);
    root.style.setProperty("--room", `${Math.max(height / zoom, HEIGHT - BARS) + 6}px`);
    const now = [width, height].map((pixels) => Math.floor(pixels / 10) * 10);
    if (!model.get("_roomy") || !width || room === String(now)) return;
    room = String(now);
    model.send({ room: now });
  }
  let settling = null;
  function resized() {
    clearTimeout(settling);
    settling = setTimeout(fit, 120);
  }
  const observer = new ResizeObserver(resized);
  observer.observe(el);
  addEventListener("resize", resized);
  root.addEventListener("fullscreenchange", fit);
  root.classList.toggle("roomy", Boolean(model.get("_roomy")));
  root.classList.toggle("no-screen", !document.fullscreenEnabled);

  (projector ? document : root).addEventListener("keydown", key);
  if (projector) {
    fit();
    const alive = (yes) => () => root.classList.toggle("gone", !yes);
    setInterval(() => fetch("/alive", { cache: "no-store" }).then(alive(true), alive(false)), 2000);
  }
  for (const name of ["_turn", "_html"]) model.on(`change:${name}`, showSoon);
  let waiting = false;
  function showSoon() {
    if (!waiting) queueMicrotask(() => ((waiting = false), show()));
    waiting = true;
  }
  show();
  return () => {
    play(false);
    observer.disconnect();
    removeEventListener("resize", resized);
    removeEventListener("keydown", guard, true);
    removeEventListener("pointerdown", elsewhere, true);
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
