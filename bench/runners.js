// Runs a job with nothing else in its engine: in a new process, or in a new Chromium page.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../test/support/tools.js';
import { bundle, specifier } from './bundle.js';

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));

/** Other work on the machine only ever slows a run, so the quickest of a few is the truest. */
const RUNS = 3;

async function bestOf(runOnce, options) {
  const results = [];
  for (let i = 0; i < RUNS; i++) results.push(await runOnce({ ...options, withErrors: options.withErrors && i === 0 }));
  const least = (key) => Math.min(...results.map((result) => result[key] ?? Infinity));
  return Object.fromEntries(Object.keys(results[0]).map((key) => [key, least(key)]));
}

/** Runs jobs in Node, or in a program that takes the same arguments, as Bun does. */
export const runIn = (program) => (contender, options) =>
  bestOf((given) => JSON.parse(execFileSync(program, [WORKER, contender, JSON.stringify(given)])), options);

export const runInNode = runIn(process.execPath);

const pageScript = (contender) =>
  bundle(`import * as contender from ${specifier(`contenders/${contender}.js`)};
    import { runJob } from ${specifier('jobs.js')};
    globalThis.run = (options) => runJob(contender, options);`);

export async function openChromium(executablePath) {
  const browser = await launchChromium(executablePath);
  const scripts = new Map();
  const run = async (contender, options) => {
    if (!scripts.has(contender)) scripts.set(contender, await pageScript(contender));
    return bestOf(async (given) => {
      // A page of its own context gets a renderer process of its own.
      const page = await browser.newPage();
      await page.addScriptTag({ type: 'module', content: scripts.get(contender) });
      await page.waitForFunction('globalThis.run !== undefined');
      const result = await page.evaluate((job) => globalThis.run(job), given);
      await page.close();
      return result;
    }, options);
  };
  return { run, version: browser.version(), close: () => browser.close() };
}
