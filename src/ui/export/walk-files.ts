/** A recording as files: the lines that `cm-viewer walk` takes, and a point file for the editor. */

import { readSource, type Source } from '../../files/source.ts';
import { InputError, messageOf } from '../../formats/input-error.ts';
import { parseJsonLine } from '../../formats/json-line.ts';
import { writePointFile } from '../../formats/lin.ts';
import { MAX_WALK_TICKS, readWalk, ticksOf, type Walk } from '../../formats/walk-line.ts';
import { plus } from '../../model/vector.ts';
import type { App } from '../state/app.ts';
import { save } from './export.ts';

/** The doors that the user has moved go with each walk, so that the command plays it on the same level. */
export function saveWalks(app: App): void {
  const names = app.view.movedModels.flatMap((index) => app.level?.placements[index].name ?? []);
  const withDoors = (walk: Walk): Walk =>
    names.length > 0 ? { ...walk, moved: [...new Set([...names, ...(walk.moved ?? [])])] } : walk;
  save(app, app.view.route.map((walk) => `${JSON.stringify(withDoors(walk))}\n`).join(''), '.walks.jsonl');
}

export function savePointFile(app: App): void {
  const points = app.recording().frames.map(({ player }) => plus(player.origin, [0, 0, 8]));
  save(app, writePointFile(points, 1), '_route.lin');
}

/** Throws an InputError with the line. */
export async function readWalks(source: Source): Promise<Walk[]> {
  const bytes = await readSource(source);
  const lines = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes).split(/\r\n?|\n/);
  let ticks = 0;
  const walks = lines.flatMap((line, i) => {
    try {
      const walk = line.trim() === '' ? null : readWalk(parseJsonLine(line));
      ticks += walk ? ticksOf(walk) : 0;
      if (ticks > MAX_WALK_TICKS)
        throw new RangeError(`expected at most the limit of ${MAX_WALK_TICKS} ticks in a recording, found ${ticks}`);
      return walk ?? [];
    } catch (error) {
      throw new InputError(source.path, i + 1, messageOf(error));
    }
  });
  if (walks.length === 0) throw new InputError(source.path, 1, 'expected a walk, found none');
  return walks;
}
