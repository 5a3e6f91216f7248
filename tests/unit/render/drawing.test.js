import { expect, test } from 'vitest';
import { boundsOf } from '../../../src/model/bounds.ts';
import { brushFaces } from '../../../src/model/brush-faces.ts';
import { brushCount, cornersOf, normalOf, vec3At } from '../../../src/model/collision-model.ts';
import { along, areaVector, centreOf, dot, times } from '../../../src/model/vector.ts';
import { planFirstView } from '../../../src/render/first-view.ts';
import { buildLevelBuffers } from '../../../src/render/level-buffers.ts';
import { facesAlong } from '../../../src/render/pick.ts';
import { RUN, VERTEX } from '../../../src/render/solid-buffers.ts';
import { SHOWN } from '../../../src/render/solid-layer.ts';
import { levelOf, reverseWinding } from '../../support/levels.js';
import { editedFixture, plainFixture } from '../../support/write-cm.js';

/** The cistern with a closed box added, whose faces look outward. */
async function cisternWithBox(scale, [x, y, z]) {
  const [crate] = plainFixture('crate.cm').models;
  const text = editedFixture('cistern.cm', (world) => {
    const [firstVertex, firstEdge] = [world.vertices.length, world.edges.length - 1];
    const move = (values) => values.map((value, k) => value * scale + [x, y, z][k % 3]);
    world.vertices.push(...crate.vertices.map(move));
    world.edges.push(...crate.edges.slice(1).map(([a, b]) => [a + firstVertex, b + firstVertex, 0, 2]));
    for (const { edges, plane, bounds } of crate.polygons) {
      const dist = plane[3] * scale + dot(plane, [x, y, z]);
      world.polygons.push({
        edges: edges.map((edge) => edge + Math.sign(edge) * firstEdge),
        plane: plane.with(3, dist),
        bounds: move(bounds),
        material: 'sky',
      });
    }
  });
  return planFirstView((await levelOf([['a.cm', text]])).level);
}

test('every brush of the cistern clips to a closed solid that fills its stored bounds', async () => {
  const [model] = (await levelOf(['cistern.cm'])).level.models;
  for (let brush = 0; brush < brushCount(model); brush++) {
    const faces = brushFaces(model, brush);
    expect(boundsOf(faces.flatMap(({ corners }) => corners))).toEqual(
      Array.from(model.brushBounds.subarray(6 * brush, 6 * brush + 6), (x) => expect.closeTo(x, 1)),
    );
    for (const k of [0, 1, 2])
      expect(faces.reduce((sum, { corners }) => sum + areaVector(corners)[k], 0)).toBeCloseTo(0, 1);
  }
});

test('triangles face the stored normal, however the polygon is wound', async () => {
  const resolved = await levelOf([
    ['a.cm', editedFixture('crate.cm', (model) => model.polygons.slice(3).forEach(reverseWinding))],
  ]);
  const { vertices, triangles } = buildLevelBuffers(resolved).polygons.world;
  expect(triangles).toHaveLength(36);
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = Array.from(triangles.subarray(at, at + 3), (vertex) => vec3At(vertices, VERTEX.size * vertex));
    expect(dot(areaVector(corners), vec3At(vertices, VERTEX.size * triangles[at] + VERTEX.normal))).toBe(1152);
  }
});

test('the first view frames the level, and not a sky box or a room far away', async () => {
  const level = [-768, -512, -96, 1920, 512, 384].map((x) => expect.closeTo(x, -2));
  const [enclosed, withStray] = [await cisternWithBox(400, [0, 0, -9000]), await cisternWithBox(4, [90_000, 0, 0])];
  expect([enclosed, withStray].map(({ points }) => boundsOf(points))).toEqual([level, level]);
});

test('a ray at the middle of any polygon picks it, and one from behind does not', async () => {
  const resolved = await levelOf(['cistern.cm']);
  const [placement] = resolved.level.placements;
  const look = { placements: [{ placement }], section: [...placement.bounds], showsShell: true };
  const layer = { solids: buildLevelBuffers(resolved).polygons, look, presenceOf: () => SHOWN };
  const picks = (polygon, side) => {
    const normal = times(normalOf(placement.model, polygon), side);
    const ray = {
      origin: along(centreOf(cornersOf(placement.model, polygon)), normal, 40),
      direction: times(normal, -1),
    };
    return facesAlong(layer, ray).some(({ element }) => element === polygon);
  };
  const all = [...placement.model.polygonLine.keys()];
  expect(all.length).toBeGreaterThan(4 * RUN);
  expect(all.filter((polygon) => !picks(polygon, 1) || picks(polygon, -1))).toEqual([]);
});
