/** Turns mouse, trackpad and touch input on the stage into what it means. */
import type { Pixel } from './camera.js';

export interface Gestures {
  /** `pans` is set for the drags that always pan: with Shift, another button or two fingers. */
  drag(x: number, y: number, pans: boolean): void;
  zoom(factor: number, anchor: Pixel): void;
  click(at: Pixel): void;
  doubleClick(at: Pixel): void;
}

/** A press that travels fewer pixels than this is a click. */
export const CLICK_SLOP = 4;
const ZOOM_PER_PIXEL = 0.002;
/** A trackpad's pinch comes as a wheel with Ctrl, in much smaller steps. */
const PINCH_GAIN = 5;
const PIXELS_PER_LINE = 30;

export const between = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function pixelIn(target: HTMLElement, { clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = target.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

export function listenForGestures(target: HTMLElement, gestures: Gestures): void {
  const pointers = new Map<number, Pixel>();
  let isClick = false;
  const pixelOf = (event: MouseEvent): Pixel => pixelIn(target, event);

  target.addEventListener('pointerdown', (event) => {
    target.setPointerCapture(event.pointerId);
    isClick = pointers.size === 0;
    pointers.set(event.pointerId, pixelOf(event));
  });
  target.addEventListener('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = pixelOf(event);
    if (isClick && between(from, to) < CLICK_SLOP) return;
    isClick = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const share = 1 / pointers.size;
    gestures.drag(share * (to[0] - from[0]), share * (to[1] - from[1]), !!other || event.shiftKey || event.buttons > 1);
    if (!other) return;
    gestures.zoom((between(to, other) || 1) / (between(from, other) || 1), [
      (to[0] + other[0]) / 2,
      (to[1] + other[1]) / 2,
    ]);
  });
  target.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && isClick && event.button === 0) gestures.click(pixelOf(event));
  });
  target.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  target.addEventListener('dblclick', (event) => gestures.doubleClick(pixelOf(event)));
  target.addEventListener('contextmenu', (event) => event.preventDefault());
  target.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1) * (event.ctrlKey ? PINCH_GAIN : 1);
      gestures.zoom(Math.exp(-ZOOM_PER_PIXEL * pixels), pixelOf(event));
    },
    { passive: false },
  );
}
