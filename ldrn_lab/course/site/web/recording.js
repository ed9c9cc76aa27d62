// A widget's recorded states, which answer clicks until Python is ready, and on a site that has no Python.

const FORMAT = "ldrn-widget/1"; // as in saving.py
const MOST_STATES = 21;

// A click as an earlier site stored it, under the name that its act has now. Python's old_clicks.py knows more.
function renamed({ act: [name, ...rest], value }) {
  return { act: [{ destination: "focus", node: "cross", port: "use" }[name] ?? name, ...rest], value };
}

// The table of states that recording.py made.
class Recording {
  at = 0;
  history = [];

  constructor(table) {
    Object.assign(this, table);
  }

  html() {
    const html = this.frames[this.at].flatMap((piece) => this.pieces[piece].map((mark) => this.marks[mark])).join("");
    return this.history.length ? html.replace('class="undo" disabled', `class="undo" data-act='["undo"]'`) : html;
  }

  // The state on show, after those that Undo leads back to, as the page stores them.
  stored() {
    return { format: FORMAT, states: [...this.history, this.at].slice(-MOST_STATES).map((n) => this.documents[n]) };
  }

  // Go to a stored state, or as near to it as the recording leads. Says whether that is all the way.
  restore(stored) {
    Object.assign(this, { at: 0, history: [] });
    if (Array.isArray(stored)) return stored.every((click) => Array.isArray(click?.act) && this.follow(renamed(click)));
    if (!stored) return true;
    if (stored.format !== FORMAT || !Array.isArray(stored.states)) return false;
    const texts = this.documents.map((each) => JSON.stringify(each));
    const places = stored.states.map((each) => texts.indexOf(JSON.stringify(each)));
    const known = places.filter((n) => n >= 0);
    Object.assign(this, { at: known.pop() ?? 0, history: known });
    return places.length > 0 && places.every((n) => n >= 0);
  }

  // Take one step, if it was recorded.
  follow({ act, value }) {
    if (act[0] === "undo") {
      this.at = this.history.pop() ?? this.at;
      return true;
    }
    const wanted = this.acts.indexOf(JSON.stringify(value === undefined ? act : [...act, value]));
    const n = this.moves[this.at].findIndex((each, n) => n % 2 === 0 && each === wanted);
    if (n < 0) return false;
    const next = this.at + this.moves[this.at][n + 1];
    if (this.alike[next] !== this.alike[this.at] && !this.looks.includes(act[0])) this.history.push(this.at);
    this.at = next;
    return true;
  }
}
