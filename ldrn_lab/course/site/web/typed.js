// Reads what is typed into an exercise's form. An answer is read as it was meant, or refused.
//
// The rules are those of Python's reader: course/exercises/typed.py, algebra/matrices.py and
// support/typed_text.py. One table of answers, in tests/course/typed_answers.py, tests both readers.

// `wanted` is the exercise's Form, as {order, shape, letters}. `boxes` has the text of each box, row by row.
// The result is either {problem}, a sentence for the reader, or
//   boxes:  the boxes' texts, after a list in one of them has been spread over all
//   key:    the answer's key among the verdicts that verdicts.py records
//   python: the answer as Python's source
//   shown:  how the answer was read
const readAnswer = (() => {
  class Problem extends Error {}
  const refuse = (sentence) => {
    throw new Problem(sentence);
  };
  const quoted = (text) => `“${text.length > 60 ? `${text.slice(0, 57)}...` : text}”`;
  const withMinusSigns = (text) => text.replaceAll("-", "−");

  // ---- Characters

  const LOOKALIKES = [
    [/[\u2010-\u2015\u2212\u02d7\ufe63\u2796]/g, "-"], // hyphens, dashes and minus signs
    [/[\u2044\u2215÷]/g, "/"],
    [/、/g, ","],
    [/。/g, "."],
    [/【/g, "["],
    [/】/g, "]"],
    [/[\u200b\u200e\u200f\u2060\ufeff]/g, ""], // these have no width, so the writer never saw them
    [/[\p{Zs}\t]/gu, " "],
  ];
  // The start of "x = 3", "F·A = ..." or "|F| = 8", but not of "2x = 6", "x >= 3" or "A => B".
  const NAME = /^\|?\p{L}(?:[\p{L}\p{N}_ |()[\]']|[·@.] *\p{L})*=(?![=>])\s*/u;

  // Unicode lists the digits of every script in runs from 0 to 9.
  function digitValue(digit) {
    let first = digit.codePointAt(0);
    while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
    return (digit.codePointAt(0) - first) % 10;
  }

  // NFKC is applied only where it is safe. On the whole text, it would turn 2¹⁰ into 210, and 1½ into 11/2.
  function plainText(typed) {
    const text = typed
      .replace(/[⁰¹²³⁴-⁹⁺⁻]+/g, (power) => `^${power.normalize("NFKC")}`)
      .replace(/[¼-¾⅐-⅞]/g, (fraction) => ` ${fraction.normalize("NFKC")}`)
      .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize("NFKC"))
      .replace(/\p{Nd}/gu, digitValue);
    return LOOKALIKES.reduce((result, [lookalike, plain]) => result.replace(lookalike, plain), text).trim();
  }

  // ---- Numbers. Each is an exact fraction: [numerator, denominator], as BigInts in lowest terms.

  const LONGEST_NUMBER = 100; // characters
  const MOST_DIGITS = 100n;
  const LARGEST_EXPONENT = 100n;
  const DECIMAL = /^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;
  const IN_THOUSANDS = /^[1-9]\d{0,2}([, '_])\d{3}(?:\1\d{3})*(?:\.\d+)?$/; // 131,072
  const MIXED = /^(\d+) +(\d+) *\/ *(\d+)$/; // 1 1/3
  const OPERAND = /\([^()]*\)|[-+]?[\d.,]+(?:e[-+]?\d+)?/.source;
  const OPERATION = new RegExp(`^(${OPERAND}) *(/|\\^|\\*\\*) *(${OPERAND})$`, "i");

  const abs = (n) => (n < 0n ? -n : n);
  const gcd = (a, b) => (b ? gcd(b, a % b) : a);
  const asFraction = ([top, bottom]) => (bottom === 1n ? `${top}` : `${top}/${bottom}`);

  function fraction(top, bottom) {
    const divisor = gcd(abs(top), abs(bottom)) * (bottom < 0n ? -1n : 1n);
    return [top / divisor, bottom / divisor];
  }

  // The value of text that matches DECIMAL.
  function decimalValue(text) {
    const [, whole, decimals = "", exponent = "0"] = text.match(DECIMAL);
    const [digits, shift] = [BigInt(whole + decimals), BigInt(Number(exponent) - decimals.length)];
    return shift < 0n ? fraction(digits, 10n ** -shift) : [digits * 10n ** shift, 1n];
  }

  // A quotient or a power. Here and below, `must(rule)` refuses the number.
  function operate([a, b], operator, [c, d], must) {
    let [top, bottom] = [a * d, b * c];
    if (operator !== "/") {
      if (d !== 1n || abs(c) > LARGEST_EXPONENT)
        must(`have a whole exponent from −${LARGEST_EXPONENT} to ${LARGEST_EXPONENT}`);
      [top, bottom] = c < 0n ? [b ** -c, a ** -c] : [a ** c, b ** c];
    }
    return bottom ? fraction(top, bottom) : must("have no division by 0");
  }

  // The value of a number, a percentage, a fraction or a power.
  function evaluate(typed, must) {
    const text = typed.trim();
    const [mixed, operation] = [text.match(MIXED)?.slice(1).map(BigInt), text.match(OPERATION)];
    let number;
    if (/^[^%]+%$/.test(text)) {
      number = operate(evaluate(text.slice(0, -1), must), "/", [100n, 1n], must);
    } else if (/^[-+] *[^-+ ]/.test(text)) {
      const [top, bottom] = evaluate(text.slice(1), must);
      number = [text[0] === "-" ? -top : top, bottom];
    } else if (IN_THOUSANDS.test(text)) {
      number = decimalValue(text.replace(/[, '_]/g, ""));
    } else if (DECIMAL.test(text.replaceAll(",", "."))) {
      number = decimalValue(text.replaceAll(",", "."));
    } else if (mixed && mixed[1] < mixed[2]) {
      number = fraction(mixed[0] * mixed[2] + mixed[1], mixed[2]);
    } else if (operation) {
      number = operate(evaluate(operation[1], must), operation[2], evaluate(operation[3], must), must);
    } else if (text.startsWith("(") && text.endsWith(")")) {
      number = evaluate(text.slice(1, -1), must);
    } else {
      must("be one number, such as 12, 0.25, 3/4 or 2^10");
    }
    if (number.some((part) => abs(part) >= 10n ** MOST_DIGITS)) must(`come to at most ${MOST_DIGITS} digits`);
    return number;
  }

  // The number as a decimal, or as a fraction if it is whole or its decimal never ends.
  function asDecimal([top, bottom]) {
    for (let places = 1; places < bottom.toString(2).length; places++) {
      const scale = 10n ** BigInt(places);
      if (scale % bottom) continue;
      const digits = String((abs(top) * scale) / bottom).padStart(places + 1, "0");
      return `${top < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
    }
    return asFraction([top, bottom]);
  }

  function readNumber(typed) {
    if (!typed.trim()) refuse("The box is empty. Type a number, such as 12, 0.25, 3/4 or 2^10.");
    const must = (rule) => refuse(`What is in the box must ${rule}, not ${quoted(typed)}.`);
    if ([...typed].length > LONGEST_NUMBER) must(`have at most ${LONGEST_NUMBER} characters`);
    const text = plainText(typed)
      .replace(NAME, "")
      .replace(/[.;]$/, "")
      .replace(/[[{]/g, "(")
      .replace(/[\]}]/g, ")");
    const [number, ...others] = text.split("=").map((side) => evaluate(side, must)); // as in 13/25 = 0.52
    const key = asFraction(number);
    if (others.some((other) => asFraction(other) !== key))
      must("have exactly the same value on both sides of =");
    const written = text.includes("/") ? key : asDecimal(number);
    // Python's 4/3 and 0.52 are floats, which a checker takes for the nearest simple fraction. That would
    // change a number such as 0.52000001, so it is given as text, which is read exactly.
    const [top, bottom] = number;
    const survives = bottom === 1n || (bottom <= 10n ** 6n && abs(top) <= 10n ** 9n);
    return { key, python: survives ? written : `"${written}"`, shown: withMinusSigns(written) };
  }

  // ---- Elements, vectors and matrices

  // An array as galois, NumPy or SymPy prints it, or as Python makes it: GF([1, 0], order=2^2), np.array([1, 0]).
  const ORDER = /\d{1,7}(?:(?:\^|\*\*)\d{1,2})?/.source;
  const CALL = new RegExp(
    `^(?:\\w+\\.)*(?:array|[mM]atrix|GF\\((?<field>${ORDER})\\)|GF(?<named>\\d{1,7})?)` +
      `\\((?<entries>.*?)(?:,\\s*order=(?<order>${ORDER}))?(?:,\\s*dtype=[\\w.]+)?\\)$`,
    "s",
  );

  function isPrime(order) {
    for (let d = 2; d * d <= order; d++) if (order % d === 0) return false;
    return true;
  }

  function boxName({ shape }, n) {
    if (shape.length === 2)
      return `The box in row ${Math.floor(n / shape[1]) + 1}, column ${(n % shape[1]) + 1}`;
    return shape.length ? `Box ${n + 1}` : "The box";
  }

  function describe({ order, shape }) {
    if (shape.length === 2) return `a ${shape[0]} × ${shape[1]} matrix`;
    return shape.length ? `a vector of length ${shape[0]}` : `one element of GF(${order})`;
  }

  // The text inside a call such as GF(5)(...), provided that the field which it names is the right one.
  function withoutCall(text, order, box) {
    const call = text.match(CALL)?.groups;
    if (!call) return text;
    for (const named of [call.field, call.named, call.order].filter(Boolean)) {
      const [base, degree = 1] = named.split(/\^|\*\*/);
      if (base ** degree !== order)
        refuse(`${box} is over GF(${named}), but the field here is GF(${order}).`);
    }
    return call.entries;
  }

  // The entries in one box, row by row. A list of several rows must have the rows that the answer has.
  function entriesIn(typed, wanted, box) {
    let text = plainText(typed);
    if (wanted.shape.length === 1) text = text.replace(/([\])])(?:\^T|\.T|ᵀ|')$/, "$1"); // a row or a column will do
    text = text
      .replace(NAME, "")
      .replace(/([\])}])\.$/, "$1")
      .replace(/^[ ;]+|[ ;]+$/g, "");
    const rows = withoutCall(text, wanted.order, box)
      .replace(/[\])}]\s*(?:[,;]\s*)?[[({]/g, ";") // in "[[1, 0], [0, 1]]", a row ends at "], ["
      .replace(/^[\s[({]+|[\s\])},;]+$/g, "")
      .split(/[;\n]/)
      .map((row) =>
        row
          .trim()
          .replace(/,+$/, "")
          .replace(/(^|, *)- +/g, "$1-"),
      )
      .filter(Boolean)
      .map((row) => row.split(/,?\s+and\s+|\s*,\s*|\s+/));
    const isFlat = rows.length <= 1 || rows.every((row) => row.length === 1);
    if (!isFlat && rows.some((row) => row.length !== wanted.shape[1])) {
      const lengths = rows.map((row) => row.length).join(", ");
      refuse(
        `${box} has ${quoted(typed)}, with rows of lengths ${lengths}, but the answer must be ${describe(wanted)}.`,
      );
    }
    return rows.flat();
  }

  // An entry as an integer. In a prime field it may be negative.
  function readEntry(entry, order, place) {
    const digits = entry.replace(/^[-+]/, "");
    const [size, bottom] =
      digits.length <= LONGEST_NUMBER && DECIMAL.test(digits) ? decimalValue(digits) : [];
    const number = entry.startsWith("-") ? 0 - Number(size) : Number(size);
    if (bottom === 1n && size < order && (number >= 0 || isPrime(order))) return number;
    const advice = isPrime(order)
      ? ` Take each result modulo ${order}, and divide by multiplying by the inverse.`
      : "";
    return refuse(
      `${place}: an entry of GF(${order}) must be a whole number from 0 to ${order - 1}, not ${quoted(entry)}.${advice}`,
    );
  }

  // Numbers as Python writes an array of this shape.
  function asLists(numbers, shape) {
    if (shape.length < 2) return shape.length ? `[${numbers.join(", ")}]` : String(numbers[0]);
    const rows = Array.from({ length: shape[0] }, (_, r) => numbers.slice(r * shape[1], (r + 1) * shape[1]));
    return `[${rows.map((row) => asLists(row, [shape[1]])).join(", ")}]`;
  }

  // Refuse the boxes unless they hold one entry for each box between them. `lists` has each box's entries.
  function requireOneEach(lists, boxes, wanted) {
    const total = lists.flat().length;
    if (total === boxes.length) return;
    const must = `the answer must be ${describe(wanted)}`;
    const n = lists.findIndex((list) => list.length > 1);
    if (n < 0)
      refuse(
        `${boxName(
          wanted,
          lists.findIndex((list) => !list.length),
        )} is empty, but ${must}, with an entry in each box.`,
      );
    const others =
      total > lists[n].length ? `, and the other boxes have ${total - lists[n].length} more` : "";
    refuse(
      `${boxName(wanted, n)} has ${lists[n].length} entries, ${quoted(boxes[n])}${others}, but ${must}.`,
    );
  }

  function readArray(boxes, wanted) {
    const { order, shape } = wanted;
    const lists = boxes.map((typed, n) => entriesIn(typed, wanted, boxName(wanted, n)));
    requireOneEach(lists, boxes, wanted);
    const isSpread = lists.some((list) => list.length > 1);
    const entries = lists.flat();
    const numbers = entries.map((entry, n) =>
      readEntry(entry, order, isSpread ? `Entry ${n + 1}` : boxName(wanted, n)),
    );
    const elements = numbers.map((number) => (number + order) % order);
    const python = asLists(numbers, shape);
    const reduced = numbers.some((number) => number < 0)
      ? `, which is ${asLists(elements, shape)} in GF(${order})`
      : "";
    return {
      boxes: isSpread ? entries : boxes,
      key: elements.join(),
      python,
      shown: withMinusSigns(python) + reduced,
    };
  }

  // ---- The letters of a proof's steps

  const LIST_NUMBER = /(\d+)[.):]/g;
  const BETWEEN_LETTERS = /\b(?:then|and|steps?)\b|=>|<(?!-)|[-\s,;.:>→⇒"'“”‘’()[\]]/gi;

  function readLetters(typed, alphabet) {
    const areSteps = (word) => [...word.toUpperCase()].every((letter) => alphabet.includes(letter));
    let text = plainText(typed);
    text = text.replace(NAME, (name) => (areSteps(name.replace(/[\s=]/g, "")) ? name : "")); // in "E = B", E is a step
    if ([...text.matchAll(LIST_NUMBER)].every(([, number], n) => number === String(n + 1)))
      text = text.replace(LIST_NUMBER, " ");
    const words = text.split(BETWEEN_LETTERS).filter(Boolean);
    const steps = `The steps are ${alphabet[0]} to ${alphabet.at(-1)}`;
    const unknown = words.find((word) => !areSteps(word));
    if (unknown) refuse(`${steps}, but the box has ${quoted(unknown)}.`);
    const letters = [...words.join("").toUpperCase()];
    if (!letters.length) refuse(`${steps}, and the box has none of them.`);
    const repeated = letters.find((letter, n) => letters.lastIndexOf(letter) !== n);
    if (repeated) refuse(`Use step ${repeated} only once. The box has ${quoted(typed)}.`);
    return { key: letters.join(""), python: `"${letters.join("")}"`, shown: letters.join(", ") };
  }

  // ---- Boxes to tick

  function readTicks(boxes, choices) {
    const names = choices.filter((_, n) => boxes[n]);
    if (!names.length) refuse("Nothing is ticked yet.");
    return { key: names.join(" "), python: `"${names.join(" ")}"`, shown: names.join(", ") };
  }

  return (wanted, boxes) => {
    try {
      if (wanted.choices.length) return { boxes, ...readTicks(boxes, wanted.choices) };
      if (wanted.letters) return { boxes, ...readLetters(boxes[0], wanted.letters) };
      return wanted.order ? readArray(boxes, wanted) : { boxes, ...readNumber(boxes[0]) };
    } catch (error) {
      if (error instanceof Problem) return { problem: error.message };
      throw error;
    }
  };
})();
