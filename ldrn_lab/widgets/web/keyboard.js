// The keys of a widget, and those of its editor.

const STEP_KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] };
const DIGIT_INTERVAL = 700; // digits that are typed within so many milliseconds make one number
const TEXT_BOXES = "input, textarea";
const EDITOR_CONTROLS =
  ".drawing g[data-act]:not(.entry), .group:not(.items) > button[data-act], .bar > button";

// Such as Ctrl+S and Shift+Enter, which are for the browser or for JupyterLab.
const isShortcut = ({ ctrlKey, metaKey, shiftKey, key }) =>
  ctrlKey || metaKey || (shiftKey && key === "Enter");

const isUndo = ({ ctrlKey, metaKey, shiftKey, key, target }) =>
  (ctrlKey || metaKey) && !shiftKey && key === "z" && !target.matches(TEXT_BOXES);

class Keyboard {
  focusCameByClick = false;
  typed = { act: null, digits: "", time: 0 }; // the number that is being typed into an entry

  constructor(view) {
    this.view = view;
    view.listen(view.model.get("_projector") ? document : view.root, "keydown", (event) => this.key(event));
    view.listen(view.root, "pointerdown", () => (this.focusCameByClick = true));
    view.listen(view.root, "focusin", ({ target }) => makeTabStop(target));
    // JupyterLab sees each key first, and would take digits and arrows unless the widget has this attribute.
    const claimKey = (event) =>
      view.root.toggleAttribute("data-lm-suppress-shortcuts", !isShortcut(event) || isUndo(event));
    view.listen(window, "keydown", claimKey, { capture: true });
  }

  // Each method below is offered the key in turn, and returns true if it has used it.
  key(event) {
    if ((isShortcut(event) || event.altKey) && !isUndo(event)) return;
    if (event.key === "Tab") this.focusCameByClick = false;
    const methods = [
      this.undo, this.moveInGroup, this.moveInEditor, this.step, this.escape, this.enter, this.typeDigit,
    ];
    const used = methods.some((method) => method.call(this, event));
    if (used) event.preventDefault();
    // An arrow that is left for a menu or a box must not move the notebook's selection as well.
    if (used || event.key in ARROWS) event.stopPropagation();
  }

  undo(event) {
    if (!isUndo(event)) return false;
    this.view.press("undo");
    return true;
  }

  moveInGroup({ key, target }) {
    const group = target.closest(".arrows");
    if (!group || !(key in ARROWS)) return false;
    const onEntry = target.matches(".entry");
    if (this.view.find(".drawing") && !onEntry) return false; // in the editor, arrows go from group to group
    // After a click, ← and → go on stepping. In a matrix they do so only on a full screen, for a lecture.
    const stepping = this.focusCameByClick && key in STEP_KEYS && this.view.find(".play");
    if (stepping && (!onEntry || this.view.fillsScreen)) return false;
    this.focusCameByClick = false;
    nearest(target, group.querySelectorAll("[tabindex]"), ARROWS[key])?.focus({ preventScroll: true });
    return true;
  }

  moveInEditor({ key, target }) {
    if (!(key in ARROWS) || !this.view.find(".drawing")) return false;
    if (target.matches(TEXT_BOXES) || target.matches("select")) return false;
    if (target.matches("g, button, summary")) {
      nearest(target, this.view.findAll(EDITOR_CONTROLS), ARROWS[key])?.focus();
    } else {
      this.view.find(".drawing g[data-act]")?.focus();
    }
    return true;
  }

  // A box or a menu keeps ← and → for itself. But in a lecture, a clicker must step even from a menu.
  step({ key, target }) {
    const keepsArrows = target.matches(TEXT_BOXES) || (target.matches("select") && !this.view.fillsScreen);
    if (!(key in STEP_KEYS) || (key in ARROWS && keepsArrows)) return false;
    this.view.pause();
    this.view.press(STEP_KEYS[key]);
    return true;
  }

  // Escape closes an open menu. Otherwise it cancels, and goes on to the page, which may use it too.
  escape({ key, target }) {
    if (key !== "Escape") return false;
    if (target.matches("input.name")) target.value = target.defaultValue;
    if (closeMenus(this.view)) return true;
    const cancel = this.view.find(".escape");
    if (cancel) this.view.send(cancel);
    return false;
  }

  enter({ key, target }) {
    if (key === "Enter" && target.matches("input.name")) {
      this.view.send(this.view.find(".enter"), target.value);
    } else if (key === "Enter" && target.matches(".form input:not([type=file])")) {
      target.closest(".form").querySelector("button")?.click();
    } else if ((key === "Enter" || key === " ") && target.matches("g[data-act]")) {
      this.view.send(target);
    } else {
      return false;
    }
    return true;
  }

  typeDigit({ key, target, timeStamp }) {
    if (!/^\d$/.test(key) || !target.matches(".entry")) return false;
    const { act } = target.dataset;
    const continues = act === this.typed.act && timeStamp - this.typed.time < DIGIT_INTERVAL;
    this.typed = { act, digits: continues ? this.typed.digits + key : key, time: timeStamp };
    this.view.send(target, this.typed.digits);
    return true;
  }
}

// A group of controls, such as a matrix, is one Tab stop. That stop is the control that last had the focus.
function makeTabStop(control) {
  const stop = control.closest(".arrows")?.querySelector('[tabindex="0"]');
  if (!stop || !control.matches("[tabindex]")) return;
  stop.setAttribute("tabindex", -1);
  control.setAttribute("tabindex", 0);
}

// The nearest of some controls in an arrow's direction. One that is off to the side counts as further away.
function nearest(from, controls, [right, down]) {
  const start = from.getBoundingClientRect();
  let [best, least] = [null, Infinity];
  for (const control of controls) {
    const { x, y, width, height } = control.getBoundingClientRect();
    const dx = x + width / 2 - (start.x + start.width / 2);
    const dy = y + height / 2 - (start.y + start.height / 2);
    const ahead = dx * right + dy * down;
    const distance = ahead + 4 * Math.abs(dx * down + dy * right);
    if (width && ahead > 4 && distance < least) [best, least] = [control, distance];
  }
  return best;
}
