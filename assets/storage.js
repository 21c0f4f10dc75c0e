// Keeps a user's notebooks, and each tab's work, in the browser's IndexedDB.
// wavecore/ui/storage/link.py is the other end, and documents.py there describes a document.

const NAME = "wavecore";
const COOKIE = "wavecore-browser";
const STORES = ["records", "parts", "facts"];
const DAY = 24 * 60 * 60 * 1000;
const UNUSED_DAYS = 30;
const COOKIE_DAYS = 400; // The most that browsers allow.
const RETRY_MILLISECONDS = 5_000;
const ABANDONED_MILLISECONDS = 15_000;

// crypto.randomUUID exists only on https and localhost.
const random = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

const tab = {
  name: random(),
  message: null, // The server's latest.
  ended: new Set(), // Its earlier sessions.
  taken: 0, // The order of the last message whose documents were taken.
  // What could not be stored stays here, so it outlives a disconnection even then.
  unsaved: [],
  retry: undefined,
  parts: new Map(),
  reply: null,
  repliedTo: 0,
  isReplyDue: false,
  hadWork: undefined, // Whether there was any when the session began.
  forgottenAt: undefined,
  isForgotten: false,
  hasCookie: false,
  hasAsked: false, // For persistent storage.
  problem: "",
  isPersistent: false,
  send: () => {},
};

const unsavedNotebooks = () => tab.unsaved.filter(({ kind }) => kind === "notebook");

// A message is one line of JSON, followed by the parts that its "sizes" list.

function pack(header, parts) {
  const sizes = [...parts].map(([name, bytes]) => [name, bytes.length]);
  return new Blob([JSON.stringify({ ...header, sizes }), "\n", ...parts.values()]);
}

const parsed = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

function unpack(bytes) {
  let start = bytes.indexOf(10) + 1;
  const message = { ...parsed(bytes.subarray(0, start)), parts: new Map() };
  for (const [name, size] of message.sizes) {
    message.parts.set(name, bytes.slice(start, start + size));
    start += size;
  }
  return message;
}

const base64 = (blob) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(reader.result.split(",")[1]);
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(blob);
});

// sessionStorage tells a tab which work and notebook were its own. A duplicated tab gets a copy of
// that note, but only a page that has gone marks its work as free to take over.

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined; // The browser refuses this kind of storage.
  }
}

const noted = attempt(() => JSON.parse(sessionStorage.getItem(NAME))) ?? {};
let ownsWork = noted.free || document.wasDiscarded;

function note(changes) {
  Object.assign(noted, changes);
  attempt(() => sessionStorage.setItem(NAME, JSON.stringify(noted)));
}

// Slips. localStorage is written at once, so it holds what IndexedDB does not have yet: text that is
// being typed, and the name of a document that is being written. A slip that is left is reported.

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
  const outlines = notebooks.flatMap(({ index }) => index.versions ?? []).map((x) => x.names.outline);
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

// The database.

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function transact(mode, work) {
  const opening = indexedDB.open(NAME, 1);
  opening.onupgradeneeded = () => STORES.forEach((name) => opening.result.createObjectStore(name));
  const database = await result(opening);
  try {
    const transaction = database.transaction(STORES, mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const stores = Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)]));
    const working = work(stores).catch((error) => {
      if (!transaction.error) transaction.abort();
      throw error;
    });
    return (await Promise.all([working, ended]))[0];
  } finally {
    database.close();
  }
}

// Release 1.1 kept a tab's notebook inside its work. Such a record is never written over, and is
// read as two documents. Equal notebooks have one digest, the last in the record's "work".
function fromOldRecord(record) {
  const { name, title, work, datasets, files, outline } = record.index;
  const index = { ...record.index, lost: record.unstored ?? record.index.lost };
  const found = [{ ...record, index, kind: "work", writer: record.id, seen: {}, isOld: true }];
  if (work.length > datasets.length + files.length) {
    const id = (found[0].notebook = work.at(-1));
    const notebook = {
      title: title.slice(`${name} and the notebook `.length),
      versions: [{ names: { outline, datasets }, time: record.changed / 1000 }],
      parts: [outline, ...datasets],
    };
    const { changed } = record;
    found.push({ kind: "notebook", id, writer: id, seen: { [id]: 1 }, changed, index: notebook });
  }
  return found;
}

const latestFirst = (documents) => [...documents].sort((a, b) => b.changed - a.changed);

