/** The modules that the dev server puts in place of a build's, so that edits reach the game. */
import { fileURLToPath } from 'node:url';
import { DECODE, RUNTIME_FILE, toBase64 } from '../bundlers/modules.js';
import type { BakeRequest } from './requests.js';

const HOT = 'virtual:arcbake/hot';
export const SUPPORT_IMPORT = /^(?:arcbake\/runtime|virtual:arcbake\/hot)$/;

/** What a page sends to the dev server when it has evaluated a baked module. */
export const LOADED_EVENT = 'arcbake:loaded';

export interface Loaded {
  key: string;
  /** Names the version of the bake. */
  url: string;
  /** The page has just started, so it cannot have heard of any save since it fetched the module. */
  isFirst: boolean;
}

/**
 * The file behind one of the imports above.
 * The game's own `arcbake/runtime` comes the same way: there is one runtime, and it matches the baker.
 */
export function supportFile(specifier: string, isHot: boolean): string {
  if (!isHot && specifier !== HOT) return RUNTIME_FILE;
  return fileURLToPath(new URL(specifier === HOT ? './browser/hot.js' : './browser/runtime.js', import.meta.url));
}

/** Evaluated again after each edit, which is what updates the objects that the game holds. */
export function hotModule({ source: { key }, form }: BakeRequest, bytes: Uint8Array, url: string): string {
  const value = form === 'url' ? `offerUrl(${JSON.stringify(url)})` : `offerSplines(decode("${toBase64(bytes)}"))`;
  return `import { hotSource } from '${HOT}';
${DECODE}
const source = hotSource('${key}', '${form}');
export default source.${value};
export const onUpdate = source.onUpdate;
if (import.meta.hot) {
  import.meta.hot.accept();
  import.meta.hot.send('${LOADED_EVENT}', { key: '${key}', url: ${JSON.stringify(url)}, isFirst: !import.meta.hot.data.hasRun });
  import.meta.hot.data.hasRun = true;
}`;
}
