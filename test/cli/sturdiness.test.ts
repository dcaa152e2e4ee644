import { chmodSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { arcbake, CLI, preload, start, startWatch, withCores } from '../support/cli.js';
import { createProject, eventually, importOf, line, wave } from '../support/project.js';

/** Kills the process for real once half of a file is on the disk. */
const DIE_MID_WRITE = `
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const write = fs.writeFileSync;
  fs.writeFileSync = (path, bytes, options) => {
    write(path, bytes.subarray(0, bytes.length / 2), options);
    process.kill(process.pid, 'SIGKILL');
  };
  syncBuiltinESMExports();`;

/** Root may write anywhere, so it turns into nobody: at the first write, as nobody may be unable to load the code. */
const DROP_ROOT = `
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const mkdir = fs.mkdirSync;
  fs.mkdirSync = (...args) => {
    if (process.getuid() === 0) process.setuid(65534);
    return mkdir(...args);
  };
  syncBuiltinESMExports();`;

/** A function that prints the memory in use, after collecting garbage. */
const TELL_MEMORY = `() => {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  console.error('memory', heapUsed + arrayBuffers);
}`;

describe.skipIf(process.platform === 'win32')('outputs stay whole', () => {
  test('a bake killed mid-write leaves the old output, and the next bake clears up after it', async () => {
    const project = createProject({ 'a.spline.json': line(1) });
    await arcbake(project, 'bake', '.');
    project.write('a.spline.json', line(2));
    const killed = start(process.execPath, [...preload(DIE_MID_WRITE), CLI, 'bake', '.'], { cwd: project.root });
    await killed.finished;
    expect(killed.child.signalCode).toBe('SIGKILL');
    expect(project.length('a.arcb')).toBe(1);
    expect(project.list()).toHaveLength(3);

    await arcbake(project, 'bake', '.');
    expect(project.length('a.arcb')).toBe(2);
    expect(project.list()).toEqual(['a.arcb', 'a.spline.json']);
  });

  test('an unwritable folder is a plain error that keeps the old output and stops no other file', async () => {
    const project = createProject({ 'locked/a.spline.json': line(1) });
    await arcbake(project, 'bake', '.');
    project.write('locked/a.spline.json', line(2));
    project.write('open/b.spline.json', line(3));
    chmodSync(project.root, 0o755);
    chmodSync(project.path('open'), 0o777);
    chmodSync(project.path('locked'), 0o555);
    onTestFinished(() => chmodSync(project.path('locked'), 0o755));

    const { finished } = start(process.execPath, [...preload(DROP_ROOT), CLI, 'bake', '.'], { cwd: project.root });
    expect(await finished).toMatchObject({
      status: 1,
      stderr: 'locked/a.arcb: error: Cannot write this file: permission denied.\n',
    });
    expect([project.length('locked/a.arcb'), project.length('open/b.arcb')]).toEqual([1, 3]);
  });

  test('with two bakers on one folder, a reader always finds the output of one of them', async () => {
    const names = Array.from({ length: 40 }, (_, index) => `${index}`);
    const project = createProject(Object.fromEntries(names.map((name) => [`in/${name}.spline.json`, wave(200)])));
    const tolerances = ['0.01', '0.0001'];
    const bake = (folder: string, tolerance: string) =>
      arcbake(project, 'bake', folder, '--out-dir', 'out', '--tolerance', tolerance);
    const wholes: Record<string, Buffer[]> = Object.fromEntries(names.map((name) => [`${name}.arcb`, []]));
    for (const tolerance of tolerances) {
      await bake('in', tolerance);
      for (const [name, versions] of Object.entries(wholes)) versions.push(project.read(`out/${name}`));
    }
    const torn = () =>
      Object.keys(wholes).filter((name) => {
        const bytes = project.read(`out/${name}`);
        return !wholes[name].some((version) => version.equals(bytes));
      });

    let running = true;
    const bakers = Promise.all(tolerances.map((tolerance) => bake('in', tolerance))).finally(() => {
      running = false;
    });
    while (running) {
      expect(torn()).toEqual([]);
      await nextTurn();
    }
    expect((await bakers).map(({ status }) => status)).toEqual([0, 0]);
    expect(torn()).toEqual([]);
    expect(project.list('out')).toHaveLength(names.length);
  });
});

describe.skipIf(process.platform === 'win32')('memory stays flat', () => {
  test('over many files in one bake', async () => {
    const source = wave(50);
    const project = createProject();
    for (let index = 0; index < 1000; index++) project.write(`${index}.spline.json`, source);
    // On one core, so that all the memory is in the heap that is measured.
    const onEachPage = `${withCores(1)}
      const write = process.stdout.write.bind(process.stdout);
      process.stdout.write = (text) => ((${TELL_MEMORY})(), write(text));`;
    const args = ['--expose-gc', ...preload(onEachPage), CLI, 'bake', '.'];
    const { stdout, stderr } = await start(process.execPath, args, { cwd: project.root }).finished;
    expect(stdout.match(/ written$/gm)).toHaveLength(1000);
    // The table has 500 rows a page.
    const [halfway, atEnd] = stderr.match(/\d+/g)?.map(Number) ?? [];
    expect(atEnd - halfway).toBeLessThan(1_000_000);
    expect(project.read('0.arcb').length * 500).toBeGreaterThan(2_000_000);
  });

  test('over many saves in watch mode', async () => {
    const saves = Number(process.env.ARCBAKE_SAVES ?? 60);
    const project = createProject({ 'in/a.spline.json': wave(500) });
    const { child, output } = await startWatch(
      project,
      ['in'],
      ['--expose-gc', ...preload(`process.on('SIGUSR2', ${TELL_MEMORY});`)],
    );
    let done = 0;
    async function memoryAfter(count: number) {
      for (const end = done + count; done < end; done++) {
        // Every other save goes through a new import, so that watchers come and go too.
        project.write(`art/${done}.spline.json`, wave(500, 6 + done / saves));
        project.write('in/a.spline.json', done % 2 ? importOf(`../art/${done}.spline.json`) : wave(500));
        if (done === 0) continue;
        await eventually(() => expect(output.stdout.match(/written/g)).toHaveLength(done + 1));
      }
      output.stderr = '';
      child.kill('SIGUSR2');
      return eventually(() => Number(/memory (\d+)\n/.exec(output.stderr)?.[1] ?? expect.unreachable()));
    }

    const warm = await memoryAfter(40);
    const after = await memoryAfter(saves);
    if (process.env.ARCBAKE_SAVES) console.log(`${warm} bytes when warm, ${after} after ${saves} more saves`);
    // Keeping every output would cost far more than this.
    expect(after - warm).toBeLessThan(1_000_000);
    expect(project.read('in/a.arcb').length * saves).toBeGreaterThan(2_000_000);
  });
});