// A sleeping tab can miss the news that all was forgotten, so it looks before it reads or writes.
async function documentsIn(stores) {
  const forgottenAt = (await result(stores.facts.get("forgottenAt"))) ?? 0;
  if (forgottenAt && forgottenAt !== (tab.forgottenAt ?? forgottenAt)) dropEverything();
  tab.forgottenAt = forgottenAt;
  const records = (await result(stores.records.getAll())).filter((record) => record?.index);
  const old = latestFirst(records).reverse().filter((record) => !record.kind);
  const read = old.flatMap((record) => attempt(() => fromOldRecord(record)) ?? []);
  const current = records.filter((record) => record.kind && record.seen);
  return new Map([...read, ...current].map((each) => [each.id, each]));
}

const stampOf = ({ writer, seen }) => `${writer} ${seen[writer] ?? 0}`;
const includes = (one, other) => one.seen[other.writer] >= other.seen[other.writer];

// Put a document among the others, and return it as it is to be stored, if at all. One that lacks
// another tab's edit goes beside that tab's, under a new id.
function place(documents, incoming) {
  let { id, changed } = incoming;
  for (let stored; (stored = documents.get(id)); id += `~${incoming.writer}`) {
    if (stampOf(stored) === stampOf(incoming)) changed = stored.changed;
    if (includes(incoming, stored)) break;
    if (includes(stored, incoming) || incoming.index.deleted) return null;
  }
  documents.set(id, { ...incoming, id, changed });
  return documents.get(id);
}

// A tab's work goes only after a month out of use, and only if later work has the same data.
async function prune(stores, documents) {
  const kept = [];
  for (const each of latestFirst(documents.values())) {
    const isUnused = Date.now() - (each.used ?? each.changed) > UNUSED_DAYS * DAY;
    const holdsIt = (other) => each.index.work?.every((name) => other.index.work?.includes(name));
    if (isUnused && each.kind === "work" && kept.some(holdsIt)) stores.records.delete(each.id);
    else kept.push(each);
  }
  const records = await result(stores.records.getAll());
  const needed = new Set(records.flatMap((record) => record?.index?.parts ?? []));
  for (const name of await result(stores.parts.getAllKeys())) {
    if (!needed.has(name)) stores.parts.delete(name);
  }
}

async function write(stores, incoming) {
  const documents = await documentsIn(stores);
  const { fresh, ...placed } = (!tab.isForgotten && place(documents, incoming)) || {};
  if (!placed.id) return;
  const stored = new Set(await result(stores.parts.getAllKeys()));
  for (const name of placed.index.parts) {
    // The server sends a part afresh if the stored one was damaged.
    if (fresh.includes(name) || !stored.has(name)) stores.parts.put(tab.parts.get(name), name);
  }
  stores.records.put(placed, placed.id);
  await prune(stores, documents);
}

// Each document is written on its own, so that large data cannot crowd out a notebook.
async function writeEach(documents) {
  const slipKey = ({ id }) => `${SLIP}${tab.name} ${id}`;
  for (const each of documents.filter(({ index }) => !index.deleted)) {
    const name = each.index.name ?? each.index.title;
    putSlip(slipKey(each), { kind: each.kind, name, stamp: stampOf(each) });
  }
  // A deletion makes room for the rest.
  const rank = ({ kind, index }) => (index.deleted ? 0 : kind === "notebook" ? 1 : 2);
  for (const each of [...documents].sort((a, b) => rank(a) - rank(b))) {
    try {
      await transact("readwrite", (stores) => write(stores, each));
      tab.unsaved = tab.unsaved.filter((other) => other !== each);
      dropSlip(slipKey(each));
    } catch (error) {
      tab.problem = error?.name === "QuotaExceededError" ? "full" : "off";
    }
  }
  if (!tab.unsaved.length) tab.problem = "";
  otherTabs.postMessage("stored");
  // Chrome counts a refused write against the quota for a while. So a notebook is tried again
  // soon, and large data only when they change or something is deleted.
  clearTimeout(tab.retry);
  if (unsavedNotebooks().length) {
    tab.retry = setTimeout(inTurn, RETRY_MILLISECONDS, () => writeEach(unsavedNotebooks()).then(compare));
  }
}

// Forgetting.

function setCookie(name, days) {
  const cookie = `${COOKIE}=${name}; max-age=${(days * DAY) / 1000}; path=/; samesite=lax`;
  attempt(() => (document.cookie = cookie));
}

function dropEverything() {
  Object.assign(tab, { unsaved: [], parts: new Map(), reply: null, isForgotten: true });
  slips().forEach(({ key }) => dropSlip(key));
  note({ id: undefined, notebook: undefined });
}

