// Starts the page: from where a reload left it, from the served file, or with the choice of what to open.
import { button, byId, typed } from './dom.js';
import { download, offerWorkbooks } from './downloads.js';
import { acceptFiles } from './dropping.js';
import './live.js';
import { movesWritten } from './moves.js';
import { attempt, notify } from './notice.js';
import { offerOpening, openServedFile } from './opening.js';
import { resumeSearch } from './search.js';
import { ask } from './server.js';
import { announceWork, canUndo, currentWork, hasWork, noteTextElsewhere, onWork, undo } from './work.js';

button('undo').addEventListener('click', () => {
  notify(''); // it was about the step that is undone
  undo();
});
button('download-scenario').addEventListener('click', async () => {
  await movesWritten();
  download(currentWork().fileName, currentWork().text);
  noteTextElsewhere(currentWork());
});

onWork(() => {
  byId('welcome').hidden = true;
  byId('bench').hidden = button('download-scenario').hidden = false;
  button('undo').disabled = !canUndo();
});

await attempt(async () => {
  const start = await ask('start', {});
  offerWorkbooks(start.hasWorkbooks);
  offerOpening(start);
  acceptFiles(start.mostUploadBytes);
  if (hasWork()) {
    announceWork();
    resumeSearch();
  } else if (start.file !== null) {
    await openServedFile(start.file);
  } else {
    byId('welcome').hidden = false;
    typed('open-menu', HTMLDetailsElement).open = true;
  }
});
