/** The query that asks for a bake: `?bake` or `?bake&url`. */
import { printable } from '../printable.js';

/** esbuild hands this to Go, whose regular expressions have no lookaround. */
export const BAKE_QUERY = /\?(?:.*&)?bake(?:[&=]|$)/;

/** What an import gives: a `SplineSet`, or the URL of a baked file. */
export type Form = 'splines' | 'url';

/** Takes apart an import that matches `BAKE_QUERY`. Throws if it tries to pass options. */
export function parseImport(specifier: string): { file: string; form: Form } {
  const queryStart = specifier.lastIndexOf('?');
  const query = new URLSearchParams(specifier.slice(queryStart));
  if ([...query.keys()].some((key) => /tolerance/i.test(key))) {
    throw new Error(
      `${printable(specifier)}: Tolerances go in the source file or the plugin's options, not the query.`,
    );
  }
  return { file: specifier.slice(0, queryStart), form: query.has('url') ? 'url' : 'splines' };
}
