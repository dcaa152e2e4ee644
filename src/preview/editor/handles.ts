/**
 * A focusable element for each pin, and dragging them. A point's element is invisible, and its shape is on the canvas:
 * a browser takes longer over hundreds of painted elements than over all the rest of a frame.
 */
import type { Point } from '../../description.js';
import { element, find, moveTo, setText } from '../dom.js';
import { type Entry, hasPoints, type PointEntry } from '../source/entry.js';
import { handlesOf, isAnchor, withHandlesPulled } from '../source/points.js';
import type { Pixel } from '../stage/camera.js';
import { between, CLICK_SLOP, pixelIn } from '../stage/gestures.js';
import type { Stage } from '../stage/stage.js';
import type { Actions } from './actions.js';
import type { Editor, PickedPoint } from './editor.js';
import { withMarkerAt } from './marker-edits.js';
import { labelOf, type Pin, pointOf } from './pins.js';
import { HEIGHT } from './space.js';

interface Handle {
  button: HTMLElement;
  pin: Pin;
  pixel?: Pixel;
}

interface Drag {
  pin: Pin;
  /** The spline before the drag. Each move starts from it, so that rounding does not add up. */
  entry: Entry;
  /** Where the pointer went down, until it has moved far enough for that to be a drag. */
  pressedAt?: Pixel;
  /** From the pointer to the pin. A marker is held by its flag, which stands well above its place. */
  grip: Pixel;
  /** The point as it is now, and as it was when this leg began. Pressing or letting go of Shift begins another. */
  point: Point;
  legStart: Point;
  isInHeight: boolean;
}

/** More elements than this slow the page and hide the curve. Past it, only those in view have one, if they are few. */
export const MOST_HANDLES = 1500;

const offsetTo = (to: Pixel, from: Pixel): Pixel => [to[0] - from[0], to[1] - from[1]];
const gripped = ({ grip }: Drag, [x, y]: Pixel): Pixel => [x + grip[0], y + grip[1]];

export class Handles {
  private readonly layer = find('#handles');
  private readonly handles = new Map<string, Handle>();
  /** It counts only while the editor is dragging, which a key or a change of selection may end. */
  private drag?: Drag;

  constructor(
    private readonly editor: Editor,
    private readonly actions: Actions,
    private readonly stage: Stage,
  ) {
    const { layer } = this;
    layer.addEventListener('focusin', ({ target }) => this.focus(target));
    layer.addEventListener('pointerdown', (event) => this.press(event));
    layer.addEventListener('pointermove', (event) => this.move(event));
    layer.addEventListener('pointerup', () => editor.endDrag());
    layer.addEventListener('lostpointercapture', () => editor.cancelDrag());
  }

  show(all: readonly Pin[], pickedLabel: string | undefined): void {
    const { editor, handles, layer } = this;
    const { camera } = this.stage;
    if (editor.isDragging) {
      // The others cannot be pressed meanwhile, so they are left until the drag ends.
      for (const pin of all) if (pin.look === 'flag' || pin.label === pickedLabel) this.update(pin, pickedLabel);
      return;
    }
    const near = all.length > MOST_HANDLES ? all.filter(({ at }) => camera.shows(camera.project(at))) : all;
    const labels = new Set([pickedLabel, ...(near.length > MOST_HANDLES ? [] : near.map(({ label }) => label))]);
    const pins = all.filter(({ label }) => labels.has(label));
    const wanted = new Set(pins.map(({ label }) => label));
    for (const [label, { button }] of handles) {
      if (wanted.has(label)) continue;
      button.remove();
      handles.delete(label);
    }

    // Elements that exist stay where they are in the document, since one that is moved loses the focus.
    let previous: HTMLElement | undefined;
    for (const pin of pins) {
      if (!handles.has(pin.label)) {
        const button = Object.assign(element('button', ''), { ariaLabel: pin.label });
        handles.set(pin.label, { button, pin });
        if (previous) previous.after(button);
        else layer.prepend(button);
      }
      previous = this.update(pin, pickedLabel);
    }

    if (editor.wantsFocus) handles.get(pickedLabel ?? '')?.button.focus({ preventScroll: true });
    editor.wantsFocus = false;
  }

