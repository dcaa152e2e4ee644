/** Time and peak memory of `arcbake bake` on many files. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CLI, inScratchFolder, sourceText } from './scratch.js';

const FILES_A_FOLDER = 100;

/** Runs in the CLI's process. Linux's `maxRSS` starts from the parent's size, so there the kernel's own mark is read. */
const TELL_PEAK_KIB = `
  import { readFileSync, writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const onLinux = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.platform === 'linux' ? onLinux() : process.resourceUsage().maxRSS)));`;

/** Bakes `count` files of 100 segments in one run, start-up included. */
export function measureManyFiles(count) {
  return inScratchFolder(async (folder) => {
    for (let index = 0; index < count; index++) {
      const level = join(folder, 'in', `level-${Math.floor(index / FILES_A_FOLDER)}`);
      mkdirSync(level, { recursive: true });
      writeFileSync(join(level, `${index}.spline.json`), sourceText(index));
    }

    const preload = `data:text/javascript,${encodeURIComponent(TELL_PEAK_KIB)}`;
    const started = performance.now();
    const child = spawn(process.execPath, ['--import', preload, CLI, 'bake', 'in', '--out-dir', 'out'], {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    });
    const [peakKib, [status]] = await Promise.all([text(child.stdio[3]), once(child, 'exit')]);
    const seconds = (performance.now() - started) / 1000;

    const outputs = readdirSync(join(folder, 'out'), { recursive: true }).filter((name) => name.endsWith('.arcb'));
    if (status !== 0 || outputs.length !== count) throw new Error(`Only ${outputs.length} of ${count} files baked.`);
    return { count, seconds, peakMegabytes: (peakKib * 1024) / 1e6 };
  });
}
