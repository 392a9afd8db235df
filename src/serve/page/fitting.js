// Fits a scenario to a log or a forecast, and again with the columns that the user names.
/** @import {Fit} from './types.js' */
import { byId, make, sentence, typed } from './dom.js';
import { Lane } from './lane.js';
import { notify } from './notice.js';
import { openScenario } from './opening.js';
import { asFault } from './server.js';
import { currentWork, hasWork, onWork } from './work.js';

const form = typed('fit', HTMLFormElement);
const boxes = [...form.querySelectorAll('input')];
const lane = new Lane();

/** @type {Fit | null} */
let shown = null;
/** @type {Fit | null} */
let ofWork = null;

/** @param {Fit | null} fit */
function showFit(fit) {
  shown = fit;
  form.hidden = !fit;
  if (!fit) return;
  byId('fit-status').textContent = sentence(fit.status);
  byId('fit-status').classList.toggle('bad', fit.hasFailed);
  byId('fit-warnings').replaceChildren(...fit.warnings.map((warning) => make('li', {}, sentence(warning))));
  byId('number-columns').replaceChildren(...fit.numberColumns.map((value) => make('option', { value })));
  for (const box of boxes) box.value = fit.settings[box.name] ?? '';
}

/**
 * @param {string[]} files They have been uploaded.
 * @param {Record<string, string>} settings
 */
export async function fitFiles(files, settings = {}) {
  const names = files.join(', ');
  const begun = { files, settings, status: `Fitting ${names}…`, hasFailed: false, warnings: [], numberColumns: [] };
  showFit(begun);
  const given = Object.entries(settings).filter(([, value]) => value);
  try {
    const view = await lane.run('fit', { files, settings: given.map((pair) => pair.join('=')) }, () => true);
    if (!view) return;
    const { text, isForecast, warnings, numberColumns } = view;
    const status = isForecast ? `${names} was taken as a forecast of counts` : `Fitted to ${names}`;
    if (hasWork()) notify(`This is a new scenario. Undo goes back to ${currentWork().fileName} as you had it`);
    openScenario('upload', `${files[0]?.replace(/\..*/, '')}.yaml`, text, {
      ...begun,
      status,
      warnings,
      numberColumns,
    });
  } catch (error) {
    showFit({ ...begun, status: asFault(error).message, hasFailed: true });
  }
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  if (shown) void fitFiles(shown.files, Object.fromEntries(boxes.map((box) => [box.name, box.value.trim()])));
});
byId('close-fit').addEventListener('click', () => {
  lane.stop();
  showFit(null);
});

onWork(({ fit }) => {
  if (fit !== ofWork) showFit((ofWork = fit));
});
