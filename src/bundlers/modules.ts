/** The code of the modules that `?bake` and `?bake&url` stand for. */
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { sourceBaseName } from '../node/bake-file.js';

export const RUNTIME = 'arcbake/runtime';

/** Found from here, so that it reads what this baker writes, however the package is installed. */
export const RUNTIME_FILE = fileURLToPath(new URL('../../runtime/index.js', import.meta.url));

/** Base64 to bytes. Browsers, workers and Node all have `atob`. */
export const DECODE = `function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}`;

/** The annotation lets the bundler drop each call, and the listener with it. */
const INERT_ON_UPDATE = '/* @__NO_SIDE_EFFECTS__ */ export function onUpdate() { return () => {}; }';

export function splinesModule(bytes: Uint8Array): string {
  return `import { readSplines } from '${RUNTIME}';
${DECODE}
export default /* @__PURE__ */ readSplines(/* @__PURE__ */ decode("${toBase64(bytes)}"));
${INERT_ON_UPDATE}`;
}

/** `expression` is code that gives the URL. */
export function urlModule(expression: string): string {
  return `export default ${expression};\n${INERT_ON_UPDATE}`;
}

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

export function shortHash(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}

/** A source's base name, with nothing that needs escaping in a URL. */
export function urlSafeName(path: string): string {
  return sourceBaseName(path).replace(/[^\w-]+/g, '_') || 'splines';
}
