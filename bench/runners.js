// Runs a job with nothing else in its engine: in a new process, or in a new Chromium page.
// An engine is a function from a contender's name and a job's options to the results of one run.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../test/support/tools.js';
import { bundle, specifier } from './bundle.js';

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));
const RUNS = 5;

/**
 * Gives the results of each `[contender, options]`. Other work on the machine only ever slows a run, so the quickest of a
 * few is the truest. The entries take turns, so that a slow spell does not fall on one alone.
 */
export async function race(engine, entries) {
  const results = entries.map(() => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [i, [contender, options]] of entries.entries()) {
      results[i].push(await engine(contender, { ...options, withErrors: options.withErrors && run === 0 }));
    }
  }
  const least = (runs, key) => Math.min(...runs.map((result) => result[key] ?? Infinity));
  return results.map((runs) => Object.fromEntries(Object.keys(runs[0]).map((key) => [key, least(runs, key)])));
}

/** Node, or a program that takes the same arguments, as Bun does. */
export const engineOf = (program) => (contender, options) =>
  JSON.parse(execFileSync(program, [WORKER, contender, JSON.stringify(options)]));

export const NODE = engineOf(process.execPath);

const pageScript = (contender) =>
  bundle(`import * as contender from ${specifier(`contenders/${contender}.js`)};
    import { runJob } from ${specifier('jobs.js')};
    globalThis.run = (options) => runJob(contender, options);`);

export async function openChromium(executablePath) {
  const browser = await launchChromium(executablePath);
  const scripts = new Map();
  const engine = async (contender, options) => {
    if (!scripts.has(contender)) scripts.set(contender, await pageScript(contender));
    // A page of its own context gets a renderer process of its own.
    const page = await browser.newPage();
    await page.addScriptTag({ type: 'module', content: scripts.get(contender) });
    await page.waitForFunction('globalThis.run !== undefined');
    const result = await page.evaluate((job) => globalThis.run(job), options);
    await page.close();
    return result;
  };
  return { engine, version: browser.version(), close: () => browser.close() };
}
