/**
 * A level on its way to another thread. Whole, a large one takes a third of a second to copy, in which the page would
 * stand still. So it goes in pieces, without what is quicker made than copied.
 */

import { placementOf } from '../level/entities/placements.ts';
import type { Level, LevelEntity } from '../level/level.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { bufferOf, bytesFor, type PackedModel, packModel, unpackModel } from '../model/layout.ts';
import { type PackedEntities, packEntities, unpackEntities } from './serialize-entities.ts';

const BYTES_A_PIECE = 2 ** 21;
const ROWS_A_PIECE = 500;

type PlacementRow = [index: number, model: number, entity: number | undefined, isShape: boolean, contents: number];

export type Piece =
  | { head: Level }
  | { models: PackedModel[] }
  /** A large model, whose bytes follow. */
  | { large: Omit<PackedModel, 'buffer'> }
  | { bytes: Uint8Array; at: number }
  | { entities: PackedEntities }
  | { placements: PlacementRow[] };

/** Gives the next piece, and after the last one nothing. */
export type Feed = () => Piece | undefined | Promise<Piece | undefined>;

function* modelPieces(models: CollisionModel[]): Generator<Piece> {
  let [batch, size] = [[] as PackedModel[], 0];
  for (const model of models.map(packModel)) {
    const { buffer, ...large } = model;
    if (size + buffer.byteLength > BYTES_A_PIECE) {
      yield { models: batch };
      [batch, size] = [[], 0];
    }
    if (buffer.byteLength <= BYTES_A_PIECE) {
      batch.push(model);
      size += buffer.byteLength;
      continue;
    }
    yield { large };
    for (let at = 0; at < buffer.byteLength; at += BYTES_A_PIECE)
      yield { bytes: new Uint8Array(buffer.slice(at, at + BYTES_A_PIECE)), at };
  }
  yield { models: batch };
}

function* piecesOf(level: Level, firstModel: number): Generator<Piece, undefined> {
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
  yield* modelPieces(models.slice(firstModel));
  for (let at = 0; at < entities.length; at += ROWS_A_PIECE)
    yield {
      entities: packEntities(entities.slice(at, at + ROWS_A_PIECE), map?.entities.slice(at, at + ROWS_A_PIECE) ?? []),
    };
  const places = new Map<LevelEntity | null, number>(entities.map((entity, i) => [entity, i]));
  for (let at = 0; at < placements.length; at += 2 * ROWS_A_PIECE) {
    yield {
      placements: placements
        .slice(at, at + 2 * ROWS_A_PIECE)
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
export function feedOf(level: Level, hasWorld = false): Feed {
  const pieces = piecesOf(level, Number(hasWorld));
  return () => pieces.next().value;
}

/** `world` is for a feed that was told that the receiver has it. */
export async function receiveLevel(feed: Feed, world?: CollisionModel): Promise<Level> {
  // One more is always asked for, so that the sender packs it while this thread unpacks.
  let coming = feed();
  const next = () => {
    const piece = coming;
    coming = feed();
    return piece;
  };
  const { head: level } = (await next()) as { head: Level };
  const { models, entities, placements } = level;
  const unspawned = level.map?.entities.splice(0) ?? [];
  if (world) models.push(world);
  for (let piece = await next(); piece; piece = await next()) {
    if ('models' in piece) models.push(...piece.models.map(unpackModel));
    else if ('large' in piece)
      models.push(unpackModel({ ...piece.large, buffer: new ArrayBuffer(bytesFor(piece.large.counts)) }));
    else if ('bytes' in piece) new Uint8Array(bufferOf(models[models.length - 1])).set(piece.bytes, piece.at);
    else if ('entities' in piece) unpackEntities(piece.entities, entities, level.map?.entities ?? []);
    else if ('placements' in piece) {
      for (const [index, model, entity, isShape, contents] of piece.placements) {
        placements[index] = placementOf(index, model, models[model], entities[entity ?? -1] ?? null, isShape);
        placements[index].contents = contents;
      }
    }
  }
  for (const entity of unspawned) level.map?.entities.push(entity);
  await coming;
  return level;
}
