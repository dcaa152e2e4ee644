// Error against time, as an SVG of two log-log panels.
import { error, figure } from './tables.js';

const [WIDTH, HEIGHT, LEFT, TOP] = [380, 330, 70, 40];
const TIME_DECADES = [0.5, 4];

function panel({ title, decades: [low, high], step, label, value }, results, offset) {
  const x = (time) =>
    offset + LEFT + (WIDTH * (Math.log10(time) - TIME_DECADES[0])) / (TIME_DECADES[1] - TIME_DECADES[0]);
  const y = (size) => TOP + (HEIGHT * (high - Math.min(Math.max(Math.log10(size), low), high))) / (high - low);
  const text = (across, down, words, more = '') =>
    `<text x="${across.toFixed(0)}" y="${down.toFixed(0)}" ${more}>${words}</text>`;
  const rule = (path) => `<path d="${path}" stroke="#e3e6ea"/>`;
  const parts = [text(offset + LEFT, 24, title, 'font-weight="600" font-size="14"')];
  for (let decade = low; decade <= high; decade += step) {
    const down = y(10 ** decade);
    parts.push(
      rule(`M${offset + LEFT} ${down}h${WIDTH}`),
      text(offset + LEFT - 8, down + 4, label(10 ** decade), 'text-anchor="end" fill="#667"'),
    );
  }
  for (const time of [10, 100, 1000, 10_000]) {
    parts.push(
      rule(`M${x(time)} ${TOP}v${HEIGHT}`),
      text(x(time), TOP + HEIGHT + 20, `${figure(time)} ns`, 'text-anchor="middle" fill="#667"'),
    );
  }
  // A label moves down until it is clear of those before it.
  const labels = [];
  for (const result of results.toSorted((a, b) => value(b) - value(a))) {
    const [across, down] = [x(result.nanoseconds), y(value(result))];
    const [colour, onLeft] = [result.name.startsWith('arcbake') ? '#0a6fd8' : '#444c56', result.nanoseconds > 1000];
    const place = {
      left: onLeft ? across - 9 - 6.5 * result.name.length : across + 9,
      down: down + 4,
      width: 6.5 * result.name.length,
    };
    const overlaps = (other) =>
      Math.abs(other.down - place.down) < 13 &&
      other.left < place.left + place.width + 12 &&
      place.left < other.left + other.width;
    while (labels.some(overlaps)) place.down += 2;
    labels.push(place);
    parts.push(`<circle cx="${across.toFixed(1)}" cy="${down.toFixed(1)}" r="4.5" fill="${colour}"/>`);
    parts.push(
      text(
        across + (onLeft ? -9 : 9),
        place.down,
        result.name,
        `fill="${colour}"${onLeft ? ' text-anchor="end"' : ''}`,
      ),
    );
  }
  return parts.join('\n');
}

export function plot(results) {
  const panels = [
    {
      title: 'Worst distance error, in units',
      decades: [-12, 2],
      step: 2,
      label: error,
      value: (result) => result.distanceError,
    },
    {
      title: 'Worst speed error',
      decades: [-10, 1],
      step: 2,
      label: (share) => `${error(100 * share)}%`,
      value: (result) => result.speedError,
    },
  ];
  const size = [2 * (WIDTH + LEFT) + 70, TOP + HEIGHT + 55];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size.join(' ')}" font-family="system-ui, sans-serif" font-size="12">
<title>Error against the time of one lookup</title>
<rect width="100%" height="100%" fill="#fff"/>
${panels.map((options, i) => panel(options, results, i * (WIDTH + LEFT + 30))).join('\n')}
<text x="${size[0] / 2}" y="${size[1] - 10}" text-anchor="middle" fill="#667">Time of one lookup. Lower and further left is better.</text>
</svg>
`;
}