  private update(pin: Pin, pickedLabel: string | undefined): HTMLElement | undefined {
    const handle = this.handles.get(pin.label);
    if (!handle) return undefined;
    const { button } = handle;
    const className = `handle ${pin.look}${pin.label === pickedLabel ? ' picked' : ''}`;
    const pixel = this.stage.camera.project(pin.at);
    if (button.className !== className) button.className = className;
    if (pin.text !== undefined) setText(button, pin.text);
    // A transform spares laying all the handles out again. One on each of them would cost more than it spares.
    if (handle.pixel && this.editor.isDragging) moveTo(button, ...offsetTo(pixel, handle.pixel));
    else if (!handle.pixel || between(pixel, handle.pixel) > 0 || button.style.transform) {
      Object.assign(button.style, { left: `${pixel[0]}px`, top: `${pixel[1]}px`, transform: '' });
      handle.pixel = pixel;
    }
    handle.pin = pin;
    return button;
  }

  private handleOf(target: EventTarget | null): Handle | undefined {
    return target instanceof HTMLElement ? this.handles.get(target.ariaLabel ?? '') : undefined;
  }

  private focus(target: EventTarget | null): void {
    const { pin, pixel } = this.handleOf(target) ?? {};
    const { camera } = this.stage;
    if (pin) this.editor.pick(pin.picked, false);
    if (pixel && !camera.shows(pixel)) this.stage.pan(camera.width / 2 - pixel[0], camera.height / 2 - pixel[1]);
  }

  private press(event: PointerEvent): void {
    const { button, pin, pixel } = this.handleOf(event.target) ?? {};
    const { editor } = this;
    const { entry } = editor;
    if (!button || !pin || !pixel || !entry || event.button !== 0 || editor.isDragging) return;
    // Otherwise the stage would pan.
    event.stopPropagation();
    const isOpenStart = hasPoints(entry) && pin.look === 'start' && !entry.closed && entry.points.length > 2;
    const isDrawingOn = editor.tool === 'draw' && editor.picked && labelOf(editor.picked) !== pin.label;
    button.focus({ preventScroll: true });
    editor.pick(pin.picked, false);
    if (isOpenStart && isDrawingOn) {
      this.actions.setClosed(true);
      editor.setTool('move');
      return;
    }
    button.setPointerCapture(event.pointerId);
    editor.beginDrag();
    const point = (hasPoints(entry) && pointOf(entry, pin.picked)) || [];
    const pressedAt = pixelIn(this.layer, event);
    const grip = offsetTo(pixel, pressedAt);
    this.drag = { pin, entry, pressedAt, grip, point, legStart: point, isInHeight: event.shiftKey };
  }

  private move(event: PointerEvent): void {
    const { drag, editor, stage } = this;
    if (!drag || !editor.isDragging) return;
    const at = pixelIn(this.layer, event);
    if (drag.pressedAt && between(at, drag.pressedAt) < CLICK_SLOP / 2) return;
    drag.pressedAt = undefined;
    stage.holdView();
    const { entry, pin } = drag;
    const { spline } = this.actions;
    if (pin.picked.kind === 'marker') {
      const { distance, gap } = stage.nearest(gripped(drag, at));
      if (spline && gap < Infinity) editor.drag(withMarkerAt(entry, spline, pin.picked.name, distance));
    } else if (hasPoints(entry)) editor.drag(this.withPointDragged(drag, entry, pin.picked, at, event));
  }

  private withPointDragged(
    drag: Drag,
    entry: PointEntry,
    picked: PickedPoint,
    at: Pixel,
    { shiftKey, altKey }: PointerEvent,
  ): PointEntry {
    const space = this.editor.spaceOf(entry);
    if (space.hasHeight && drag.isInHeight !== shiftKey) {
      drag.isInHeight = shiftKey;
      drag.legStart = drag.point;
      drag.grip = offsetTo(this.stage.camera.project(space.toWorld(drag.point)), at);
    }
    const axes = space.hasHeight && shiftKey ? [HEIGHT] : space.dragAxes;
    drag.point = this.actions.pointUnder(entry, drag.legStart, gripped(drag, at), axes);
    const pullsHandles = altKey && isAnchor(entry, picked.index) && handlesOf(entry, picked.index).length > 0;
    if (pullsHandles) return withHandlesPulled(entry, picked.index, drag.point);
    return this.actions.withMoved(entry, picked, drag.point, altKey);
  }
}
