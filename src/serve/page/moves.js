// Has the server write the sliders' moves into the text, one request at a time and skipping those that are overtaken.
import { asFault } from './server.js';
import { changeWork, currentWork, editedText } from './work.js';

/** @typedef {{value: string, isTyped: boolean, onEnd: (refusal: string) => void}} Move */

/** @type {Map<string, Move>} By path. */
const waiting = new Map();
let isWriting = false;
/** A drag edits the text that it began with, so that rounding does not add up. */
let drag = { path: '', from: '', reached: '' };

let writing = Promise.resolve();

export const isMoving = () => isWriting;

/** A button that is pressed straight after a value is typed must act on the text with that value in it. */
export const movesWritten = () => writing;

/**
 * @param {string} path
 * @param {Move} move
 */
async function write(path, { value, isTyped }) {
  const now = currentWork().text;
  if (isTyped || drag.path !== path || drag.reached !== now) drag = { path, from: now, reached: now };
  drag.reached = await editedText('set', { text: drag.from, settings: [`${path}=${value}`] });
  changeWork({ text: drag.reached }, isTyped ? '' : path);
}

/**
 * @param {string} path
 * @param {Move} latest
 */
export function move(path, latest) {
  waiting.set(path, latest);
  if (!isWriting) writing = writeWaiting();
}

async function writeWaiting() {
  // A map's iterator also visits what is added meanwhile.
  for (const [field, next] of waiting) {
    waiting.delete(field);
    isWriting = true;
    const refusal = await write(field, next).then(
      () => '',
      (error) => asFault(error).message,
    );
    isWriting = waiting.size > 0;
    next.onEnd(refusal);
  }
}
