import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findChromium, launchChromium } from '../support/tools.js';
import { expectAt, fixture, load, write } from './support.js';

const chromium = findChromium();

describe.skipIf(!chromium)('SVG beside Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
  });
  afterAll(() => browser?.close());

  async function open(path: string) {
    const page = await browser.newPage();
    await page.goto(`data:image/svg+xml;base64,${readFileSync(path, 'base64')}`);
    return page;
  }

  /** Walks each shape in small steps, and adds up their lengths after the transform. */
  async function expectSameOutlines(path: string) {
    const page = await open(path);
    const outlines = await page.evaluate(() => {
      const root = document.querySelector('svg') as SVGSVGElement;
      const fromScreen = (root.getScreenCTM() as DOMMatrix).inverse();
      return Array.from(document.querySelectorAll<SVGGeometryElement>('[id]'), (shape) => {
        // getCTM stops at the nearest viewport.
        const isNested = shape.viewportElement !== root;
        const map = isNested
          ? fromScreen.multiply(shape.getScreenCTM() as DOMMatrix)
          : (root.getCTM() as DOMMatrix).inverse().multiply(shape.getCTM() as DOMMatrix);
        const [steps, total] = [2000, shape.getTotalLength()];
        const samples: number[][] = [];
        for (let step = 0; step <= steps; step++) {
          const { x, y } = shape.getPointAtLength((total * step) / steps).matrixTransform(map);
          const [distance, lastX, lastY] = samples.at(-1) ?? [0, x, y];
          samples.push([distance + Math.hypot(x - lastX, y - lastY), x, y]);
        }
        return { name: shape.id, samples: samples.filter((_, step) => step % 100 === 0) };
      });
    });

    const { set, warnings } = await load(path);
    expect(set.names).toEqual(outlines.map(({ name }) => name));
    for (const { name, samples } of outlines) {
      const spline = set.get(name);
      const [length] = samples[samples.length - 1];
      // Chromium measures along chords, and the steps here cut corners.
      const within = 0.002 * length;
      expect(Math.abs(spline.length - length), name).toBeLessThan(within);
      for (const [distance, x, y] of samples) expectAt(spline, distance, [x, y], within);
    }
    return warnings;
  }

  test.each(['paths', 'shapes', 'transforms'])('the %s follow the same outlines', async (name) => {
    expect(await expectSameOutlines(fixture(`svg/${name}.svg`))).toEqual([]);
  });

  test('a style transform without units is ignored by both, and gets a warning', async () => {
    const shape = '<path id="a" d="M0 0h50v30" transform="scale(2)" style="transform: rotate(45)"/>';
    const path = write({ 'a.svg': `<svg xmlns="http://www.w3.org/2000/svg">${shape}</svg>` });
    expect(await expectSameOutlines(path)).toEqual([expect.stringContaining('"rotate(45)" is invalid')]);
  });

  test("a transform with fill-box is about the shape's own box", async () => {
    const style = (origin: string, transform: string) =>
      `style="transform-box: fill-box; transform-origin: ${origin}; transform: ${transform}"`;
    const shapes = [
      `<path id="line" d="M10,20H110" ${style('50% 50%', 'rotate(90deg)')}/>`,
      `<path id="curve" d="M10,50C-40,-80 190,200 100,60" ${style('right bottom', 'scale(2, -1) translate(50%, 25%)')}/>`,
      `<path id="arc" d="M0,0A30,20 20 1 1 40,9" ${style('5px 0', 'rotate(30deg)')}/>`,
      `<g ${style('center', 'rotate(45deg)')}><path id="a" d="M5 5h20"/><path id="b" d="M0 0Q40 40 80 0" transform="rotate(20)"/></g>`,
    ];
    const path = write({ 'a.svg': `<svg xmlns="http://www.w3.org/2000/svg">${shapes.join('')}</svg>` });
    expect(await expectSameOutlines(path)).toEqual([]);
  });

  test.each([
    'width="1920" height="1080" viewBox="0 0 508 285.75"',
    'width="210mm" height="2in" viewBox="-20 5 100 100"',
    'width="300" height="100" viewBox="10 10 100 100" preserveAspectRatio="none"',
    'width="300" height="100"',
  ])('an import in px lies where Chromium draws a page with %s', async (page) => {
    const path = write({
      'a.svg': `<svg xmlns="http://www.w3.org/2000/svg" ${page}><path d="M20 30L70 90"/></svg>`,
      'a.spline.json': { type: 'import', file: 'a.svg', units: 'px' },
    });
    const { left, top, right, bottom } = await (await open(path)).evaluate(() =>
      (document.querySelector('path') as Element).getBoundingClientRect().toJSON(),
    );
    const spline = (await load(path.replace(/svg$/, 'spline.json'))).set.get();
    expectAt(spline, 0, [left, top], 0.02);
    expectAt(spline, Infinity, [right, bottom], 0.02);
  });

  test('each use of a line ends at the corners of the box that Chromium gives it', async () => {
    const page = await open(fixture('svg/uses.svg'));
    const boxes = await page.evaluate(() =>
      Array.from(document.querySelectorAll(':root > use'), (use) => {
        const { left, top, right, bottom } = use.getBoundingClientRect();
        return { name: use.id, start: [left, top], end: [right, bottom] };
      }),
    );
    const { set } = await load(fixture('svg/uses.svg'));
    expect(set.names).toEqual(boxes.map(({ name }) => name));
    for (const { name, start, end } of boxes) {
      expectAt(set.get(name), 0, start);
      expectAt(set.get(name), Infinity, end);
    }
  });

  test('a motion path lies where Chromium moves the shape that follows it', async () => {
    const path = write({
      'a.svg': `<svg xmlns="http://www.w3.org/2000/svg">
        <defs><path id="flight" d="M10 10h80" transform="translate(0 50)"/></defs>
        <g transform="scale(2)">
          <rect width="1" height="1"><animateMotion dur="4s"><mpath href="#flight"/></animateMotion></rect>
        </g></svg>`,
    });
    const page = await open(path);
    const halfway = await page.evaluate(async () => {
      const root = document.querySelector('svg') as SVGSVGElement;
      root.pauseAnimations();
      root.setCurrentTime(2);
      await new Promise(requestAnimationFrame);
      const { left, top } = (document.querySelector('rect') as Element).getBoundingClientRect();
      return [left, top];
    });
    const flight = (await load(path)).set.get('flight');
    expectAt(flight, flight.length / 2, halfway);
  });
});
