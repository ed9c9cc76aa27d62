// What a page needs so that it can be read with the keyboard alone.

// The first Tab stop leads past the menu. It leaves the address alone, since that may hold a shared network.
function addSkipLink() {
  const start = $("main h1") ?? $("main");
  function onclick(event) {
    event.preventDefault();
    start.tabIndex = -1;
    start.focus();
  }
  $("nav").prepend(make("a", { className: "skip", href: `#${start.id}`, onclick }, "Skip the menu"));
}

function hasMoreToScroll(element) {
  const { scrollWidth, clientWidth, scrollHeight, clientHeight } = element;
  const { overflowX, overflowY } = getComputedStyle(element);
  if (overflowX === "auto" && scrollWidth > clientWidth) return true;
  return overflowY === "auto" && scrollHeight > clientHeight;
}

// A formula, a table or some code that does not fit is a Tab stop, so that the arrow keys can scroll it.
function makeScrollersReachable() {
  for (const element of $$("main :is(pre, table, mjx-container, .output, .formula, .passage p, .sheet)")) {
    const isOurs = element.classList.contains("scroller");
    if (!isOurs && element.hasAttribute("tabindex")) continue;
    const needsStop = hasMoreToScroll(element) && !$("[tabindex='0']", element);
    if (needsStop === isOurs) continue;
    element.classList.toggle("scroller", needsStop);
    if (needsStop) element.tabIndex = 0;
    else element.removeAttribute("tabindex");
  }
}

addSkipLink();
// The page's size changes with the window's, and when a formula is set, a fold-out opens or a cell prints.
new ResizeObserver(makeScrollersReachable).observe($("main"));
