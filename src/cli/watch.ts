/** `arcbake watch`. */
import { BakeError } from '../errors.js';
import { excluding } from '../node/find-sources.js';
import { OutputKeeper, type Removal } from '../node/output-keeper.js';
import type { EditingOptions } from '../node/preview-editing.js';
import type { Outcome } from '../node/targets.js';
import { type SourceEvent, type SourceWatcher, watchSources } from '../node/watch-sources.js';
import { printable } from '../printable.js';
import type { SourceFlags } from './bake.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { count, size } from './format.js';
import { ProblemLog } from './problem-log.js';
import { paint, print, printProblem, type Style, showPath } from './terminal.js';

/** Problems that come closer together than this, as after a switch of branch, are summed up. */
const BURST_MS = 100;

interface WatchFlags extends SourceFlags {
  preview?: boolean;
  port?: number;
  noEdit?: boolean;
}

export async function runWatch(inputs: string[], flags: WatchFlags): Promise<ExitStatus> {
  const { outDir, exclude = [], tolerance, speedTolerance } = flags;
  const options = { tolerance, speedTolerance };
  const isExcluded = excluding(exclude, inputs);

  const stop = new AbortController();
  const stopped = new Promise((resolve) => stop.signal.addEventListener('abort', resolve));
  // Only once, so that a second Ctrl-C ends the process whatever it is doing.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());

  let watcher: SourceWatcher | undefined;
  let preview: RunningPreview | undefined;
  try {
    const editing: EditingOptions = {
      inputs,
      isExcluded,
      bake: options,
      onSave: (path, result) => watcher?.adopt(path, result),
    };
    if (flags.preview) preview = await startPreview(flags.port, flags.noEdit ? undefined : editing);
  } catch (error) {
    printError(error);
    return EXIT.failed;
  }

  const keeper = new OutputKeeper(options, outDir);
  const problems = new ProblemLog();
  let burstEnd: NodeJS.Timeout | undefined;
  watcher = await watchSources(
    inputs,
    {
      ...options,
      isExcluded,
      signal: stop.signal,
      onScan: (sources) => keeper.plan(sources),
      onError: printError,
      onWarning: (warning) => printProblem('warning', warning),
    },
    async (event) => {
      preview?.update(event);
      for (const change of await keeper.apply(event)) printChange(change, problems);
      burstEnd?.refresh();
    },
  );
  problems.flush();
  burstEnd = setTimeout(() => problems.flush(), BURST_MS);
  if (!stop.signal.aborted) {
    if (preview) print(`Preview: ${paint('bold', preview.url)}`);
    print(
      `Watching ${inputs.length > 3 ? count(inputs.length, 'path') : printable(inputs.join(', '))}. Press Ctrl-C to stop.`,
    );
  }

  await stopped;
  await Promise.all([watcher.close(), preview?.close()]);
  return EXIT.done;
}

interface RunningPreview {
  url: string;
  update(event: SourceEvent): void;
  close(): Promise<void>;
}

async function startPreview(port?: number, editing?: EditingOptions): Promise<RunningPreview> {
  const { createPreview, listenPreview } = await import('../node/preview-server.js');
  const preview = createPreview(process.cwd(), editing);
  return { ...(await listenPreview(preview, port)), update: (event) => preview.update(event) };
}

function printError(error: unknown): void {
  const reason = error instanceof Error ? error.message : String(error);
  printProblem('error', error instanceof BakeError ? error : { reason, location: {} });
}

function printChange(change: Outcome | Removal, problems: ProblemLog): void {
  const [source, output] = [showPath(change.source), showPath(change.output)];
  const printLine = (style: Style, text: string): void => {
    const time = new Date().toTimeString().slice(0, 'hh:mm:ss'.length);
    print(`${paint('dim', time)} ${paint(style, change.status.padEnd('unchanged'.length))} ${text}`);
  };

  if (change.status === 'failed') problems.add('error', change.source, change.error);
  else if ('report' in change) {
    const { splines, bytes, warnings } = change.report;
    for (const warning of warnings) problems.add('warning', change.source, warning);
    const style = change.status === 'written' ? 'green' : 'dim';
    printLine(style, `${source} -> ${output} (${count(splines.length, 'spline')}, ${size(bytes)})`);
  } else {
    const note = change.status === 'kept' ? ', but this watch did not write its output' : '';
    printLine('yellow', `${output} (${source} is gone${note})`);
  }
}
