/** Gives a level its own models: those of its collision file, or those built from its .map or render model. */

import type { MapBuild } from '../build/build-map.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName } from '../formats/names.ts';
import { parseProc } from '../formats/proc.ts';
import { emptyModel } from '../level/entities/shape-models.ts';
import { type Build, type LevelMap, mapVerdict } from '../level/level.ts';
import { type CollisionFile, polygonCount } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import type { Remark } from '../model/remark.ts';
import { buildModels, buildModelsAhead } from './build-models.ts';
import type { LevelFiles } from './level-files.ts';
import type { LevelSpec } from './list-levels.ts';
import { builder, type ModelBuilder } from './model-builder.ts';

export interface Geometry {
  file: CollisionFile;
  build: Build | null;
}

/** One load under way. */
export interface Load {
  spec: LevelSpec;
  files: LevelFiles;
  modelBuilder: ModelBuilder;
  progress(verb: string): (fraction: number) => void;
  onDraft?: MapBuild['onDraft'];
}

/** Builds a followed map into the cache. It is shown from its .cm now, but the next save will outdate that. */
export async function buildAhead({ spec, files, modelBuilder }: Load, map: LevelMap): Promise<void> {
  const { game, peek } = modelBuilder.materials;
  const proc = (await files.tryRead(spec.proc, 'proc', parseProc)) ?? null;
  await buildModelsAhead({ game, surfaceOf: peek, path: map.path, map, proc }, modelBuilder);
}

/** Says why a map that has primitives has come to no polygon, which would otherwise look like an empty file. */
function remarksOnEmpty({ models }: CollisionFile, { path, primitives }: LevelMap): Remark[] {
  if (models.some((model) => polygonCount(model) > 0)) return [];
  const hasBrushes = models.some(({ brushLine }) => brushLine.length > 0);
  const cause = hasBrushes
    ? 'the planes of its brushes enclose nothing, or the .proc takes every face for outside'
    : 'its primitives are broken, or none of their materials collides';
  return [{ file: path, line: primitives.line[0], message: `expected a face that collides, found none: ${cause}.` }];
}

/** With `isForWriting`, the models stay as they are in the engine's memory, which is what it writes to a file. */
export async function buildFromMap(load: Load, map: LevelMap, isForWriting: boolean): Promise<Geometry> {
  const { spec, files, modelBuilder, onDraft } = load;
  const { game, surfaceOf, guessed } = modelBuilder.materials;
  const proc = (await files.tryRead(spec.proc, 'proc', parseProc)) ?? null;
  const build: Build = { from: 'map', proc: proc && (spec.proc?.path ?? null), guessed: [], failure: null };
  try {
    const whole = { game, surfaceOf, path: map.path, map, proc, onDraft, progress: load.progress('Building') };
    const file = isForWriting ? (await builder()).buildMap(whole) : await buildModels(whole, modelBuilder);
    return { file: { ...file, remarks: remarksOnEmpty(file, map) }, build: { ...build, guessed: [...guessed].sort() } };
  } catch (error) {
    // Such a map is not damaged, and its entities are worth having.
    const isUnbuildable = map.foreign !== null || map.primitives.line.length === 0;
    if (!isUnbuildable || !(error instanceof InputError)) throw error;
    return {
      file: { ...emptyModel('worldMap'), remarks: [error.remark] },
      build: { ...build, failure: error.message },
    };
  }
}

export async function buildFromMesh({ spec: { system, main }, files, modelBuilder }: Load): Promise<Geometry> {
  const { game, guessed } = modelBuilder.materials;
  const name = system.catalog.gamePathOf(main) ?? `models/${baseName(main.path)}`;
  const { path } = main;
  const key = `mesh ${await files.digestOf(main)} ${JSON.stringify([game.id, path, system.modNames, name])}`;
  const file = await modelBuilder.take(key, async ({ buildMesh, parseMesh }, context) =>
    buildMesh({ ...context, path, name, mesh: parseMesh(path, await files.bytesOf(main), game, system.modNames) }),
  );
  return { file, build: { from: 'mesh', proc: null, guessed: [...guessed].sort(), failure: null } };
}

/** Whether the level's collision file differs from its .map, by the CRC or else brush by brush. */
export async function isOutdated(
  { spec, files, modelBuilder }: Load,
  file: CollisionFile,
  map: LevelMap,
): Promise<boolean> {
  if (map.foreign) return false;
  if (mapVerdict({ map, crc: file.crc }) !== 'matches') return true;
  const { game } = modelBuilder.materials;
  const { start, rows, rowMaterial, grid, materials } = map.primitives;
  const owners = map.entities.flatMap(({ number, primitives, keys }) =>
    number === 0 || primitives > 0 ? [primitives, ...keys] : [],
  );
  // Matching brushes takes long, and most saves change none.
  const ofMap = [start, rows, rowMaterial, grid].reduce((sum, numbers) => sum.addNumbers(numbers), new Digest());
  ofMap.addText(JSON.stringify([game.id, materials, map.knownContents, owners]));
  const { matchBrushes } = await import('../level/map-source/match-brushes.ts');
  return files.cache.remember(`outdated ${ofMap} ${await files.digestOf(spec.main)}`, () => {
    const { onlyInFile, onlyInMap } = matchBrushes(map, file, game);
    return onlyInFile.length + onlyInMap.length > 0;
  });
}
