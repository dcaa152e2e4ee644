/** The editor's keys. They come before the viewer's, which get whatever is not taken here. */
import { keyOf } from '../controls.js';
import { find } from '../dom.js';
import type { Pixel } from '../stage/camera.js';
import type { Actions } from './actions.js';
import type { Editor } from './editor.js';
import type { Inspector } from './inspector.js';
import type { Overlay } from './overlay.js';

export const EDIT_HELP = [
  ['E', 'Turn editing on or off'],
  ['N', 'New spline'],
  ['V P M', 'Move, draw, or place a marker'],
  ['Tab , .', 'Select the next or previous point'],
  ['← → ↑ ↓', 'Nudge it; with Shift, further'],
  ['PgUp PgDn', 'Raise or lower it, in 3D'],
  ['Enter', 'Type where it goes'],
  ['I', 'Insert a point after it'],
  ['Delete', 'Delete it'],
  ['C', 'Close or open the spline'],
  ['G', 'Snap to the grid'],
  ['Ctrl Z', 'Undo; with Shift, redo'],
  ['Esc', 'Give up a drag, stop drawing, or deselect'],
  ['Shift drag', 'Change height, in 3D'],
  ['Alt drag', 'Break a handle, or pull handles from a point'],
  ['Double-click', 'Insert a point on the curve'],
];

/** Directions on the screen, or up and down in 3D. */
const NUDGES = new Map<string, Pixel | number>([
  ['arrowleft', [-1, 0]],
  ['arrowright', [1, 0]],
  ['arrowup', [0, -1]],
  ['arrowdown', [0, 1]],
  ['pageup', 1],
  ['pagedown', -1],
]);
const LONG_NUDGE = 10;

export interface KeyParts {
  editor: Editor;
  actions: Actions;
  overlay: Overlay;
  inspector: Inspector;
}

function stepBack({ editor }: KeyParts): void {
  if (editor.isDragging || editor.isSketching) editor.cancel();
  else if (editor.tool !== 'move') editor.setTool('move');
  else {
    editor.pick(undefined);
    if (document.activeElement?.matches('.handle')) (document.activeElement as HTMLElement).blur();
  }
}

function pickNeighbour({ editor, overlay }: KeyParts, direction: 1 | -1): void {
  // The key before may have come within the same frame.
  overlay.update();
  const { pins, chosen } = overlay;
  const next = chosen ? (pins.indexOf(chosen) + direction) % pins.length : Math.min(direction, 0);
  editor.pick(pins.at(next)?.picked);
}

function enter({ editor, overlay: { pins, chosen }, inspector }: KeyParts): void {
  const flag = chosen ? pins.filter(({ look }) => look === 'flag').indexOf(chosen) : -1;
  if (editor.tool === 'draw' && !editor.isSketching) editor.setTool('move');
  else inspector.form.focus(flag < 0 ? 'X' : `Marker ${flag + 1} name`);
}

function actionOf(parts: KeyParts, event: KeyboardEvent): (() => void) | undefined {
  const { editor, actions } = parts;
  const key = keyOf(event);
  const press = (selector: string) => (): void => find(selector).click();
  const nudge = NUDGES.get(key);
  if (event.ctrlKey || event.metaKey) {
    if (!editor.isOn || event.altKey) return undefined;
    // Edits save themselves. From habit this tries a failed save again, where the browser would save the page.
    if (key === 's') return () => editor.file?.refresh();
    return key === 'y' || key === 'z' ? press(key === 'y' || event.shiftKey ? '#redo' : '#undo') : undefined;
  }
  // The list, the scrubber and the inspector keep their arrows and their Delete while they have the focus.
  const isOnStage = event.target instanceof Element && event.target.matches('body, .handle');
  const hasPick = editor.isOn && editor.picked && isOnStage;
  if (nudge !== undefined)
    return hasPick ? () => actions.nudge(nudge, event.shiftKey ? LONG_NUDGE : 1, event) : undefined;
  if (event.altKey) return undefined;
  if (key === 'e' || key === 'n') return press(key === 'e' ? '#edit' : '#add');
  if (!editor.isOn) return undefined;
  if (key === 'delete' || key === 'backspace') return hasPick ? () => actions.deletePicked() : undefined;
  const others: Record<string, () => void> = {
    v: press('#move'),
    p: press('#draw'),
    m: press('#mark'),
    g: press('#snap'),
    c: () => actions.setClosed(!actions.spline?.closed),
    i: () => actions.insertAfterPicked(),
    insert: () => actions.insertAfterPicked(),
    ',': () => pickNeighbour(parts, -1),
    '.': () => pickNeighbour(parts, 1),
    enter: () => enter(parts),
    escape: () => stepBack(parts),
  };
  return others[key];
}

/** Says whether the key was the editor's. */
export function useEditKey(parts: KeyParts, event: KeyboardEvent): boolean {
  const action = actionOf(parts, event);
  action?.();
  return !!action;
}
