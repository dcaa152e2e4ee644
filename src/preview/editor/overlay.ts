/** The editor's part of the stage: what it draws there, and what a click means while it is on. */
import type { Vec3 } from '../model/positions.js';
import { buildOutline } from '../source/draft.js';
import { hasPoints, isLaneOf } from '../source/entry.js';
import type { Pixel } from '../stage/camera.js';
import { between } from '../stage/gestures.js';
import { CLICK_REACH, type Stage, type StageEditor } from '../stage/stage.js';
import type { Traceable } from '../stage/trace.js';
import type { Surface } from '../surface.js';
import type { Actions } from './actions.js';
import type { Backdrop } from './backdrop.js';
import { drawArms, drawPins, drawPost } from './draw-pins.js';
import type { Editor } from './editor.js';
import { Handles, MOST_HANDLES } from './handles.js';
import { labelOf, type Pin, pinsOf } from './pins.js';

/** While drawing, only a click this near the curve is on it, in pixels. */
const DRAW_REACH = 4;

export class Overlay implements StageEditor {
  private readonly handles: Handles;
  pins: Pin[] = [];
  /** That of the picked thing. */
  chosen?: Pin;
  lanes: Traceable[] = [];
  isCrowded = false;
  private inputs: unknown[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly actions: Actions,
    private readonly stage: Stage,
    private readonly backdrop: Backdrop,
  ) {
    this.handles = new Handles(editor, actions, stage);
  }

  get isOn(): boolean {
    return this.editor.isOn;
  }

  get pinned(): Set<string> {
    return new Set(this.pins.flatMap(({ picked }) => (picked.kind === 'marker' ? picked.name : [])));
  }

  /** Call when the editor or the curve on show has changed. */
  update(): void {
    const { editor } = this;
    // A save reports several steps that change nothing here, while the game needs the processor to take it up.
    const inputs = [
      editor.file?.source,
      editor.entry,
      editor.picked,
      editor.isOn,
      editor.isDragging,
      this.stage.setting,
    ];
    if (!editor.wantsFocus && inputs.every((input, i) => input === this.inputs[i])) return;
    this.inputs = inputs;
    const pickedLabel = editor.picked && labelOf(editor.picked);
    this.pins = pinsOf(editor, this.actions.spline);
    this.chosen = this.pins.find(({ label }) => label === pickedLabel);
    // An undo, or a change on disk, may have taken it away.
    if (!this.chosen) editor.picked = undefined;
    this.lanes = this.findLanes();
    this.stage.redraw();
  }

  extent(): Vec3[] {
    return [...this.pins.map(({ at }) => at), ...(this.editor.isOn ? this.backdrop.corners() : [])];
  }

  drawBelow(surface: Surface): boolean {
    return this.backdrop.draw(surface);
  }

  drawAbove(surface: Surface): void {
    const { entry, isOn } = this.editor;
    const { chosen } = this;
    const { camera, setting } = this.stage;
    const inView = this.pins
      .map((pin) => ({ pin, pixel: camera.project(pin.at) }))
      .filter(({ pixel }) => camera.shows(pixel));
    this.isCrowded = inView.length > MOST_HANDLES;
    if (isOn && setting && !this.isCrowded) {
      if (hasPoints(entry)) drawArms(surface, camera, entry, this.editor.spaceOf(entry));
      if (chosen && setting.isSpatial) drawPost(surface, camera, chosen, setting.box.min[1]);
      drawPins(surface, inView, chosen);
    }
    this.handles.show(setting ? this.pins : [], chosen?.label);
  }

  click(at: Pixel): boolean {
    const { editor, actions, stage } = this;
    if (!editor.isOn) return false;
    if (editor.tool === 'draw') {
      if (!this.isOnPoint(at) && !actions.insertNear(at, DRAW_REACH)) actions.drawAt(at);
      return true;
    }
    const { distance, gap } = stage.nearest(at);
    if (editor.tool === 'marker' && gap < 2 * CLICK_REACH) {
      editor.setTool('move');
      actions.addMarker(distance);
      return true;
    }
    editor.pick(undefined);
    return false;
  }

  /** The first of the two clicks has drawn a point already, so while drawing, the second only ends that. */
  doubleClick(at: Pixel): boolean {
    const { editor } = this;
    if (!editor.isOn) return false;
    if (editor.tool !== 'draw') return this.isOnPoint(at) || this.actions.insertNear(at, CLICK_REACH);
    if (!editor.isSketching) editor.setTool('move');
    return true;
  }

  /** The selected spline's lanes, the spline that it is a lane of, and the curve through its own points if it has left that. */
  private findLanes(): Traceable[] {
    const { entry, lanes, isOn } = this.editor;
    if (!entry) return [];
    const names = new Set(lanes.map(({ name }) => name));
    const beside = this.stage.setting?.others.filter(({ name }) => names.has(name) || isLaneOf(entry, name)) ?? [];
    const outline = hasPoints(entry) && (entry.offset || (isOn && entry.round)) ? buildOutline(entry) : undefined;
    return outline ? [...beside, outline] : beside;
  }

  private isOnPoint(pixel: Pixel): boolean {
    const { camera } = this.stage;
    return this.pins.some(({ at, look }) => look !== 'flag' && between(camera.project(at), pixel) < 2 * DRAW_REACH);
  }
}
