import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { start } from '../support/cli.js';
import { createProject } from '../support/project.js';
import { findBun, findTool } from '../support/tools.js';
import { bakeReferenceCurves, CHECKS } from './checks.js';

const firefox = findTool('FIREFOX', 'firefox-esr', 'firefox');

/** A script that runs the checks, and passes their results as JSON to the function whose code is `send`. */
async function scriptFor(send) {
  const contents = `import { bakeReferenceCurves, runChecks } from './checks.js';
    (${send})(JSON.stringify({ checks: runChecks(), baked: bakeReferenceCurves() }));`;
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    format: 'esm',
    external: ['node:fs'],
    write: false,
  });
  return outputFiles[0].text;
}

async function runIn(program) {
  const script = await scriptFor("async (results) => (await import('node:fs')).writeFileSync('results.json', results)");
  const project = createProject({ 'checks.mjs': script });
  const finished = await start(program, ['checks.mjs'], { cwd: project.root, env: { DO_NOT_TRACK: '1' } }).finished;
  expect(finished).toMatchObject({ status: 0, stderr: '' });
  return String(project.read('results.json'));
}

/** Firefox looks up no host, so that a new profile calls nobody. */
const OFFLINE = `
  user_pref("network.dns.disabled", true);
  user_pref("network.trr.mode", 5);
  user_pref("network.captive-portal-service.enabled", false);
  user_pref("network.connectivity-service.enabled", false);
  user_pref("datareporting.policy.dataSubmissionEnabled", false);
  user_pref("browser.startup.homepage_override.mstone", "ignore");`;

/** Playwright drives only its own build of Firefox, so the page posts its results back. */
async function runInFirefox() {
  const script = await scriptFor('send');
  const page = `<!doctype html><meta charset="utf-8">
    <script>const send = (body) => fetch('/', { method: 'POST', body }); onerror = (message) => send(JSON.stringify({ checks: message }));</script>
    <script type="module" src="/checks.js"></script>`;
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('results', await text(request));
    const [type, body] = request.url === '/checks.js' ? ['text/javascript', script] : ['text/html', page];
    response.setHeader('Content-Type', type).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  const { root } = createProject({ 'user.js': OFFLINE });
  const args = ['--headless', '--no-remote', '--profile', root, `http://127.0.0.1:${server.address().port}/`];
  const { finished } = start(firefox, args, { env: { HOME: root } });
  const ended = finished.then(({ stderr }) => [JSON.stringify({ checks: `Firefox ended early: ${stderr}` })]);
  const [results] = await Promise.race([once(server, 'results'), ended]);
  return results;
}

async function expectAllRight(running) {
  const { checks, baked } = JSON.parse(await running);
  expect(checks).toEqual(Object.fromEntries(Object.keys(CHECKS).map((name) => [name, 'passed'])));
  expect(bakeReferenceCurves().flatMap((bytes, index) => (bytes === baked[index] ? [] : [index]))).toEqual([]);
}

test('the runtime is right in V8', () => expectAllRight(runIn(process.execPath)));
test('the runtime is right in JavaScriptCore, and the baker gives the same bytes', () =>
  expectAllRight(runIn(findBun())));
test.skipIf(!firefox)('the runtime is right in Firefox, and the baker gives the same bytes', () =>
  expectAllRight(runInFirefox()),
);
