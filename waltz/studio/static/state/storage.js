// Keeping the work through a reload. Each tab has its own history, and a new tab starts from the latest work.

import { state, update, watch } from "./store.js";

const KEY = "waltz-studio-1";
const HISTORY = 1_000_000; // characters for undo: a browser gives five million
const DELAY = 1000; // ms from a change to storing it, so that the labels never wait for that
const FILES = 40; // that are kept besides those in use: the newest

/** Bring back the work. It says whether this tab has shown this start of the server before. */
export function restore() {
  const [own, latest] = [read(() => sessionStorage), read(() => localStorage)];
  const { server, ...saved } = own ?? latest ?? { welcome: true };
  update(saved);
  return Boolean(own) && server === document.baseURI;
}

/** @param {() => void} failed is called if the browser will not keep the work */
export function keepSaving(failed) {
  let due = 0;
  const save = () => {
    clearTimeout(due);
    due = 0;
    const { work, mode, grid, index, whole, welcome, tool, theme } = state;
    const steps = Math.ceil(HISTORY / JSON.stringify(work).length / 2);
    const history = { past: state.past.slice(-steps), future: state.future.slice(-steps) };
    const kept = { work, grid, theme, welcome, server: document.baseURI };
    const own = { ...kept, mode, index, whole, tool };
    if (!write(() => sessionStorage, { ...own, ...history }) && !write(() => sessionStorage, own)) failed();
    write(() => localStorage, kept);
  };
  const soon = () => (due ||= setTimeout(save, DELAY));
  watch(
    () => [
      state.work,
      state.mode,
      state.grid,
      state.index,
      state.whole,
      state.welcome,
      state.tool,
      state.theme,
    ],
    soon,
  );
  addEventListener("pagehide", () => due && save());
  document.addEventListener("visibilitychange", () => due && save());
}

/** A browser that forbids storage throws at the mention of it. @param {() => Storage} storage */
function read(storage) {
  try {
    return JSON.parse(storage().getItem(KEY) ?? "null");
  } catch {
    return null;
  }
}

/** @param {() => Storage} storage @param {object} value */
function write(storage, value) {
  try {
    storage().setItem(KEY, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

// Files and pictures are too large for that, and go in a database.

/** @type {Map<string, Blob | string>} */
const inUse = new Map();
/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @template Value @param {IDBRequest<Value>} request @returns {Promise<Value>} */
const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function shelf() {
  if (!database) {
    const request = indexedDB.open(KEY);
    request.onupgradeneeded = () => request.result.createObjectStore("files");
    database = outcome(request);
  }
  return (await database).transaction("files", "readwrite").objectStore("files");
}

/** Store a file or a picture, and give its key. @param {Blob | string} content */
export function keep(content) {
  const key = `${Date.now()} ${crypto.randomUUID()}`;
  inUse.set(key, content);
  shelve(key, content).catch(() => {}); // it is still in memory, and the graph is stored apart
  return key;
}

/** @param {string} key @param {Blob | string} content */
async function shelve(key, content) {
  const files = await shelf();
  files.put(content, key);
  const keys = await outcome(files.getAllKeys());
  for (const old of keys.slice(0, -FILES)) if (!inUse.has(String(old))) files.delete(old);
}

/** @param {string} key @returns {Promise<Blob | string | undefined>} */
export async function fetchKept(key) {
  const content =
    inUse.get(key) ??
    (await shelf()
      .then((files) => outcome(files.get(key)))
      .catch(() => undefined));
  if (content) inUse.set(key, content);
  return content;
}
