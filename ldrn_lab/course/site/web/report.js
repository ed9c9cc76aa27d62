// What the page says about a run of a cell.

const ENDLESS = "Does one of its loops never end?";
const errorText = (text) => make("pre", { className: "output error mathjax_ignore" }, text);

// A link to a cell above, by its number in the notebook.
function linkAbove(number) {
  const el = lesson.parts.get(number)?.el;
  if (!el) return "a cell that only JupyterLab shows";
  const onclick = (event) => {
    event.preventDefault();
    $("textarea, input", el).focus({ preventScroll: true });
    el.scrollIntoView({ block: "center" });
  };
  const { exercise, variable } = el.dataset;
  const firstLine = () => $("textarea", el).value.trim().split("\n")[0].slice(0, 40);
  const name = exercise
    ? ["your answer ", make("code", {}, variable)]
    : ["the cell ", make("code", {}, firstLine())];
  return make("a", { href: "#", onclick }, ...name);
}

// How a run ended, as elements.
function report(run, exercise) {
  const lines = [];
  if (run.error) lines.push(errorText(run.error));
  else if (run.stopped && run.waitingFor) {
    lines.push(
      aside("Stopped while ", linkAbove(run.waitingFor.number), ` was running, further up. ${ENDLESS}`),
    );
  } else if (run.stopped) lines.push(aside(`Stopped. Your code is as you left it. ${ENDLESS}`));
  else if (exercise) lines.push(fromHtml(run.verdict));
  else lines.push(make("p", { className: "spoken" }, "Finished. The output is just before this."));
  for (const { number, text } of run.errorsAbove) {
    const words = " has an error. This page goes on past it, but JupyterLab would stop there.";
    lines.push(aside("Further up, ", linkAbove(number), words), errorText(text.split("\n")[0]));
  }
  return lines;
}
