/**
 * Keeps the part of a level that touches a box. All else is emptied and keeps its number, so that an answer inside the
 * box names the same polygon, entity and primitive as in the whole level.
 */

import type { MapEntity } from '../../formats/map.ts';
import { materialName } from '../../formats/names.ts';
import { PrimitiveLists, primitiveAt } from '../../formats/primitives.ts';
import { clearRows, createRowLists, viewRows } from '../../formats/row-lists.ts';
import { placementOf, posed } from '../../level/entities/placements.ts';
import type { Level, LevelEntity, LevelMap, Placement } from '../../level/level.ts';
import { ingredientsOfModel } from '../../level/map-source/ingredients.ts';
import { boundsAround } from '../../level/map-source/primitives.ts';
import { IDENTITY } from '../../model/angles.ts';
import { type Bounds, overlaps, padded } from '../../model/bounds.ts';
import { buildModel } from '../../model/build-model.ts';
import { type CollisionModel, edgesOf, LEAF, type NodeItems } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';
import { restoredModel, storedModel } from './stored-level.ts';

/** A query also looks at what lies this near to its shape. */
const MARGIN = 4;
const FAR = 256;

/** Keeps the lists of the things that pass, and empties the others. A list's entries have `width` numbers. */
function keptLists(
  start: Int32Array,
  values: ArrayLike<number>,
  width: number,
  isKept: (list: number, at: number) => boolean,
) {
  const [starts, kept] = [new Int32Array(start.length), [] as number[]];
  for (let list = 0; list + 1 < start.length; list++) {
    for (let at = start[list]; at < start[list + 1]; at++)
      for (let k = 0; k < width && isKept(list, at); k++) kept.push(values[width * at + k]);
    starts[list + 1] = kept.length / width;
  }
  return { starts, kept };
}

const zeroed = <T extends Float32Array | Int32Array>(array: T, width: number, kept: ArrayLike<number>): T =>
  array.map((x, i) => (kept[Math.floor(i / width)] ? x : 0)) as T;

function cutWorld(model: CollisionModel, box: Bounds): CollisionModel {
  const touching = (bounds: Float32Array, lines: Int32Array) =>
    lines.map((_, i) => Number(overlaps(bounds, 6 * i, box)));
  const [polygons, brushes] = [
    touching(model.polygonBounds, model.polygonLine),
    touching(model.brushBounds, model.brushLine),
  ];
  const [edges, vertices, nodes] = [model.edgeLine, model.vertexLine, model.nodeLine].map(
    ({ length }) => new Uint8Array(length),
  );
  for (const polygon of polygons.keys())
    for (const edge of polygons[polygon] ? edgesOf(model, polygon) : []) edges[Math.abs(edge)] = 1;
  for (const [at, vertex] of model.edgeVertices.entries()) vertices[vertex] ||= edges[at >> 1];
  nodes[0] = 1;
  for (const [node, axis] of model.nodeAxis.entries()) {
    if (axis === LEAF || !nodes[node]) continue;
    nodes[node + 1] = Number(box[axis + 3] >= model.nodePosition[node]);
    nodes[model.nodeLow[node]] = Number(box[axis] <= model.nodePosition[node]);
  }
  function filed({ start, items }: NodeItems, isKept: Int32Array): NodeItems {
    const { starts, kept } = keptLists(start, items, 1, (_, at) => isKept[items[at]] > 0);
    return { start: starts, items: Int32Array.from(kept) };
  }
  const outlines = keptLists(model.polygonEdgeStart, model.polygonEdges, 1, (polygon) => polygons[polygon] > 0);
  const planes = keptLists(model.brushPlaneStart, model.brushPlanes, 4, (brush) => brushes[brush] > 0);
  const whole = storedModel(model);
  // An emptied polygon or brush lies at the middle of the box, where it widens no bounds.
  const emptied = (bounds: Float32Array, kept: Int32Array) =>
    bounds.map((x, i) => (kept[Math.floor(i / 6)] ? x : (box[i % 3] + box[(i % 3) + 3]) / 2));
  function sameAsKept(values: Int32Array, kept: Int32Array): Int32Array {
    const first = values[kept.indexOf(1)] ?? 0;
    return values.map((x, i) => (kept[i] ? x : first));
  }
  return restoredModel({
    ...whole,
    edgeNormals: zeroed(model.edgeNormals, 3, edges),
    polygons: filed(whole.polygons, polygons),
    brushes: filed(whole.brushes, brushes),
    rows: {
      ...whole.rows,
      vertices: zeroed(model.vertices, 3, vertices),
      edgeVertices: zeroed(model.edgeVertices, 2, edges),
      edgeInternal: zeroed(model.edgeInternal, 1, edges),
      edgeUsers: zeroed(model.edgeUsers, 1, edges),
      // A split that lies far outside would tell where a wall is, and decides the same from nearer by.
      nodePosition: zeroed(model.nodePosition, 1, nodes).map((x, node) => {
        const axis = model.nodeAxis[node];
        return axis === LEAF ? x : clamp(x, box[axis] - FAR, box[axis + 3] + FAR);
      }),
      polygonEdgeStart: outlines.starts,
      polygonEdges: Int32Array.from(outlines.kept),
      polygonPlanes: zeroed(model.polygonPlanes, 4, polygons),
      polygonBounds: emptied(model.polygonBounds, polygons),
      polygonMaterial: sameAsKept(model.polygonMaterial, polygons),
      brushPlaneStart: planes.starts,
      brushPlanes: Float32Array.from(planes.kept),
      brushBounds: emptied(model.brushBounds, brushes),
      brushText: sameAsKept(model.brushText, brushes),
    },
  });
}

