// A code editor. It is the browser's own text box, so screen readers and phones work with it.
// Its letters are transparent, and a coloured copy of the code lies exactly under them.

const INDENT = "    ";
// From the highlighter's kinds of token to Pygments' classes, which colour the rest of the page's code.
const TOKEN_CLASSES = { keyword: "k", string: "s", comment: "c1", number: "mi", builtin: "nb", def: "nf" };

// One element for each line. A site without Python has no highlighter either, and shows plain text.
function colouredLines(source) {
  if (!globalThis.CodeMirror) return source.split("\n").map((line) => make("div", {}, line));
  const lines = [make("div")];
  CodeMirror.runMode(source, "python", (text, token) => {
    const className = TOKEN_CLASSES[token];
    if (text === "\n") lines.push(make("div"));
    else lines.at(-1).append(className ? make("span", { className }, text) : text);
  });
  return lines;
}

class Editor {
  // Tab indents only once the reader has clicked or typed here. So one who is tabbing along passes by.
  isWriting = false;
  // The browser's own Undo runs on from one box into another, and garbles text that another tab has changed.
  // So each editor keeps its versions, and `at` says which of them is on show.
  versions = [];
  at = 0;

  constructor(label, { onChange, onRun, onFocus }) {
    this.box = make("textarea", { ariaLabel: label, spellcheck: false, autocapitalize: "off", rows: 1 });
    this.box.setAttribute("autocorrect", "off");
    this.box.setAttribute("autocomplete", "off"); // or a reload would bring back old text over newer work
    this.copy = make("pre", { ariaHidden: "true" });
    const layers = make("div", {}, this.copy, this.box);
    this.el = make("div", { className: "code-editor highlight mathjax_ignore" }, layers);
    Object.assign(this, { onChange, onRun });
    this.box.addEventListener("input", ({ inputType }) => this.edited(inputType));
    this.box.addEventListener("beforeinput", (event) => {
      const by = { historyUndo: -1, historyRedo: 1 }[event.inputType]; // as from a menu
      if (by) event.preventDefault();
      if (by && document.activeElement === this.box) this.undo(by);
    });
    this.box.addEventListener("click", () => (this.isWriting = true));
    this.box.addEventListener("blur", () => (this.isWriting &&= document.activeElement === this.box));
    this.box.addEventListener("focus", onFocus);
    this.box.addEventListener("keydown", (event) => this.onKey(event) && event.preventDefault());
  }

  get value() {
    return this.box.value;
  }

  set value(text) {
    if (text === this.value && this.versions.length) return;
    this.box.value = text;
    Object.assign(this, { versions: [{ text, cursor: text.length }], at: 0 });
    this.colour();
  }

  // Letters that are typed or deleted without a pause are undone together.
  edited(kind) {
    const [last, time] = [this.versions[this.at], performance.now()];
    const isLetter = kind === "insertText" || kind === "deleteContentBackward";
    if (!(isLetter && kind === last.kind && time - last.time < 800)) this.at += 1;
    this.versions.splice(this.at, Infinity, { text: this.value, cursor: this.box.selectionEnd, kind, time });
    this.isWriting = true;
    this.colour();
    this.onChange();
  }

  // Go back one version, or with `by` = 1 forward.
  undo(by) {
    if (!this.versions[this.at + by]) return true;
    const { text, cursor } = this.versions[(this.at += by)];
    this.box.value = text;
    this.box.setSelectionRange(cursor, cursor);
    this.colour();
    this.onChange();
    return true;
  }

  colour() {
    this.copy.replaceChildren(...colouredLines(this.value));
  }

  // Says whether it has dealt with the key.
  onKey({ key, ctrlKey, metaKey, shiftKey, altKey, isComposing }) {
    if (isComposing || altKey) return false;
    if (key === "Enter" && (ctrlKey || metaKey || shiftKey)) {
      this.isWriting = false;
      this.onRun();
      return true;
    }
    if (!["Tab", "Shift", "Control", "Meta"].includes(key)) this.isWriting = key !== "Escape";
    if (ctrlKey || metaKey) {
      const by = { z: shiftKey ? 1 : -1, y: 1 }[key.toLowerCase()];
      return Boolean(by) && this.undo(by);
    }
    if (key === "Enter") return this.newLine();
    if (key === "Backspace") return this.deleteIndent();
    return key === "Tab" && this.isWriting && this.indent(shiftKey ? -1 : 1);
  }

  // The part of the cursor's line that lies before the cursor.
  before() {
    return this.value.slice(0, this.box.selectionStart).split("\n").at(-1);
  }

  // Replace what is selected.
  type(text) {
    this.box.setRangeText(text, this.box.selectionStart, this.box.selectionEnd, "end");
    this.edited();
    return true;
  }

  newLine() {
    const line = this.before();
    this.el.scrollLeft = 0;
    return this.type(`\n${line.match(/^\s*/)[0]}${/^[^#]*:\s*$/.test(line) ? INDENT : ""}`);
  }

  deleteIndent() {
    const { selectionStart: start, selectionEnd: end } = this.box;
    if (start !== end || !/^( {4})+$/.test(this.before())) return false;
    this.box.setSelectionRange(start - INDENT.length, end);
    return this.type("");
  }

  // Move the selected lines, or the cursor's line, one level in or out.
  indent(direction) {
    const { selectionStart: start, selectionEnd: end } = this.box;
    const from = start - this.before().length;
    const lastCharacter = end > start && this.value[end - 1] === "\n" ? end - 1 : end;
    const to = `${this.value}\n`.indexOf("\n", lastCharacter);
    const old = this.value.slice(from, to);
    const moved = direction > 0 ? old.replace(/^/gm, INDENT) : old.replace(/^( {1,4}|\t)/gm, "");
    if (moved === old) return true;
    this.box.setSelectionRange(from, to);
    this.type(moved);
    const newEnd = Math.max(from, end + moved.length - old.length);
    this.box.setSelectionRange(start === end ? newEnd : from, newEnd);
    return true;
  }
}

const STRING_OR_COMMENT = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*/u;

// Pasted code as Python can read it: with ordinary spaces, no >>> prompts, and no indent on its first line.
function tidied(source) {
  const oddSpace = new RegExp(`(${STRING_OR_COMMENT.source})|\\p{Zs}|[\\u200b\\ufeff]`, "gu");
  let text = source.replace(oddSpace, (space, kept) => kept ?? (/\p{Zs}/u.test(space) ? " " : ""));
  if (text.trimStart().startsWith(">>>")) text = text.replace(/^[ \t]*(>>>|\.\.\.)( |$)/gm, "");
  const indent = text.match(/^[ \t]*(?=[^\s#])/m)?.[0];
  return (indent ? text.replace(new RegExp(`^${indent}`, "gm"), "") : text).trimEnd();
}
