/** The code of the modules that `?bake` and `?bake&url` stand for. */
import { fileURLToPath } from 'node:url';
import type { BakeRequest } from './requests.js';

export const RUNTIME = 'arcbake/runtime';
const DECODE = 'virtual:arcbake/decode';
const HOT = 'virtual:arcbake/hot';
export const SUPPORT_IMPORT = /^(?:arcbake\/runtime|virtual:arcbake\/(?:decode|hot))$/;

/** What a page sends to the dev server when it has evaluated a baked module. */
export const LOADED_EVENT = 'arcbake:loaded';

/**
 * The file behind one of the imports above, found from here and so however the package is installed.
 * The game's own `arcbake/runtime` comes the same way: there is one runtime, and it matches the baker.
 */
export function supportFile(specifier: string, isHot: boolean): string {
  const runtime = isHot ? './browser/runtime.js' : '../../runtime/index.js';
  const path = specifier === DECODE ? './browser/decode.js' : specifier === HOT ? './browser/hot.js' : runtime;
  return fileURLToPath(new URL(path, import.meta.url));
}

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

/** The annotation lets the bundler drop each call, and the listener with it. */
const INERT_ON_UPDATE = '/* @__NO_SIDE_EFFECTS__ */ export function onUpdate() { return () => {}; }';

export function splinesModule(bytes: Uint8Array): string {
  return `import { readSplines } from '${RUNTIME}';
import { decode } from '${DECODE}';
export default /* @__PURE__ */ readSplines(/* @__PURE__ */ decode("${toBase64(bytes)}"));
${INERT_ON_UPDATE}`;
}

export function urlModule(url: string): string {
  return `export default ${JSON.stringify(url)};\n${INERT_ON_UPDATE}`;
}

/** Evaluated again after each edit, which is what updates the objects that the game holds. */
export function hotModule({ source: { key }, form }: BakeRequest, bytes: Uint8Array, url: string): string {
  const value = form === 'url' ? `offerUrl(${JSON.stringify(url)})` : `offerSplines(decode("${toBase64(bytes)}"))`;
  return `import { decode } from '${DECODE}';
import { hotSource } from '${HOT}';
const source = hotSource('${key}', '${form}');
export default source.${value};
export const onUpdate = source.onUpdate;
if (import.meta.hot) {
  import.meta.hot.accept();
  import.meta.hot.send('${LOADED_EVENT}', '${key}');
}`;
}
