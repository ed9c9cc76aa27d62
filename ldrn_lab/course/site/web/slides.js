const GAP = 40; // the most empty room that stays between a picture's parts

// The least and the greatest x, or y, that some parts cover.
function extent(parts, axis, size) {
  const [starts, ends] = [parts.map(({ box }) => box[axis]), parts.map(({ box }) => box[axis] + box[size])];
  return [Math.min(...starts), Math.max(...ends)];
}

// Move the parts on the right towards those on the left, so that the picture can be enlarged more.
function closeGap(parts) {
  const [left, right] = [parts.filter(({ area }) => !area.x), parts.filter(({ area }) => area.x)];
  const spare = extent(right, "x", "width")[0] - extent(left, "x", "width")[1] - GAP;
  if (!left.length || spare <= 0) return;
  for (const { svg, box, area } of right) {
    svg.style.translate = `${(-100 * spare) / area.width}%`;
    box.x -= spare;
  }
}

// Measure what a stage's pictures really cover, so that slides.css can enlarge just that, and all alike.
function measure(stage) {
  const parts = [...stage.querySelectorAll(".sheet > svg")]
    .map((svg) => ({ svg, box: svg.getBBox(), area: svg.viewBox.baseVal }))
    .filter(({ box }) => box.width);
  closeGap(parts);
  for (const [axis, size] of [["x", "width"], ["y", "height"]]) {
    const [least, most] = extent(parts, axis, size);
    stage.style.setProperty(`--${axis}`, (least + most) / 2);
    stage.style.setProperty(`--${size}-used`, most - least + 8);
  }
  for (const sheet of stage.querySelectorAll(".sheet")) {
    sheet.style.setProperty("--whole", parseFloat(sheet.style.maxWidth));
  }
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
