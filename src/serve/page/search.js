// Optimises or plans, and applies the answer. The server keeps the run, so it goes on through a reload.
/** @import {Best, Draft, Outline, Turn} from './types.js' */
import { button, byId, sentence, showCautions, showReport } from './dom.js';
import { showDownloads } from './downloads.js';
import { outcomeOf } from './lane.js';
import { movesWritten } from './moves.js';
import { attempt } from './notice.js';
import { ask, asFault } from './server.js';
import { recall, remember } from './storage.js';
import { changeWork, currentWork, draftOf, editedText, onWork } from './work.js';

/** @typedef {Draft & {turn: Turn, applied: string | null, hasManifest: boolean}} Search */

/** @type {Search | null} */
let search = recall('search');
/** @type {Best | null} */
let best = null;
/** @type {Outline | null} */
let outline = null;

/** @param {Search | null} next */
function setSearch(next) {
  search = next;
  remember('search', search);
  byId('answer').hidden = !search;
}

/** An answer is for the scenario that was searched, and for no other. */
function showWhetherCurrent() {
  if (!search || !best) return;
  const { home, replaced, text } = currentWork();
  const hasSameHome = home === search.home && replaced.join('/') === search.replaced.join('/');
  const hasSameFiles = hasSameHome && (outline?.stamp ?? best.stamp) === best.stamp;
  const isApplied = hasSameFiles && text === search.applied;
  const isCurrent = hasSameFiles && text === search.text;
  const stopped = best.wasStopped ? 'Stopped early: this is only what was known by then. ' : '';
  const standing = isApplied
    ? 'Applied.'
    : isCurrent
      ? ''
      : 'Out of date: the scenario or its files have changed since this was found.';
  byId('answer-status').textContent = stopped + standing;
  byId('answer-report').classList.toggle('stale', !isCurrent && !isApplied);
  button('apply').disabled = !isCurrent;
  showDownloads('answer', isCurrent || isApplied ? search.turn : null, search.hasManifest);
}

/** @param {boolean} isRunning */
function showRunning(isRunning) {
  const hadFocus = document.activeElement === button('stop');
  button('stop').hidden = byId('progress').hidden = !isRunning;
  button('close-answer').hidden = isRunning;
  button('apply').hidden = !best?.settings.length;
  byId('answer-downloads').hidden = !best;
  byId('answer').dataset.state = isRunning ? 'running' : 'ended';
  showCautions('answer-cautions', best?.report);
  showReport('answer-report', best?.report.html);
  if (hadFocus) button('search').focus();
}

/**
 * @param {Turn} turn
 * @param {Promise<{standing?: string}>} firstNews
 */
async function follow(turn, firstNews) {
  const status = byId('answer-status');
  const isWanted = () => search?.turn === turn;
  best = null;
  showRunning(true);
  status.textContent = 'Searching…';
  status.classList.remove('bad');
  try {
    const view = await outcomeOf(turn, await firstNews, (standing) => {
      if (isWanted()) status.textContent = `Searching… ${standing}`;
      return isWanted();
    });
    // A file may have changed on the disk since the outline came, and before the search began.
    if (view && view.stamp !== outline?.stamp) outline = await ask('read', draftOf(currentWork())).catch(() => outline);
    if (isWanted()) best = view;
  } catch (error) {
    if (!isWanted()) return;
    const { line, message } = asFault(error);
    status.textContent = (line ? `Line ${line}: ` : '') + sentence(message);
    status.classList.add('bad');
  }
  if (!isWanted()) return;
  showRunning(false);
  showWhetherCurrent();
}

async function start() {
  await movesWritten();
  const draft = draftOf(currentWork());
  // A lane of its own, since a duplicated tab has a copy of this one's last.
  const turn = { lane: crypto.randomUUID(), turn: 1 };
  closeSearch();
  setSearch({ ...draft, turn, applied: null, hasManifest: outline?.hasManifest ?? false });
  void follow(turn, ask('run', { ...turn, study: 'best', ...draft }));
}

async function apply() {
  const answered = search;
  const text = await editedText('set', { settings: best?.settings, stamp: best?.stamp });
  if (answered && search === answered) setSearch({ ...answered, applied: text });
  button('search').focus();
  changeWork({ text });
}

/** @param {Outline} latest */
export function offerSearch(latest) {
  outline = latest;
  button('search').textContent = outline.isForPlan ? 'Plan' : 'Optimise';
  showWhetherCurrent();
}

export function closeSearch() {
  if (search && !best) navigator.sendBeacon('stop', JSON.stringify(search.turn));
  setSearch(null);
}

export function resumeSearch() {
  setSearch(search);
  if (search) void follow(search.turn, ask('wait', search.turn));
}

button('search').addEventListener('click', () => void start());
button('stop').addEventListener('click', () => attempt(async () => search && ask('stop', search.turn)));
button('apply').addEventListener('click', () => attempt(apply));
button('close-answer').addEventListener('click', () => {
  button('search').focus();
  closeSearch();
});
onWork(showWhetherCurrent);
