import { NoSplinesError } from 'arcbake/node';
import { dataOf, durationOf } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { expectAt, faultOf, fixture, load, write } from './support.js';

const svg = (content: string, head = '') => write({ 'art.svg': `${head}<svg>\n${content}</svg>` });
const LINE = '<path id="line" d="M0 0h10"/>';

describe('geometry', () => {
  test('circles and arcs are exact', async () => {
    const { set } = await load(svg('<circle r="1"/><path d="M0 0A2 2 0 1 1 2 2"/><rect width="9" height="5" rx="2"/>'));
    const lengths = [2 * Math.PI, 3 * Math.PI, 12 + 4 * Math.PI];
    for (const [index, length] of lengths.entries()) expect(set.get(index).length).toBeCloseTo(length, 9);
    expect([...set].map(({ segmentCount }) => segmentCount)).toEqual([4, 3, 8]);
    expectAt(set.get(0), 1, [Math.cos(1), Math.sin(1)]);
  });

  test('a nearly straight arc keeps its precision', async () => {
    const spline = (await load(svg('<path d="M0.1 0.2a1e15 1e15 20 0 1 3 4"/>'))).set.get();
    expect(spline.length).toBeCloseTo(5, 9);
    expectAt(spline, 2.5, [1.6, 2.2]);
  });

  test('Z adds a line only where there is a gap', async () => {
    const paths = ['M0 0h3v4z', 'M0 0h3v4L0 0z', 'm0 0h.1h.2v.4l-.3-.4z', 'M0 0h3v4L0 0'];
    const { set } = await load(svg(paths.map((d) => `<path d="${d}"/>`).join('')));
    expect([...set].map(({ segmentCount }) => segmentCount)).toEqual([3, 3, 4, 3]);
    expect([...set].map(({ closed }) => closed)).toEqual([true, true, true, false]);
  });

  test("hidden shapes are kept, definitions and empty subpaths are not, and names are the designer's", async () => {
    const { set } = await load(fixture('svg/layers.svg'));
    expect([...set].map(({ name, length }) => [name, Number(length.toFixed(9))])).toEqual([
      ['Café – route', 50],
      ['2nd', 10],
      ['2nd-2', 20],
      ['a & b', 12],
      ['a & b-2', 6],
      ['spline-6', 8],
      ['flight', 140],
    ]);
    expectAt(set.get('a & b-2'), 0, [0, 0]);
  });

  test('a numbered name never takes one that the designer gave', async () => {
    const names = ['a', 'a', 'a-2', '', 'spline-4', '__proto__'];
    const { set } = await load(svg(names.map((name) => `<line id="${name}" x2="1"/>`).join('')));
    expect(set.names).toEqual(['a', 'a-3', 'a-2', 'spline-4-2', 'spline-4', '__proto__']);
  });

  test('a lone unnamed shape takes the name of its file', async () => {
    expect((await load(svg('<line x2="1"/>'))).set.names).toEqual(['art']);
  });

  test('elements may have a prefix, and those of other namespaces are not shapes', async () => {
    const text = '<s:svg xmlns:s="http://www.w3.org/2000/svg" xmlns="urn:other"><line x2="2"/><s:line x2="1"/></s:svg>';
    const { set } = await load(write({ 'a.svg': text }));
    expect([...set].map(({ length }) => length)).toEqual([1]);
  });

  test('a switch whose first choice is empty draws nothing', async () => {
    expect((await load(svg(`<switch><g/><line x2="1"/></switch>${LINE}`))).set.names).toEqual(['line']);
  });

  test('a drawing without shapes holds no splines', async () => {
    const error = await faultOf(svg('<text>Hi</text><path d=""/><circle r="0"/><line x2="1" transform="scale(0)"/>'));
    expect(error).toBeInstanceOf(NoSplinesError);
  });
});

