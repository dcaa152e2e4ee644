#!/usr/bin/env node
/** The `arcbake` command: its arguments and help. Each command is loaded only when it runs, for a quick start. */
import { createRequire } from 'node:module';
import yargs, { type Argv, type Options } from 'yargs';
import { printable } from '../printable.js';
import type { SourceFlags } from './bake.js';
import { EXIT, type ExitStatus } from './exit-status.js';

class UsageError extends Error {}

interface NumberFlag extends Options {
  coerce(given: string | string[]): number;
}

/** Parses a flag's number by itself, because yargs would take a missing or misspelt one quietly. */
function numberFlag(flag: string, expected: string, isValid: (value: number) => boolean): NumberFlag {
  return {
    type: 'string',
    // Only for the help.
    number: true,
    requiresArg: true,
    coerce(given: string | string[]): number {
      const text = last(given);
      if (text.trim() && isValid(Number(text))) return Number(text);
      throw new UsageError(`--${flag} must be ${expected}, not "${text}".`);
    },
  };
}

const isPort = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= 0xffff;

/** Of a repeated flag the last wins, so that `npm run bake -- --tolerance 0.1` can override a script. */
function last(given: string | string[]): string {
  return [given].flat().at(-1) ?? '';
}

function withSources(command: Argv): Argv<SourceFlags & { sources?: string[] }> {
  return command
    .positional('sources', { type: 'string', array: true, describe: 'Files, folders or quoted globs' })
    .option('out-dir', {
      type: 'string',
      requiresArg: true,
      coerce: last,
      describe: 'Write here, mirroring the tree below each folder, and not beside the sources',
    })
    .option('exclude', {
      type: 'string',
      requiresArg: true,
      coerce(given: string | string[]): string[] {
        if ([given].flat().includes('')) throw new UsageError('--exclude needs a name, a path or a glob.');
        return [given].flat();
      },
      describe: 'Pass over the files and folders that match a quoted glob. May be repeated',
    })
    .option('tolerance', {
      ...numberFlag('tolerance', 'a number above 0', (value) => value > 0 && value < Infinity),
      describe: 'Largest error in position, in source units, where a source gives none (0.001)',
    })
    .option('speed-tolerance', {
      ...numberFlag('speed-tolerance', 'a fraction between 0 and 1', (value) => value > 0 && value < 1),
      describe: 'Largest relative error in speed, where a source gives none (0.001, that is 0.1%)',
    });
}

/** The arguments after `--` are sources too, so that a name may start with a dash. */
function sourcesOf({ sources = [], _: [command, ...rest] }: { sources?: string[]; _: (string | number)[] }): string[] {
  const all = [...sources, ...rest.map(String)];
  if (all.length === 0 || all.includes('')) throw new UsageError(`Name a file, folder or glob to ${command}.`);
  return all;
}

async function main(args: string[]): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  await yargs(args)
    .scriptName('arcbake')
    .usage('Bakes splines into .arcb tables, for motion at a steady speed in games.\n\nUsage: $0 <command> [options]')
    .command(
      'bake [sources..]',
      'Bake each source to an .arcb file',
      (command) =>
        withSources(command)
          .option('check', { type: 'boolean', describe: 'Write nothing, and fail if an output is missing or stale' })
          .option('json', { type: 'boolean', describe: 'Print the results and errors as JSON' })
          .example('$0 bake assets', 'Bake a folder, beside the sources')
          .example('$0 bake "art/**/*.svg" --out-dir public', 'Bake a glob into another folder')
          .example('$0 bake . --exclude dist --exclude "*.tmx"', 'Bake a project, but not all of it')
          .example('$0 bake assets --check', 'In CI: are the outputs up to date?'),
      async (flags) => {
        status = await (await import('./bake.js')).runBake(sourcesOf(flags), flags);
      },
    )
    .command(
      'watch [sources..]',
      'Bake, then bake again on each save',
      (command) =>
        withSources(command)
          .option('preview', { type: 'boolean', describe: 'Serve a page to see and edit the splines' })
          .option('port', {
            ...numberFlag('port', 'a whole number from 0 to 65535', isPort),
            describe: "The preview's port (2722, or a free one if that is taken)",
          })
          .option('no-edit', { type: 'boolean', describe: 'Stop the preview from saving *.spline.json files' })
          .check(({ port, preview }) => port === undefined || preview || '--port is for the preview: add --preview.')
          .example('$0 watch assets --out-dir public', 'Keep a served folder up to date')
          .example('$0 watch assets --preview', 'See the curves while you draw them'),
      async (flags) => {
        status = await (await import('./watch.js')).runWatch(sourcesOf(flags), flags);
      },
    )
    .command(
      'inspect <file>',
      'Describe the splines in an .arcb file or a source',
      (command) =>
        command
          .positional('file', { type: 'string', demandOption: true, describe: 'An .arcb file or any source' })
          .option('json', { type: 'boolean', describe: 'Print the report as JSON' })
          .example('$0 inspect level.svg', 'List the names that a game can ask for'),
      async (flags) => {
        status = await (await import('./inspect.js')).runInspect(flags.file, flags);
      },
    )
    .epilogue(
      'Sources: .spline.json, .svg, Godot (.tscn, .tres), Tiled (.tmx, .tmj, .json), LDtk (.ldtk), Blender (.blend), ' +
        'glTF (.gltf, .glb), Phaser and three.js (.json).\nExit status: 0 done, 1 a source failed, 2 wrong usage.',
    )
    .parserConfiguration({ 'parse-positional-numbers': false, 'dot-notation': false, 'boolean-negation': false })
    .demandCommand(1, 'Name a command: bake, watch or inspect.')
    .recommendCommands()
    .strict()
    .locale('en')
    .version(createRequire(import.meta.url)('../../../package.json').version)
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .fail((message, error) => {
      throw message ? new UsageError(message) : error;
    })
    .parseAsync();
  return status;
}

// A reader that leaves early, such as `head`, must not stop the baking.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  process.stderr.write(`${printable(error.message)}\nRun "arcbake --help" for the commands and their options.\n`);
  process.exitCode = EXIT.usage;
}
