/** How the user likes the page. The browser remembers it. */

export const LAYERS = [
  { key: 'dots', label: 'Dots', about: 'Evenly spaced dots' },
  { key: 'breakpoints', label: 'Breakpoints', about: "Where the table's spans meet" },
  { key: 'cusps', label: 'Cusps', about: 'Cusps and corners' },
  { key: 'frames', label: 'Frames', about: 'Up and sideways in 3D, heading in 2D' },
  { key: 'markers', label: 'Markers', about: 'Named places, and waits' },
  { key: 'others', label: 'Others', about: "The file's other splines" },
  { key: 'junctions', label: 'Junctions', about: 'Where one spline leads into another' },
] as const;

export type Switch = (typeof LAYERS)[number]['key'] | 'yUp' | 'snap' | 'accuracy';

/** A picture to trace over. Its corner is at (x, y), or in 3D at (x, z) on the floor. */
export interface Background {
  picture: string;
  x: number;
  y: number;
  /** Units for each of the picture's pixels. */
  scale: number;
  opacity: number;
}

export interface Preferences extends Record<Switch, boolean> {
  /** The side of the editor's grid squares, or 0 to follow the zoom. */
  gridSize: number;
  /** By project and file. */
  backgrounds: Record<string, Background | undefined>;
}

const STORAGE_KEY = 'arcbake-preview';

export function loadPreferences(): Preferences {
  const defaults: Preferences = {
    dots: true,
    breakpoints: false,
    cusps: true,
    frames: true,
    markers: true,
    others: true,
    junctions: true,
    yUp: false,
    snap: false,
    accuracy: false,
    gridSize: 0,
    backgrounds: {},
  };
  try {
    return { ...defaults, ...JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}') };
  } catch {
    return defaults;
  }
}

export function savePreferences(preferences: Preferences): void {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(preferences));
  } catch {
    // With storage turned off, the choices last as long as the page.
  }
}
