/** Real builds of a project's main.js into dist/main.js, in one shape for each bundler. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { CHECKOUT, type Project } from '../support/project.js';

export interface Outcome {
  errors: string[];
  warnings: string[];
}

/** Builds once or, with `watch`, on every change until the test ends. `onBuild` hears of each. */
type Driver = (
  project: Project,
  settings: { options?: object; watch?: boolean },
  onBuild: (outcome: Outcome) => void,
) => Promise<void>;

/** The built plugin, which finds the built runtime and loader beside itself. */
async function plugin(bundler: string, options?: object) {
  const { default: arcbake } = await import(pathToFileURL(join(CHECKOUT, `dist/src/bundlers/${bundler}.js`)).href);
  return arcbake(options);
}

/** With the rules that a game has for the same files when it does not bake them. */
const webpackLike =
  (name: string): Driver =>
  async (project, { options, watch }, onBuild) => {
    const { default: bundler } = await import(name);
    project.write('spoil.cjs', 'module.exports = () => { throw new Error("This loader must not run."); };');
    const compiler = bundler({
      mode: 'production',
      context: project.root,
      entry: './main.js',
      output: { path: project.path('dist'), filename: 'main.js', publicPath: '/dist/' },
      optimization: { minimize: false },
      performance: false,
      resolve: { alias: { '@art': project.path('art') } },
      module: {
        rules: [
          { test: /\.svg$/, type: 'asset/resource', generator: { filename: 'images/[name][ext]' } },
          { test: /spoilt\.svg$/, loader: project.path('spoil.cjs') },
        ],
      },
      plugins: [await plugin('webpack', options)],
    });
    const report = (failure, stats) => {
      const { errors, warnings } = stats?.toJson({ all: false, errors: true, warnings: true }) ?? {
        errors: [failure],
        warnings: [],
      };
      onBuild({ errors: errors.map(({ message }) => message), warnings: warnings.map(({ message }) => message) });
    };
    const running = watch ? compiler.watch({}, report) : compiler;
    if (!watch) compiler.run(report);
    onTestFinished(() => new Promise((done) => running.close(done)));
  };

const rollup: Driver = async (project, { options, watch }, onBuild) => {
  const bundler = await import('rollup');
  const warnings: string[] = [];
  const alias = {
    name: 'alias',
    resolveId: (id: string) => (id.startsWith('@art/') ? project.path(id.slice(1)) : null),
  };
  const config = {
    input: project.path('main.js'),
    output: { dir: project.path('dist') },
    plugins: [alias, await plugin('rollup', options)],
    onwarn: ({ message }) => warnings.push(message),
  };
  const report = (error?: Error) =>
    onBuild({ errors: error ? [`${error.message}\n${error.frame}`] : [], warnings: warnings.splice(0) });
  if (watch) {
    const watcher = bundler.watch(config).on('event', (event) => {
      if (event.code === 'BUNDLE_END' || event.code === 'ERROR') report(event.error);
    });
    onTestFinished(() => watcher.close());
  } else {
    await bundler
      .rollup(config)
      .then((bundle) => bundle.write(config.output))
      .then(() => report(), report);
  }
};

const esbuild: Driver = async (project, { options, watch }, onBuild) => {
  const bundler = await import('esbuild');
  // esbuild counts columns from 0.
  const show = ({ text, location }) =>
    location ? `${location.file}:${location.line}:${location.column + 1}: ${text}\n${location.lineText}` : text;
  const listener = {
    name: 'listener',
    setup: (build) =>
      build.onEnd(({ errors, warnings }) => onBuild({ errors: errors.map(show), warnings: warnings.map(show) })),
  };
  const context = await bundler.context({
    absWorkingDir: project.root,
    entryPoints: ['main.js'],
    bundle: true,
    format: 'esm',
    outdir: 'dist',
    logLevel: 'silent',
    alias: { '@art': './art' },
    plugins: [await plugin('esbuild', options), listener],
  });
  onTestFinished(() => context.dispose());
  // The listener has the errors.
  await (watch ? context.watch() : context.rebuild().catch(() => {}));
};

export const DRIVERS = {
  webpack: webpackLike('webpack'),
  Rspack: webpackLike('@rspack/core'),
  Rollup: rollup,
  esbuild,
};
