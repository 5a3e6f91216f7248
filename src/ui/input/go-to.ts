/** Reads where the user wants to go: a thing by its number, a line of the file, a point, or a console position. */
import { type Element, type Level, lineOf } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';
import { type CameraPose, MAX_PITCH } from '../../render/camera.ts';
import { readNumbers, rounded } from '../state/link.ts';

export type Destination = { element: Element } | { point: Vec3 } | { camera: CameraPose };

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

/** Numbers are those of `model` unless the text ends in `of NAME`. Throws if the text leads nowhere. */
export function readDestination(text: string, level: Level, model: number): Destination {
  const [point, camera] = [readNumbers(text, 3), readViewPosition(text)];
  if (point) return { point: point as Vec3 };
  if (camera) return { camera };
  const named = (name: string) => level.placements.findIndex((placement) => placement.name.toLowerCase() === name);
  const wish = text.trim().toLowerCase();
  if (named(wish) >= 0) return { element: { model: named(wish), kind: 'model', index: 0 } };
  const [, word = '?', digits, owner] = /^([a-z]*)\s*#?(\d+)(?:\s+of\s+(.+))?$/.exec(wish) ?? [];
  const kind = KINDS.find((name) => name.startsWith(word));
  if (!kind && !'line'.startsWith(word)) {
    throw new Error(
      `Expected "polygon 12", "brush 3", "node 7", "line 90", a model's name, "x y z" or a getviewpos line, found "${text}".`,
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
