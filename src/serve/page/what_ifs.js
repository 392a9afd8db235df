// The baseline, the what-ifs that are kept by name, and their comparison.
/** @import {Comparison, Outline, Turn} from './types.js' */
import { button, byId, make, sentence, showCautions, showReport, typed } from './dom.js';
import { showDownloads } from './downloads.js';
import { movesWritten } from './moves.js';
import { attempt, notify } from './notice.js';
import { changeWork, currentWork, editedText, onWork } from './work.js';

const nameBox = typed('what-if-name', HTMLInputElement);

async function keep() {
  await movesWritten();
  const name = nameBox.value.trim();
  const text = await editedText('keep', { name, baseline: currentWork().baseline });
  changeWork({ text, baseline: text });
  nameBox.value = '';
  notify(`Kept “${name}”. The settings are back at the baseline.`);
}

/** @param {string} name */
async function forget(name) {
  changeWork({ text: await editedText('forget', { name }) });
  button('pin').focus({ preventScroll: true });
}

/** @param {Outline} outline */
export function listWhatIfs({ whatIfs }) {
  const lines = whatIfs.map(({ name, changes }) =>
    make(
      'li',
      {},
      make('span', {}, name, make('code', {}, changes)),
      make('button', { ariaLabel: `Remove ${name}`, onclick: () => attempt(() => forget(name)) }, 'Remove'),
    ),
  );
  byId('what-ifs').replaceChildren(...lines);
  byId('comparison').hidden = whatIfs.length === 0 && currentWork().baseline === null;
}

/** @param {string} [html] */
export function showDifferences(html) {
  showReport('differences', html);
  byId('differences').classList.remove('stale');
  byId('baseline-hint').hidden = Boolean(html);
}

/** @param {string} status */
export function markComparisonStale(status) {
  for (const id of ['comparison', 'comparison-details']) byId(id).classList.add('stale');
  byId('comparison-status').textContent = sentence(status);
  showDownloads('comparison', null);
}

/** @param {Comparison & {turn?: Turn}} view */
export function showComparison({ overview, details, differences, turn }) {
  for (const id of ['comparison', 'comparison-details']) byId(id).classList.remove('stale');
  byId('comparison-status').textContent = overview ? '' : 'Change a setting, and keep it by name to compare it here.';
  byId('comparison-more').hidden = !overview;
  showCautions('comparison-cautions', overview);
  showReport('overview', overview?.html);
  showReport('comparison-details', details);
  showDifferences(differences);
  showDownloads('comparison', (overview && turn) ?? null);
}

button('pin').addEventListener('click', async () => {
  await movesWritten();
  changeWork({ baseline: currentWork().text });
});
button('unpin').addEventListener('click', () => {
  button('pin').focus();
  changeWork({ baseline: null });
});
byId('keep').addEventListener('submit', (event) => {
  event.preventDefault();
  void attempt(keep);
});

onWork(({ baseline }) => {
  button('pin').textContent = baseline === null ? 'Pin as baseline' : 'Pin this setting instead';
  byId('pin-hint').hidden = baseline !== null;
  button('unpin').hidden = byId('against-baseline').hidden = baseline === null;
});
