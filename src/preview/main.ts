/** Joins the parts: the server's messages change the library, and each frame shows what has changed. */
import { readAddress, writeAddress } from './address.js';
import { connect } from './connection.js';
import { bindControls } from './controls.js';
import { find, setText } from './dom.js';
import { Library } from './model/library.js';
import { runnersAt } from './model/runners.js';
import { FileList } from './panels/file-list.js';
import { showHeading } from './panels/heading.js';
import { Plots } from './panels/plots.js';
import { showProblems } from './panels/problems.js';
import { Transport } from './panels/transport.js';
import { loadPreferences } from './preferences.js';
import { Stage } from './stage/stage.js';

let isFramePending = false;
let hasLibraryChanged = false;

const preferences = loadPreferences();
const library = new Library(() => {
  hasLibraryChanged = true;
  requestFrame();
});
const transport = new Transport(requestFrame);
const seek = (share: number): void => transport.seek(share);
const list = new FileList((selection) => library.select(selection));
const plots = new Plots(requestFrame, seek);
const stage = new Stage(preferences, {
  onStale: requestFrame,
  onSeek: seek,
  onPick: (name) => library.selection && library.select({ path: library.selection.path, name }),
});

/** A paused page asks for no frames, and so costs nothing to leave open. */
function requestFrame(): void {
  if (!isFramePending) requestAnimationFrame(drawFrame);
  isFramePending = true;
}

function showLibrary(): void {
  hasLibraryChanged = false;
  const { files, selection, study, isLoading } = library;
  list.show(files, selection);
  if (selection) writeAddress(selection);
  // Until the selected bake has loaded, the study is still that of the one before.
  if (isLoading) return;
  showHeading(library);
  showProblems(library);
  stage.show(selection?.path ?? '', study);
}

function drawFrame(now: number): void {
  isFramePending = false;
  if (hasLibraryChanged) showLibrary();
  const { study } = library;
  if (!study) {
    stage.render(undefined);
    return;
  }
  transport.advance(study.spline, now);
  const runners = runnersAt(study.spline, transport.phase);
  stage.render(runners);
  plots.render(study, transport.phase, runners);
  if (transport.isPlaying) requestFrame();
}

function showStatus(status: 'Live' | 'Reconnecting'): void {
  setText(find('#status'), status);
  find('#status').className = status.toLowerCase();
}

function followAddress(): void {
  const selection = readAddress();
  if (selection) library.select(selection);
}

bindControls({ list, stage, transport, preferences });
library.selection = readAddress();
addEventListener('hashchange', followAddress);
connect(
  (message) => {
    showStatus('Live');
    library.receive(message);
  },
  () => showStatus('Reconnecting'),
);
