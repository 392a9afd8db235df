// The line under the header that says how an action went.
import { byId, sentence } from './dom.js';
import { asFault } from './server.js';

/**
 * @param {string} text Empty to take the notice away.
 * @param {boolean} isBad
 */
export function notify(text, isBad = false) {
  byId('notice').hidden = !text;
  byId('notice').classList.toggle('bad', isBad);
  byId('notice-text').textContent = text && sentence(text);
}

/**
 * Runs what the user asked for, and tells them if it fails.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
  notify('');
  try {
    await action();
  } catch (error) {
    const fault = asFault(error);
    notify(fault.line ? `Line ${fault.line}: ${fault.message}` : fault.message, true);
  }
}

byId('dismiss').addEventListener('click', () => notify(''));
