/** Answers one query of the line format, for the command line and the library. */

import { classOf } from '../build/map-models.ts';
import { bits, fields, finite, isFinite32, numbers, refuse, whole } from '../formats/json-line.ts';
import { type Answer, type ContactAnswer, QUERY_KEYS, type Query } from '../formats/query-line.ts';
import type { TraceRules } from '../games/game.ts';
import { nameOf, type Placement } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { f32, shortest, shortestAll } from '../model/float32.ts';
import { norm } from '../model/vector.ts';
import { contactsEnd } from '../trace/contacts.ts';
import { type Contact, type Move, type Turn, toAxis } from '../trace/query.ts';
import { rotateInWorld } from '../trace/rotation/rotate-world.ts';
import { createShape, type Shape } from '../trace/shape.ts';
import { isAtRest } from '../trace/translation.ts';
import {
  aloneInWorld,
  type PlacedBody,
  traceWorld,
  type World,
  type WorldHit,
  worldContacts,
  worldContents,
} from '../trace/world.ts';
import { absentNear, primitiveOfHit } from './explain/hits.ts';

/** The shape that a `hull` names; null for one that is a point. Throws a RangeError if there is none. */
export type HullFinder = (name: string) => Shape | null;

type Fields = Record<string, unknown>;

const noHulls: HullFinder = (name) => refuse('a hull that is among the files for "hull"', name);
const vector = (value: unknown, key: string, length = 3) => Float32Array.from(numbers(value, key, length));
const readAxis = (value: unknown, key: string) =>
  value === undefined || value === null ? null : toAxis(vector(value, key, 9));

function isOneEditApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restOfA, restOfB] = [a.slice(same), b.slice(same)];
  const isSwap = restOfA[0] === restOfB[1] && restOfA[1] === restOfB[0] && restOfA.slice(2) === restOfB.slice(2);
  return (
    isSwap || restOfA.slice(1) === restOfB.slice(1) || restOfA.slice(1) === restOfB || restOfA === restOfB.slice(1)
  );
}

/** Programs may add keys of their own, such as `expect`. One that is nearly ours is a slip, and would change the answer. */
function readFields(query: unknown): Fields {
  const given = fields(query, 'a query object');
  for (const key of Object.keys(given).filter((name) => !QUERY_KEYS.includes(name) && name !== 'expect')) {
    const meant = QUERY_KEYS.find((name) => key.length > 2 && isOneEditApart(key.toLowerCase(), name.toLowerCase()));
    if (meant) refuse(`the key "${meant}"`, key);
  }
  return given;
}

function readShape(
  { box = null, shape = 'box', sides = 8, hull }: Fields,
  hullOf: HullFinder,
  rules: TraceRules,
): Shape | null {
  if (shape !== 'box' && shape !== 'cylinder') refuse('"box" or "cylinder" for "shape"', shape);
  if (hull !== undefined && box !== null) refuse('either "hull" or "box"', 'both');
  if (hull !== undefined) return hullOf(typeof hull === 'string' ? hull : refuse('a name for "hull"', hull));
  if (box === null && shape === 'box') return null;
  return createShape(
    vector(box, 'box', 6),
    shape === 'box' ? undefined : { sides: whole(sides, 'sides', -(2 ** 31), 2 ** 31), rules },
  );
}

function readTurn(query: Fields): Turn {
  const vec = vector(query.vec, 'vec');
  if (Math.abs(norm(vec) - 1) > 0.01) refuse('a unit vector for "vec"', query.vec);
  return { origin: vector(query.origin, 'origin'), vec, angle: f32(finite(query.angle, 'angle')) };
}

function readEnd(query: Fields, start: Float32Array): Float32Array {
  const { op, dir, depth } = query;
  if (op === 'contents' || op === 'rotation') return start;
  if (op !== undefined && op !== 'translation' && op !== 'contacts')
    refuse('"translation", "contents", "contacts" or "rotation" for "op"', op);
  // The engine's direction has an angular part too, which it ignores.
  const dirLength = Array.isArray(dir) && dir.length === 6 ? 6 : 3;
  const end =
    op === 'contacts'
      ? contactsEnd(start, vector(dir, 'dir', dirLength), finite(depth, 'depth'))
      : vector(query.end, 'end');
  return end.every((x, k) => isFinite32(x - start[k]))
    ? end
    : refuse('a move whose length is a finite float32', [...end]);
}

