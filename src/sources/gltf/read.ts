/** glTF and GLB: a spline for each chain of lines, in the scene's coordinates. */
import type { SplineDescription } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { Field } from '../field.js';
import { parseExportedJson } from '../json.js';
import { itemsOf, labelOf } from '../members.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import { PathlessError, pathlessUnless, type ReadContext, type Reader } from '../reader.js';
import { applySettings, type DrawnPath } from '../settings/apply.js';
import type { Pin } from '../settings/markers.js';
import { type Property, propertiesOf, warnOfStraySettings, withBlenderBooleans } from '../settings/property.js';
import { IDENTITY, isFinitePiece, transformPoint } from '../space.js';
import { Accessors, compressionOf, referred } from './accessors.js';
import { openContainer } from './container.js';
import { isLines, type Polyline, polylinesOf } from './lines.js';
import { type PlacedNode, placeNodes } from './nodes.js';

/** The mark of a primitive of lines, which survives in a file too broken to parse. */
const SIGN = /"mode"\s*:\s*[123]\b/;

const LOOSE_EDGES = 'To export a curve from Blender, tick Loose Edges and Apply Modifiers.';

export const readGltf: Reader = async (file, context) => {
  let text = '';
  const [root, container] = await pathlessUnless(
    () => SIGN.test(text),
    async () => {
      const opened = await openContainer(file);
      text = opened.source.text;
      return [Field.rootOf(parseExportedJson(opened.source)), opened] as const;
    },
  );
  const version = root.get('asset').get('version');
  if (!/^2\b/.test(labelOf(root.get('asset'), 'version') ?? '')) {
    throw new PathlessError('This is not a file of glTF version 2, which is the one that is read.', version.locate());
  }
  if (!hasLines(root)) {
    throw new PathlessError(`This file holds no splines, because it has no lines. ${LOOSE_EDGES}`, { file: file.path });
  }
  return new Model(root, new Accessors(container, file, context), context).splines();
};

/** Finds no fault with a model, since one without lines is no concern of ours. */
function hasLines(root: Field): boolean {
  const listed = (list: Field): Field[] => (Array.isArray(list.value) ? list.map((item) => item) : []);
  return listed(root.get('meshes')).some((mesh) => listed(mesh.get('primitives')).some(isLines));
}

class Model {
  /** Nodes can share a mesh. */
  private readonly meshes = new Map<unknown, Polyline[]>();
  private segments = 0;

  constructor(
    private readonly root: Field,
    private readonly accessors: Accessors,
    private readonly context: ReadContext,
  ) {}

  async splines(): Promise<SplineDescription[]> {
    const paths: DrawnPath[] = [];
    /** For each node, the list that its pins go in: its own if it has lines, and otherwise its parent's. */
    const pinsOf = new Map<PlacedNode | undefined, Pin[] | undefined>();
    for (const placed of placeNodes(this.root)) {
      const { node, parent, transform } = placed;
      const mesh = node.get('mesh').isGiven ? referred(node.get('mesh'), 'meshes') : undefined;
      const polylines = mesh ? await this.polylines(mesh) : [];
      const pins = polylines.length > 0 ? [] : pinsOf.get(parent);
      pinsOf.set(placed, pins);
      if (mesh && polylines.length > 0) {
        this.warnOfChanges(placed, mesh);
        for (const polyline of polylines) paths.push({ ...this.drawn(placed, mesh, polyline), pins });
      } else if (pins && !mesh && !node.get('camera').isGiven) {
        const name = labelOf(node, 'name') ?? `node-${node.path[1]}`;
        pins.push({
          name,
          point: transform.map((row) => row[3]),
          properties: () => this.extras(node),
          locate: () => node.locate(),
        });
      } else {
        warnOfStraySettings(this.extras(node), `a node without lines. ${LOOSE_EDGES.slice(0, -1)}`, this.context);
      }
    }
    const ofFile = [this.root, this.root.get('asset'), ...itemsOf(this.root.get('scenes'))].flatMap((holder) =>
      this.extras(holder),
    );
    return applySettings(paths, ofFile, this.context);
  }

  private extras(holder: Field): Property[] {
    const properties = propertiesOf(holder.get('extras'));
    return labelOf(this.root.get('asset'), 'generator')?.includes('Blender')
      ? withBlenderBooleans(properties)
      : properties;
  }

  private async polylines(mesh: Field): Promise<Polyline[]> {
    const known = this.meshes.get(mesh.value);
    if (known) return known;
    const polylines: Polyline[] = [];
    for (const primitive of itemsOf(mesh.get('primitives')).filter(isLines)) {
      const accessors = [primitive.get('attributes').get('POSITION'), primitive.get('indices')];
      if (!accessors[0].isGiven) continue;
      const compression = primitive.get('extensions').get('KHR_draco_mesh_compression').isGiven
        ? 'KHR_draco_mesh_compression'
        : accessors.map((index) => index.isGiven && compressionOf(referred(index, 'accessors'))).find(Boolean);
      if (compression) {
        const reason = `Lines compressed with ${quote(compression)} are left out. Bake the model from before it was compressed.`;
        this.context.warn({ reason, location: primitive.locate() });
      } else for (const polyline of await polylinesOf(primitive, this.accessors)) polylines.push(polyline);
    }
    this.meshes.set(mesh.value, polylines);
    return polylines;
  }

  private drawn({ node, transform }: PlacedNode, mesh: Field, { points: own, closed }: Polyline): DrawnPath {
    this.segments += own.length - 1;
    if (this.segments > MAX_SEGMENTS) node.fail(TOO_MANY_SEGMENTS);
    // A skinned mesh is placed by its joints alone.
    const points = own.map((point) => transformPoint(node.get('skin').isGiven ? IDENTITY : transform, point));
    if (!isFinitePiece({ points })) node.fail('The coordinates of this node are too large.');
    const name = labelOf(node, 'name') ?? labelOf(mesh, 'name') ?? '';
    return {
      spline: { name, shape: { type: 'polyline', points }, closed, locate: () => node.locate() },
      properties: () => [...this.extras(mesh), ...this.extras(node)],
    };
  }

  private warnOfChanges({ node, animated }: PlacedNode, mesh: Field): void {
    const weights = node.get('weights').value ?? mesh.get('weights').value;
    const changes = [
      animated && 'Animation is not followed: these lines are baked at rest.',
      node.get('skin').isGiven && 'The skin is not applied: these lines are baked in their bind pose.',
      Array.isArray(weights) && weights.some(Boolean) && 'Morph targets are not applied to these lines.',
      node.get('extensions').get('EXT_mesh_gpu_instancing').isGiven &&
        'GPU instances are left out: these lines are baked once.',
    ];
    for (const reason of changes) if (reason) this.context.warn({ reason, location: node.locate() });
  }
}
