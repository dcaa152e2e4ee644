/** The picture of the curve. The canvas is drawn only when it changes; the moving dots are elements above it. */
import type { Spline } from '../../../runtime/index.js';
import { distanceAtPosition } from '../../baker/curves/positions.js';
import { find, moveTo, setText } from '../dom.js';
import { cornersOf, outlineOf, pointAtPosition, toVec3, type Vec3 } from '../model/positions.js';
import { RUNNER_KINDS, type Runners } from '../model/runners.js';
import { hasCurve, type Setting } from '../model/study.js';
import { formatNumber } from '../numbers.js';
import type { Preferences } from '../preferences.js';
import { Surface } from '../surface.js';
import { Camera, type Pixel } from './camera.js';
import { drawGrid, gridStep } from './draw-grid.js';
import { drawLanes } from './draw-routes.js';
import { drawScene } from './draw-scene.js';
import { listenForGestures } from './gestures.js';
import { nearestOn, type Run, strokeRuns, type Traceable, trace } from './trace.js';

export interface StageListener {
  onStale(): void;
  /** A click on the selected spline, at this share of its length. */
  onSeek(share: number): void;
  /** A click on another spline. */
  onPick(name: string): void;
}

/** What the editor adds to the stage. */
export interface StageEditor {
  readonly isOn: boolean;
  /** The markers that have handles, which the stage need not draw. */
  readonly pinned: ReadonlySet<string>;
  /** The curves that run beside the selected spline. Only its source says which they are. */
  readonly lanes: readonly Traceable[];
  /** Points that a fitted view should hold, beside the curve. */
  extent(): Vec3[];
  /** Says whether it drew a picture. */
  drawBelow(surface: Surface): boolean;
  drawAbove(surface: Surface): void;
  /** Each says whether it had a use for the click. */
  click(at: Pixel): boolean;
  doubleClick(at: Pixel): boolean;
}

interface View {
  camera: Camera;
  /** What the view was fitted to, until the user moves it. It is fitted again if the stage changes size. */
  fitted?: 'spline' | 'file';
}

const RADIANS_PER_PIXEL = 0.007;
/** How near a curve a click must be, in pixels. */
export const CLICK_REACH = 10;

const HINT_HEIGHT = 24;

const holds = (setting: Setting, name: string): boolean =>
  [setting, ...setting.others].some((each) => each.name === name);

export class Stage {
  editor?: StageEditor;
  setting?: Setting;
  private readonly surface: Surface;
  private readonly dots = RUNNER_KINDS.map((kind) => ({ kind, dot: find(`#stage .runner.${kind}`) }));
  /** Each spline keeps its own view, across saves and while others are selected. */
  private readonly views = new Map<string, View>();
  private view: View = { camera: new Camera(false) };
  private path = '';
  private traces = new Map<Spline, Run[]>();
  private isStale = true;
  private mustFit = false;
  private mustRefocus = false;

  constructor(
    private readonly preferences: Preferences,
    private readonly listener: StageListener,
  ) {
    this.surface = new Surface(find('#curve'), () => this.redraw());
    listenForGestures(find('#view'), {
      drag: (x, y, pans) => (pans ? this.pan(x, y) : this.turn(x, y)),
      zoom: (factor, anchor) => this.zoom(factor, anchor),
      click: (at) => this.editor?.click(at) || this.click(at),
      doubleClick: (at) => this.editor?.doubleClick(at) || this.fit('spline'),
    });
  }

  get camera(): Camera {
    return this.view.camera;
  }

  /** The distance between the grid's lines. */
  get gridStep(): number {
    return gridStep(this.camera, this.editor?.isOn ? this.preferences.gridSize : 0);
  }

  show(path: string, setting: Setting | undefined): void {
    if (setting === this.setting) return;
    const before = this.setting;
    this.setting = setting;
    this.redraw();
    if (!setting) return;
    const { name, isSpatial } = setting;
    const key = JSON.stringify([path, name, isSpatial]);
    // A spline that has just been renamed, or is new, belongs in the picture that is on show.
    const isInPlace = before && path === this.path && before.isSpatial === isSpatial && !holds(before, name);
    const known = isInPlace ? { camera: Object.assign(new Camera(isSpatial), this.camera) } : this.views.get(key);
    this.path = path;
    this.mustFit ||= !hasCurve(before);
    this.view = known ?? { camera: new Camera(isSpatial), fitted: 'spline' };
    this.views.set(key, this.view);
  }

  redraw(): void {
    this.isStale = true;
    this.listener.onStale();
  }

  fit(what: View['fitted']): void {
    this.view.fitted = what;
    this.mustFit = true;
    if (what) this.mustRefocus = false;
    this.redraw();
  }

  /** Fits the view again, unless the user has moved it. */
  refit(): void {
    this.fit(this.view.fitted);
  }

  /** Stops fitting the view, which must not move under the pointer while the curve changes. */
  holdView(): void {
    this.view.fitted = undefined;
  }

