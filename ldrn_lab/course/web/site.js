
// The site's pages. Every picture and verdict was recorded from Python; this only looks them up.

const ENDS = `<div class="ends" role="alert"><b>The recording ends here,</b> so nothing has changed. Undo or Reset
  leads back to more. To try anything at all, <a href="index.html#In-JupyterLab">open this in JupyterLab</a>.</div>`;

function unpack({ dataset }) {
  const bytes = Uint8Array.from(atob(dataset.packed), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A recorded widget is the live one, with a table of states in the place of Python.
async function replay(el) {
  const { marks, pieces, frames, acts, moves, looks } = await unpack(el);
  const history = [];
  let [at, turn, ended, changed] = [0, 0, false];

  function page() {
    const html = frames[at].flatMap((piece) => pieces[piece].map((mark) => marks[mark])).join("");
    const undo = `class="undo" ${history.length ? `data-act='["undo"]'` : "disabled"}`;
    return html.replace('class="undo" disabled', undo) + (ended ? ENDS : "");
  }

  function send({ act, value }) {
    const wanted = acts.indexOf(JSON.stringify(value === undefined ? act : [...act, value]));
    const n = moves[at].findIndex((each, n) => n % 2 === 0 && each === wanted);
    const leap = moves[at][n + 1];
    ended = n < 0 && act[0] !== "undo";
    if (act[0] === "undo") at = history.pop();
    else if (!ended) {
      if (leap && !looks.includes(act[0])) history.push(at);
      at += leap;
    }
    turn += 1;
    changed();
  }

  el.replaceChildren();
  panel.render({
    el,
    model: { send, get: (name) => (name === "_html" ? page() : { _turn: turn }[name]), on: (_, call) => (changed = call) },
  });
  el.addEventListener("input", ({ target }) => target.matches("[data-live]") && (target.value = target.defaultValue));
}

// 0.75, 3/4 and 3 / 4 are one answer. This spells them as verdicts.py does.
function spelled(text) {
  const [, first, sign, second] = text.replace("−", "-").match(/^\s*(-?\d*\.?\d+)\s*(?:(\/|\^|\*\*)\s*(\d+))?\s*$/) ?? [];
  const value = !sign ? Number(first) : sign === "/" ? first / second : first ** second;
  return Number.isFinite(value) ? String(Number(value.toFixed(6))) : "";
}

async function check(form, event) {
  event.preventDefault();
  const typed = [...form.querySelectorAll("input")].map(({ value }) => spelled(value));
  const verdict = (await unpack(form))[typed.join()];
  const unknown = `This page has no verdict for ${typed[0]}. If you have rounded, give an exact fraction. If not, see the hint.`;
  const number = typed[0] && !form.querySelector(".entries");
  form.querySelector("[role=status]").innerHTML = verdict ?? (number ? unknown : `<b>${form.dataset.advice}</b>`);
}

// Where a still picture's parts stack, the room that is empty at the foot of each can go.
for (const svg of document.querySelectorAll("main > figure .sheet > svg")) {
  const [drawn, area] = [svg.getBBox(), svg.viewBox.baseVal];
  svg.style.setProperty("--spare", Math.max(0, area.y + area.height - drawn.y - drawn.height - 8));
}

document.querySelectorAll(".recorded").forEach(replay);
for (const form of document.querySelectorAll(".answer")) form.addEventListener("submit", (event) => check(form, event));

const menu = document.querySelector("nav button");
menu.addEventListener("click", () => menu.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true"));
