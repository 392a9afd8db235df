// Shows how the present setting performs, and how far that can be trusted.
/** @import {Fault} from './server.js' */
/** @import {Figures, Limit, Outline, Refined, Turn} from './types.js' */
import { byId, make, showCautions, showReport } from './dom.js';
import { showDownloads } from './downloads.js';
import { faultNodes, markFault } from './editor.js';

const verdictWords = { met: '✓ Met', missed: '✕ Missed', undecided: '? Undecided' };
const stateWords = {
  changed: 'Out of date: running…',
  trailing: 'Rough, and a step behind…',
  rough: 'Rough: refining…',
  refined: 'Up to date',
  failed: 'Out of date: these are the last good figures',
};

/**
 * @param {keyof typeof stateWords} state
 * @param {string} standing
 */
export function showState(state, standing = '') {
  const summary = byId('summary');
  summary.dataset.state = state;
  summary.classList.toggle('stale', state === 'changed' || state === 'failed');
  for (const id of ['cautions', 'details']) byId(id).classList.toggle('stale', state !== 'refined');
  const hasNone = state === 'failed' && !byId('figures').hasChildNodes();
  byId('state').textContent = hasNone ? 'No figures' : `${stateWords[state]} ${standing}`.trim();
}

/** @param {Fault | null} fault */
export function showFault(fault) {
  markFault(fault);
  byId('why-stale').hidden = !fault;
  byId('why-stale').replaceChildren(...(fault ? faultNodes(fault) : []));
  if (fault) showState('failed');
}

/** @param {Limit} limit */
function limitLine({ label, value, verdict, remark }) {
  const badge = make('span', { className: `badge ${verdict}` }, verdictWords[verdict]);
  return make('li', {}, badge, make('span', {}, label, make('small', {}, [value, remark].filter(Boolean).join('; '))));
}

/** @param {Figures} view */
export function showFigures({ figures, limits }) {
  showReport('figures', figures);
  byId('limits').replaceChildren(...limits.map(limitLine));
}

/** @param {Refined | null} view */
export function showDetails(view) {
  showCautions('cautions', view?.details);
  showReport('details', view?.details.html);
  byId('meaning').textContent = view?.meaning ?? '';
}

/**
 * @param {Turn | null} turn
 * @param {Outline | null} outline
 */
export function offerFigures(turn, outline) {
  showDownloads('figures', turn, outline?.hasManifest);
}

/**
 * What the figures rest on, or leave out, that the user may not expect.
 * @param {Outline} outline
 * @param {string} text
 */
export function showAdvice({ givesServers, isForPlan, isRobust, replacedFiles }, text) {
  const advice = replacedFiles.map((name) => `These figures use the ${name} that you dropped, and not the original.`);
  if (/^[^#\n]+# PLACEHOLDER/m.test(text))
    advice.push('Values marked PLACEHOLDER are not from your data. Put in your own, and delete the mark.');
  if (!givesServers && isForPlan)
    advice.push('The scenario gives no servers, so these figures are for one. Plan finds how many it needs.');
  if (isRobust) advice.push('The verdicts above leave out the variants in robust. What-ifs gives the status of each.');
  byId('advice').hidden = advice.length === 0;
  byId('advice').textContent = advice.join(' ');
}
