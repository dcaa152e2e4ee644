/** The nodes that move other nodes: remote transforms and animation players. */
import { quote } from '../messages.js';
import { attribute, type GodotFile } from './project.js';
import type { Located, Section, Value } from './syntax.js';

export interface Move {
  /** The names from the scene's root to the node that is moved. */
  path: string[];
  at: Located;
  describe(name: string): string;
}

const PLACING =
  /^(global_)?(position|translation|rotation(_degrees)?|scale|skew|transform|quaternion|basis)$|^(curve|scroll_offset)$/;
const PLACING_TRACK = /^(transform|(position|rotation|scale)_3d)$/;

/** What the node of a section moves. `path` leads to it from the root. */
export function movesBy(section: Section, type: string | undefined, path: readonly string[], file: GodotFile): Move[] {
  const mover = `The ${type} ${quote(attribute(section, 'name') ?? '')}`;
  const describe = (name: string): string =>
    `${mover} moves ${quote(name)}, whose curves are baked where they were saved.`;
  const moveTo = (from: readonly string[] | undefined, at: Value): Move[] => {
    const target = from && follow(from, textOf(at).split(':')[0]);
    return target ? [{ path: target, at, describe }] : [];
  };

  if (type?.startsWith('RemoteTransform')) {
    const remote = section.properties.get('remote_path');
    return remote && textOf(remote) ? moveTo(path, remote) : [];
  }
  if (type !== 'AnimationPlayer') return [];
  const rootNode = section.properties.get('root_node');
  const from = follow(path, rootNode ? textOf(rootNode) : '..');
  return resourcesOf(section, file)
    .flatMap(placingTracks)
    .flatMap((track) => moveTo(from, track));
}

/** The text of a `NodePath("…")`. */
const textOf = (nodePath: Value): string => nodePath.items[0]?.text ?? nodePath.text;

/** Gives nothing for a path that leaves the scene. */
function follow(from: readonly string[], nodePath: string): string[] | undefined {
  const path = [...from];
  for (const step of nodePath.split('/')) {
    if (step === '..' && path.pop() === undefined) return undefined;
    if (step !== '..' && step !== '.' && step !== '') path.push(step);
  }
  return path;
}

/** A player's libraries and their animations, but for RESET, which holds the pose at rest. */
function resourcesOf(player: Section, file: GodotFile): Section[] {
  const found = new Set([player]);
  const search = ({ text, items }: Value): void => {
    const resource = text === 'SubResource' ? file.SubResource.get(items[0]?.text) : undefined;
    if (resource) found.add(resource);
    else for (const [index, item] of items.entries()) if (items[index - 1]?.text !== 'RESET') search(item);
  };
  for (const { properties } of found) for (const [key, value] of properties) if (key !== 'anims/RESET') search(value);
  return [...found];
}

/** The node paths of an animation's tracks that set where something is. */
function placingTracks({ properties }: Section): Value[] {
  return [...properties].flatMap(([key, nodePath]) => {
    const track = /^(tracks\/\d+)\/path$/.exec(key)?.[1];
    if (!track || properties.get(`${track}/enabled`)?.text === 'false') return [];
    const [, property] = textOf(nodePath).split(':');
    const places = property ? PLACING.test(property) : PLACING_TRACK.test(properties.get(`${track}/type`)?.text ?? '');
    return places ? [nodePath] : [];
  });
}
