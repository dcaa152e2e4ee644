/** A focusable element for each pin, and dragging them. */
import type { Point } from '../../description.js';
import { element, find, moveTo, setText } from '../dom.js';
import { type Entry, hasPoints, type PointEntry } from '../source/entry.js';
import { handlesOf, isAnchor, withHandlesPulled } from '../source/points.js';
import type { Pixel } from '../stage/camera.js';
import { between, CLICK_SLOP, pixelIn } from '../stage/gestures.js';
import type { Stage } from '../stage/stage.js';
import type { Actions } from './actions.js';
import type { Editor } from './editor.js';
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
  /** Where the pointer and the pin were when this leg began. Pressing or letting go of Shift begins another. */
  start: Pixel;
  startPixel: Pixel;
  startPoint?: Point;
  isInHeight: boolean;
  point?: Point;
  hasMoved: boolean;
}

/** More elements than this slow the page and hide the curve. Past it, only those in view have one, if they are few. */
export const MOST_HANDLES = 1500;

export class Handles {
  private readonly layer = find('#handles');
  private readonly handles = new Map<string, Handle>();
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
    layer.addEventListener('pointerup', () => this.release());
    layer.addEventListener('lostpointercapture', () => this.cancel());
  }

  /** Gives up the drag that is under way, and says whether there was one. */
  cancel(): boolean {
    if (!this.drag) return false;
    this.drag = undefined;
    this.editor.cancelDrag();
    return true;
  }

  /** Gives false if there were too many to show. */
  show(all: readonly Pin[]): boolean {
    const { editor, handles, layer } = this;
    const { camera } = this.stage;
    const pickedLabel = editor.picked && labelOf(editor.picked);
    const near = all.length > MOST_HANDLES ? all.filter(({ at }) => camera.shows(camera.project(at))) : all;
    const isCrowded = near.length > MOST_HANDLES;
    const labels = new Set([pickedLabel, ...(isCrowded ? [] : near.map(({ label }) => label))]);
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
      const handle = handles.get(pin.label) ?? { button: element('button', ''), pin };
      const { button } = handle;
      if (!handles.has(pin.label)) {
        handles.set(pin.label, handle);
        button.ariaLabel = pin.label;
        if (previous) previous.after(button);
        else layer.prepend(button);
      }
      const className = `handle ${pin.look}${pin.label === pickedLabel ? ' picked' : ''}`;
      const pixel = camera.project(pin.at);
      if (button.className !== className) button.className = className;
      if (pin.text !== undefined) setText(button, pin.text);
      if (!handle.pixel || between(pixel, handle.pixel) > 0) moveTo(button, ...pixel);
      Object.assign(handle, { pin, pixel });
      previous = button;
    }

    if (editor.wantsFocus) handles.get(pickedLabel ?? '')?.button.focus({ preventScroll: true });
    editor.wantsFocus = false;
    return !isCrowded;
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
    if (!button || !pin || !pixel || !entry || event.button !== 0 || this.drag) return;
    // Otherwise the stage would pan.
    event.stopPropagation();
    const isOpenStart = hasPoints(entry) && pin.look === 'anchor first' && !entry.closed && entry.points.length > 2;
    const isDrawingOn = editor.tool === 'draw' && editor.picked && labelOf(editor.picked) !== pin.label;
    button.focus({ preventScroll: true });
    editor.pick(pin.picked, false);
    if (isOpenStart && isDrawingOn) {
      this.actions.setClosed(true);
      editor.setTool('move');
      return;
    }
    button.setPointerCapture(event.pointerId);
    editor.file?.hold(true);
    const startPoint = hasPoints(entry) ? pointOf(entry, pin.picked) : undefined;
    const start = pixelIn(this.layer, event);
    this.drag = { pin, entry, start, startPixel: pixel, startPoint, isInHeight: event.shiftKey, hasMoved: false };
  }

  private move(event: PointerEvent): void {
    const { drag, editor, stage } = this;
    if (!drag) return;
    const at = pixelIn(this.layer, event);
    if (!drag.hasMoved && between(at, drag.start) < CLICK_SLOP / 2) return;
    drag.hasMoved = true;
    stage.holdView();
    const { entry, pin, start, startPixel } = drag;
    const { spline } = this.actions;
    if (pin.picked.kind === 'marker') {
      // The pointer holds the flag, which stands above its place.
      const { distance, gap } = stage.nearest([startPixel[0] + at[0] - start[0], startPixel[1] + at[1] - start[1]]);
      if (spline && gap < Infinity) editor.drag(withMarkerAt(entry, spline, pin.picked.name, distance));
    } else if (hasPoints(entry)) editor.drag(this.withPointDragged(drag, entry, pin.picked, at, event));
  }

  private withPointDragged(
    drag: Drag,
    entry: PointEntry,
    picked: Pin['picked'] & { index: number },
    at: Pixel,
    { shiftKey, altKey }: PointerEvent,
  ): PointEntry {
    if (drag.isInHeight !== shiftKey) {
      Object.assign(drag, { isInHeight: shiftKey }, drag.point && { start: at, startPoint: drag.point });
    }
    const { start, startPoint = [] } = drag;
    const space = this.editor.spaceOf(entry);
    const axes = shiftKey && space.hasHeight ? [HEIGHT] : space.dragAxes;
    drag.point = this.actions.slide(entry, startPoint, [at[0] - start[0], at[1] - start[1]], axes);
    const pullsHandles = altKey && isAnchor(entry, picked.index) && handlesOf(entry, picked.index).length > 0;
    if (pullsHandles) return withHandlesPulled(entry, picked.index, drag.point);
    return this.actions.withMoved(entry, picked, drag.point, altKey);
  }

  private release(): void {
    const { editor } = this;
    if (this.drag && editor.isDragging && editor.entry) editor.commit(editor.entry);
    this.cancel();
  }
}
