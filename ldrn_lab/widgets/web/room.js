// Fitting a widget to its window. Sizes are in pixels.

const [WIDTH, HEIGHT] = [876, 584]; // what a widget is designed to fit, with its margins
const BARS_HEIGHT = 138; // the part of that height that the controls and the caption take
const JUPYTER_HEIGHT = 136; // JupyterLab's own menus, tabs and status bar
const RESIZE_DELAY = 120; // milliseconds for which a size must last before the widget is fitted to it

function toggleFullScreen(view) {
  return document.fullscreenElement ? document.exitFullscreen() : view.root.requestFullscreen();
}

// On a full screen, enlarge the controls too, for the back of a hall. Returns the room left for the picture.
function fit({ root, fillsScreen }, el) {
  const zoom = fillsScreen ? Math.min(innerWidth / WIDTH, innerHeight / HEIGHT) : 1;
  root.style.zoom = fillsScreen ? zoom : "";
  root.classList.toggle("filling", fillsScreen);
  const width = fillsScreen ? innerWidth - 16 * zoom : el.clientWidth;
  const height = innerHeight - BARS_HEIGHT * zoom - (fillsScreen ? 0 : JUPYTER_HEIGHT);
  root.style.setProperty("--zoom", zoom);
  root.style.setProperty("--room", `${Math.max(height / zoom, HEIGHT - BARS_HEIGHT) + 6}px`);
  return [width, height].map((pixels) => Math.floor(pixels / 10) * 10);
}

// Python draws a `_roomy` widget for the room that there is, so it is told whenever that changes.
function followRoom(view, el) {
  const roomy = Boolean(view.model.get("_roomy"));
  view.root.classList.toggle("roomy", roomy);
  view.root.classList.toggle("no-screen", !document.fullscreenEnabled);
  let reported = null;
  let timer = null;

  function refit() {
    const room = fit(view, el);
    const hidden = room[0] === 0;
    if (!roomy || hidden || String(room) === String(reported)) return;
    reported = room;
    view.model.send({ room });
  }

  function refitSoon() {
    clearTimeout(timer);
    timer = setTimeout(refit, RESIZE_DELAY);
  }

  const observer = new ResizeObserver(refitSoon);
  observer.observe(el);
  view.listen(window, "resize", refitSoon);
  view.listen(view.root, "fullscreenchange", refit);
  view.onClose(() => {
    observer.disconnect();
    clearTimeout(timer);
  });
  if (view.fillsScreen) refit();
}
