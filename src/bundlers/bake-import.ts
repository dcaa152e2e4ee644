/**
 * The core of every plugin: from a source to the code of the module that imports it.
 *
 * What is left to each plugin is what bundlers do differently: how they watch, report and give an asset a URL.
 */
import type { Warning } from '../errors.js';
import { type Attempt, tryBake } from '../node/try-bake.js';
import { splinesModule, urlModule } from './modules.js';
import type { ArcbakeOptions } from './options.js';
import type { Form } from './query.js';

export interface Bundler {
  /** Whether browsers will download the bundle, so that its size matters. */
  isForBrowsers: boolean;
  /** Asks for a rebuild when this file changes or, if it is missing, appears. */
  watch(path: string): void;
  warn(warning: Warning): void;
  /** The error to throw for a source that cannot be baked. */
  toError(problem: Warning): Error;
  /** Makes an asset of the baked file, and returns code that gives its URL. */
  emit(bytes: Uint8Array): string;
  onAttempt?(attempt: Attempt): void;
}

export async function bakeImport(
  path: string,
  form: Form,
  { tolerance, speedTolerance, inlineWarningBytes = 100_000 }: ArcbakeOptions,
  bundler: Bundler,
): Promise<string> {
  const attempt = await tryBake(path, { tolerance, speedTolerance, onDependency: bundler.watch });
  bundler.onAttempt?.(attempt);
  if (attempt.kind === 'failed') throw bundler.toError(attempt.error);

  const { bytes, report } = attempt.result;
  for (const warning of report.warnings) bundler.warn(warning);
  if (form === 'url') return urlModule(bundler.emit(bytes));
  if (bundler.isForBrowsers && bytes.length > inlineWarningBytes) {
    const reason =
      `This puts ${Math.round(bytes.length / 1000)} kB of baked splines in the bundle. ` +
      'Import it with ?bake&url and call loadSplines to load it as an asset.';
    bundler.warn({ reason, location: { file: path } });
  }
  return splinesModule(bytes);
}
