// All of a reader's work as one file, to keep or to take to another browser.

const BACKUP_FORMAT = "ldrn-all-work/1";
const LARGEST_BACKUP = 30e6; // bytes; several times what a browser's storage can hold

class DamagedBackup extends Error {}

const isText = (value) => typeof value === "string";
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

// The kinds of work: the keys that each has, what its value must be, and whether the reader made it.
const NETWORK = { key: /^network ./s, must: "text", fits: isText, made: true };
const ANSWER = {
  key: /\.html answer ./s,
  must: "an answer with text in it",
  fits: (value) => isObject(value) && [value.answer].flat().every(isText),
  made: true,
};
const EARLIER_CODE = {
  key: /\.html earlier ./s,
  must: "a list of texts",
  fits: (value) => Array.isArray(value) && value.every(isText),
};
const PROBLEMS = { ...EARLIER_CODE, key: /\.html problems ./s };
const KINDS_OF_WORK = [
  NETWORK,
  ANSWER,
  EARLIER_CODE,
  { key: /\.html state ./s, must: "a widget's state", fits: isObject, made: true },
  { key: /\.html widget ./s, must: "a list of clicks", fits: Array.isArray, made: true },
  PROBLEMS,
  { key: /^practice\.html lessons$/, must: "a page's name", fits: isText, made: false },
  { key: /\.html read$/, must: "true", fits: (value) => value === true, made: false },
  { key: /^last$/, must: "a page's name", fits: isText, made: false },
];
const kindOf = (key) => !key.startsWith("time ") && KINDS_OF_WORK.find((kind) => kind.key.test(key));

// A stored verdict is HTML. It never goes into a file or comes out of one, so all that a file holds is text.
function portable(key, value) {
  if (kindOf(key) !== ANSWER) return value;
  return { answer: value.answer, right: value.right === true, ...(value.missed === true && { missed: true }) };
}

function saveAllWork() {
  const keys = saved.keys("").filter((key) => kindOf(key) && kindOf(key).fits(saved.get(key)));
  const items = keys.sort().map((key) => {
    if (saved.time(key) === null) saved.set(key, saved.get(key)); // an earlier site kept no times
    return { key, time: saved.time(key) ?? 0, value: portable(key, saved.get(key)) };
  });
  const today = new Date().toLocaleDateString("sv"); // Swedish dates are written as 2026-01-31
  download(`ldrn-lab-work-${today}.json`, JSON.stringify({ format: BACKUP_FORMAT, items }));
}

// The file's items. All of them are checked before any is stored.
async function readBackup(file) {
  const quoted = (value) => String(JSON.stringify(value) ?? "nothing").slice(0, 60);
  if (file.size > LARGEST_BACKUP) {
    throw new DamagedBackup(`It must be under ${LARGEST_BACKUP / 1e6} MB, but it has ${file.size} bytes.`);
  }
  let data;
  try {
    data = JSON.parse(await file.text());
  } catch {
    throw new DamagedBackup("It cannot be read as JSON. It may be another kind of file, or cut short.");
  }
  if (data?.format !== BACKUP_FORMAT) {
    const found = data?.format === undefined ? "it names none" : `it has ${quoted(data.format)}`;
    const source = "Choose a file that came from Save all my work";
    throw new DamagedBackup(`It must have the format ${BACKUP_FORMAT}, but ${found}. ${source}.`);
  }
  if (!Array.isArray(data.items)) throw new DamagedBackup("It must have a list of items, but it has none.");
  return data.items.map((item, n) => {
    const { key, time, value } = item ?? {};
    const kind = isText(key) && kindOf(key);
    const fault = (rule, found) => new DamagedBackup(`Item ${n + 1} must ${rule}, not ${quoted(found)}.`);
    if (!kind) throw fault("have the key of some work", key);
    if (!Number.isSafeInteger(time) || time < 0) throw fault("have a time in milliseconds", time);
    if (!kind.fits(value)) throw fault(`hold ${kind.must}`, value);
    return { key, time, value: portable(key, value) };
  });
}

// Two browsers may each have a "drawing 1". Both are kept, so this gives a free key, or this network's own.
function keyForNetwork({ key, value }) {
  const keys = saved.keys("network ").map((name) => `network ${name}`);
  let free = key;
  for (let n = 2; keys.includes(free); n++) free = `${key} (${n})`;
  return keys.find((each) => saved.get(each) === value) ?? free;
}

