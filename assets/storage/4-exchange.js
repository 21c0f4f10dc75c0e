// Taking the server's messages, and replying when the browser knows better.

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

const forTheList = ({ index: { versions, parts, ...index }, fresh, ...rest }) =>
  ({ ...rest, index });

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
    for (const [name, bytes] of parts) {
      if (!bytes) parts.set(name, await result(stores.parts.get(name)));
    }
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
    notebooks: notebooks.map(forTheList),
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
    // Reading can take seconds on a busy computer, and the user may reload meanwhile.
    noteAsUnstored(message.documents.filter((each) => each.order > tab.taken));
    const stored = await readAll();
    const changed = message.documents.filter((each) => each.order > tab.taken
      || !(tab.problem || stored.has(each.id))); // The browser may have cleared its storage.
    for (const each of tab.isForgotten ? [] : changed) {
      const others = tab.unsaved.filter((other) => other.id !== each.id || !includes(each, other));
      tab.unsaved = [...others, { ...each, changed: Date.now(), fresh: [...message.parts.keys()] }];
    }
    const needed = namesIn([...message.documents, ...tab.unsaved]);
    tab.parts = new Map(needed.map((name) => [name, parts.get(name)]));
    tab.taken = message.order;
    const isDue = ({ id }) => changed.some((each) => each.id === id || each.index.deleted);
    if (changed.length) await writeEach(tab.unsaved.filter(isDue));
  }
  await compare();
}

// The page. Streamlit has no public way to watch its connection and its script.

const app = document.querySelector('[data-testid="stApp"]');
const isConnected = () => (app?.dataset.testConnectionState ?? "CONNECTED") === "CONNECTED";
const watch = (name, action) =>
  app && new MutationObserver(action).observe(app, { attributeFilter: [name] });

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
