// Keeps a user's notebooks, and each tab's work, in the browser's IndexedDB.
// wavecore/ui/storage/link.py is the other end, and documents.py there describes a document.
// Streamlit takes one script, so the files of this folder are joined in order, as one module.
// This one has what a tab remembers.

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
