// Reading, writing and forgetting the stored documents.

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

const slipKey = ({ id }) => `${SLIP}${tab.name} ${id}`;

// If the page ends before these are stored, the next one says so.
function noteAsUnstored(documents) {
  for (const each of documents.filter(({ index }) => !index.deleted)) {
    const name = each.index.name ?? each.index.title;
    putSlip(slipKey(each), { kind: each.kind, name, stamp: stampOf(each) });
  }
}

// Each document is written on its own, so that large data cannot crowd out a notebook.
async function writeEach(documents) {
  noteAsUnstored(documents);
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
  const again = () => inTurn(() => writeEach(unsavedNotebooks()).then(compare));
  if (unsavedNotebooks().length) tab.retry = setTimeout(again, RETRY_MILLISECONDS);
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
