// Putting Python's new HTML on the page, without losing the reader's focus or half-typed text.

const BOX_TO_FOCUS = "input.name, .listing textarea"; // each of these takes the focus when it appears

function redraw(view, html) {
  const focused = view.root.contains(document.activeElement) ? { ...document.activeElement.dataset } : null;
  const boxBefore = view.find(BOX_TO_FOCUS);
  const template = document.createElement("template");
  template.innerHTML = html;
  view.redrawing = true;
  updateChildren(view.root, template.content);
  view.redrawing = false;

  if (focused) restoreFocus(view, focused);
  const box = view.find(BOX_TO_FOCUS);
  if (box && box !== boxBefore && view.lastPointer !== "touch") { // a phone's keyboard would cover the widget
    box.focus({ preventScroll: true });
    box.select();
  }
  const wanted = view.find("[data-wanted]")?.dataset.wanted; // the act that the tour asks for next
  for (const control of controlsWith(view, wanted)) control.classList.add("wanted");
}

function controlsWith(view, act) {
  return view.findAll("[data-act]:not(:disabled)").filter((control) => control.dataset.act === act);
}

// The focus stays with its `act`. If that act has gone, the focus goes to the control that had opened it,
// or else to the widget as a whole, so that the next key is still ours.
function restoreFocus(view, { act, openedBy }) {
  const active = document.activeElement;
  const usable = view.root.contains(active) && !active.disabled;
  if (!usable || active.dataset.act !== act) {
    const [same] = [...controlsWith(view, act), ...controlsWith(view, openedBy)];
    if (same || !usable) (same ?? view.root).focus({ preventScroll: true });
  }
  makeTabStop(document.activeElement);
}

// Make the children of `old` like those of `fresh`, changing them in place where that is possible.
function updateChildren(old, fresh) {
  const [present, wanted] = [[...old.childNodes], [...fresh.childNodes]];
  // Children come and go at the end. But when a wire comes or goes in a picture, the shapes after it have
  // only moved along. So there they come and go at the first difference.
  let at = Math.min(present.length, wanted.length);
  if (old instanceof SVGElement) {
    const firstDifference = wanted.findIndex((node, n) => !node.isEqualNode(present[n] ?? null));
    if (firstDifference >= 0) at = firstDifference;
  }
  const surplus = present.length - wanted.length;
  if (surplus > 0) for (const node of present.splice(at, surplus)) node.remove();
  const after = present[at] ?? null;
  if (surplus < 0) for (const node of wanted.splice(at, -surplus)) old.insertBefore(node, after);
  wanted.forEach((node, n) => updateNode(present[n], node));
}

// An element with a new `data-key` is replaced, so that what was typed in it goes too.
function updateNode(old, fresh) {
  const changed = !old.isEqualNode(fresh);
  // The reader's choice in a menu is not in its HTML, so even an equal menu may have to be set back.
  const hasMenu = fresh.matches?.("select") || fresh.querySelector?.("select");
  if (!changed && !hasMenu) return;
  const sameKind = old.nodeName === fresh.nodeName && old.dataset?.key === fresh.dataset?.key;
  if (!sameKind || fresh.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(fresh);

  const freshValue = fresh.value; // read now, since its children may be moved into `old`
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  updateChildren(old, fresh);
  const beingTyped = old === document.activeElement && old.matches("[data-live]");
  if (old.matches("select") || (changed && !beingTyped && old.matches("input, textarea"))) {
    old.value = freshValue;
  }
}
