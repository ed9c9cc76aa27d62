// Pointing, clicking and dragging, and the menus, boxes and files of a widget's forms.

const UPLOAD_LIMIT = 8e6; // bytes; Jupyter's websocket refuses messages not much larger
const DOUBLE_CLICK = 1000; // the most milliseconds between its two clicks
// The names of some of the editor's acts.
const REMOVALS = ["remove_layer", "remove_node", "remove_port"];
const WIRE_STARTS = ["port", "add_port"];
const WIRE_ENDS = ["port", "add_port", "node"];

const hasAct = (control, names) => Boolean(control) && names.includes(actOf(control)[0]);

// Pointing at a port, a wire or an entry lights it wherever it is drawn. `data-link` names its ports.
class Pointing {
  ports = [];

  constructor(view) {
    this.view = view;
    const portsAt = (target) => target.closest("[data-link]")?.dataset.link.split(" ") ?? [];
    for (const type of ["pointerover", "focusin"]) {
      view.listen(view.root, type, ({ target }) => this.light(portsAt(target)));
    }
    for (const type of ["pointerleave", "focusout"]) view.listen(view.root, type, () => this.light([]));
  }

  // One port lights all its wires and entries. Two ports light their wire and entry, and both the ports.
  light(ports) {
    this.ports = ports;
    const within = (some, all) => some.length > 0 && some.every((port) => all.includes(port));
    for (const shape of this.view.findAll("[data-link]")) {
      const own = shape.dataset.link.split(" ");
      shape.classList.toggle("lit", within(ports, own) || within(own, ports));
    }
  }

  // A redraw puts out the lights, though the pointer has not moved.
  restore() {
    if (this.ports.length) this.light(this.ports);
  }
}

function listenToClicks(view) {
  let removedAt = -Infinity; // the time of the last click that removed something
  view.listen(view.root, "click", ({ target, detail: clicks, timeStamp }) => {
    if (target.closest(".copy")) return copyListing(view, target);
    if (target.closest(".play")) return view.root.matches(".playing") ? view.pause() : view.play();
    if (target.closest(".screen")) return toggleFullScreen(view);
    const control = target.closest("button[data-act], g[data-act]");
    if (!control) return;
    // A removal moves something else under the pointer, which the second half of a double click must not hit.
    if (clicks > 1 && timeStamp - removedAt < DOUBLE_CLICK) return;
    if (hasAct(control, REMOVALS)) removedAt = timeStamp;
    view.pause();
    closeMenus(view);
    view.send(control, formValues(control));
  });
  const closeOtherMenus = ({ target }) => closeMenus(view, target.closest?.(".menu"));
  view.listen(window, "pointerdown", closeOtherMenus, { capture: true });
}

async function copyListing(view, button) {
  const box = view.find(".listing textarea");
  box.select();
  const copying = navigator.clipboard?.writeText(box.value) ?? Promise.reject();
  button.textContent = await copying.then(() => "Copied", () => "Press Ctrl+C");
}

// Close the menus that drop down, such as Save, and say whether any was open.
function closeMenus(view, except = null) {
  const open = view.findAll(".menu[open]").filter((menu) => menu !== except);
  for (const menu of open) {
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus({ preventScroll: true });
    menu.open = false;
  }
  return open.length > 0;
}

// In the editor, dragging from one port to another is the same as Escape and then a click on each.
function listenToDrags(view) {
  const controlAt = ({ clientX, clientY }) =>
    document.elementFromPoint(clientX, clientY)?.closest(".drawing g[data-act]");
  let start = null;
  view.listen(view.root, "pointerdown", (event) => (start = controlAt(event)));
  view.listen(view.root, "pointerup", (event) => {
    const end = controlAt(event);
    if (start !== end && hasAct(start, WIRE_STARTS) && hasAct(end, WIRE_ENDS)) {
      for (const control of [view.find(".escape"), start, end]) view.send(control);
    }
    start = null;
  });
}

function listenToInputs(view) {
  view.listen(view.root, "input", ({ target }) => {
    if (target.matches("[data-live]")) view.send(target, target.value);
  });
  view.listen(view.root, "change", ({ target }) => {
    if (target.matches("select[data-act]")) view.send(target, JSON.parse(target.value));
    // A browser also reports a change when a redraw takes the box away, but the reader did not ask for that.
    const renamed = target.matches("input.name") && target.value !== target.defaultValue && !view.redrawing;
    if (renamed) view.send(target, target.value);
    if (target.files?.length) upload(view, target);
  });
}

// A file that is too large is sent without its contents, so that Python can say why it is refused.
async function upload(view, input) {
  const [file] = input.files;
  const buffers = file.size <= UPLOAD_LIMIT ? [await file.arrayBuffer()] : [];
  view.send(input, { ...formValues(input), file: file.name, limit: UPLOAD_LIMIT }, buffers);
  input.value = "";
}

// What has been typed in the form around a control, by the inputs' names.
function formValues(control) {
  const inputs = [...(control.closest(".form")?.querySelectorAll("[name]") ?? [])];
  return inputs.length ? Object.fromEntries(inputs.map(({ name, value }) => [name, value])) : undefined;
}