  /** The distance along the selected spline that is nearest a pixel, and how many pixels away it is. */
  nearest(at: Pixel): { distance: number; gap: number } {
    const { setting } = this;
    if (!hasCurve(setting)) return { distance: 0, gap: Infinity };
    const { position, gap } = nearestOn(this.traces.get(setting.spline) ?? [], at);
    return { distance: distanceAtPosition(setting.spline, position), gap };
  }

  pan(x: number, y: number): void {
    this.move((camera) => camera.pan(x, y));
    this.mustRefocus = true;
  }

  zoom(factor: number, anchor?: Pixel): void {
    this.move((camera) => camera.zoom(factor, anchor));
    this.mustRefocus = true;
  }

  /** What a plain drag does: it orbits in 3D, and pans in 2D. */
  turn(x: number, y: number): void {
    if (this.mustRefocus) this.refocus();
    this.move((camera) =>
      camera.isSpatial ? camera.orbit(-RADIANS_PER_PIXEL * x, RADIANS_PER_PIXEL * y) : camera.pan(x, y),
    );
  }

  toggleTop(): void {
    this.camera.toggleTop();
    this.refit();
  }

  /** The runners are on a spline of some `length`. During an edit, they go to the same shares of the draft's. */
  render(runners?: Runners, length = 0): void {
    if (this.isStale) this.draw();
    const { camera, setting } = this;
    const spline = hasCurve(setting) ? setting.spline : undefined;
    for (const { kind, dot } of this.dots) {
      const runner = runners?.[kind];
      const point = runner && spline?.pointAt(runner.distance * (spline.length / length || 0));
      const pixel = point && camera.project(toVec3(point));
      dot.hidden = !pixel || !camera.shows(pixel);
      if (pixel) moveTo(dot, ...pixel);
    }
  }

  private move(change: (camera: Camera) => void): void {
    change(this.view.camera);
    this.view.fitted = undefined;
    this.redraw();
  }

  private draw(): void {
    const { surface, setting, preferences, editor, camera } = this;
    this.isStale = false;
    this.traces = new Map();
    surface.clear();
    if (setting) {
      this.frame(setting);
      const isOnPicture = editor?.drawBelow(surface);
      const caption = [`Grid ${formatNumber(this.gridStep)}`];
      drawGrid(surface, camera, setting.box, this.gridStep, editor?.isOn);
      for (const other of preferences.others ? setting.others : []) this.traces.set(other, trace(other, camera));
      const lanes = editor?.lanes ?? [];
      const unrelated = [...this.traces].flatMap(([other, runs]) => (lanes.includes(other) ? [] : runs));
      strokeRuns(surface.pen('faint', 1, 0.6), unrelated);
      if (preferences.others) drawLanes(surface, camera, lanes);
      if (hasCurve(setting)) {
        const runs = trace(setting.spline, camera);
        this.traces.set(setting.spline, runs);
        // A rim of the background keeps the curve legible over any picture.
        if (isOnPicture) strokeRuns(surface.pen('paper', 7, 0.8), runs);
        caption.push(
          ...drawScene({ surface, camera, figure: setting, runs }, preferences, editor?.pinned ?? new Set()),
        );
      }
      setText(find('#scale'), caption.join(' · '));
      find('#top').ariaPressed = String(camera.isFromAbove);
    }
    editor?.drawAbove(surface);
  }

  /** Sizes the camera to the stage, and fits it if that is due. */
  private frame(setting: Setting): void {
    const { camera, fitted } = this.view;
    const { width, height } = this.surface;
    const isDue = this.mustFit || camera.width !== width || camera.height !== height;
    Object.assign(camera, { width, height });
    camera.setYUp(this.preferences.yUp);
    this.mustFit = false;
    if (!fitted || !isDue) return;
    const own = hasCurve(setting) ? outlineOf([setting.spline]) : cornersOf(setting.box);
    const others = outlineOf(fitted === 'file' ? setting.others : []);
    camera.fit(
      [...own, ...others, ...(this.editor?.extent() ?? [])],
      find('#tools').offsetHeight,
      this.editor?.isOn ? HINT_HEIGHT : 0,
    );
  }

  /** Brings the pivot to the depth of the part in view, so that an orbit keeps it in sight. */
  private refocus(): void {
    this.mustRefocus = false;
    const { setting } = this;
    if (!hasCurve(setting) || !setting.isSpatial) return;
    const vertices = this.traces.get(setting.spline)?.flat() ?? [];
    this.camera.focus(vertices.map(({ position }) => pointAtPosition(setting.spline, position)));
  }

  private click(at: Pixel): void {
    const own = this.nearest(at);
    const [nearest] = [...this.traces]
      .map(([{ name }, runs]) => ({ name, ...nearestOn(runs, at) }))
      .filter(({ gap }) => gap < CLICK_REACH)
      .sort((a, b) => a.gap - b.gap);
    if (own.gap < CLICK_REACH && hasCurve(this.setting))
      this.listener.onSeek(own.distance / (this.setting.spline.length || 1));
    else if (nearest) this.listener.onPick(nearest.name);
  }
}
