/** The editor, in Chromium with real pointer and key input, checked against the files on disk. */
import { parse } from 'jsonc-parser';
import { describe, expect, test } from 'vitest';
import { svgLine } from '../support/project.js';
import { findChromium } from '../support/tools.js';
import { eventually, makeProject, serve, useBrowser } from './browser.js';

const chromium = findChromium();
const FILE = 'road.spline.json';
const road = (points = '[[0, 0], [100, 0], [100, 60]]', rest = '', type = 'polyline') =>
  `{ "type": "${type}", "points": ${points}${rest} }`;
const near = ({ x, y }) => ({ x: expect.closeTo(x, -0.5), y: expect.closeTo(y, -0.5) });
const about = (value) => expect.closeTo(value, 0);

describe.skipIf(!chromium)('the editor', () => {
  const openPage = useBrowser(chromium);

  async function open(files) {
    const project = await makeProject(files);
    const server = await serve(project.root);
    const view = await openPage(server.url, { viewport: { width: 1200, height: 760 } });
    await view.shows('#status', 'Live');
    if (Object.keys(files).length) {
      await view.shows('#facts', 'Length');
      await view.press('e');
    }
    const onDisk = (name = FILE) => eventually(async () => String(await project.read(name)));
    const saved = (name = FILE) => eventually(async () => parse(String(await project.read(name))));
    return { ...project, ...server, ...view, onDisk, saved };
  }

  test('a drag is shown at once and saved on letting go, and undo and redo give the very bytes', async () => {
    const text = (end) => `\ufeff// Café\r\n${road(`[[0.0, 0], [1e2, 0], /* end */ [100.00, ${end}]]`)}\r\n`;
    const bytes = (end) => Buffer.from(text(end), 'utf16le');
    const { read, where, drag, dot, press, shows } = await open({ [FILE]: bytes('60.0') });
    await press('End');
    const [corner, end] = [await where('Point 2'), await where('Point 3')];
    const half = (corner.y - end.y) / 2;
    await press('g');
    await drag('Point 3', 3, half / 1.5, async () => {
      expect(await dot()).toEqual(near({ x: end.x, y: end.y + half / 1.5 }));
      expect(await read(FILE)).toEqual(bytes('60.0'));
    });
    await eventually(() => read(FILE)).toEqual(bytes('40'));
    await shows('#facts', /Length\s+140\s/);
    await press('Control+z');
    await eventually(() => read(FILE)).toEqual(bytes('60.0'));
    await press('Control+Shift+z');
    await eventually(() => read(FILE)).toEqual(bytes('40'));

    const before = await where('Point 2');
    await drag('Point 2', 50, 50, () => press('Escape'));
    expect(await where('Point 2')).toEqual(before);
    expect(await read(FILE)).toEqual(bytes('40'));
  });

  test('the keyboard alone selects, nudges, types, inserts, deletes and closes', async () => {
    const { page, named, press, onDisk } = await open({ [FILE]: road() });
    await page.getByRole('button', { name: 'Point 1', exact: true }).focus();
    await press('Tab', 'Shift+ArrowRight', 'ArrowUp');
    await onDisk().toBe(road('[[0, 0], [102, -0.2], [100, 60]]'));
    await press('Enter', ...'80,5', 'Tab', '0', 'Enter', 'Escape');
    await onDisk().toBe(road('[[0, 0], [80.5, 0], [100, 60]]'));
    await press('i');
    await onDisk().toBe(road('[[0, 0], [80.5, 0], [90.25, 30], [100, 60]]'));
    await press(',', 'Delete', 'c');
    await onDisk().toBe(road('[[0, 0], [90.25, 30], [100, 60]]', ', "closed": true'));
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Point 1');
    await press('e');
    expect(await named('Point 1').count()).toBe(0);
  });

  test('Delete takes no other point in place of one that an undo has removed', async () => {
    const { named, press, shows, onDisk } = await open({ [FILE]: road() });
    await named('Point 3').click();
    await press('i');
    await shows('#facts', /Segments\s+3/);
    await press('Control+z', 'Delete');
    await shows('#saved', 'Saved');
    await onDisk().toBe(road());
  });

  test('a double click inserts on the curve, and drawing extends either end on a grid of any size', async () => {
    const { page, named, where, type, press, saved } = await open({ [FILE]: road() });
    await press('-', '-');
    const [start, corner] = [await where('Point 1'), await where('Point 2')];
    const scale = (corner.x - start.x) / 100;
    await page.mouse.dblclick(start.x + 25 * scale, start.y + 4);
    await saved().toMatchObject({ points: { 1: [about(25), 0], length: 4 } });
    await type('Grid size', 16);
    await page.click('#snap');
    await page.click('#draw');
    await page.mouse.click(start.x + 50 * scale, start.y + 61 * scale);
    await saved().toMatchObject({ points: { 4: [48, 64] } });
    await page.click('#move');
    await named('Point 1').click();
    await press('p');
    await page.mouse.click(start.x - 14 * scale, start.y + 30 * scale);
    await saved().toMatchObject({ points: { 0: [-16, 32], length: 6 } });
  });

  test('a Bézier handle turns its opposite, until Alt or the inspector breaks it', async () => {
    const curve = road('[[0, 0], [0, 40], [70, 50], [100, 50], [160, 50], [200, 90], [200, 0]]', '', 'bezier');
    const { page, named, where, drag, type, saved } = await open({ [FILE]: curve });
    const scale = ((await where('Point 7')).x - (await where('Point 1')).x) / 200;
    await drag('Point 3', 6 * scale, 18 * scale);
    await saved().toMatchObject({ points: { 2: [about(76), about(68)], 4: [about(148), about(14)] } });
    await page.keyboard.down('Alt');
    await drag('Point 3', -20 * scale, 0);
    await page.keyboard.up('Alt');
    await saved().toMatchObject({ points: { 2: [about(56), about(68)], 4: [about(148), about(14)] } });
    await named('Smooth handles').click();
    await saved().toMatchObject({ points: { 4: [about(160), 50] } });
    await named('Smooth handles').click();
    await type('Y', 0);
    await saved().toMatchObject({ points: { 2: { 1: 0 }, 4: [about(160), 50] } });
  });

  test('in 3D a drag keeps to the ground, Shift makes it height, and a point takes a roll', async () => {
    const { page, where, drag, type, press, saved } = await open({
      [FILE]: road('[[0, 0, 0], [50, 7, 0], [50, 0, 50]]'),
    });
    const from = await where('Point 2');
    await drag('Point 2', -40, 25);
    await saved().toMatchObject({
      points: { 1: [expect.toSatisfy((x) => x < 50), 7, expect.toSatisfy((z) => z > 0)] },
    });
    expect(await where('Point 2')).toEqual(near({ x: from.x - 40, y: from.y + 25 }));
    await page.keyboard.down('Shift');
    await drag('Point 3', 30, -40);
    await page.keyboard.up('Shift');
    await saved().toMatchObject({ points: { 2: [50, expect.toSatisfy((y) => y > 1), 50] } });
    await press(',', ',', 'PageDown');
    await saved().toMatchObject({ points: { 0: [0, expect.toSatisfy((y) => y < 0), 0] } });
    await type('Roll, degrees', 90);
    await saved().toMatchObject({ channels: { roll: [{ t: 0, value: 1.5708 }] } });
  });

  test('a marker is placed, dragged round a corner and renamed, and a speed is set', async () => {
    const { page, named, where, drag, type, press, shows, saved } = await open({ [FILE]: road() });
    const [start, corner, end] = [await where('Point 1'), await where('Point 2'), await where('Point 3')];
    await press('m');
    await page.mouse.click((start.x + corner.x) / 2, start.y);
    await saved().toMatchObject({ markers: { marker: { t: expect.closeTo(0.5) } } });
    await drag('Marker marker', (corner.x - start.x) / 2, (end.y - corner.y) / 2);
    const name = '<img src=x>';
    await type('Marker 1 name', name);
    await saved().toHaveProperty('markers', { [name]: { t: expect.closeTo(1.5) } });
    await shows('#handles', name);
    await named('Speed').selectOption('constant');
    await type('Units a second', 40);
    await shows('#facts', /Duration\s+4 s/);
  });

  test('corners are rounded, a wait is set, and a new lane follows its spline through a rename and a drag', async () => {
    const rest = ', "speed": 10, "markers": { "gate": { "t": 0.5 } }';
    const { page, named, type, drag, where, press, shows, saved } = await open({ [FILE]: road(undefined, rest) });
    await type('Round corners', 20);
    // A quarter circle takes the place of two sides of a square.
    await shows('#facts', `Length\n${(120 + 10 * Math.PI).toFixed(3)}`);
    await type('Marker 1 wait', 2);
    await shows('#facts', /Duration\s+17\.14 s/);
    await shows('#handles', 'gate · 2 s');

    await named('Add a lane').click();
    await shows('#subtitle', 'to the right of road');
    await type('Offset', -4);
    await shows('#facts', `Length\n${(120 + 12 * Math.PI).toFixed(3)}`);
    await shows('#subtitle', 'a lane 4 to the left of road');

    await page.getByRole('option', { name: 'road', exact: true }).click();
    await shows('#subtitle', '1 wait · 1 lane');
    await page.locator('#inspector').getByLabel('Name', { exact: true }).fill('street');
    await press('Enter', 'Escape', '-', '-');
    await saved().toMatchObject({ splines: [{ name: 'street' }, { select: 'street', offset: -4 }] });
    await shows('#name', 'street');
    const [corner, end] = [await where('Point 2'), await where('Point 3')];
    // The last side grows by half. Beside the new part, 4 units to the left, only the lane's dashes are not grey.
    const scale = (end.y - corner.y) / 60;
    const hasLane = () =>
      page.locator('#curve').evaluate(
        (canvas, [x, y]) => {
          const { left, top } = canvas.getBoundingClientRect();
          const { data } = canvas.getContext('2d').getImageData(x - left - 2, y - top, 5, 12);
          return data.some((red, i) => i % 4 === 0 && data[i + 3] > 100 && data[i + 2] - red > 100);
        },
        [end.x + 4 * scale, end.y + 15 * scale],
      );
    expect(await hasLane()).toBe(false);
    await drag('Point 3', 0, 30 * scale, () => eventually(hasLane).toBe(true));
  });

  test('a newcomer draws a first path in an empty folder, closes it, and adds a second', async () => {
    const { page, named, press, shows, where, saved } = await open({});
    await page.getByText('Draw a path').click();
    await press(...'con', 'Enter');
    await shows('#new', 'Windows does not allow');
    await page.locator('#new').getByLabel('Name').fill('road');
    await press('Enter');
    await shows('#hint', 'Click where the path starts');
    const clicks = [400, 600, 800].map((x, i) => ({ x, y: i === 1 ? 200 : 400 }));
    for (const { x, y } of clicks) await page.mouse.click(x, y);
    await shows('#facts', /Segments\s+2/);
    for (const [i, click] of clicks.entries()) expect(await where(`Point ${i + 1}`)).toEqual(near(click));
    await named('Point 1').click();
    await saved().toMatchObject({
      splines: [{ name: 'road', type: 'catmull-rom', closed: true, points: { length: 3 } }],
    });

    await press('n');
    await page.getByLabel('Straight').click();
    await page.getByLabel(FILE).click();
    await press('Enter');
    await shows('#hint', 'Click where the path starts');
    await press('i', 'i');
    await saved().toMatchObject({ splines: [{ name: 'road' }, { name: 'path', type: 'polyline' }] });
    await shows('#title', /path\s+road\.spline\.json · 2D · open/);
    await press('Control+z');
    await shows('#name', 'road');
  });

  test("another editor's path is read-only and names its file, and an import of it takes fields", async () => {
    const { page, named, shows, type, saved } = await open({ 'art.svg': svgLine(90) });
    await shows('#inspector', 'edit art.svg');
    await named('Make an import').click();
    await shows('#inspector', 'Its points are read-only here: edit art.svg');
    expect(await page.locator('.handle').count()).toBe(0);
    await named('Speed').selectOption('duration');
    await type('Seconds', 3);
    await saved('art-road.spline.json').toEqual({
      splines: [{ name: 'road', type: 'import', file: 'art.svg', select: 'road', speed: { duration: 3 } }],
    });
  });

  test('moving one imported marker keeps the others', async () => {
    const { type, saved } = await open({
      'a.spline.json': { type: 'import', file: FILE },
      [FILE]: road(undefined, ', "markers": { "a": { "distance": 40 }, "b": { "t": 1 } }'),
    });
    await type('Marker 1 fraction', 0.5);
    await saved('a.spline.json').toHaveProperty('markers', { a: { fraction: 0.5 }, b: { fraction: 0.625 } });
  });

  test('a change on disk is overwritten neither by a drag that began before it nor by undo', async () => {
    const { page, save, read, drag, press, shows, onDisk } = await open({ [FILE]: road() });
    const theirs = road('[[0, 0], [100, 0], [100, 30]]');
    await drag('Point 1', 30, 30, async () => {
      await save(FILE, theirs);
    });
    await shows('#problems', 'changed on disk');
    await shows('#saved', 'Not saved');
    expect(String(await read(FILE))).toBe(theirs);
    await page.getByText('Discard the edit').click();
    await shows('#facts', /Length\s+130\s/);

    await drag('Point 1', 30, 30);
    await onDisk().not.toBe(theirs);
    await save(FILE, `// Theirs again\n${theirs}`);
    await eventually(() => page.getAttribute('#undo', 'aria-disabled')).toBe('true');
    await press('Control+z');
    await shows('#hint', 'changed on disk');
    expect(String(await read(FILE))).toBe(`// Theirs again\n${theirs}`);
  });

  test('a change on disk is not overwritten by a field that was half typed, but is taken up if that is given up', async () => {
    const { page, named, save, read, press, shows, onDisk } = await open({ [FILE]: road() });
    const theirs = road('[[0, 0], [0, 40], [100, 40], [100, 60]]');
    await named('Point 2').click();
    await press('Enter', '7', '7');
    await save(FILE, theirs.replace('60', '70'));
    await shows('#facts', /Length\s+170\s/);
    await press('Enter');
    await shows('#problems', 'changed on disk');
    expect(String(await read(FILE))).toBe(theirs.replace('60', '70'));
    await page.getByText('Discard the edit').click();
    await shows('#saved', 'Saved');

    await named('Point 4').click();
    await press('Enter', '7');
    await save(FILE, theirs);
    await shows('#facts', /Length\s+160\s/);
    await press('Escape');
    await eventually(() => named('Y').inputValue()).toBe('60');
    await onDisk().toBe(theirs);
  });

  test('the list marks a file whose edit is not saved, and a number that could be two is not guessed', async () => {
    const { type, shows, read } = await open({ [FILE]: road() });
    await type('Offset', '1,200');
    await shows('#hint', 'Type 1200 or 1.200');
    await type('Round corners', -5);
    await shows('#list', 'not saved');
    expect(String(await read(FILE))).toBe(road());
  });

  test('coming back to a form of speed brings back its values', async () => {
    const along = [
      { t: 0, speed: 3 },
      { t: 2, speed: 7 },
    ];
    const { named, saved } = await open({ [FILE]: road(undefined, `, "speed": ${JSON.stringify({ along })}`) });
    await named('Speed').selectOption('limits');
    await saved().toHaveProperty('speed.max');
    await named('Top speed').waitFor();
    await named('Speed').selectOption('along');
    await saved().toHaveProperty('speed', { along });
  });

  test('a drag of a spline that is deleted on disk meanwhile does not land on the next', async () => {
    const file = (...names) => `{ "splines": [${names.map((name) => road(undefined, `, "name": "${name}"`))}] }`;
    const { page, save, read, drag, shows } = await open({ [FILE]: file('a', 'b') });
    await drag('Point 1', 30, 30, async () => {
      await save(FILE, file('b'));
      await shows('#name', 'b');
      await page.mouse.move(500, 300, { steps: 3 });
    });
    await shows('#saved', 'Saved');
    expect(String(await read(FILE))).toBe(file('b'));
  });

  test('an edit that would not bake is shown and not saved, until another mends it', async () => {
    const marked = (distance) => `, "markers": { "m": { "distance": ${distance} } }`;
    const { read, named, where, type, press, dot, shows, onDisk } = await open({
      [FILE]: road(undefined, marked(150)),
    });
    await press('End');
    await named('Point 3').click();
    await type('Y', 10);
    await shows('#problems', /would not bake.*"distance" must be from 0 to 110/s);
    expect(await dot()).toEqual(near(await where('Point 3')));
    expect(String(await read(FILE))).toBe(road(undefined, marked(150)));
    await type('Marker 1 distance', 105);
    await onDisk().toBe(road('[[0, 0], [100, 0], [100, 10]]', marked(105)));
    await shows('#problems', /^$/);
  });

  test('an edit made while the server is away is saved when it is back', async () => {
    const { root, url, stop, named, type, shows, onDisk } = await open({ [FILE]: road() });
    await named('Point 1').click();
    await stop();
    await type('X', -5);
    await shows('#problems', 'cannot be reached');
    await serve(root, Number(new URL(url).port));
    await onDisk().toBe(road('[[-5, 0], [100, 0], [100, 60]]'));
  });

  test.each(['width="10" height="10"', 'viewBox="0 0 10 10"'])(
    'a picture with %s lies at its place and scale, is remembered, and is kept fresh',
    async (size) => {
      const red = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="10" height="10" fill="red"/></svg>`;
      const { page, save, named, where, type, shows } = await open({ [FILE]: road(), 'tile.svg': red });
      await named('Picture').selectOption('tile.svg');
      for (const [name, value] of Object.entries({ 'Picture X': 30, 'Picture Y': 20, 'Units a pixel': 2 }))
        await type(name, value);
      const isRedAt = async (x, y) => {
        const [start, end] = [await where('Point 1'), await where('Point 3')];
        const pixel = [start.x + (x / 100) * (end.x - start.x), start.y + (y / 60) * (end.y - start.y)];
        return page.locator('#curve').evaluate((canvas, [x, y]) => {
          const { left, top } = canvas.getBoundingClientRect();
          const [r, g] = canvas.getContext('2d').getImageData(x - left, y - top, 1, 1).data;
          return r > 200 && g < 50;
        }, pixel);
      };
      await eventually(() => isRedAt(48, 38)).toBe(true);
      expect([await isRedAt(32, 22), await isRedAt(28, 22), await isRedAt(48, 42)]).toEqual([true, false, false]);
      await page.waitForURL(/road/);
      await page.reload();
      await shows('#facts', 'Length');
      await page.click('#edit');
      await eventually(() => isRedAt(48, 38)).toBe(true);
      await save('tile.svg', red.replace('red', 'blue'));
      await page.evaluate(() => dispatchEvent(new Event('focus')));
      await eventually(() => isRedAt(48, 38)).toBe(false);
    },
  );
});