// Store each item, unless this browser's own version of it is newer, or of unknown age.
function merge(items) {
  const report = { added: [], replaced: [], kept: [], failed: [] };
  for (const item of items) {
    const key = kindOf(item.key) === NETWORK ? keyForNetwork(item) : item.key;
    const own = kindOf(key).fits(saved.get(key)) ? saved.get(key) : null;
    if (kindOf(key) === EARLIER_CODE) {
      for (const code of item.value) earlierCode.add(key, code);
      continue;
    }
    if (kindOf(key) === PROBLEMS) {
      saved.set(key, [...item.value.filter((problem) => !own?.includes(problem)), ...(own ?? [])]);
      continue;
    }
    const gainsTick = isSameAnswer(own, item.value) && item.value.right && !own.right;
    if (gainsTick) saved.set(key, item.value, saved.time(key) ?? item.time);
    if (isSame(own, item.value) || isSameAnswer(own, item.value)) continue;
    const change = { key, value: item.value, own };
    let outcome = own === null ? "added" : "replaced";
    if (own !== null && (saved.time(key) ?? Infinity) >= item.time) outcome = "kept";
    else if (!saved.set(key, item.value, item.time)) outcome = "failed";
    const loser = outcome === "kept" ? item.value : own;
    if (kindOf(key) === ANSWER && isText(loser?.answer)) earlierCode.add(key, loser.answer);
    if (kindOf(key).made) report[outcome].push(change);
  }
  return report;
}

// Some changes in words, such as "shift in 01-model, a widget in workbench".
function listed(changes) {
  const names = changes.map(({ key }) => {
    const [, page, kind, name] = key.match(/^(.*?)\.html (\w+) (.*)/s);
    const exercise = name.replace(/ \d+$/, ""); // a practice problem's name ends with its seed
    const isExercise = $$("nav a[data-exercises]").some((a) => a.dataset.exercises.split(" ").includes(exercise));
    const what = kind === "answer" ? "a cell" : "a widget";
    return `${isExercise ? name : what} in ${page}`;
  });
  return names.slice(0, 5).join(", ") + (names.length > 5 ? `, and ${names.length - 5} more` : "");
}

// Whichever version lost, one click brings it back. Code can also be brought back later, at its cell.
function reportMerge(name, { added, replaced, kept, failed }) {
  const offer = (label, changes, version) => {
    const choice = button(label, () => {
      for (const { key, [version]: value } of changes) {
        if (isText(saved.get(key)?.answer)) earlierCode.add(key, saved.get(key).answer);
        saved.set(key, value);
      }
      choice.replaceWith("Done.");
      catchUp();
    });
    return choice;
  };
  const pieces = (changes) => `${counted(changes.length, "piece")} of work`;
  const loaded = [...added, ...replaced];
  const lines = [[loaded.length ? `Loaded ${pieces(loaded)} from ${name}.` : `${name} has nothing newer.`]];
  if (replaced.length) {
    const back = offer("Bring the older back", replaced, "own");
    lines.push([`The file's was newer than this browser's for ${listed(replaced)}. `, back]);
  }
  if (kept.length) {
    const instead = offer("Use the file's instead", kept, "value");
    lines.push([`This browser's own was newer, and was kept, for ${listed(kept)}. `, instead]);
  }
  if (failed.length) lines.push([`This browser could not store ${pieces(failed)}. Keep the file.`]);
  notice("backup", ...lines.map((line) => make("p", {}, ...line)));
}

async function loadWork(file) {
  try {
    reportMerge(file.name, merge(await readBackup(file)));
    catchUp();
  } catch (error) {
    if (!(error instanceof DamagedBackup)) throw error;
    notice("backup", `${file.name} was not loaded, and your work is as it was. ${error.message}`);
  }
}

// A browser may delete a site's storage, unless it has agreed to keep it. We ask once there is work to lose.
function guardStorage() {
  const risk = "may delete it to free space. Safari deletes it if you stay away for seven days.";
  const explain = (isPersistent) => {
    const fate = isPersistent ? "has agreed not to delete it by itself." : risk;
    const words = `Your work is kept only in this browser, which ${fate} A private window forgets it.`;
    $("footer .keeping").textContent = `${words} To be safe, save all your work as a file.`;
  };
  explain(false);
  navigator.storage?.persisted?.().then(explain);

  let hasAsked = false;
  async function ask({ detail: key }) {
    if (hasAsked || ![ANSWER, NETWORK].includes(kindOf(key))) return;
    hasAsked = true;
    const isPersistent = await navigator.storage?.persist?.().catch(() => false);
    explain(isPersistent);
    if (isPersistent || saved.get("warned") || $("#notices > .storage")) return;
    saved.set("warned", true);
    const save = button("Save all my work", saveAllWork);
    notice("keeping", `Your work is kept only in this browser, which ${risk} `, save);
  }
  addEventListener("work-saved", ask);
}

function startBackup() {
  const chooser = make("input", { type: "file", hidden: true });
  chooser.addEventListener("change", async () => {
    if (chooser.files.length) await loadWork(chooser.files[0]);
    chooser.value = ""; // so that the same file can be chosen again
  });
  $("footer").append(chooser);
  $("footer .save-all").addEventListener("click", saveAllWork);
  $("footer .load-all").addEventListener("click", () => chooser.click());
  guardStorage();
}
