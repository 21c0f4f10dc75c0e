// localStorage is written at once, so it holds a slip for what IndexedDB does not have yet: text
// that is being typed, or a document that is being written. A slip that is left is reported.

const SLIP = `${NAME} slip `;
const ownSlips = new Map(); // Each with the box that it was typed in, if any.

function putSlip(key, slip, box) {
  if (!slip.isLeft) ownSlips.set(key, { slip, box });
  attempt(() => localStorage.setItem(key, JSON.stringify({ ...slip, time: Date.now() })));
}

function dropSlip(key) {
  ownSlips.delete(key);
  attempt(() => localStorage.removeItem(key));
}

function slips() {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(SLIP))) ?? [];
  const found = new Map(keys.map((key) => [key, attempt(() => JSON.parse(localStorage[key]))]));
  ownSlips.forEach(({ slip }, key) => found.set(key, slip));
  return [...found].filter(([, slip]) => slip).map(([key, slip]) => ({ ...slip, key }));
}

function isLeft({ key, ...slip }) {
  const own = ownSlips.get(key);
  if (!own) return slip.isLeft || Date.now() - slip.time > ABANDONED_MILLISECONDS;
  return slip.kind === "text" && !(own.box?.isConnected && own.box.value === slip.text);
}

const BOXES = '[class*="st-key-cell-"], .st-key-notebook-title';
const isNotebookBox = (box) =>
  box.matches?.('textarea, input[type="text"]:not([role="combobox"])') && box.closest(BOXES);
const slipOf = (box) => [...ownSlips].find(([, own]) => own.box === box);

// If the page has replaced what was typed in a box, further typing must not replace its slip too.
addEventListener("beforeinput", ({ target }) => {
  const [, own] = slipOf(target) ?? [];
  if (own && own.slip.text !== target.value) own.box = null;
}, true);
addEventListener("input", ({ target }) => {
  if (!isNotebookBox(target)) return;
  const [key] = slipOf(target) ?? [SLIP + random()];
  if (target.value.trim()) putSlip(key, { kind: "text", text: target.value }, target);
  else dropSlip(key);
});

addEventListener("pageshow", () => note({ free: false }));
addEventListener("pagehide", () => {
  note({ free: ownsWork });
  ownSlips.forEach(({ slip }, key) => putSlip(key, { ...slip, isLeft: true }));
});
// Release 1.1 kept unfinished text in the tab's note.
if (noted.typed) putSlip(SLIP + random(), { kind: "text", text: noted.typed });
note({ free: false, typed: undefined });

function textsIn(value, found = new Set()) {
  if (value && typeof value === "object") Object.values(value).forEach((x) => textsIn(x, found));
  else found.add(String(value).trim());
  return found;
}

function holds(texts, text) {
  const has = (line) => !line.trim() || texts.has(line.trim()) || texts.has(String(Number(line)));
  return has(text) || text.split("\n").every(has);
}

// Drop each slip whose text or document is stored, and return those that the user must hear of.
function leftSlips(stored) {
  const notebooks = [...tab.message.documents, ...unsavedNotebooks()];
  const versions = notebooks.flatMap(({ index }) => index.versions ?? []);
  const outlines = versions.map(({ names }) => names.outline);
  let texts;
  const isDone = ({ kind, text, stamp }) => {
    if (kind !== "text") return stored.some((each) => stampOf(each) === stamp);
    texts ??= textsIn(outlines.map((name) => attempt(() => parsed(tab.parts.get(name)).notebook)));
    return holds(texts, text);
  };
  const left = [];
  for (const slip of slips()) {
    if (!tab.message.dismissed.includes(slip.key) && !isDone(slip)) left.push(slip);
    else if (slip.kind !== "text" || !unsavedNotebooks().length) dropSlip(slip.key);
  }
  return left.filter(isLeft).sort((a, b) => a.key.localeCompare(b.key));
}
