/** The same work done by the best that the web has. */
import RAPIER from '@dimforge/rapier3d-compat';
import { BufferAttribute, BufferGeometry, FrontSide, Ray } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh';
import { load as loadAsLibrary } from '../../src/library.ts';
import { edgesOf, edgeTail, polygonCount } from '../../src/model/collision-model.ts';
import { allocatedBytes, bestOfFive, round } from './measure.js';
import { LENGTHS, load, makeQueries, ourTraces, QUERIES } from './workload.js';

function triangulate(model) {
  const indices = [];
  for (let polygon = 0; polygon < polygonCount(model); polygon++) {
    const corners = Array.from(edgesOf(model, polygon), (edge) => edgeTail(model, edge));
    for (let i = 2; i < corners.length; i++) indices.push(corners[0], corners[i - 1], corners[i]);
  }
  return Uint32Array.from(indices);
}

function meshBvhTraces(model, queries) {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(model.vertices.slice(), 3));
  const bvh = new MeshBVH(geometry.setIndex(new BufferAttribute(triangulate(model), 1)), { strategy: SAH });
  const ray = new Ray();
  return () => {
    let hits = 0;
    for (const { start, direction } of queries) {
      ray.origin.fromArray(start);
      ray.direction.fromArray(direction);
      if (bvh.raycastFirst(ray, FrontSide, 0, LENGTHS.point)) hits++;
    }
    return hits;
  };
}

export function rapierTraces(model, queries) {
  const world = new RAPIER.World({ x: 0, y: 0, z: 0 });
  world.createCollider(RAPIER.ColliderDesc.trimesh(model.vertices.slice(), triangulate(model)));
  world.step();
  const [player, upright] = [new RAPIER.Cuboid(16, 16, 37), { x: 0, y: 0, z: 0, w: 1 }];
  const casts = queries.map(({ start: [x, y, z], direction: d }) => [
    { x, y, z: z + 37 },
    { x: d[0], y: d[1], z: d[2] },
  ]);
  return () => {
    let hits = 0;
    for (const [centre, velocity] of casts)
      if (world.castShape(centre, upright, velocity, player, 0, LENGTHS.box, true)) hits++;
    return hits;
  };
}

export async function comparePeers(name, bytes) {
  await RAPIER.init();
  const text = new TextDecoder().decode(bytes);
  const split = () => text.split(/\s+/).map(Number);
  const loading = await bestOfFive({ ours: () => load(name, bytes), peer: split });
  const whole = await bestOfFive({ ours: () => loadAsLibrary({ name, data: bytes }), peer: split });
  const report = {
    ratios: { load: round(loading.peer / loading.ours), wholeLoad: round(whole.peer / whole.ours) },
    load: { oursMs: round(loading.ours), wholeMs: round(whole.ours), peerMs: round(loading.peer) },
  };
  const [model] = load(name, bytes).models;
  if (polygonCount(model) === 0) throw new Error(`${name}: expected polygons to trace in model 0, found none`);
  for (const [kind, peerTraces] of Object.entries({ point: meshBvhTraces, box: rapierTraces })) {
    const queries = makeQueries(model, kind);
    const tasks = { ours: ourTraces(model, kind, queries), peer: peerTraces(model, queries) };
    const { ours, peer } = await bestOfFive(tasks);
    const perSecond = (milliseconds) => Math.round((1000 * QUERIES) / milliseconds);
    report.ratios[kind] = round(peer / ours);
    report[kind] = {
      oursPerSecond: perSecond(ours),
      peerPerSecond: perSecond(peer),
      oursHits: tasks.ours(),
      peerHits: tasks.peer(),
    };
    report[kind].oursBytesPerQuery = round(allocatedBytes(tasks.ours) / QUERIES);
  }
  return report;
}
