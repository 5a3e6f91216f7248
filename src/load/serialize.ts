/**
 * A level on its way to another thread. Whole, a large one takes a third of a second to copy, in which the page would
 * stand still. So it goes in pieces, without what is quicker made than copied.
 */

import { placementOf } from '../level/entities/placements.ts';
import type { Level, LevelEntity } from '../level/level.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { bufferOf, bytesFor, type PackedModel, packModel, unpackModel } from '../model/layout.ts';
import { type PackedEntities, packEntities, unpackEntities } from './serialize-entities.ts';

const BYTES_A_CHUNK = 2 ** 21;
const ROWS_A_CHUNK = 500;

type PlacementRow = [index: number, model: number, entity: number | undefined, isShape: boolean, contents: number];

export type Chunk =
  | { head: Level }
  | { models: PackedModel[] }
  /** A large model, whose bytes follow. */
  | { large: Omit<PackedModel, 'buffer'> }
  | { bytes: Uint8Array; at: number }
  | { entities: PackedEntities }
  | { placements: PlacementRow[] };

/** Gives the next piece, and after the last one nothing. */
export type ChunkSource = () => Chunk | undefined | Promise<Chunk | undefined>;

function* modelChunks(models: CollisionModel[]): Generator<Chunk> {
  let [batch, size] = [[] as PackedModel[], 0];
  for (const model of models.map(packModel)) {
    const { buffer, ...large } = model;
    if (size + buffer.byteLength > BYTES_A_CHUNK) {
      yield { models: batch };
      [batch, size] = [[], 0];
    }
    if (buffer.byteLength <= BYTES_A_CHUNK) {
      batch.push(model);
      size += buffer.byteLength;
      continue;
    }
    yield { large };
    for (let at = 0; at < buffer.byteLength; at += BYTES_A_CHUNK)
      yield { bytes: new Uint8Array(buffer.slice(at, at + BYTES_A_CHUNK)), at };
  }
  yield { models: batch };
}

export function* chunksOf(level: Level, firstModel = 0): Generator<Chunk, undefined> {
  const { models, entities, placements, map } = level;

  yield {
    head: {
      ...level,
      models: [],
      entities: [],
      placements: [],
      map: map && { ...map, entities: map.entities.slice(entities.length) },
    },
  };
  yield* modelChunks(models.slice(firstModel));
  for (let at = 0; at < entities.length; at += ROWS_A_CHUNK)
    yield {
      entities: packEntities(entities.slice(at, at + ROWS_A_CHUNK), map?.entities.slice(at, at + ROWS_A_CHUNK) ?? []),
    };
  const places = new Map<LevelEntity | null, number>(entities.map((entity, i) => [entity, i]));
  for (let at = 0; at < placements.length; at += 2 * ROWS_A_CHUNK) {
    yield {
      placements: placements
        .slice(at, at + 2 * ROWS_A_CHUNK)
        .map(({ index, modelIndex, entity, isShape, contents }) => [
          index,
          modelIndex,
          places.get(entity),
          isShape,
          contents,
        ]),
    };
  }
}

/** For a level as it loads: a door that has been moved would arrive where it was. */
export function serializeLevel(level: Level, hasWorld = false): ChunkSource {
  const all = chunksOf(level, Number(hasWorld));
  return () => all.next().value;
}

/** `world` is for a feed that was told that the receiver has it. */
export async function deserializeLevel(chunks: ChunkSource, world?: CollisionModel): Promise<Level> {
  // One more is always asked for, so that the sender packs it while this thread unpacks.
  let coming = chunks();
  const next = () => {
    const chunk = coming;
    coming = chunks();
    return chunk;
  };
  const { head: level } = (await next()) as { head: Level };
  const { models, entities, placements } = level;
  const unspawned = level.map?.entities.splice(0) ?? [];
  if (world) models.push(world);
  for (let chunk = await next(); chunk; chunk = await next()) {
    if ('models' in chunk) models.push(...chunk.models.map(unpackModel));
    else if ('large' in chunk)
      models.push(unpackModel({ ...chunk.large, buffer: new ArrayBuffer(bytesFor(chunk.large.counts)) }));
    else if ('bytes' in chunk) new Uint8Array(bufferOf(models[models.length - 1])).set(chunk.bytes, chunk.at);
    else if ('entities' in chunk) unpackEntities(chunk.entities, entities, level.map?.entities ?? []);
    else if ('placements' in chunk) {
      for (const [index, model, entity, isShape, contents] of chunk.placements) {
        placements[index] = placementOf(index, model, models[model], entities[entity ?? -1] ?? null, isShape);
        placements[index].contents = contents;
      }
    }
  }
  for (const entity of unspawned) level.map?.entities.push(entity);
  await coming;
  return level;
}
