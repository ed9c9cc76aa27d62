
window.MathJax = {
  tex: { inlineMath: [["$", "$"]] },
  options: { enableMenu: false, ignoreHtmlClass: "mathjax_ignore" }, // the menu would fetch more scripts
};

// A recorded widget is the live one, with a list of frames in the place of Python.
for (const el of document.querySelectorAll(".recorded")) {
  const frames = [...el.querySelectorAll("template")].map((frame) => frame.innerHTML);
  let index = Number(el.dataset.index);
  let changed;
  const model = {
    get: (name) => ({ _html: frames[index], _turn: index })[name],
    on: (_, callback) => (changed = callback),
    send: ({ act: [name, value] }) => {
      index = name === "goto" ? value : index + value;
      changed();
    },
  };
  panel.render({ model, el });
}

if (document.body.matches(".deck")) {
  const main = document.querySelector("main");
  for (const cell of [...main.children]) {
    if (cell.matches(".opens")) main.append(document.createElement("section"));
    main.lastElementChild.append(cell);
  }
  const slides = [...main.children];
  slides.forEach((slide, n) => (slide.dataset.number = `${n + 1} / ${slides.length}`));
  const current = () => Math.min(slides.length, Math.max(1, Number(location.hash.slice(1)) || 1)) - 1;

  function turn() {
    slides.forEach((slide, n) => slide.classList.toggle("current", n === current()));
    main.style.setProperty("--fit", Math.min(innerWidth / 1280, innerHeight / 720));
  }

  // Pictures grow to fill the room that the words leave.
  function fill() {
    for (const slide of slides) {
      const pictures = slide.querySelectorAll(".ldrn, .ldrn-picture");
      for (let zoom = 1.38; pictures.length && zoom > 0.6; zoom -= 0.03) {
        pictures.forEach((picture) => (picture.style.zoom = zoom));
        if (slide.scrollHeight <= slide.clientHeight) break;
      }
    }
  }

  addEventListener("keydown", (event) => {
    const by = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 }[event.key];
    if (!by || event.altKey || event.ctrlKey || event.metaKey) return;
    const sideways = event.key === "ArrowRight" || event.key === "ArrowLeft";
    const stepper = sideways && slides[current()].querySelector(`button.${by > 0 ? "next" : "back"}:not(:disabled)`);
    if (stepper) stepper.click();
    else location.hash = Math.min(slides.length, Math.max(1, current() + 1 + by));
    event.preventDefault();
    event.stopPropagation();
  }, true);
  addEventListener("hashchange", turn);
  addEventListener("resize", turn);
  addEventListener("load", () => MathJax.startup.promise.then(fill).then(() => main.classList.add("ready")));
  turn();
}
