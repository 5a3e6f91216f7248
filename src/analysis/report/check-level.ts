/** Checks that every count and number in a stored level fits the others, since queries trust them. */
import { LEAF } from '../../model/collision-model.ts';
import { MAX_BRUSH_PLANES, MAX_PATCH_POINTS, MAX_TREE_DEPTH } from '../../model/limits.ts';
import type { StoredLevel, StoredModel } from './schema.ts';

export function expectThat(isSo: boolean, expected: string): void {
  if (!isSo) throw new RangeError(`expected ${expected} in the report's data, found otherwise`);
}

/** Each array has `each` numbers for every one of `count` things. */
function expectRows(count: number, what: string, ...arrays: [array: { length: number }, each: number][]): void {
  expectThat(
    arrays.every(([{ length }, each]) => length === count * each),
    `rows for ${count} ${what}`,
  );
}

function expectBelow(values: Iterable<number | null | undefined>, end: number, what: string, least = 0): void {
  for (const value of values)
    if (typeof value === 'number' && (value < least || value >= end)) expectThat(false, `${what} below ${end}`);
}

/** The starts of `count` lists that together hold `total` things. */
function expectStarts(starts: Int32Array, count: number, total: number, what: string, longest = Infinity): void {
  const isInOrder = starts.every((at, i) =>
    i === 0 ? at === 0 : at >= starts[i - 1] && at - starts[i - 1] <= longest,
  );
  expectThat(starts.length === count + 1 && isInOrder && starts[count] === total, `${count} lists of ${what}`);
}

function checkTree({ nodeAxis, nodeLow }: StoredModel['rows']): void {
  const pending = [{ node: 0, depth: 0 }];
  for (let node = 0; node < nodeAxis.length; node++) {
    const { node: expected, depth = 0 } = pending.pop() ?? {};
    expectThat(expected === node && depth <= MAX_TREE_DEPTH, 'a tree in preorder, within the depth limit');
    if (nodeAxis[node] !== LEAF)
      pending.push({ node: nodeLow[node], depth: depth + 1 }, { node: node + 1, depth: depth + 1 });
  }
  expectThat(pending.length === 0, 'a whole tree');
}

function checkModel({ rows, polygons, brushes, bounds, edgeNormals }: StoredModel, level: StoredLevel): void {
  const [vertices, edges, nodes] = [rows.vertexLine.length, rows.edgeLine.length, rows.nodeLine.length];
  const [faces, solids] = [rows.polygonLine.length, rows.brushLine.length];
  expectRows(1, 'model', [bounds, 6]);
  expectRows(vertices, 'vertices', [rows.vertices, 3]);
  expectRows(edges, 'edges', [rows.edgeVertices, 2], [rows.edgeInternal, 1], [rows.edgeUsers, 1], [edgeNormals, 3]);
  expectRows(nodes, 'nodes', [rows.nodeAxis, 1], [rows.nodePosition, 1], [rows.nodeLow, 1]);
  expectRows(faces, 'polygons', [rows.polygonPlanes, 4], [rows.polygonBounds, 6]);
  expectRows(faces, 'polygons', [rows.polygonMaterial, 1], [rows.polygonPrimitive, 1]);
  expectRows(solids, 'brushes', [rows.brushBounds, 6], [rows.brushText, 1], [rows.brushPrimitive, 1]);
  expectStarts(rows.polygonEdgeStart, faces, rows.polygonEdges.length, 'edges');
  expectStarts(rows.brushPlaneStart, solids, rows.brushPlanes.length / 4, 'planes', MAX_BRUSH_PLANES);
  expectStarts(polygons.start, nodes, polygons.items.length, 'polygons');
  expectStarts(brushes.start, nodes, brushes.items.length, 'brushes');
  // Edge 0 is a dummy, which even a model without vertices has.
  expectBelow(rows.edgeVertices, Math.max(1, vertices), 'vertex numbers');
  expectBelow(rows.polygonEdges, vertices > 0 ? edges : 0, 'edge numbers', 1 - edges);
  expectBelow(rows.nodeAxis, 3, 'axes', LEAF);
  expectBelow(polygons.items, faces, 'polygon numbers');
  expectBelow(brushes.items, solids, 'brush numbers');
  expectBelow(rows.polygonMaterial, level.materials.length, 'material numbers');
  expectBelow(rows.brushText, level.contentsTexts.length, 'numbers of contents');
  checkTree(rows);
}

function checkMap({ map, entities }: StoredLevel): void {
  expectThat(map !== null || entities.length === 0, 'no entities without a map');
  if (!map) return;
  const { line, start, rows, rowMaterial, grid, materials } = map.primitives;
  expectRows(line.length, 'primitives', [grid, 4]);
  expectRows(rowMaterial.length, 'sides and points', [rows, 4]);
  expectRows(materials.length, 'materials of the map', [map.knownContents, 1]);
  expectStarts(start, line.length, rowMaterial.length, 'sides and points', MAX_PATCH_POINTS);
  expectBelow(rowMaterial, materials.length, 'material numbers');
  expectBelow(grid, MAX_PATCH_POINTS + 1, 'sizes of patches', -1);
  for (let i = 0; i < line.length; i++) {
    const [width, height, size] = [grid[4 * i], grid[4 * i + 1], start[i + 1] - start[i]];
    expectThat(
      width === 0 ? size <= MAX_BRUSH_PLANES : width > 0 && size > 0 && size === width * height,
      'whole primitives',
    );
  }
  expectThat(map.entities.length > 0, 'a world');
  for (const [i, own] of [...map.entities.entries(), ...entities.entries()]) {
    const entity = own ?? entities[i];
    expectThat(entity?.number === i && entity.firstPrimitive + entity.primitives <= line.length, `entity ${i}`);
  }
  expectBelow(
    map.oddKeys.map(({ entity }) => entity),
    map.entities.length,
    'entity numbers',
  );
}

/** Throws a RangeError that says what was expected. */
export function checkLevel(level: StoredLevel): void {
  const { models, modelOrigins, placements, entities, ownModels, cut } = level;
  for (const model of models) checkModel(model, level);
  checkMap(level);
  expectRows(models.length, 'models', [modelOrigins, 1]);
  expectRows(level.materials.length, 'materials', [level.declarations, 1]);
  expectBelow([ownModels], Math.min(models.length, placements.length) + 1, 'a count of models', 1);
  expectThat(placements[0].model === 0, 'the world first');
  expectBelow(
    placements.map(({ model }) => model),
    models.length,
    'model numbers',
  );
  expectBelow(
    modelOrigins.map(({ hullOf }) => hullOf),
    models.length,
    'model numbers',
  );
  expectBelow(
    entities.map(({ shape }) => shape?.model),
    models.length,
    'model numbers',
  );
  expectBelow(
    placements.map(({ entity }) => entity),
    entities.length,
    'entity numbers',
  );
  expectBelow(
    entities.map(({ placement }) => placement),
    placements.length,
    'placement numbers',
  );
  expectBelow([level.player, ...entities.map(({ definition }) => definition)], level.definitions.length, 'definitions');
  expectBelow(cut?.hidden ?? [], models[0].rows.polygonLine.length, 'polygon numbers');
}
