/** The imports that ask for a bake, and the ids of the modules that answer them. */
import { relative } from 'node:path';
import { shortHash, urlSafeName } from '../bundlers/modules.js';
import type { Form } from '../bundlers/query.js';
import { canonicalPath, withSlashes } from '../node/paths.js';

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
  form: Form;
}

export function describeFile(file: string, root: string): Source {
  const path = canonicalPath(file);
  return { path, key: shortHash(withSlashes(relative(root, path))), name: urlSafeName(path) };
}

/**
 * Ends in `.js`, because Vite does not look for imports or hot code in an id that ends in `.json`.
 * Holds no path, so that a request to the dev server cannot name a file by making one up.
 */
export function moduleId({ source: { key, name }, form }: BakeRequest): string {
  return `\0arcbake/${key}/${form}/${name}.js`;
}
