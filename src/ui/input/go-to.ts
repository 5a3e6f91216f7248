/** Reads where the user wants to go: a thing by its number, a line of the file, a point, or a console position. */

import { canonicalPath } from '../../formats/names.ts';
import { type Element, type Level, type LevelEntity, lineOf } from '../../level/level.ts';
import { elementsOfPrimitive } from '../../level/map-source/primitives.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';
import { type CameraPose, MAX_PITCH } from '../../render/camera.ts';
import { readNumbers, rounded } from '../state/link.ts';

export type Destination =
  { element: Element } | { point: Vec3 } | { camera: CameraPose } | { entity: LevelEntity } | { elements: Element[] };

const KINDS = ['polygon', 'brush', 'node', 'model', 'edge', 'vertex'] as const;

/** Doom 3 prints `(x y z) yaw` for the eye, and The Dark Mod `x y z pitch yaw roll`. */
export function readViewPosition(text: string): CameraPose | undefined {
  const n = readNumbers(text.replace(/^[\s\]]*((get|set)viewpos)?/i, ''), 4, 6);
  if (!n) return undefined;
  const [pitch, yaw] = n.length === 4 ? [0, n[3]] : [n[3] - 360 * Math.round(n[3] / 360), n[4]];
  return { eye: [n[0], n[1], n[2]], yaw, pitch: clamp(pitch, -MAX_PITCH, MAX_PITCH) };
}

export const writeViewPosition = ({ eye, yaw }: CameraPose): string =>
  `setviewpos ${[...eye, yaw].map(rounded).join(' ')}`;

/** The thing that a line of the file belongs to. */
function elementOnLine(level: Level, line: number): Element | undefined {
  const model = level.models.slice(0, level.ownModels).findLastIndex((own) => own.line > 0 && own.line <= line);
  if (model < 0) return undefined;
  for (const kind of ['brush', 'polygon', 'node', 'edge', 'vertex'] as const) {
    const index = level.models[model][`${kind}Line`].findLastIndex((first) => first <= line);
    if (index >= 0) return { model, kind, index };
  }
  return { model, kind: 'model', index: 0 };
}

/** As the editors' Find brush takes it: "entity 3 primitive 12", or an entity alone. */
function readPrimitive(text: string, level: Level): Destination | undefined {
  const [, first, second] =
    /^ent(?:ity)?\s*#?(\d+)(?:[\s,]*(?:prim(?:itive)?|brush|patch)\s*#?(\d+))?$/.exec(text) ?? [];
  if (first === undefined) return undefined;
  const entity = level.entities[Number(first)];
  if (!entity)
    throw new Error(
      level.map ? `There is no entity ${first} in ${level.map.path}.` : 'Entities are in the .map. Drop that too.',
    );
  if (second === undefined) return { entity };
  if (Number(second) >= entity.primitives)
    throw new Error(`There is no primitive ${second}: entity ${first} has ${entity.primitives}.`);
  const elements = elementsOfPrimitive(level, entity.number, Number(second));
  if (elements.length === 0) throw new Error(`Nothing of entity ${first} primitive ${second} collides.`);
  return elements.length === 1 ? { element: elements[0] } : { elements };
}

export const isEngineLine = (text: string): boolean => /^\W*(\^\d)*\s*(warning|error)\b|\bat \(\s*-?\d/i.test(text);

/** A line of the engine's console goes to the entity, primitive, model or position that it names, in that order. */
function readEngineLine(text: string, level: Level): Destination | undefined {
  const line = canonicalPath(text.replace(/\^\d/g, ''));
  const quoted = [...line.matchAll(/'([^']+)'|"([^"]+)"/g)].map((match) => match[1] ?? match[2]);
  // Entities are sometimes called "door" or "in", so a bare word counts only if it looks like a name.
  const words = [
    ...quoted,
    ...(line.match(/[\w:./-]*[_\d/][\w:./-]*/g) ?? [])
      .map((word) => word.replace(/[:.]+$/, ''))
      .filter((word) => /[a-z]/.test(word)),
  ];
  const having = (value: (entity: LevelEntity) => string | undefined) =>
    words.flatMap((word) => level.entities.find((entity) => canonicalPath(value(entity) ?? '') === word) ?? [])[0];
  const byName = having(({ keys }) => keys.get('name'));
  if (byName) return { entity: byName };
  const [numbered] = /\bentity \d+,? (?:brush|primitive|patch) \d+/.exec(line) ?? [];
  const reversed = /\b(?:brush|patch)(?: primitive)? (\d+) on entity (\d+)/.exec(line);
  if (numbered || reversed)
    return readPrimitive(numbered ?? `entity ${reversed?.[2]} primitive ${reversed?.[1]}`, level);
  const byModel = having(({ keys, shape }) => shape?.name ?? keys.get('model'));
  if (byModel) return { entity: byModel };
  const [place] = /(?:-?\d+(?:\.\d+)?[\s,]+){2}-?\d+(?:\.\d+)?/.exec(line) ?? [];
  const point = place && readNumbers(place, 3);
  return point ? { point: point as Vec3 } : undefined;
}

/** Numbers are those of `model` unless the text ends in `of NAME`. Throws if the text leads nowhere. */
export function readDestination(text: string, level: Level, model: number): Destination {
  const [point, camera] = [readNumbers(text, 3), readViewPosition(text)];
  if (point) return { point: point as Vec3 };
  if (camera) return { camera };
  const named = (name: string) => level.placements.findIndex((placement) => placement.name.toLowerCase() === name);
  const wish = text.trim().toLowerCase();
  if (named(wish) >= 0) return { element: { model: named(wish), kind: 'model', index: 0 } };
  const entity = level.entities.find(({ keys }) => keys.get('name')?.toLowerCase() === wish);
  const found = entity ? { entity } : readPrimitive(wish, level);
  if (found) return found;
  const [, word = '?', digits, owner] = /^([a-z]*)\s*#?(\d+)(?:\s+of\s+(.+))?$/.exec(wish) ?? [];
  const kind = KINDS.find((name) => name.startsWith(word));
  if (!kind && !'line'.startsWith(word)) {
    const named = readEngineLine(text, level);
    if (named) return named;
    if (isEngineLine(text)) throw new Error('This line names no entity of this level, and no position.');
    throw new Error(
      `Expected "polygon 12", "brush 3", "entity 3 primitive 12", "node 7", "line 90", a model's name, "x y z" or a getviewpos line, found "${text}".`,
    );
  }
  const index = Number(digits);
  let element = elementOnLine(level, index);
  if (kind)
    element =
      kind === 'model' ? { model: index, kind, index: 0 } : { model: owner ? named(owner) : model, kind, index };
  if (element && lineOf(level, element) !== undefined) return { element };
  throw new Error(
    `There is no ${kind ?? 'model on line'} ${index} in ${kind && kind !== 'model' ? (owner ?? level.placements[model].name) : level.path}.`,
  );
}