describe('what editors save', () => {
  test('an id that Figma saved byte by byte is the name as it was typed', async () => {
    const names = ['ПАТРУЛЬ Р', '巡逻', 'Allée', '🚗 lap'];
    const bytewise = (name: string) => Array.from(Buffer.from(name), (byte) => `&#${byte};`).join('');
    const { set, warnings } = await load(svg(names.map((name) => `<line id="${bytewise(name)}" x2="1"/>`).join('')));
    expect(set.names).toEqual(names);
    expect(warnings).toEqual([]);
  });

  test("Illustrator's escapes are undone, in its files alone", async () => {
    const ids = ['_x31_st_x5F_lap', `road_${'0123456789'.repeat(5)}_`, 'Straße'];
    const lines = ids.map((id) => `<line id="${id}" x2="1"/>`).join('');
    const signed = svg(lines, '<!-- Generator: Adobe Illustrator 27.0.0 -->');
    expect((await load(signed)).set.names).toEqual(['1st_lap', 'road', 'Straße']);
    expect((await load(svg(lines))).set.names).toEqual(ids);
  });

  test('an unnamed shape takes the name of the nearest group that holds nothing else', async () => {
    const groups = [
      '<g id="layer"><g id="Main-road" serif:id="Main road" transform="scale(2)"><line x2="1"/></g></g>',
      '<g id="river"><g><line x2="1"/></g></g>',
      '<g id="wrapper"><line id="own" x2="1"/></g>',
      '<g id="pair"><line x2="1"/><line x2="1"/></g>',
    ];
    expect((await load(svg(groups.join('')))).set.names).toEqual(['Main road', 'river', 'own', 'spline-4', 'spline-5']);
  });

  test("Figma's segments of nan are left out with a warning, and the rest of the path is kept", async () => {
    const data = `M0 0H3L-nan -nanC${'-nan '.repeat(6)}L3 0V4L-nan -nanZ`;
    const { set, warnings } = await load(svg(`<path d="${data}"/>`));
    expect(set.get().length).toBeCloseTo(12, 9);
    expect(warnings).toEqual([expect.stringContaining('"nan"')]);
  });

  test('a loop whose rounded moves just miss its start is lapped without a stop', async () => {
    const path = write({
      'lap.spline.json': { type: 'import', file: 'art.svg', speed: { max: 10, accelerate: 1, brake: 1, cornering: 9 } },
      'art.svg':
        '<svg><path d="m50 0a50 50 0 0 1 -50 50 50 50 0 0 1 -50 -50 50 50 0 0 1 50 -50 50 50 0 0 1 49.99998 50z"/></svg>',
    });
    const lap = (await load(path)).set.get();
    expect(lap.segmentCount).toBe(4);
    expect(durationOf(lap)).toBeCloseTo((2 * Math.PI * 50) / 10, 3);
  });

  test.each([
    [
      'two decimals',
      'M100 0c0 55.23-44.77 100-100 100s-100-44.77-100-100 44.77-100 100-100 100.01 44.77 100.01 99.99z',
    ],
    [
      'a line across the gap',
      'M100 0c0 55.23-44.77 100-100 100s-100-44.77-100-100 44.77-100 100-100 100 44.77 100.01 100h-.01z',
    ],
    ['four digits', 'm100 .1234c0 55.23-44.77 100-100 100s-100-44.77-100-100 44.77-100 100-100 100 44.77 100.1 100z'],
  ])('a smooth loop gets no corner from rounding: %s', async (_, d) => {
    expect((await load(svg(`<path d="${d}"/>`))).set.get().segmentCount).toBe(4);
  });

  test('the same gap is kept where more decimals show that it was drawn', async () => {
    const d =
      'M100 0c0 55.22847-44.77153 100-100 100s-100-44.77153-100-100 44.77153-100 100-100 100 44.77153 100.01 100z';
    expect((await load(svg(`<path d="${d}"/>`))).set.get().segmentCount).toBe(5);
  });

  test("Illustrator's signature is found after a long style sheet", async () => {
    const late = `<style>${'.a{fill:red}'.repeat(200)}</style><!-- Generator: Adobe Illustrator 28.7.1 -->`;
    expect((await load(svg(`${late}<line id="enemy_x5F_path" x2="1"/>`))).set.names).toEqual(['enemy_path']);
  });

  test('a label that Inkscape made from an old id gives way to the id', async () => {
    const lines = ['#path815', '#1 lap'].map((label, n) => `<line id="road${n}" inkscape:label="${label}" x2="1"/>`);
    expect((await load(svg(lines.join('')))).set.names).toEqual(['road0', '#1 lap']);
  });

  test('data has the nearest named group and the class, and the attributes of a copy or a wrapper', async () => {
    const content = `<g id="patrol" data-of="all"><g id="g12">
      <line id="a" class="foe" data-name="A" data-hp="1" data-side="left" x2="1"/><line x2="1"/></g></g>
      <use href="#a" data-hp="2"/><g data-hp="3" data-side="right"><line data-hp="4" x2="1"/></g>`;
    expect([...(await load(svg(content))).set].map(dataOf)).toEqual([
      { layer: 'patrol', class: 'foe', hp: 1, side: 'left' },
      { layer: 'patrol' },
      { class: 'foe', hp: 2, side: 'left' },
      { hp: 4, side: 'right' },
    ]);
  });

  test('a short closing side that was meant is kept', async () => {
    const { set } = await load(svg('<path d="M0 0h1e6v1H0z"/><path d="M1e7 0h9q1 1 -9 .01z"/>'));
    expect([...set].map(({ segmentCount }) => segmentCount)).toEqual([4, 3]);
  });
});

