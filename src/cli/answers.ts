/** Queries and answers as plain data: the form that the command line and the library speak. */
import type { TraceRules } from '../games/game.ts';
import type { CollisionFile, CollisionModel } from '../model/collision-model.ts';
import { f32, shortest, shortestAll } from '../model/float32.ts';
import { contactsEnd, findContacts } from '../trace/contacts.ts';
import { contentsAt } from '../trace/contents.ts';
import { type Contact, type ContactType, type Move, Trace, toAxis } from '../trace/query.ts';
import { createShape } from '../trace/shape.ts';
import { translate } from '../trace/translation.ts';

interface QueryBase {
  start: number[];
  /** The model's number in the file. Default 0. */
  model?: number;
  /** The contents that count. Default -1: all. */
  mask?: number;
  /** The min and max corners of the shape. Absent for a point. */
  box?: number[];
  shape?: 'box' | 'cylinder';
  /** The sides of a cylinder, clamped to 3..10. Default 8. */
  sides?: number;
  /** The shape's orientation: the images of x, y and z. */
  axis?: number[];
  modelOrigin?: number[];
  modelAxis?: number[];
}

export interface TranslationQuery extends QueryBase {
  op?: 'translation';
  end: number[];
}

export interface ContentsQuery extends QueryBase {
  op: 'contents';
}

export interface ContactsQuery extends QueryBase {
  op: 'contacts';
  dir: number[];
  depth: number;
}

export type Query = TranslationQuery | ContentsQuery | ContactsQuery;

export interface ContactAnswer {
  type: ContactType;
  contents: number;
  point?: number[];
  normal?: number[];
  dist?: number;
  /** Null for a brush, which has none. */
  material?: string | null;
  trmFeature?: number;
  modelFeature?: number;
  /** Given in place of `modelFeature` where the engine has a memory address there. */
  polygon?: number;
}

export interface TranslationAnswer extends Partial<ContactAnswer> {
  fraction: number;
  endpos: number[];
}

export type Answer = TranslationAnswer | { contents: number } | { contacts: ContactAnswer[] };

type Models = Pick<CollisionFile, 'models' | 'materials'>;

const result = new Trace();

/** Throws a RangeError that names the key if the query is malformed or not finite. */
export function answerQuery(file: Models, query: Query, rules: TraceRules): Answer {
  if (typeof query !== 'object' || query === null || Array.isArray(query)) refuse('a query object', query);
  const model = file.models[whole(query.model ?? 0, 'model', 0, file.models.length - 1)];
  const body = {
    model,
    origin: vector(query.modelOrigin ?? [0, 0, 0], 'modelOrigin', 3),
    axis: readAxis(query.modelAxis, 'modelAxis'),
  };
  const start = vector(query.start, 'start', 3);
  const mask = whole(query.mask ?? -1, 'mask', -(2 ** 31), 2 ** 32 - 1) | 0;
  const move: Move = { start, end: start, shape: readShape(query), axis: readAxis(query.axis, 'axis'), mask, rules };
  const describe = (contact: Contact) => contactAnswer(contact, model, file.materials);
  switch (query.op) {
    case 'contents':
      return { contents: contentsAt(body, move, result.contact) };
    case 'contacts': {
      if (!isFinite32(query.depth)) refuse('a finite number for "depth"', query.depth);
      // The engine's direction has an angular part too, which it ignores.
      move.end = contactsEnd(start, vector(query.dir, 'dir', query.dir?.length === 6 ? 6 : 3), query.depth);
      checkSpan(move);
      return { contacts: findContacts(body, move, Infinity).map(describe) };
    }
    case 'translation':
    case undefined: {
      move.end = vector(query.end, 'end', 3);
      checkSpan(move);
      const { fraction, endpos, contact } = translate(body, move, result);
      return { fraction: shortest(fraction), endpos: shortestAll(endpos), ...(fraction < 1 && describe(contact)) };
    }
    default:
      return refuse('"translation", "contents" or "contacts" for "op"', (query as Query).op);
  }
}

function contactAnswer(contact: Contact, model: CollisionModel, materials: string[]): ContactAnswer {
  const { type, contents, polygon, modelFeature } = contact;
  if (type === 'none') return { type, contents };
  return {
    type,
    point: shortestAll(contact.point),
    normal: shortestAll(contact.plane.subarray(0, 3)),
    dist: shortest(contact.plane[3]),
    contents,
    material: polygon < 0 ? null : materials[model.polygonMaterial[polygon]],
    trmFeature: contact.trmFeature,
    ...(contact.hasModelFeature ? { modelFeature } : polygon >= 0 && { polygon }),
  };
}

function readShape({ box, shape = 'box', sides = 8 }: Query) {
  if (shape !== 'box' && shape !== 'cylinder') refuse('"box" or "cylinder" for "shape"', shape);
  if (!box && shape === 'box') return null;
  return createShape(vector(box, 'box', 6), shape === 'box' ? undefined : whole(sides, 'sides', -(2 ** 31), 2 ** 31));
}

const readAxis = (value: unknown, key: string) =>
  value === undefined || value === null ? null : toAxis(vector(value, key, 9));

const isFinite32 = (value: unknown): boolean => typeof value === 'number' && Number.isFinite(f32(value));

function checkSpan({ start, end }: Move): void {
  if (!end.every((x, k) => isFinite32(x - start[k]))) refuse('a move whose length is a finite float32', [...end]);
}

function vector(value: unknown, key: string, length: number): Float32Array {
  if (!Array.isArray(value) || value.length !== length || !value.every(isFinite32)) {
    refuse(`${length} finite numbers for "${key}"`, value);
  }
  return Float32Array.from(value);
}

function whole(value: unknown, key: string, low: number, high: number): number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < low || value > high) {
    refuse(`a whole number from ${low} to ${high} for "${key}"`, value);
  }
  return value;
}

function refuse(expected: string, found: unknown): never {
  const spell = (_: string, x: unknown) => (typeof x === 'number' && !Number.isFinite(x) ? String(x) : x);
  throw new RangeError(`expected ${expected}, found ${JSON.stringify(found, spell)?.slice(0, 120) ?? 'nothing'}`);
}
