import { boundsOf } from '../../src/model/bounds.ts';

/**
 * One model made of copies of another, side by side on a grid. Its tree splits between the copies and then goes on
 * as each copy's own, so that a trace meets what it would in the original.
 */
export function tile(model, columns, rows) {
  const bounds = boundsOf(model.vertices);
  const pitch = [0, 1].map((k) => Math.ceil((bounds[k + 3] - bounds[k]) / 256) * 256 + 256);
  const tiled = { name: model.name, vertices: [], edges: [model.edges[0]], nodes: [], polygons: [], brushes: [] };

  function addCopy(offset) {
    const [firstVertex, firstEdge] = [tiled.vertices.length, tiled.edges.length - 1];
    const move = (values) => values.map((x, k) => x + offset[k % 3]);
    const movePlane = ([x, y, z, dist]) => [x, y, z, dist + x * offset[0] + y * offset[1]];
    for (const vertex of model.vertices) tiled.vertices.push(move(vertex));
    for (const [a, b, ...rest] of model.edges.slice(1)) tiled.edges.push([a + firstVertex, b + firstVertex, ...rest]);
    for (const [axis, position] of model.nodes) tiled.nodes.push([axis, position + (offset[axis] ?? 0)]);
    for (const p of model.polygons) {
      const edges = p.edges.map((edge) => edge + Math.sign(edge) * firstEdge);
      tiled.polygons.push({ ...p, edges, plane: movePlane(p.plane), bounds: move(p.bounds) });
    }
    for (const b of model.brushes)
      tiled.brushes.push({ ...b, planes: b.planes.map(movePlane), bounds: move(b.bounds) });
  }

  function split(low, high) {
    const axis = high[0] - low[0] >= high[1] - low[1] ? 0 : 1;
    if (high[axis] - low[axis] === 1) return addCopy([low[0] * pitch[0], low[1] * pitch[1], 0]);
    const middle = (low[axis] + high[axis]) >> 1;
    tiled.nodes.push([axis, bounds[axis] + middle * pitch[axis] - 128]);
    split(low.with(axis, middle), high);
    split(low, high.with(axis, middle));
  }

  const first = [-(columns >> 1), -(rows >> 1)];
  split(first, [first[0] + columns, first[1] + rows]);
  return tiled;
}
