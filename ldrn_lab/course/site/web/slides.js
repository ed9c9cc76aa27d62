// Measure what a stage's pictures really cover, so that slides.css can enlarge just that, and all alike.
function measure(stage) {
  const parts = [...stage.querySelectorAll(".sheet > svg")].map((svg) => ({ svg, box: svg.getBBox(), area: svg.viewBox.baseVal }));
  const drawn = parts.filter(({ box }) => box.width);
  const span = (some, start, size) => [Math.min(...some.map(({ box }) => box[start])), Math.max(...some.map(({ box }) => box[start] + box[size]))];
  const [left, right] = [drawn.filter(({ area }) => !area.x), drawn.filter(({ area }) => area.x)];
  const gap = span(right, "x", "width")[0] - span(left, "x", "width")[1] - 40;
  for (const { svg, box, area } of gap > 0 && left.length ? right : []) {
    svg.style.translate = `${(-100 * gap) / area.width}%`;
    box.x -= gap;
  }
  for (const [start, size] of [["x", "width"], ["y", "height"]]) {
    const [least, most] = span(drawn, start, size);
    stage.style.setProperty(`--${start}`, (least + most) / 2);
    stage.style.setProperty(`--${size}-used`, most - least + 8);
  }
  for (const sheet of stage.querySelectorAll(".sheet")) sheet.style.setProperty("--whole", parseFloat(sheet.style.maxWidth));
}

document.querySelectorAll(".stage").forEach(measure);
MathJax.startup.promise.then(() => {
  document.getElementById("deck").className = "reveal"; // only now, because a hidden slide cannot be measured
  Reveal.initialize({
    width: 1280, height: 720, margin: 0, center: false, transition: "none", hash: true, controls: false,
    slideNumber: "c/t", navigationMode: "linear", pdfSeparateFragments: false, pdfMaxPagesPerSlide: 1,
    scrollActivationWidth: null, defaultTiming: 90, plugins: [RevealNotes],
  });
});

// reveal.js lays the slides out as pages only at this address.
addEventListener("keydown", (event) => {
  if (event.key !== "p" || !(event.ctrlKey || event.metaKey) || Reveal.isPrintView()) return;
  event.preventDefault();
  location.search = "print-pdf&now";
});
Reveal.on("pdf-ready", () => location.search.endsWith("&now") && print());
