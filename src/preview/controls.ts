/** The buttons and keys, and the help that lists them. */
import { element, find } from './dom.js';
import type { FileList } from './panels/file-list.js';
import type { Transport } from './panels/transport.js';
import { LAYERS, type Preferences, type Switch, savePreferences } from './preferences.js';
import type { Stage } from './stage/stage.js';

interface Parts {
  list: FileList;
  stage: Stage;
  transport: Transport;
  preferences: Preferences;
  /** Has the first use of each key, and says whether it took it. */
  onEditKey(event: KeyboardEvent): boolean;
}

interface Shortcut {
  /** Values of `KeyboardEvent.key`, in lower case. */
  keys: string[];
  label: string;
  about: string;
  /** `index` says which of the keys it was. */
  run(index: number, shift: boolean): void;
}

const SCRUB_STEP = 0.005;
const ZOOM_STEP = 1.3;
/** In pixels, for W, A, S and D. */
const NUDGES = [
  [0, 40],
  [40, 0],
  [0, -40],
  [-40, 0],
];

const MOUSE_HELP = [
  ['Drag', 'Pan; in 3D, orbit'],
  ['Shift drag', 'Pan, as does a right drag'],
  ['Wheel', 'Zoom, as does a pinch'],
  ['Click', 'Go to a place on the curve, or select another'],
];

const sign = (index: number): 1 | -1 => (index ? 1 : -1);

function shortcutsFor(
  { list, stage, transport }: Parts,
  toggle: (key: Switch) => void,
  toggleHelp: () => void,
): Shortcut[] {
  const shortcut = (label: string, keys: string[], about: string, run: Shortcut['run']): Shortcut => ({
    label,
    keys,
    about,
    run,
  });
  return [
    shortcut('Space', [' '], 'Play or pause', () => transport.toggle()),
    shortcut('← →', ['arrowleft', 'arrowright'], 'Step; with Shift, further', (i, shift) =>
      transport.seek(transport.phase + sign(i) * SCRUB_STEP * (shift ? 10 : 1)),
    ),
    shortcut('Home End', ['home', 'end'], 'Go to the start or the end', (i) => transport.seek(i)),
    shortcut('[ ]', ['[', ']'], 'Play slower or faster', (i) => transport.stepRate(sign(i))),
    shortcut('↑ ↓', ['arrowup', 'arrowdown'], 'Previous or next spline', (i) => list.step(sign(i))),
    shortcut('PgUp PgDn', ['pageup', 'pagedown'], 'Previous or next file', (i) => list.stepFile(sign(i))),
    shortcut('/', ['/'], 'Filter the list', () => list.filter.focus()),
    shortcut('F', ['f'], 'Fit the spline; with Shift, the whole file', (_, shift) =>
      stage.fit(shift ? 'file' : 'spline'),
    ),
    shortcut('− +', ['-', '+', '='], 'Zoom', (i) => stage.zoom(ZOOM_STEP ** sign(i))),
    shortcut('W A S D', [...'wasd'], 'Pan; with Shift, orbit', (i, shift) =>
      stage[shift ? 'turn' : 'pan'](NUDGES[i][0], NUDGES[i][1]),
    ),
    shortcut('T', ['t'], 'Look from above, in 3D', () => stage.toggleTop()),
    shortcut('Y', ['y'], 'Flip the Y axis, in 2D', () => toggle('yUp')),
    shortcut(
      `1–${LAYERS.length}`,
      LAYERS.map((_, i) => String(i + 1)),
      'Show or hide a layer',
      (i) => toggle(LAYERS[i].key),
    ),
    shortcut('?', ['?'], 'This help', toggleHelp),
  ];
}

/** In lower case. A letter of another alphabet counts as the Latin one on the same key. */
export function keyOf({ key, code }: KeyboardEvent): string {
  return (
    /^\p{L}$/u.test(key) && /^[^a-z]$/i.test(key) && code.startsWith('Key') ? code.slice('Key'.length) : key
  ).toLowerCase();
}

/** Whether the focused control has its own use for a key. */
function belongsToControl({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('#filter')) return key !== 'ArrowUp' && key !== 'ArrowDown';
  if (target.closest('#new')) return true;
  // Until something is typed in a field, undo and redo are the page's.
  if (target instanceof HTMLInputElement && target.type === 'text') {
    return !(ctrlKey || metaKey) || altKey || target.value !== target.defaultValue;
  }
  if (target.matches('select')) return [' ', 'Enter', 'ArrowUp', 'ArrowDown'].includes(key);
  return (key === ' ' || key === 'Enter') && target.matches('button:not(.handle), summary, [type="checkbox"]');
}

/** Each row has its keys, with spaces between them, and what they do. */
export function listHelp(selector: string, rows: readonly string[][]): void {
  for (const [label, about] of rows) {
    const keys = label.split(' ').map((key) => element('kbd', '', key));
    find(selector).append(element('dt', '', ...keys), element('dd', '', about));
  }
}

export function bindControls(parts: Parts): void {
  const { stage, preferences } = parts;
  const help = find<HTMLDialogElement>('#help');
  const accuracy = find<HTMLDetailsElement>('#accuracy');
  const toggleHelp = (): void => (help.open ? help.close() : help.showModal());
  const layerButtons = LAYERS.map(({ key, label, about }, i) =>
    Object.assign(element('button', key, label), { title: `${about} (${i + 1})`, onclick: () => toggle(key) }),
  );

  function showPreferences(): void {
    for (const [i, { key }] of LAYERS.entries()) layerButtons[i].ariaPressed = String(preferences[key]);
    find('#snap').ariaPressed = String(preferences.snap);
    accuracy.open = preferences.accuracy;
    find('#flip').textContent = preferences.yUp ? 'Y up' : 'Y down';
  }

  function toggle(key: Switch): void {
    preferences[key] = !preferences[key];
    savePreferences(preferences);
    showPreferences();
    stage.redraw();
  }

  for (const button of layerButtons) find(button.matches('.breakpoints') ? '#table-layers' : '#layers').append(button);
  accuracy.ontoggle = () => accuracy.open !== preferences.accuracy && toggle('accuracy');
  find('#snap').onclick = () => toggle('snap');
  showPreferences();
  find('#flip').onclick = () => toggle('yUp');
  find('#top').onclick = () => stage.toggleTop();
  find('#fit').onclick = ({ shiftKey }) => stage.fit(shiftKey ? 'file' : 'spline');
  find('#show-help').onclick = help.onclick = toggleHelp;

  const shortcuts = shortcutsFor(parts, toggle, toggleHelp);
  listHelp('#view-help', [...shortcuts.map(({ label, about }) => [label, about]), ...MOUSE_HELP]);

  // A button that kept the focus after a click would take Space away from play and pause.
  document.addEventListener('mousedown', (event) => {
    if (event.target instanceof Element && event.target.closest('button, summary')) event.preventDefault();
  });
  document.addEventListener('keydown', (event) => {
    if (belongsToControl(event)) return;
    if (!help.open && parts.onEditKey(event)) return event.preventDefault();
    // AltGr, which some layouts need for brackets, reads as Ctrl and Alt together.
    if (event.metaKey || event.ctrlKey !== event.altKey) return;
    const key = keyOf(event);
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run(shortcut.keys.indexOf(key), event.shiftKey);
  });
}