async function forget() {
  dropEverything();
  setCookie("", 0);
  tab.forgottenAt = Date.now();
  await transact("readwrite", async (stores) => {
    STORES.forEach((name) => stores[name].clear());
    stores.facts.put(tab.forgottenAt, "forgottenAt");
  }).catch(() => (tab.problem = "off"));
  otherTabs.postMessage({ forgottenAt: tab.forgottenAt });
}

const otherTabs = new BroadcastChannel(NAME);
otherTabs.onmessage = ({ data: { forgottenAt } }) => inTurn(() => {
  if (forgottenAt) {
    tab.forgottenAt = forgottenAt;
    dropEverything();
    if (!isConnected()) location.reload(); // No server will clear this page.
  }
  return compare();
});

// Replying to the server.

function chooseWork(works, { wantedWork, waits }) {
  if (!wantedWork || !(waits || tab.hadWork)) return undefined;
  const wanted = works.find(({ id }) => id === (wantedWork === "own" ? noted.id : wantedWork));
  if (wantedWork !== "own") return { ...wanted, origin: wanted ? "earlier" : "gone" };
  if (wanted) return { ...wanted, origin: ownsWork ? "own" : "copy" };
  if (works.length) return { ...works[0], origin: "copy" };
  return noted.id ? { origin: "gone" } : undefined;
}

// The one that the server wants, or the stored state of its open one, if that is not what it has.
function chooseNotebook(notebooks, works, { wantedNotebook, open }) {
  const find = (id) => notebooks.find((each) => each.id === id);
  if (wantedNotebook) return find(wantedNotebook);
  if (open) {
    const stored = notebooks.find((each) => stampOf(each) === open.stamp) ?? find(open.id);
    return stored?.id === open.id && stampOf(stored) === open.stamp ? undefined : stored;
  }
  const own = find(noted.notebook ?? works.find(({ id }) => id === noted.id)?.notebook);
  return [own, ...notebooks].find((each) => each && !each.index.deleted);
}

function earlierWork(works, inUse) {
  const isNew = (each, at) => !same(each.index.datasets, inUse?.index?.datasets)
    && at === works.findIndex((other) => same(other.index.datasets, each.index.datasets));
  return works.filter(isNew).map(({ id, index, changed }) => ({ id, name: index.name, changed }));
}

async function partsOf(documents) {
  const held = new Set(tab.message.documents.flatMap(({ index }) => index.parts));
  const names = documents.flatMap((each) => each?.index?.parts ?? []).filter((x) => !held.has(x));
  const parts = new Map(names.map((name) => [name, tab.parts.get(name)]));
  await transact("readonly", async (stores) => {
    for (const [name, bytes] of parts) parts.set(name, bytes ?? (await result(stores.parts.get(name))));
  }).catch(() => {});
  return new Map([...parts].filter(([, bytes]) => bytes instanceof Uint8Array));
}

async function sendPiece(offset) {
  const { id, content } = tab.reply;
  const piece = await base64(content.slice(offset, offset + tab.message.pieceBytes));
  tab.send("reply", { session: tab.message.session, id, offset, piece, total: content.size });
}

// Whatever is sent starts the page's script again, which would stop work in progress. So news
// waits until the script has ended and the tab is in view.
function maySpeak(isUrgent) {
  const isBusy = app?.dataset.testScriptState === "running" || document.hidden;
  tab.isReplyDue = !isConnected() || (isBusy && !isUrgent);
  if (tab.isReplyDue || tab.repliedTo === tab.message.order) return false;
  tab.repliedTo = tab.message.order;
  return true;
}

async function readAll() {
  try {
    return await transact("readonly", documentsIn);
  } catch {
    tab.problem = "off";
    return new Map();
  }
}

