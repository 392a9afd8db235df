// Files that are dropped on the page or chosen from the menu: a scenario, files that one needs, or else data to fit.
import { byId, typed } from './dom.js';
import { fitFiles } from './fitting.js';
import { attempt, notify } from './notice.js';
import { closeMenu, openScenario } from './opening.js';
import { ask, asFault, Fault, upload } from './server.js';
import { announceWork, changeWork, currentWork, draftOf, hasWork } from './work.js';

const chooser = typed('files', HTMLInputElement);

/** @param {File} file */
const isYaml = (file) => /\.ya?ml$/i.test(file.name);

/**
 * Its text, if it is a scenario and not a manifest or a log.
 * @param {File} file
 */
async function scenarioIn(file) {
  if (!isYaml(file) && !/\.json$/i.test(file.name)) return null;
  const text = await file.text();
  const hasKey = (/** @type {string} */ key) => new RegExp(`(^|[{,])\\s*"?(${key})"?\\s*:`, 'im').test(text);
  return hasKey('arrivals|classes') && hasKey('service') ? text.replace(/\r\n?/g, '\n') : null;
}

/**
 * The names of those that the scenario reads, or fails for want of.
 * @param {File[]} files
 */
async function wantedAmong(files) {
  if (!hasWork()) return [];
  const names = files.map(({ name }) => name);
  return ask('read', draftOf(currentWork())).then(
    (outline) => names.filter((name) => outline.files.includes(name)),
    (error) => names.filter((name) => asFault(error).message.includes(name)),
  );
}

/**
 * @param {File[]} files
 * @param {number} mostBytes
 */
async function take(files, mostBytes) {
  const large = files.find(({ size }) => size > mostBytes);
  if (large) {
    const limit = `the limit of ${mostBytes / 1e6} MB for an upload`;
    throw new Fault({ message: `${large.name} is past ${limit}; name it in a scenario, and serve that` });
  }
  closeMenu();
  const wanted = await wantedAmong(files);
  for (const file of files) await upload(file);
  for (const file of files) {
    const text = await scenarioIn(file);
    if (text !== null) return openScenario('upload', file.name, text);
  }
  if (wanted.length > 0) {
    changeWork({ replaced: [...new Set([...currentWork().replaced, ...wanted])] });
    return notify(`The scenario now reads the dropped ${wanted.join(' and ')}`);
  }
  if (hasWork()) announceWork(); // one of its files may have come
  const data = files.filter((file) => !isYaml(file)).map(({ name }) => name);
  if (data.length > 0) return fitFiles(data);
  notify(`${files.map(({ name }) => name).join(', ')} can now be named in the scenario, as in policy.manifest`);
}

/** @param {number} mostBytes */
export function acceptFiles(mostBytes) {
  /** @param {FileList | null | undefined} list */
  const takeAll = (list) => {
    const files = [...(list ?? [])];
    if (files.length > 0) void attempt(() => take(files, mostBytes));
  };
  byId('choose-files').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    takeAll(chooser.files);
    chooser.value = '';
  });
  for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') takeAll(event.dataTransfer.files);
    });
  }
}