function emptyModel(): CollisionModel {
  const lists = createRowLists();
  clearRows(lists);
  lists.nodeAxis.push(LEAF);
  for (const list of [lists.nodePosition, lists.nodeLow, lists.nodeLine]) list.push(0);
  const none = { start: new Int32Array(2), items: new Int32Array() };
  return buildModel('', 0, viewRows(lists), none, none);
}

function emptiedEntity({ number, firstPrimitive }: MapEntity): LevelEntity {
  return {
    ...{ number, line: 0, keys: new Map(), firstPrimitive, primitives: 0, origin: [0, 0, 0], axis: [...IDENTITY] },
    ...{ definition: null, spawnclass: '', rule: null, isLeftOut: true, isGuessed: false },
    ...{ shape: null, contents: 0, because: 'it lies outside the part that the report keeps', placement: null },
  };
}

/** The rows of the primitives that went into the kept models, and the entities that they belong to. */
function keptPrimitives(level: Level, map: LevelMap, box: Bounds, models: Set<number>) {
  const [rows, owners] = [new Set<number>(), new Set<number>()];
  for (const model of models) {
    for (const { entity, primitive, shift } of ingredientsOfModel(level, map, model)) {
      const row = entity.firstPrimitive + primitive;
      const bounds = () => boundsAround(primitiveAt(map.primitives, row)).map((x, k) => x + (shift?.[k % 3] ?? 0));
      if (model === 0 && !overlaps(bounds(), 0, box)) continue;
      rows.add(row);
      owners.add(entity.number);
    }
  }
  return { rows, owners };
}

function cutMap(
  map: LevelMap,
  kept: Set<number>,
  entities: LevelEntity[],
  isKept: (entity: MapEntity) => boolean,
): LevelMap {
  const { line, start, rows, rowMaterial, grid, materials } = map.primitives;
  const lists = new PrimitiveLists();
  for (const i of line.keys()) {
    lists.begin(line[i], kept.has(i) ? [...grid.subarray(4 * i, 4 * i + 4)] : undefined);
    for (let row = start[i]; kept.has(i) && row < start[i + 1]; row++)
      lists.addRow(rows.subarray(4 * row, 4 * row + 4), lists.material(materials[rowMaterial[row]]));
  }
  const primitives = lists.finish();
  const names = new Set(primitives.materials.map(materialName));
  return {
    ...map,
    primitives,
    entities: map.entities.map((entity, i) => (isKept(entity) ? entity : (entities[i] ?? emptiedEntity(entity)))),
    oddKeys: [],
    knownContents: primitives.materials.map((name) => map.knownContents[materials.indexOf(name)]),
    coverage: new Map([...map.coverage].filter(([name]) => names.has(name))),
  };
}

