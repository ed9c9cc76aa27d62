// A widget in the browser. It shows the HTML that Python drew, and tells Python what the reader does to it.
// No mathematics happens here. panel.py joins the scripts of this folder into one module.

// When Python has not answered for so many milliseconds, the widget gets the class. panel.css has the words.
const WAITING_CLASSES = { slow: 600, silent: 5000 };
const STEP_INTERVAL = 1300; // milliseconds between steps, after a click on Play
const SERVER_INTERVAL = 2000; // milliseconds between two checks that the demo's server still runs

// A control's act is a list: a name, and then the arguments of the Python method that answers it.
const actOf = (control) => JSON.parse(control.dataset.act);

// One widget on the page, and its connection to Python. The other scripts add their listeners to it.
class View {
  lastPointer = ""; // what made the last click: "mouse", "pen" or "touch"
  redrawing = false;
  #waitingTimers = [];
  #playTimer = null;
  #lifetime = new AbortController();

  constructor(el, model) {
    this.model = model;
    this.root = el.appendChild(document.createElement("div"));
    this.root.className = "ldrn tex2jax_ignore mathjax_ignore";
    this.root.tabIndex = -1;
    this.listen(this.root, "pointerdown", (event) => (this.lastPointer = event.pointerType));
  }

  get fillsScreen() {
    return Boolean(this.model.get("_projector")) || document.fullscreenElement === this.root;
  }

  get closed() {
    return this.#lifetime.signal.aborted;
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  findAll(selector) {
    return [...this.root.querySelectorAll(selector)];
  }

  // Add a listener that lasts until the view is closed.
  listen(target, type, listener, { capture = false } = {}) {
    target.addEventListener(type, listener, { capture, signal: this.#lifetime.signal });
  }

  onClose(cleanUp) {
    this.#lifetime.signal.addEventListener("abort", cleanUp);
  }

  close() {
    this.#lifetime.abort();
    this.pause();
    this.#stopWaiting();
    this.root.remove();
  }

  // Ask Python to carry out a control's act. The widget has the class `unanswered` until Python has.
  send(control, value, buffers = []) {
    this.root.classList.add("unanswered");
    if (!this.#waitingTimers.length) {
      for (const [name, delay] of Object.entries(WAITING_CLASSES)) {
        this.#waitingTimers.push(setTimeout(() => this.root.classList.add(name), delay));
      }
    }
    this.model.send({ act: actOf(control), value }, undefined, buffers);
  }

  // Press the button of this class, and say whether there was one to press.
  press(className) {
    const button = this.find(`button.${className}:not(:disabled)`);
    if (button) this.send(button);
    return Boolean(button);
  }

  // Python counts its answers in `_turn`. A page can also change with no answer, as when it is resized.
  noteAnswer() {
    const turn = String(this.model.get("_turn"));
    if (this.root.dataset.turn === turn) return;
    this.root.dataset.turn = turn;
    this.#stopWaiting();
  }

  #stopWaiting() {
    for (const timer of this.#waitingTimers.splice(0)) clearTimeout(timer);
    this.root.classList.remove("unanswered", ...Object.keys(WAITING_CLASSES));
  }

  // Go through the steps to the last one. From the last one, start again.
  play() {
    this.root.classList.add("playing");
    if (!this.press("next")) this.press("first");
    this.#playTimer = setInterval(() => {
      if (this.#waitingTimers.length) return; // Python is still drawing the step before
      if (!this.press("next")) this.pause();
    }, STEP_INTERVAL);
  }

  pause() {
    clearInterval(this.#playTimer);
    this.root.classList.remove("playing");
  }
}

// Call `show` when Python changes the page. Two values that change together cause only one call.
function followModel(view, show) {
  let due = false;
  function changed() {
    due = true;
    queueMicrotask(() => {
      if (due && !view.closed) show();
      due = false;
    });
  }
  for (const name of ["change:_turn", "change:_html"]) {
    view.model.on(name, changed);
    view.onClose(() => view.model.off?.(name, changed));
  }
}

// Tell Python when the reader comes back to this widget, since another may have added a network to its menu.
function reportReturns(view) {
  for (const type of ["pointerenter", "focusin"]) {
    view.listen(view.root, type, ({ relatedTarget }) => {
      if (!view.root.contains(relatedTarget)) view.model.send({ back: true });
    });
  }
}

// The lecture's demo has nothing of JupyterLab around it to say that the server has stopped.
function watchServer(view) {
  const timer = setInterval(async () => {
    const gone = await fetch("/alive", { cache: "no-store" }).then(() => false, () => true);
    view.root.classList.toggle("gone", gone);
  }, SERVER_INTERVAL);
  view.onClose(() => clearInterval(timer));
}

// Show a widget inside `el`. Returns a function that removes it, with all its listeners and timers.
function render({ model, el }) {
  const view = new View(el, model);
  const pointing = new Pointing(view);
  new Keyboard(view);
  listenToClicks(view);
  listenToDrags(view);
  listenToInputs(view);
  reportReturns(view);
  followRoom(view, el);
  if (model.get("_projector")) watchServer(view);

  function show() {
    redraw(view, model.get("_html"));
    pointing.restore();
    view.noteAnswer();
  }
  followModel(view, show);
  show();
  return () => view.close();
}

// A file to save arrives once for the model, however many views show it.
function initialize({ model }) {
  model.on("msg:custom", ({ download }, buffers) => {
    const href = URL.createObjectURL(new Blob(buffers));
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}
