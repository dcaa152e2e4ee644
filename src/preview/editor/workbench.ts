/** Joins the editor's parts to each other and to the page, and keeps its buttons and its hint up to date. */
import { listHelp } from '../controls.js';
import { find, setText } from '../dom.js';
import type { Preferences } from '../preferences.js';
import { hasPoints } from '../source/entry.js';
import { strideOf } from '../source/points.js';
import type { Stage } from '../stage/stage.js';
import { Actions } from './actions.js';
import { Backdrop } from './backdrop.js';
import type { Editor, Tool } from './editor.js';
import { Inspector } from './inspector.js';
import { EDIT_HELP, type KeyParts, useEditKey } from './keys.js';
import { NewSplineDialog } from './new-spline.js';
import { Overlay } from './overlay.js';

const TOOL_BUTTONS: [selector: string, tool: Tool][] = [
  ['#move', 'move'],
  ['#draw', 'draw'],
  ['#mark', 'marker'],
];

const enable = (selector: string, isEnabled: unknown): void => {
  find(selector).ariaDisabled = String(!isEnabled);
};

function hintOf({ editor, overlay }: KeyParts): string {
  const { entry, tool } = editor;
  if (!editor.isOn || !entry) return '';
  if (overlay.isCrowded) return 'Zoom in to see the points.';
  if (tool === 'marker') return 'Click the curve to place a marker.';
  if (!hasPoints(entry)) return '';
  if (editor.isSketching) return entry.points.length ? 'Click where it goes next.' : 'Click where the path starts.';
  if (tool === 'draw') return `Click to add points. ${entry.closed ? '' : 'Click the first to close. '}Enter finishes.`;
  return [
    'Drag a point, or double-click the curve to add one.',
    editor.spaceOf(entry).hasHeight ? 'Shift drags in height.' : '',
    strideOf(entry) > 2 ? 'Alt breaks a handle.' : '',
  ].join(' ');
}

function saveStateOf({ file, isSketching, isOn }: Editor): string {
  if (file?.failure) return 'Not saved';
  if (!isOn || isSketching || !file?.source) return '';
  return file.isSaved ? 'Saved' : 'Saving';
}

export class Workbench {
  private readonly parts: KeyParts;
  private readonly backdrop: Backdrop;
  private wasOn = false;
  private areFieldsStale = false;

  constructor(
    editor: Editor,
    private readonly stage: Stage,
    preferences: Preferences,
    playhead: () => number,
  ) {
    const actions = new Actions(editor, stage, preferences, playhead);
    const backdrop = new Backdrop(editor.library, stage, preferences, () => {
      stage.redraw();
      editor.onChange();
    });
    const overlay = new Overlay(editor, actions, stage, backdrop);
    const inspector = new Inspector(editor, actions, stage, backdrop, preferences);
    const dialog = new NewSplineDialog(editor);
    this.parts = { editor, actions, overlay, inspector };
    this.backdrop = backdrop;
    stage.editor = overlay;

    const step = (way: 'undo' | 'redo') => (): void => {
      if (editor.isDragging) editor.cancelDrag();
      else if (!editor.isSketching) editor.attempt(() => editor.file?.[way]());
    };
    find('#undo').onclick = step('undo');
    find('#redo').onclick = step('redo');
    find('#edit').onclick = () => editor.toggle();
    find('#add').onclick = find('#empty button').onclick = () => dialog.open();
    for (const [selector, tool] of TOOL_BUTTONS) {
      find(selector).onclick = () => find(selector).ariaDisabled === 'true' || editor.setTool(tool);
    }
    // A picture may have been put in the folder, or changed, meanwhile.
    addEventListener('focus', () => editor.isOn && backdrop.refresh());
    addEventListener('beforeunload', (event) => editor.hasUnsavedEdits && event.preventDefault());
    listHelp('#edit-help', EDIT_HELP);
  }

  useKey(event: KeyboardEvent): boolean {
    return useEditKey(this.parts, event);
  }

  /** Call when the editor or the curve on show has changed, before the stage is drawn. */
  show(): void {
    const { editor, overlay } = this.parts;
    if (!editor.isDragging) this.showButtons();
    overlay.update();
    this.areFieldsStale = true;
  }

  private showButtons(): void {
    const { editor, actions } = this.parts;
    const { isOn, file, entry, tool } = editor;
    if (isOn && !this.wasOn) void this.backdrop.refresh();
    if (isOn !== this.wasOn) this.stage.refit();
    this.wasOn = isOn;
    document.body.classList.toggle('editable', !!editor.server.offer);
    document.body.classList.toggle('editing', isOn);
    find('#view').dataset.tool = tool;
    find('#edit').ariaPressed = String(isOn);
    for (const [selector, each] of TOOL_BUTTONS) find(selector).ariaPressed = String(each === tool);
    enable('#draw', hasPoints(entry));
    enable('#mark', entry && actions.spline);
    enable('#undo', file?.canUndo);
    enable('#redo', file?.canRedo);
    setText(find('#saved'), saveStateOf(editor));
    find('#saved').className = file?.failure ? 'error' : '';
  }

  /** Call after the stage is drawn, so that drawing waits for no layout, and it is known whether the points fit. */
  showText(): void {
    const { notice } = this.parts.editor;
    if (this.areFieldsStale) this.parts.inspector.show();
    this.areFieldsStale = false;
    setText(find('#hint'), notice || hintOf(this.parts).trim());
    find('#hint').classList.toggle('warning', !!notice);
  }
}
