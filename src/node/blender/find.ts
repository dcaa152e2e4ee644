/** Where Blender's installers put it. On Windows and macOS they leave it off the PATH. */
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const STEAM = 'Steam/steamapps/common/Blender';

/** The program in one of its usual folders, if it is there. Of several versions, it is the newest. */
export function findInstalledBlender(platform: NodeJS.Platform = process.platform): string | undefined {
  return usualPlaces(platform).find((path) => existsSync(path));
}

function usualPlaces(platform: NodeJS.Platform): string[] {
  if (platform === 'darwin') {
    const folders = [
      '/Applications',
      join(homedir(), 'Applications'),
      join(homedir(), 'Library/Application Support', STEAM),
    ];
    return folders.map((folder) => join(folder, 'Blender.app/Contents/MacOS/Blender'));
  }
  if (platform !== 'win32') return [];
  const programs = ['ProgramFiles', 'ProgramFiles(x86)'].flatMap((name) => process.env[name] || []);
  const folders = [
    ...programs.flatMap((folder) => newestFirst(join(folder, 'Blender Foundation'))),
    ...programs.map((folder) => join(folder, STEAM)),
  ];
  return folders.map((folder) => join(folder, 'blender.exe'));
}

/** Each version has a folder such as `Blender 4.5`. */
function newestFirst(parent: string): string[] {
  try {
    return readdirSync(parent)
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => join(parent, name));
  } catch {
    return [];
  }
}
