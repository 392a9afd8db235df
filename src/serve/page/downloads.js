// Hands files to the browser. The server writes none of them.
/** @import {Turn} from './types.js' */
import { byId, make } from './dom.js';
import { attempt, notify } from './notice.js';
import { ask, fetchFile } from './server.js';
import { currentWork } from './work.js';

let hasWorkbooks = false;

/** @param {boolean} isOffered */
export function offerWorkbooks(isOffered) {
  hasWorkbooks = isOffered;
}

/**
 * @param {string} name
 * @param {Blob | string} contents
 */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  const longEnoughToSave = 60_000;
  setTimeout(() => URL.revokeObjectURL(href), longEnoughToSave);
}

/**
 * The buttons that download one result.
 * @param {'figures' | 'comparison' | 'answer'} part
 * @param {Turn | null} turn Null while the part has no result that is up to date.
 * @param {boolean} hasManifest
 */
export function showDownloads(part, turn, hasManifest = false) {
  /** @param {string} extension */
  const name = (extension) => `${currentWork().fileName.replace(/\.[^.]*$/, '')}-${part}.${extension}`;
  /** @type {Record<string, (turn: Turn) => Promise<void>>} */
  const actions = {
    async Report(of) {
      notify('Making the report…');
      download(name('html'), await fetchFile('report', of));
      notify('');
    },
  };
  if (hasWorkbooks) actions.Workbook = async (of) => download(name('xlsx'), await fetchFile('workbook', of));
  if (hasManifest) {
    actions.Manifest = async (of) => {
      const { text, warnings } = await ask('manifest', of);
      download(name('yml'), text);
      notify(warnings.join('; '));
    };
  }
  const buttons = Object.entries(actions).map(([label, action]) =>
    make(
      'button',
      {
        disabled: !turn,
        ariaLabel: `Download the ${label.toLowerCase()} of the ${part}`,
        onclick: () => turn && attempt(() => action(turn)),
      },
      `↓ ${label}`,
    ),
  );
  byId(`${part}-downloads`).replaceChildren(...buttons);
}