test.each([
  ['<style>.a { fill: red; transform: scale(2) }</style>', 'sets "transform"'],
  ['<style><![CDATA[ path{d:path("M0 0h1")} ]]></style>', 'sets "d"'],
  ['<style>@import "more.css";</style>', 'imported style sheet'],
  ['<g><animateTransform attributeName="transform"/></g>', '<animateTransform>'],
  ['<path><animate attributeName="d"/></path>', 'animation of "d"'],
  ['<script>draw()</script>', 'Scripts are not run'],
  ['<use href="other.svg#a"/>', '"other.svg#a", in another file'],
  ['<use href="#nothing"/>', '"#nothing", which is not in this file'],
  ['<g style="transform: rotateX(40deg)"/>', 'rotatex(40deg)'],
  ['<g style="rotate: 40deg"/>', '"rotate" is not supported'],
  ['<g style="transform: scale(2); transform-box: fill-box"/>', '"transform-box"'],
  ['<g data-arcbake-round="1"><line x2="1"/><line x2="1"/></g>', 'a group of several shapes'],
  ['<g style="display:none"><line id="a" x2="1"/></g><line id="a" x2="1"/>', 'hidden'],
  ['<style>.b,.c{display:none;}</style><line class="c" id="a" x2="1"/><line id="a" x2="1"/>', 'hidden'],
  ['<line x2="2em"/>', 'depends on the font'],
  ['<line x2="50%"/>', 'assumed 300 by 150'],
  ['<polyline points="0,0 1,5,2"/>', 'odd count'],
  ['<circle r="-1"/>', '"r" is negative'],
  ['<svg viewBox="0 0 1"/>', 'viewBox'],
  ['<svg viewBox="0 0 100px 100px"/>', 'viewBox'],
  ['<switch><line x2="1" systemLanguage="fr"/></switch>', 'languages'],
])('%s gets a warning that names it', async (content, cause) => {
  const { report } = await load(svg(content + LINE));
  expect(report.warnings).toMatchObject([{ reason: expect.stringContaining(cause), location: { line: 2 } }]);
});

test('paint gets no warning', async () => {
  const paint = '<style>a:hover{stroke-width:2}</style><linearGradient><animate attributeName="x1"/></linearGradient>';
  expect((await load(svg(paint + LINE))).warnings).toEqual([]);
});

test('a flood of warnings is cut short and counted', async () => {
  const { warnings } = await load(svg('<use href="#nothing"/>'.repeat(250) + LINE));
  expect(warnings).toHaveLength(101);
  expect(warnings[100]).toBe('150 more warnings are left out.');
});