/** `hidden` has a 1 for each polygon of the world that is out of the way, which a part alone could not tell. */
export function cutLevel(level: Level, wanted: Bounds, hidden: ArrayLike<number>): Level {
  // What an earlier cut has taken off cannot come back.
  const box = wanted.map((x, k) => (k < 3 ? Math.max : Math.min)(x, level.cut?.box[k] ?? x));
  const reach = padded(box, MARGIN);
  function touches(placement: Placement): boolean {
    const otherEnd = placement.entity?.otherEnd;
    const ends = otherEnd ? [placement, posed(placement, otherEnd)] : [placement];
    return placement.entity !== null && ends.some(({ bounds }) => overlaps(bounds, 0, reach));
  }
  const near = new Set(
    level.placements
      .slice(1)
      .filter(touches)
      .map(({ entity }) => entity?.number),
  );
  for (const { number, origin } of level.entities)
    if (number === 0 || overlaps([...origin, ...origin], 0, reach)) near.add(number);
  const isWorld = ({ isPlaced, entity }: Placement) => isPlaced && !entity;
  const isPlaced = (placement: Placement) => isWorld(placement) || near.has(placement.entity?.number ?? -1);
  const used = new Set(level.placements.filter(isPlaced).map(({ modelIndex }) => modelIndex));
  for (const { number, shape } of level.entities) if (shape && near.has(number)) used.add(shape.model);
  for (const model of used) used.add(level.modelOrigins[model].hullOf ?? model);
  const primitives = level.map && keptPrimitives(level, level.map, reach, used);
  const isKept = ({ number }: MapEntity) => near.has(number) || Boolean(primitives?.owners.has(number));

  const empty = emptyModel();
  const models = level.models.map((model, i) =>
    i < level.ownModels && isWorld(level.placements[i]) ? cutWorld(model, reach) : used.has(i) ? model : empty,
  );
  const entities = level.entities.map((entity) => (isKept(entity) ? entity : emptiedEntity(entity)));
  const modelOrigins = level.modelOrigins.map((origin, i) =>
    used.has(i) ? origin : { source: origin.source, path: '' },
  );
  const shown = new Set([...used].flatMap((i) => [...new Set(models[i].polygonMaterial)]));
  const materials = level.materials.map((name, i) => (shown.has(i) ? name : ''));
  const paths = new Set([level.path, level.map?.path, ...modelOrigins.map(({ path }) => path)]);
  const isNamed = (name: string) => materials.includes(name);
  return {
    ...level,
    revision: `${level.revision}-part`,
    cut: {
      box,
      hidden: Int32Array.from(models[0].polygonLine.keys()).filter(
        (polygon) => hidden[polygon] && edgesOf(models[0], polygon).length > 0,
      ),
    },
    models,
    modelOrigins,
    entities,
    placements: level.placements.map((placement) => {
      const { index, modelIndex, entity, isShape } = placement;
      const own = entity ? entities[entity.number] : null;
      return placementOf(index, modelIndex, models[modelIndex], own, isShape && isPlaced(placement));
    }),
    map: level.map && primitives && cutMap(level.map, primitives.rows, entities, isKept),
    materials,
    declarations: level.declarations.map((one, i) => (shown.has(i) ? one : undefined)),
    inferred: new Map([...level.inferred].filter(([name]) => isNamed(name))),
    build: level.build && { ...level.build, guessed: level.build.guessed.filter(isNamed) },
    filesInUse: level.filesInUse.filter(({ path }) => paths.has(path)),
    ignoredHulls: [],
    remarks: [],
  };
}
