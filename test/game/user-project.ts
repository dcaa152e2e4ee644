import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder outside the checkout, with the built arcbake and some libraries in its node_modules, as a user has them. */
export function createUserProject(libraries: string[]) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'arcbake-game-')));
  const { dependencies } = JSON.parse(readFileSync(checkout('package.json'), 'utf8'));
  for (const name of [...libraries, ...Object.keys(dependencies), 'vite']) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(checkout(`node_modules/${name}`), link, 'junction');
  }
  for (const path of ['package.json', 'dist', 'src/vite/client.d.ts']) {
    cpSync(checkout(path), join(root, 'node_modules/arcbake', path), { recursive: true });
  }
  return root;
}

/** What the compiler says of a project: nothing, if all is well. */
export function typeErrors(root: string) {
  const tsc = checkout('node_modules/typescript/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd: root, encoding: 'utf8' });
  return stdout + stderr;
}

/** The code blocks of one language under a heading of a page in docs/. */
export function snippets(page: string, heading: string, language: string) {
  const sections = readFileSync(checkout(`docs/${page}`), 'utf8').split(/^## /m);
  const section = sections.find((text) => text.startsWith(heading)) ?? '';
  return [...section.matchAll(new RegExp(`^\`\`\`${language}\\r?\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
}