test.each([
  ['<path d="M0 0L5 x"/>', 17, 'Expected a number, but found "x"'],
  ['<path d="M0 0L-nan -nan 5 5"/>', 15, 'Expected a number'],
  ['<path d="M0 0R5 5"/>', 14, 'Expected a path command'],
  ['<path d="L5 5"/>', 10, 'starts with M'],
  ['<path d="M0 0A1 1 0 2 0 1 1"/>', 21, 'arc flag'],
  ['<path d="M0 0h1e999"/>', 15, 'too large'],
  ['<path d="M0 0h1e300" transform="scale(1e300)"/>', 1, 'too large'],
  ['<g id="a" transform="scale(2) spin(3)"/>', 31, 'Unknown transform "spin"'],
  ['<g transform="rotate(1 2)"/>', 15, 'must be 1 or 3, not 2'],
  ['<circle r="1,5"/>', 12, 'decimal comma'],
  ['<g><path></g>', 13, 'end tag of "path"'],
  ['<g id="a" id="b"/>', 18, 'duplicate attribute'],
  ['<g id="&nbsp;"/>', 13, '"&nbsp;" is not declared'],
  ['<g id="a"><use href="#a"/></g>', 11, 'refers to itself'],
])('%s is a located error', async (content, column, cause) => {
  const error = await faultOf(svg(content));
  expect(error.reason).toContain(cause);
  expect(error.location).toMatchObject({ line: 2, column });
});

describe('limits', () => {
  const levels = (count: number, level: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => level(index + 1)).join('');
  const tenfold = (leaf: string) =>
    `<defs>${leaf}${levels(30, (n) => `<g id="n${n}">${`<use href="#n${n - 1}"/>`.repeat(10)}</g>`)}</defs><use href="#n30"/>`;

  test('runaway use is refused', async () => {
    expect((await faultOf(svg(tenfold('<line id="n0" x2="1"/>')))).reason).toContain('1,000,000 segments');
  });

  test('runaway use of nothing costs nothing', async () => {
    expect((await load(svg(tenfold('<g id="n0"/>') + LINE))).set.names).toEqual(['line']);
  });

  test('runaway use through viewports of ever new sizes is refused', async () => {
    const use = (n: number, size: string) => `<use href="#n${n - 1}" ${size}="${99 - n / 7}%"/>`;
    const symbols = levels(60, (n) => `<symbol id="n${n}">${use(n, 'width')}${use(n, 'height')}</symbol>`);
    const error = await faultOf(svg(`<symbol id="n0"/>${symbols}<use href="#n60"/>`));
    expect(error.reason).toContain('too large to read');
  });

  test('nesting is allowed to 256 and no deeper, also through use', async () => {
    const nested = (groups: number) => svg(`${'<g>'.repeat(groups)}${LINE}${'</g>'.repeat(groups)}`);
    expect((await load(nested(254))).set.names).toEqual(['line']);
    expect((await faultOf(nested(255))).reason).toContain('256 deep');
    const chain = `<line id="n0" x2="1"/>${levels(5000, (n) => `<use id="n${n}" href="#n${n - 1}"/>`)}`;
    expect((await faultOf(svg(chain))).reason).toContain('256 deep');
    expect((await faultOf(svg(`<use href="#n5000"/>${chain}`))).reason).toContain('256 deep');
  });

  test.each([
    ['runaway', `<!ENTITY e0 "ha">${levels(30, (n) => `<!ENTITY e${n} "${`&e${n - 1};`.repeat(10)}">`)}`, '64 MB'],
    ['circular', '<!ENTITY e30 "&e1;"><!ENTITY e1 "&e30;">', 'refers to itself'],
    ['external', '<!ENTITY e30 SYSTEM "art.svg">', 'nothing is ever fetched'],
    ['markup', `<!ENTITY e30 "<line x2='1'/>">`, 'holds elements'],
  ])('a %s entity is refused', async (_, declarations, cause) => {
    expect((await faultOf(svg(`&e30;${LINE}`, `<!DOCTYPE svg [${declarations}]>`))).reason).toContain(cause);
  });

  test('a path of more than a million segments is refused', async () => {
    expect((await faultOf(svg(`<path d="M0 0h${'1 '.repeat(1_000_001)}"/>`))).reason).toContain('1,000,000 segments');
  });
});
