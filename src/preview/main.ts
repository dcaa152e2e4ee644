/** Joins the parts: the server's messages change the library, and each frame shows what has changed. */
import { readAddress, writeAddress } from './address.js';
import { connect } from './connection.js';
import { bindControls } from './controls.js';
import { find, setText } from './dom.js';
import { Editor } from './editor/editor.js';
import { Workbench } from './editor/workbench.js';
import { Library } from './model/library.js';
import { runnersAt } from './model/runners.js';
import { FileList } from './panels/file-list.js';
import { showHeading } from './panels/heading.js';
import { Plots } from './panels/plots.js';
import { showProblems } from './panels/problems.js';
import { Transport } from './panels/transport.js';
import { loadPreferences } from './preferences.js';
import { Stage } from './stage/stage.js';

/** How far a draft's dots may be off, in pixels. */
const DRAFT_TOLERANCE = 0.5;

let isFramePending = false;
let hasLibraryChanged = false;
let hasEditChanged = false;

const preferences = loadPreferences();
const library = new Library(() => {
  hasLibraryChanged = true;
  editor.follow();
  editor.onChange();
});
const editor: Editor = new Editor(library, () => {
  hasEditChanged = true;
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

const workbench = new Workbench(editor, stage, preferences, () => transport.phase);

/** A paused page asks for no frames, and so costs nothing to leave open. */
function requestFrame(): void {
  if (!isFramePending) requestAnimationFrame(drawFrame);
  isFramePending = true;
}

function showLibrary(): void {
  hasLibraryChanged = false;
  const { files, selection } = library;
  list.show(files, selection);
  if (selection) writeAddress(selection);
}

function showSelection(): void {
  hasEditChanged = false;
  const draft = editor.draftSetting(DRAFT_TOLERANCE / stage.camera.scale);
  // Until the selected bake has loaded, the study is still that of the one before, so what is on show stays.
  if (draft || !library.isLoading) {
    const setting = draft ?? library.study;
    stage.show(library.selection?.path ?? '', setting);
    if (!editor.isDragging) showHeading(editor, setting);
    showProblems(library, editor.file);
  }
  list.markUnsaved(editor.failedPaths);
  workbench.show();
}

function drawFrame(now: number): void {
  isFramePending = false;
  if (hasLibraryChanged) showLibrary();
  if (hasEditChanged) showSelection();
  const { study } = library;
  if (study) {
    transport.advance(study.spline, now);
    const runners = runnersAt(study.spline, transport.phase);
    stage.render(runners, study.spline.length);
    plots.render(study, transport.phase, runners);
    if (transport.isPlaying) requestFrame();
  } else stage.render();
  workbench.showText();
}

function showStatus(status: 'Live' | 'Reconnecting'): void {
  setText(find('#status'), status);
  find('#status').className = status.toLowerCase();
}

function followAddress(): void {
  const selection = readAddress();
  if (selection) library.select(selection);
}

bindControls({ list, stage, transport, preferences, onEditKey: (event) => workbench.useKey(event) });
library.selection = readAddress();
addEventListener('hashchange', followAddress);
connect(
  (message) => {
    showStatus('Live');
    editor.receive(message);
    library.receive(message);
  },
  () => showStatus('Reconnecting'),
);
