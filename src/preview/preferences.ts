/** What the stage draws. The browser remembers it. */

export const LAYERS = [
  { key: 'dots', label: 'Dots', about: 'Evenly spaced dots' },
  { key: 'breakpoints', label: 'Breakpoints', about: "Where the table's spans meet" },
  { key: 'cusps', label: 'Cusps', about: 'Cusps and corners' },
  { key: 'frames', label: 'Frames', about: 'Up and sideways in 3D, heading in 2D' },
  { key: 'markers', label: 'Markers', about: 'Named places' },
  { key: 'others', label: 'Others', about: "The file's other splines" },
] as const;

export type Preference = (typeof LAYERS)[number]['key'] | 'yUp';
export type Preferences = Record<Preference, boolean>;

const STORAGE_KEY = 'arcbake-preview';

export function loadPreferences(): Preferences {
  const defaults = {
    dots: true,
    breakpoints: true,
    cusps: true,
    frames: true,
    markers: true,
    others: true,
    yUp: false,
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
