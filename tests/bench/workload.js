/** What we are timed on: loading, and the seeded queries. */
import { parseCollisionFile } from '../../src/formats/file-kinds.ts';
import { doom3 } from '../../src/games/doom3.ts';
import { applyContents, cornersOf, normalOf, polygonCount } from '../../src/model/collision-model.ts';
import { along, centreOf } from '../../src/model/vector.ts';
import { playerShape } from '../../src/player/player-rules.ts';
import { Trace } from '../../src/trace/query.ts';
import { translate } from '../../src/trace/translation.ts';
import { seededRandom } from '../support/random.js';

export const QUERIES = 20_000;
export const LENGTHS = { point: 1024, box: 256 };

/** Parsing alone, with every polygon made solid. The library's `load` does more. */
export function load(name, bytes) {
  const file = parseCollisionFile(name, bytes);
  const [materials, texts] = [file.materials, file.contentsTexts].map((names) => names.map(() => 1));
  for (const model of file.models) applyContents(model, materials, texts);
  return file;
}

/** Each starts 48 units in front of a random polygon's centre, and goes in a random direction. */
export function makeQueries(model, kind) {
  const random = seededRandom(kind === 'point' ? 1 : 2);
  return Array.from({ length: QUERIES }, () => {
    const polygon = Math.floor(random() * polygonCount(model));
    const start = along(centreOf(cornersOf(model, polygon)), normalOf(model, polygon), 48);
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    const direction = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    return { start, direction, end: along(start, direction, LENGTHS[kind]) };
  });
}

/** Returns a function that runs all the queries and counts the hits. */
export function ourTraces(model, kind, queries) {
  const body = { model, origin: new Float32Array(3), axis: null };
  const shape = kind === 'box' ? playerShape(doom3.player, doom3, false) : null;
  const move = {
    start: new Float32Array(3),
    end: new Float32Array(3),
    shape,
    axis: null,
    mask: -1,
    rules: doom3.rules,
  };
  const result = new Trace();
  const ends = Float32Array.from(queries.flatMap(({ start, end }) => [...start, ...end]));
  return () => {
    let hits = 0;
    for (let at = 0; at < ends.length; at += 6) {
      for (let k = 0; k < 3; k++) {
        move.start[k] = ends[at + k];
        move.end[k] = ends[at + 3 + k];
      }
      if (translate(body, move, result).fraction < 1) hits++;
    }
    return hits;
  };
}
