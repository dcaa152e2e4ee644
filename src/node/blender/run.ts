/** Runs the user's Blender on a file. */
import { type ExecFileException, execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { BakeError } from '../../errors.js';
import { MAX_FILE_BYTES } from '../../limits.js';
import { printable } from '../../printable.js';
import type { BlendData } from '../../sources/blender/data.js';
import type { SourceFile } from '../../sources/reader.js';
import { findInstalledBlender } from './find.js';
import { versionOf } from './header.js';
import { SCRIPT } from './script.js';

const DEFAULT_SECONDS = 120;
/** A timer of more than 2³¹ ms fires at once. */
const MAX_SECONDS = 2_000_000;

const EXAMPLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: '/Applications/Blender.app/Contents/MacOS/Blender',
  win32: 'C:\\Program Files\\Blender Foundation\\Blender 4.5\\blender.exe',
};

interface Outcome {
  error: ExecFileException | null;
  log: string;
}

export async function runBlender(file: SourceFile): Promise<BlendData> {
  const { path } = file;
  const fail = (reason: string): never => {
    throw new BakeError(reason, { file: path });
  };
  const seconds = Number(process.env.ARCBAKE_BLENDER_TIMEOUT || DEFAULT_SECONDS);
  if (!(seconds > 0)) fail('ARCBAKE_BLENDER_TIMEOUT must be a positive number of seconds.');
  const folder = await mkdtemp(join(tmpdir(), 'arcbake-'));
  try {
    const [script, output] = [join(folder, 'describe.py'), join(folder, 'curves.json')];
    await writeFile(script, SCRIPT);
    // Blender acts on its arguments in order. An absolute path cannot be taken for an option.
    const safely = ['--background', '--factory-startup', '--disable-autoexec', '--python-exit-code', '1'];
    const outcome = await execute([...safely, resolve(path), '--python', script, '--', output], seconds);
    const text = outcome.error ? undefined : await readFile(output, 'utf8').catch(() => undefined);
    if (text === undefined) return fail((await explainVersions(file, outcome, seconds)) ?? explain(outcome, seconds));
    const answer: BlendData | { refusal: string } = JSON.parse(text);
    return 'refusal' in answer ? fail(answer.refusal) : answer;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const failedToStart = ({ error }: Outcome): boolean => error?.syscall?.startsWith('spawn') === true;

async function execute(args: string[], seconds: number): Promise<Outcome> {
  const { BLENDER } = process.env;
  const outcome = await executeProgram(BLENDER || 'blender', args, seconds);
  const installed = !BLENDER && failedToStart(outcome) && findInstalledBlender();
  return installed ? executeProgram(installed, args, seconds) : outcome;
}

function executeProgram(program: string, args: string[], seconds: number): Promise<Outcome> {
  const timeout = Math.ceil(Math.min(seconds, MAX_SECONDS) * 1000);
  const options = { timeout, killSignal: 'SIGKILL', maxBuffer: MAX_FILE_BYTES, windowsHide: true } as const;
  return new Promise<Outcome>((done) => {
    execFile(program, args, options, (error, out, err) => done({ error, log: `${out}\n${err}` })).stdin?.end();
    // Some failures to start are thrown rather than reported.
  }).catch((error: ExecFileException) => ({ error, log: '' }));
}

/** Blender crashes on a file from a much later one, or says that it is no blend file. Neither names the cause. */
async function explainVersions(file: SourceFile, outcome: Outcome, seconds: number): Promise<string | undefined> {
  const saved = versionOf(file);
  if (!saved || failedToStart(outcome) || outcome.error?.killed) return undefined;
  const running = /^Blender (\d+)\.(\d+)/m
    .exec((await execute(['--version'], seconds)).log)
    ?.slice(1)
    .map(Number);
  if (!running || (saved[0] - running[0] || saved[1] - running[1]) <= 0) return undefined;
  const cause = `This file was saved by Blender ${saved.join('.')}, and Blender ${running.join('.')} cannot read it.`;
  return `${cause} Install the later one, or set BLENDER to its path.`;
}

function explain(outcome: Outcome, seconds: number): string {
  const { error, log } = outcome;
  if (failedToStart(outcome)) {
    const { BLENDER } = process.env;
    const cause = BLENDER ? `"${BLENDER}" could not be started (${error?.code})` : 'none was found on the PATH';
    const example = EXAMPLES[process.platform] ?? '/opt/blender/blender';
    return `Reading a .blend file needs Blender, but ${cause}. Set BLENDER to the program's path, such as ${example}.`;
  }
  if (error?.killed) {
    return `Blender did not finish within ${seconds} s. Set ARCBAKE_BLENDER_TIMEOUT to allow more seconds.`;
  }
  const lines = log.split('\n').filter((line) => line.trim() !== '');
  const said = lines.find((line) => /error/i.test(line) && !/^\s/.test(line)) ?? lines.at(-1) ?? 'nothing';
  const ending = error ? `stopped with ${error.signal ?? `status ${error.code}`}` : 'gave no curves';
  return `Blender could not read the file: it ${ending}, and said: ${printable(said.trim().slice(0, 300))}`;
}
