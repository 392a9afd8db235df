// Follows each change of the work: first with rough figures, then with refined ones, and then with the comparison.
/** @import {Comparison, Outline, Refined, Work} from './types.js' */
import { button, byId } from './dom.js';
import { offerFigures, showAdvice, showDetails, showFault, showFigures, showState } from './figures.js';
import { Lane } from './lane.js';
import { showMenus } from './menus.js';
import { offerSearch } from './search.js';
import { ask, asFault } from './server.js';
import { showSliders } from './sliders.js';
import { carryOver } from './storage.js';
import { listWhatIfs, markComparisonStale, showComparison, showDifferences } from './what_ifs.js';
import { announceWork, currentWork, draftOf, hasWork, onWork } from './work.js';

/** In milliseconds. A slider that is being dragged will have moved again by then. */
const pauseBeforeRefining = 80;

const lane = new Lane();
let changes = 0;
let isRoughing = false;

/** @typedef {{id: string, outline: Outline | null, refined: Refined | null, comparison: Comparison}} LastGood */

/** @type {LastGood} A reload shows it again, since the text may by then have a fault. */
let lastGood = carryOver('lastGood', () => lastGood) ?? { id: '', outline: null, refined: null, comparison: {} };

/** @param {Work} work */
const requestFor = (work) => ({ ...draftOf(work), baseline: work.baseline });

/**
 * @param {Outline} outline
 * @param {Work} work
 */
function showOutline(outline, work) {
  lastGood.outline = outline;
  document.title = `${outline.name || work.fileName} – nstar`;
  byId('title').textContent = outline.name || work.fileName;
  showSliders(outline.sliders, work);
  showMenus(outline.menus);
  showAdvice(outline, work.text);
  listWhatIfs(outline);
  offerSearch(outline);
}

/** @param {Work} work */
function showLastGood(work) {
  if (lastGood.outline) {
    showOutline(lastGood.outline, work);
  } else {
    showSliders([], work);
    showMenus([]);
  }
  showFigures(lastGood.refined ?? { figures: '', limits: [] });
  showDetails(lastGood.refined);
  showComparison(lastGood.comparison);
}

/**
 * A rough run that is overtaken is still shown, or a steady drag would show nothing. Only a slow one is given up.
 * @param {Work} work
 * @param {() => boolean} isLatest
 * @returns {Promise<{isValid: boolean, hasFigures: boolean}>} A valid scenario has no figures if it is overloaded.
 */
async function runRough(work, isLatest) {
  let isValid = false;
  try {
    const outline = await ask('read', requestFor(work));
    isValid = true;
    if (isLatest()) showOutline(outline, work);
    const view = await lane.run('rough', requestFor(work), isLatest);
    if (!view || work.id !== currentWork().id) return { isValid, hasFigures: false };
    showFault(null);
    showFigures(view);
    showDifferences(view.differences);
    showState(isLatest() ? 'rough' : 'trailing');
    return { isValid, hasFigures: true };
  } catch (error) {
    if (isLatest()) showFault(asFault(error));
    return { isValid, hasFigures: false };
  } finally {
    if (isLatest()) button('pin').disabled = !isValid;
  }
}

/**
 * @param {Work} work
 * @param {() => boolean} isLatest
 */
async function runRefined(work, isLatest) {
  try {
    const view = await lane.run('refined', requestFor(work), (standing) => {
      showState('rough', standing);
      return true;
    });
    if (!view || !isLatest()) return;
    lastGood.refined = view;
    showFigures(view);
    showDetails(view);
    showState('refined');
    offerFigures(view.turn, lastGood.outline);
  } catch (error) {
    showFault(asFault(error));
  }
}

/** @param {Work} work */
async function runComparison(work) {
  if (byId('comparison').hidden) return showComparison((lastGood.comparison = {}));
  try {
    const view = await lane.run('comparison', requestFor(work), (standing) => {
      markComparisonStale(`Out of date: comparing… ${standing}`);
      return true;
    });
    if (view) showComparison((lastGood.comparison = view));
  } catch (error) {
    markComparisonStale(`Out of date: ${asFault(error).message}`);
  }
}

async function follow() {
  let seen = 0;
  const isLatest = () => seen === changes;
  let rough;
  isRoughing = true;
  do {
    seen = changes;
    rough = await runRough(currentWork(), isLatest);
  } while (!isLatest());
  isRoughing = false;
  if (rough.hasFigures) await new Promise((resume) => setTimeout(resume, pauseBeforeRefining));
  if (rough.hasFigures && isLatest()) await runRefined(currentWork(), isLatest);
  // A what-if may be stable where the setting itself is not.
  if (rough.isValid && isLatest()) await runComparison(currentWork());
}

onWork((work) => {
  // The figures of another scenario are not merely out of date.
  const isAnother = lastGood.id !== work.id;
  if (isAnother) lastGood = { id: work.id, outline: null, refined: null, comparison: {} };
  if (isAnother || changes === 0) showLastGood(work);
  ++changes;
  showState('changed');
  offerFigures(null, lastGood.outline);
  markComparisonStale('Out of date');
  byId('differences').classList.add('stale');
  if (isRoughing) return;
  lane.stop();
  void follow();
});

// The user may have edited a log or a manifest in another window.
addEventListener('focus', async () => {
  const shown = lastGood.outline;
  if (!hasWork() || !shown || byId('summary').dataset.state === 'changed') return;
  const present = await ask('read', requestFor(currentWork())).catch(() => null);
  if (lastGood.outline === shown && present?.stamp !== shown.stamp) announceWork();
});

addEventListener('pagehide', () => lane.stop());
