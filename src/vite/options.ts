import type { ArcbakeOptions as BundlerOptions } from '../bundlers/options.js';

export interface ArcbakeOptions extends BundlerOptions {
  /** Files and folders that the preview passes over, as names, paths or globs from Vite's root. */
  exclude?: string | readonly string[];
  /** Whether the preview may save `*.spline.json` files below Vite's root. Default: true. */
  edit?: boolean;
}

/** The options that only the plugin for Vite has. */
export const VITE_OPTIONS = ['exclude', 'edit'];
