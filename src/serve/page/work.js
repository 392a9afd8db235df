// The user's work: the one state that the rest of the page follows.
/** @import {Draft, Work} from './types.js' */
import { ask, Fault } from './server.js';
import { carryOver, recall, remember } from './storage.js';

const mostUndoSteps = 50;

/** @type {Work | null} */
let work = recall('work');
/** @type {Work[]} */
const earlier = carryOver('earlier', () => earlier) ?? [];
/** @type {((work: Work) => void)[]} */
const followers = [];
let lastGesture = '';
let isStored = true;
/** @type {Record<string, string>} By the work's id: the text as it was last opened, saved or downloaded. */
let textsElsewhere = recall('textsElsewhere') ?? {};

export const hasWork = () => work !== null;
export const canUndo = () => earlier.length > 0;

export function currentWork() {
  if (!work) throw new Error('no scenario is open');
  return work;
}

/** @returns {Draft} */
export const draftOf = (/** @type {Draft} */ { home, replaced, text }) => ({ home, replaced, text });

/** @param {(work: Work) => void} follower */
export function onWork(follower) {
  followers.push(follower);
}

export function announceWork() {
  isStored = remember('work', work);
  for (const follower of followers) follower(currentWork());
}

/**
 * @param {Partial<Work>} changes All of it, for the first.
 * @param {string} gesture Changes in a row with the same one are undone together.
 */
export function changeWork(changes, gesture = '') {
  if (work && (!gesture || gesture !== lastGesture)) earlier.push(work);
  if (earlier.length > mostUndoSteps) earlier.shift();
  lastGesture = gesture;
  work = /** @type {Work} */ ({ ...work, ...changes });
  announceWork();
}

export function undo() {
  work = earlier.pop() ?? work;
  lastGesture = '';
  announceWork();
}

/**
 * The text as the server edits it. It would lose whatever was typed meanwhile, so that is refused.
 * @param {'set' | 'keep' | 'forget'} route
 * @param {object} request
 */
export async function editedText(route, request) {
  const draft = draftOf(currentWork());
  const edited = await ask(route, { ...draft, ...request });
  if (currentWork().text !== draft.text) throw new Fault({ message: 'the scenario changed meanwhile; try again' });
  return edited.text;
}

/** By id, the last text of the present scenario and of each that Undo leads back to. */
const lastTexts = () => new Map([...earlier, ...(work ? [work] : [])].map(({ id, text }) => [id, text]));

/** @param {{id: string, text: string}} kept Closing the tab would not lose it. */
export function noteTextElsewhere({ id, text }) {
  const known = lastTexts();
  const others = Object.entries(textsElsewhere).filter(([other]) => known.has(other));
  textsElsewhere = { ...Object.fromEntries(others), [id]: text };
  remember('textsElsewhere', textsElsewhere);
}

// A page is not told whether it is being closed or reloaded, so the browser asks before either.
addEventListener('beforeunload', (event) => {
  if (!isStored || [...lastTexts()].some(([id, text]) => text !== textsElsewhere[id])) event.preventDefault();
});