// Compare what the server knows with what is stored, and tell it the difference.
async function compare() {
  const { message } = tab;
  if (!message) return;
  const documents = await readAll();
  if (tab.isForgotten) return maySpeak(true) && tab.send("forgotten", message.session);
  if (tab.taken < message.order) return maySpeak(message.waits) && tab.send("lacks", true);
  if (message.receiving && message.receiving.id === tab.reply?.id) {
    return maySpeak(true) && sendPiece(message.receiving.offset);
  }
  const rescued = leftSlips([...documents.values()]);
  tab.unsaved.forEach((each) => place(documents, each));
  const [notebooks, works] = ["notebook", "work"]
    .map((kind) => latestFirst(documents.values()).filter((each) => each.kind === kind));
  const sent = message.documents.find((each) => each.kind === "work");
  const inUse = sent && works.find((each) => stampOf(each) === stampOf(sent));
  if (inUse) {
    ownsWork = true;
    note({ id: inUse.id });
  }
  if (message.open) note({ notebook: message.open.id });
  if (documents.size && !tab.hasCookie) announceWork(message.browser);
  if (notebooks.length && !tab.hasAsked) askToPersist();
  tab.hadWork ??= works.length > 0 || Boolean(noted.id);

  const work = chooseWork(works, message);
  const notebook = chooseNotebook(notebooks, works, message);
  const isUrgent = message.waits || Boolean(work);
  const hasNews = notebooks.some((each) => !message.known.includes(stampOf(each)))
    || (notebook && stampOf(notebook) === message.open?.stamp)
    || !same(rescued.map(({ key }) => key), message.rescued)
    || tab.problem !== message.problem
    || tab.isPersistent !== message.isPersistent;
  tab.isReplyDue = false;
  if (!(isUrgent || hasNews) || !maySpeak(isUrgent)) return;

  const { order, wantedWork, wantedNotebook } = message;
  const header = {
    order, wantedWork, wantedNotebook, work, notebook, rescued,
    problem: tab.problem,
    isPersistent: tab.isPersistent,
    earlier: earlierWork(works, work ?? inUse),
    notebooks: notebooks.map(({ index: { versions, parts, ...index }, fresh, ...rest }) => ({ ...rest, index })),
  };
  const parts = await partsOf([work, notebook]);
  tab.reply = { id: random(), content: pack(header, parts), parts };
  await sendPiece(0);
}

// The cookie tells the next session to wait for this browser's work before it draws a page.
function announceWork(name) {
  tab.hasCookie = true;
  setCookie(name, COOKIE_DAYS);
}

// Firefox asks the user, and Chrome decides by itself. Plain http has no navigator.storage.
function askToPersist() {
  tab.hasAsked = true;
  navigator.storage?.persist?.().then((isGranted) => inTurn(() => {
    tab.isPersistent = isGranted;
    return compare();
  }), () => {});
}

// Taking the server's messages.

async function begin(message) {
  if (tab.message) tab.ended.add(tab.message.session);
  if (message.forgets) await forget();
  Object.assign(tab, { message: null, taken: 0, repliedTo: 0, reply: null, hadWork: undefined });
  Object.assign(tab, { isForgotten: false, hasCookie: false });
  tab.isPersistent = (await navigator.storage?.persisted?.().catch(() => false)) ?? false;
}

async function take(message) {
  if (tab.ended.has(message.session)) return;
  if (message.session !== tab.message?.session) await begin(message);
  if (message.order <= (tab.message?.order ?? 0)) return;
  tab.message = message;
  const parts = new Map([...(tab.reply?.parts ?? []), ...tab.parts, ...message.parts]);
  const namesIn = (documents) => documents.flatMap(({ index }) => index.parts);
  tab.parts = parts;
  // A message is missed if the page changes before it is drawn. Its parts are then asked for.
  if (!tab.isForgotten && namesIn(message.documents).every((name) => parts.has(name))) {
    const stored = await readAll();
    const changed = message.documents.filter((each) => each.order > tab.taken
      || !(tab.problem || stored.has(each.id))); // The browser may have cleared its storage.
    for (const each of tab.isForgotten ? [] : changed) {
      const others = tab.unsaved.filter((other) => other.id !== each.id || !includes(each, other));
      tab.unsaved = [...others, { ...each, changed: Date.now(), fresh: [...message.parts.keys()] }];
    }
    tab.parts = new Map(namesIn([...message.documents, ...tab.unsaved]).map((x) => [x, parts.get(x)]));
    tab.taken = message.order;
    const isDue = ({ id }) => changed.some((each) => each.id === id || each.index.deleted);
    if (changed.length) await writeEach(tab.unsaved.filter(isDue));
  }
  await compare();
}

// The page. Streamlit has no public way to watch its connection and its script.

const app = document.querySelector('[data-testid="stApp"]');
const isConnected = () => (app?.dataset.testConnectionState ?? "CONNECTED") === "CONNECTED";
const watch = (name, action) => app && new MutationObserver(action).observe(app, { attributeFilter: [name] });

// After a disconnection Streamlit waits for a click, which a new session could not act on.
watch("data-test-connection-state", () => isConnected() && tab.send("reconnected", true));
watch("data-test-script-state", () => tab.isReplyDue && inTurn(compare));
document.addEventListener("visibilitychange", () => inTurn(compare));

let queue = Promise.resolve();
export function inTurn(action) {
  return (queue = queue.then(action).catch(console.error));
}

export default function ({ data, setTriggerValue }) {
  const message = unpack(data);
  if (message.listens) tab.send = setTriggerValue;
  inTurn(() => take(message));
}
