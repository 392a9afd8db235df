// Starts from the served file or an example, and saves to that file.
/** @import {Home, Start, Work} from './types.js' */
import { button, byId, make, typed } from './dom.js';
import { movesWritten } from './moves.js';
import { attempt, notify } from './notice.js';
import { closeSearch } from './search.js';
import { ask } from './server.js';
import { recall, remember } from './storage.js';
import { changeWork, currentWork, draftOf, noteTextElsewhere, onWork } from './work.js';

const menu = typed('open-menu', HTMLDetailsElement);

/** @type {string | null} The served file as this page last read or wrote it. */
let onDisk = recall('onDisk');

/** @param {string} text */
function noteOnDisk(text) {
  onDisk = text;
  remember('onDisk', text);
}

export function closeMenu() {
  if (menu.contains(document.activeElement)) menu.querySelector('summary')?.focus();
  menu.open = false;
}

/**
 * Undo goes back to the scenario before.
 * @param {Home} home
 * @param {string} fileName
 * @param {string} text
 * @param {Work['fit']} fit
 */
export function openScenario(home, fileName, text, fit = null) {
  closeMenu();
  closeSearch();
  changeWork({ id: crypto.randomUUID(), home, replaced: [], fileName, text, baseline: null, fit });
  noteTextElsewhere(currentWork());
}

/** @param {string} file */
export async function openServedFile(file) {
  const { text } = await ask('open', { home: 'file' });
  noteOnDisk(text);
  openScenario('file', file, text);
}

/** @param {string} name */
async function openExample(name) {
  const { text } = await ask('open', { home: 'example', name });
  openScenario('example', `${name}.yaml`, text);
}

async function save() {
  await movesWritten();
  const saved = currentWork();
  await ask('save', { ...draftOf(saved), was: onDisk });
  noteOnDisk(saved.text);
  noteTextElsewhere(saved);
  button('save').disabled = currentWork().text === onDisk;
  notify(`Saved ${saved.fileName}`);
}

/** @param {Start} start */
export function offerOpening({ file, canSave, examples }) {
  for (const [name, title] of Object.entries(examples)) {
    byId('examples').append(make('button', { onclick: () => attempt(() => openExample(name)) }, title || name));
  }
  if (file === null) return;
  Object.assign(button('open-file'), {
    hidden: false,
    textContent: file,
    onclick: () => attempt(() => openServedFile(file)),
  });
  Object.assign(button('save'), { textContent: `Save to ${file}`, onclick: () => attempt(save) });
  onWork(({ home, text }) =>
    Object.assign(button('save'), { hidden: !canSave || home !== 'file', disabled: text === onDisk }),
  );
}

menu.addEventListener('keydown', (event) => event.key === 'Escape' && closeMenu());
addEventListener('pointerdown', ({ target }) => target instanceof Node && !menu.contains(target) && closeMenu());
