// What outlasts a reload. It belongs to this tab, and to this run of nstar, whose token is in the path.

/** @param {string} key */
const stored = (key) => location.pathname + key;

/**
 * @param {string} key
 * @returns {any} Null if there is none.
 */
export function recall(key) {
  return JSON.parse(sessionStorage.getItem(stored(key)) ?? 'null');
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} False if the browser has no room, and then no older value is left either.
 */
export function remember(key, value) {
  try {
    sessionStorage.setItem(stored(key), JSON.stringify(value));
    return true;
  } catch {
    sessionStorage.removeItem(stored(key));
    return false;
  }
}

/**
 * For what is too large to store at each change, and can be done without. It is stored only as the page closes, so it
 * never takes the room that the user's work needs.
 * @param {string} key
 * @param {() => unknown} current
 * @returns {any} What the page before this one left, or null.
 */
export function carryOver(key, current) {
  const left = recall(key);
  sessionStorage.removeItem(stored(key));
  addEventListener('pagehide', () => remember(key, current()));
  return left;
}
