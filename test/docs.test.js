import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const prose = (path) => read(path).replace(/^```.*?^```/gms, '');
const pages = readdirSync(new URL('docs', root))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** As GitHub and npm name them. */
const anchorsOf = (path) =>
  [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([link, file, anchor]) => ({
    link,
    anchor,
    path: file ? posix.join(posix.dirname(page), file) : page,
  }));

test.each(['README.md', ...pages])('each link in %s leads to something that is packed', (page) => {
  const isPacked = (path) =>
    /^(docs\/|schema\/.*\.(fbs|json)$|README\.md$|LICENSE$)/.test(path) && existsSync(new URL(path, root));
  const dead = linksOf(page).filter(
    ({ path, anchor }) => !isPacked(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(dead.map(({ link }) => link)).toEqual([]);
});

test('the README leads to every page', () => {
  expect(linksOf('README.md').map(({ path }) => path)).toEqual(expect.arrayContaining(pages));
});
