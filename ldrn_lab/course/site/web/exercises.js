// Exercises: a form for an answer that is worked by hand, and an editor for code. Python gives every verdict.

const STOPPED = "Stopped. Your code is as you left it. Does one of its loops never end? To see what a function prints, let the check run until it gives up by itself.";
const exercises = []; // each has its `cell`, and a `source()` for that cell in Python
const lesson = () => unpack($("main").dataset.notebook);
const keyOf = ({ dataset }) => `${PAGE} answer ${dataset.exercise ?? dataset.name}`;
const plainly = (words) => make("p", { className: "aside" }, words).outerHTML;

// The lesson's cells, with the reader's answers in place of the blanks.
async function withAnswers() {
  const notebook = await lesson();
  for (const { cell, source } of exercises) notebook.cells[cell].source = source();
  return notebook;
}

const checkLine = ({ dataset }) => (dataset.exercise ? `\nlab.check("${dataset.exercise}", ${dataset.variable})` : "");

function keep(el, answer, verdict = {}) {
  saved.set(keyOf(el), { answer, html: verdict.html?.slice(0, 50000), right: verdict.right });
  $("[role=status]", el).innerHTML = verdict.html ?? el.dataset.advice ?? "";
  showProgress();
}

// A number as people type it, such as "x = (13/25)", "52%", "0,52" or "131,072", or else NaN.
function readNumber(typed) {
  if (/\d,\s+\d/.test(typed)) return NaN; // "2, 3" is two numbers
  let text = typed.replace(/^[^=]*=/, "").replace(/[\s()[\]]/g, "").replaceAll(/[−–]/g, "-").replace(/[.;]$/, "");
  text = /^-?[1-9]\d{0,2}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text.replaceAll(",", ".");
  const [, first, sign, second, percent] = text.match(/^([-+]?\d*\.?\d+(?:e-?\d+)?)(?:(\/|÷|\^|\*\*)(-?\d*\.?\d+))?(%)?$/i) ?? [];
  const value = !sign ? Number(first) : "/÷".includes(sign) ? first / second : first ** second;
  return percent ? value / 100 : value;
}

function startForm(form) {
  const boxes = $$("input", form);
  const { kind, exercise, variable, advice } = form.dataset;
  const typed = () => boxes.map(({ value }) => value);
  const letters = () => typed()[0].replace(/^[^=]*=/, "").replace(/then|and|[^a-z]/gi, "").toUpperCase();

  // The answer in Python, or "..." if it cannot be read.
  function literal() {
    if (kind === "letters") return letters() ? JSON.stringify(letters()) : "...";
    const numbers = typed().map(readNumber);
    if (!numbers.every(Number.isFinite)) return "...";
    if (kind === "number") return String(numbers[0]);
    const columns = Number($(".entries", form).dataset.columns);
    const rows = numbers.flatMap((_, n) => (n % columns ? [] : [`[${numbers.slice(n, n + columns).join(", ")}]`]));
    return kind === "vector" ? rows[0] : `[${rows.join(", ")}]`;
  }

  // A whole list, typed into one box, is spread over all of them.
  function spread() {
    const all = typed().join(" ").replace(/^[^=]*=/, "").match(/[-−]?\d+/g) ?? [];
    if (boxes.length > 1 && all.length === boxes.length && !/[./]/.test(typed())) boxes.forEach((box, n) => (box.value = all[n]));
  }

  async function verdict() {
    const { verdicts, right, negatives } = await unpack(form.dataset.packed);
    const spelled = (number) => negatives[number] ?? Number(number.toFixed(6));
    const key = kind === "letters" ? letters() : typed().map(readNumber).map(spelled).join();
    if (Object.hasOwn(verdicts, key)) return { html: verdicts[key], right: right.includes(key) };
    if (literal() === "..." || kind !== "number") return { html: `<b>${advice}</b>` };
    const unlisted = { html: "<b>Not yet right.</b> If you have rounded, give an exact fraction. If not, see the hint." };
    return python.run((call) => call("run", [], `${variable} = ${literal()}`, exercise, variable)).catch(() => unlisted);
  }

  const stored = saved.get(keyOf(form));
  if (stored?.answer?.length === boxes.length) {
    boxes.forEach((box, n) => (box.value = stored.answer[n]));
    if (stored.html) $("[role=status]", form).innerHTML = stored.html;
  }
  form.addEventListener("input", () => keep(form, typed()));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    spread();
    const [answer, said] = [typed(), await verdict()];
    if (String(answer) === String(typed())) keep(form, answer, said);
  });
  exercises.push({ cell: form.dataset.cell, source: () => `${variable} = ${literal()}${checkLine(form)}` });
}

function startEditor(el) {
  const [box, check, stop, status] = ["textarea", ".check", ".stop", "[role=status]"].map((each) => $(each, el));
  const { cell, exercise = null, variable = null } = el.dataset;
  const stored = saved.get(keyOf(el));
  if (typeof stored?.answer === "string") box.value = stored.answer;
  status.innerHTML = stored?.html ?? "";
  $(".aside", el).innerHTML = `<span class="live">or Ctrl+Enter. To leave the editor, press Escape.</span><span class="static">Your code is saved here.
    To run it, download the notebook at the foot of the page, and <a href="index.html#In-JupyterLab">open it in JupyterLab</a>.</span>`;

  async function run() {
    if (check.disabled || !python.available) return;
    const source = box.value;
    check.disabled = true;
    status.innerHTML = plainly("Working…");
    const job = async (call) => {
      const { cells } = await withAnswers();
      const earlier = cells.slice(0, cell).filter((each) => each.cell_type === "code");
      stop.hidden = false;
      return call("run", earlier.map((each) => each.source), source, exercise, variable);
    };
    const verdict = await python.run(job).catch((error) => {
      if (error instanceof Unavailable) return { html: plainly("Python could not start, so this was not run.") };
      return { html: plainly(error instanceof Stopped ? STOPPED : error.message) };
    });
    [check.disabled, stop.hidden] = [false, true];
    keep(el, box.value, box.value === source ? verdict : {});
  }

  check.addEventListener("click", run);
  stop.addEventListener("click", () => python.stop());
  box.addEventListener("input", () => keep(el, box.value));
  box.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && run());
  exercises.push({ cell, source: () => box.value.trimEnd() + (exercise ? "\n\n" : "") + checkLine(el) });
  return () => {
    const editor = CodeMirror.fromTextArea(box, {
      mode: "python", indentUnit: 4, lineNumbers: true, lineWrapping: innerWidth >= 700, matchBrackets: true, viewportMargin: Infinity, screenReaderLabel: "Your code",
      extraKeys: {
        "Ctrl-Enter": run, "Cmd-Enter": run, "Shift-Enter": run, Tab: "indentMore", "Shift-Tab": "indentLess", Esc: () => check.focus(),
      },
    });
    editor.on("change", () => keep(el, (box.value = editor.getValue())));
  };
}

// Until CodeMirror has loaded, and on a site that has none, an editor is a plain box.
function startExercises() {
  $$("form.answer").forEach(startForm);
  const upgrades = $$(".code").map(startEditor);
  if (!python.available || !upgrades.length) return;
  const script = make("script", { src: "codemirror/editor.js", onload: () => upgrades.forEach((upgrade) => upgrade()) });
  document.head.prepend(make("link", { rel: "stylesheet", href: "codemirror/editor.css", onload: () => document.head.append(script) }));
}
