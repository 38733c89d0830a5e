// The browser's own database (IndexedDB), for all that we keep there.
//
// A connection does not last: iOS closes it while the camera is open, or the tab is out of sight.
// So a transaction that fails is tried again on a new one, and must be safe to run twice.

const PAUSES = [0, 100, 1000]; // milliseconds before each try

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

// Gives `transact(mode, use)`. `use` gets the stores, and may return a list of requests, whose
// results come back. Transactions run in the order asked. A failure is thrown, never "nothing".
export function database(name, storeNames) {
  let connection = null;
  let queue = Promise.resolve();

  async function connect() {
    const request = indexedDB.open(name, 1);
    request.onupgradeneeded = () => storeNames.forEach((each) => request.result.createObjectStore(each));
    const opened = await done(request);
    opened.onversionchange = () => opened.close(); // another tab upgrades or deletes it
    return opened;
  }

  async function attempt(mode, use, [pause, ...later]) {
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    try {
      connection = connection ?? (await connect());
      const transaction = connection.transaction(storeNames, mode);
      const requests = use(...storeNames.map((each) => transaction.objectStore(each)));
      await done(transaction);
      return Array.isArray(requests) ? requests.map((request) => request.result) : [];
    } catch (error) {
      connection?.close();
      connection = null;
      if (!later.length) throw error;
      return attempt(mode, use, later);
    }
  }

  return (mode, use) => {
    const result = queue.then(() => attempt(mode, use, PAUSES));
    queue = result.catch(() => {});
    return result;
  };
}
