/** The imports that ask for a bake, and the ids of the modules that answer them. */
import { createHash } from 'node:crypto';
import { relative, resolve } from 'node:path';
import { normalizePath } from 'vite';
import { sourceBaseName } from '../node/bake-file.js';

export const BAKE_QUERY = /\?(?:.*&)?bake(?:[&=]|$)/;
export const MODULE_ID = /^\0arcbake\//;

export interface Source {
  path: string;
  /** Stands for the path in ids and URLs. The same on every machine, so that builds are too. */
  key: string;
  /** The base name, safe in a URL. */
  name: string;
}

export interface BakeRequest {
  source: Source;
  form: 'splines' | 'url';
}

export function describeFile(file: string, root: string): Source {
  const path = resolve(file);
  const key = shortHash(normalizePath(relative(root, path)));
  return { path, key, name: sourceBaseName(path).replace(/[^\w-]+/g, '_') || 'splines' };
}

export function shortHash(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}

/**
 * Ends in `.js`, because Vite does not look for imports or hot code in an id that ends in `.json`.
 * Holds no path, so that a request to the dev server cannot name a file by making one up.
 */
export function moduleId({ source: { key, name }, form }: BakeRequest): string {
  return `\0arcbake/${key}/${form}/${name}.js`;
}
