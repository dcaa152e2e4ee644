import { expect, test } from 'vitest';
import { arcbake, startWatch } from '../support/cli.js';
import { followPreview } from '../support/preview-events.js';
import { BROKEN, createProject, eventually, lines, svgLine } from '../support/project.js';

test('watch --preview serves each save, holds its port, and stops with a page open', async () => {
  const project = createProject({ 'art/a.spline.json': lines({ one: 1 }), 'art/b.svg': svgLine(2) });
  const { child, output, finished } = await startWatch(project, ['art', '--preview', '--port', '0']);
  const [, url, port] = /Preview: (http:\/\/127\.0\.0\.1:(\d+)\/)/.exec(output.stdout) ?? [];
  expect(await (await fetch(url)).text()).toContain('<script');
  const { files } = await followPreview(url);
  await eventually(() => expect(files()).toEqual({ 'art/a.spline.json': ['one'], 'art/b.svg': ['road'] }));

  project.write('art/a.spline.json', BROKEN);
  project.remove('art/b.svg');
  await eventually(() => expect(files()).toEqual({ 'art/a.spline.json': expect.stringContaining('pionts') }));

  expect(await arcbake(project, 'watch', 'art', '--preview', '--port', port)).toMatchObject({
    status: 1,
    stderr: `error: The preview cannot listen on port ${port}: it is in use.\n`,
  });
  child.kill('SIGINT');
  if (process.platform !== 'win32') expect((await finished).status).toBe(0);
});
