// A widget's recorded states, which answer clicks until Python is ready, and on a site that has no Python.

const FORMAT = "ldrn-widget/1"; // as in saving.py
const MOST_STATES = 21; // that are stored: the one on show, and those before it

// A click that an earlier site stored, under the name that its act has now. old_clicks.py translates more.
function renamed({ act: [name, ...rest], value }) {
  return { act: [{ destination: "focus", node: "cross", port: "use" }[name] ?? name, ...rest], value };
}

// The table that recording.py made, where its fields are explained, and the reader's place in it.
class Recording {
  at = 0; // the number of the state on show
  history = []; // the numbers of the states that Undo leads back to

  constructor(table) {
    Object.assign(this, table);
  }

  html() {
    const numbers = this.frames[this.at].flatMap((piece) => this.pieces[piece]);
    const html = numbers.map((n) => this.snippets[n]).join("");
    if (!this.history.length) return html;
    // Every state was recorded with nothing to undo, so its Undo button has to be switched on.
    const template = Object.assign(document.createElement("template"), { innerHTML: html });
    for (const button of template.content.querySelectorAll("button.undo")) {
      button.disabled = false;
      button.dataset.act = JSON.stringify(["undo"]);
    }
    return template.innerHTML;
  }

  // The state on show, after those that Undo leads back to, as the page stores them.
  stored() {
    const numbers = [...this.history, this.at].slice(-MOST_STATES);
    return { format: FORMAT, states: numbers.map((n) => this.documents[n]) };
  }

  // Go to a stored state, or as near to it as the recording leads. Says whether that is all the way.
  restore(stored) {
    Object.assign(this, { at: 0, history: [] });
    if (Array.isArray(stored)) { // an earlier site stored the clicks, and not the states
      return stored.every((click) => Array.isArray(click?.act) && this.follow(renamed(click)));
    }
    if (!stored) return true;
    if (stored.format !== FORMAT || !Array.isArray(stored.states)) return false;
    const texts = this.documents.map((each) => JSON.stringify(each));
    const places = stored.states.map((each) => texts.indexOf(JSON.stringify(each)));
    const known = places.filter((n) => n >= 0);
    Object.assign(this, { at: known.pop() ?? 0, history: known });
    return places.length > 0 && places.every((n) => n >= 0);
  }

  // Take one step, if it was recorded, and say whether it was.
  follow({ act, value }) {
    if (act[0] === "undo") {
      this.at = this.history.pop() ?? this.at;
      return true;
    }
    const wanted = this.acts.indexOf(JSON.stringify(value === undefined ? act : [...act, value]));
    const n = this.moves[this.at].findIndex((each, n) => n % 2 === 0 && each === wanted);
    if (n < 0) return false;
    const next = this.at + this.moves[this.at][n + 1];
    const undoable = this.alike[next] !== this.alike[this.at] && !this.undo_skips.includes(act[0]);
    if (undoable) this.history.push(this.at);
    this.at = next;
    return true;
  }
}