function contactAnswer(contact: Contact, { model }: PlacedBody, materials: string[]): ContactAnswer {
  const { type, contents, polygon, modelFeature } = contact;
  if (type === 'none') return { type, contents };
  return {
    type,
    point: shortestAll(contact.point),
    normal: shortestAll(contact.plane.slice(0, 3)),
    dist: shortest(contact.plane[3]),
    contents,
    material: polygon < 0 ? null : materials[model.polygonMaterial[polygon]],
    trmFeature: contact.trmFeature,
    ...(contact.hasModelFeature ? { modelFeature } : polygon >= 0 && { polygon }),
  };
}

function answer<B extends PlacedBody>(
  world: World<B>,
  query: Fields,
  rules: TraceRules,
  hullOf: HullFinder,
  describe: (hit: WorldHit<B>, isInModelSpace: boolean) => ContactAnswer,
): { move: Move; answer: Answer } {
  const start = vector(query.start, 'start');
  const mask = bits(query.mask ?? -1, 'mask');
  const move = {
    start,
    shape: readShape(query, hullOf, rules),
    end: readEnd(query, start),
    axis: readAxis(query.axis, 'axis'),
    mask,
    rules,
  };
  if (query.op === 'contents') return { move, answer: { contents: worldContents(world, move) } };
  if (query.op === 'contacts')
    return {
      move,
      answer: { contacts: worldContacts(world, move, Infinity).map((hit) => describe(hit, !move.shape)) },
    };
  const turn = query.op === 'rotation' ? readTurn(query) : null;
  const turned = turn && rotateInWorld(world, move, turn);
  const { fraction, endpos, hit } = turned ?? traceWorld(world, move);
  const contact = hit && describe(hit, turn ? turn.angle === 0 : isAtRest(move));
  return {
    move,
    answer: {
      fraction: shortest(fraction),
      endpos: shortestAll(endpos),
      ...(turned && { endAxis: shortestAll(turned.endAxis) }),
      ...contact,
    },
  };
}

/** Against one model. Throws a RangeError that names the key if the query is malformed or not finite. */
export function answerQuery(
  file: Pick<CollisionFile, 'models' | 'materials'>,
  given: Query,
  rules: TraceRules,
  hullOf = noHulls,
): Answer {
  const query = readFields(given);
  const model = file.models[whole(query.model ?? 0, 'model', 0, file.models.length - 1)];
  const pose = {
    origin: vector(query.modelOrigin ?? [0, 0, 0], 'modelOrigin'),
    axis: readAxis(query.modelAxis, 'modelAxis'),
  };
  const world = aloneInWorld({ model, ...pose, bounds: model.bounds, contents: -1 });
  return answer(world, query, rules, hullOf, ({ body, contact }) => contactAnswer(contact, body, file.materials))
    .answer;
}

/** Against the world and every entity. */
export function answerLevelQuery({ level, game, world }: ResolvedLevel, given: Query, hullOf = noHulls): Answer {
  const query = readFields(given);
  const misplaced = ['model', 'modelOrigin', 'modelAxis'].find((key) => query[key] !== undefined && query[key] !== 0);
  if (misplaced) refuse('no choice of a model in a query against the whole level', misplaced);
  const describe = (hit: WorldHit<Placement>, isInModelSpace: boolean): ContactAnswer => {
    const { body } = hit;
    const source = primitiveOfHit(level, hit, isInModelSpace);
    return {
      ...contactAnswer(hit.contact, body, level.materials),
      entity: body.entity ? body.name : 'world',
      ...(body.entity && { classname: classOf(body.entity), source: level.modelOrigins[body.modelIndex].source }),
      ...(level.map && { mapEntity: source?.entity ?? body.entity?.number ?? 0 }),
      ...(source && { primitive: source.primitive, mapLine: source.line }),
    };
  };
  const result = answer(world, query, game.rules, hullOf, describe);
  const nearAbsent = absentNear(
    level,
    result.move,
    'endpos' in result.answer ? result.answer.endpos : result.move.end,
  ).map(nameOf);
  return nearAbsent.length > 0 ? { ...result.answer, nearAbsent } : result.answer;
}
