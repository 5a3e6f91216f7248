/** Reads one collision file, .map or render model together with all that belongs to it. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import { InputError } from '../formats/input-error.ts';
import { type MapFile, parseMap } from '../formats/map.ts';
import { baseName, materialName } from '../formats/names.ts';
import { type ProcTree, parseProc } from '../formats/proc.ts';
import type { Game } from '../games/game.ts';
import { emptyModel } from '../level/entities/shape-models.ts';
import type { Evidence } from '../level/infer-contents.ts';
import {
  type Build,
  gameOf,
  isHull,
  type Level,
  type LevelEntity,
  type LevelMap,
  type LevelSettings,
  mapVerdict,
} from '../level/level.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import { buildModels, buildModelsAhead } from './build-models.ts';
import { guessForFolder, guessFromFiles, namesIn } from './guess-game.ts';
import { LevelFiles } from './level-files.ts';
import { LoadCache } from './load-cache.ts';
import { MaterialLibrary } from './material-library.ts';
import { type BuildWorkers, builder, ModelBuilder } from './model-builder.ts';
import { ModelStore } from './model-store.ts';
import { type Populated, populate, unpopulated } from './populate.ts';

/** Called now and then with what is being done, and the part of it that is done. */
export type LevelProgress = (verb: string, fraction: number) => void;

export interface LevelRequest {
  system: FileSystem;
  main: Entry;
  /** For a collision file: its .map. */
  mapEntry?: Entry;
  /** For a .map: a compiled file of it, which tells of materials that nothing declares. */
  compiledEntry?: Entry;
  evidence?: Evidence;
  /** A map's models stay as they are in the engine's memory, which is what it writes. `proc` replaces the one at hand. */
  toWrite?: { proc?: ProcTree | null; procPath?: string };
  required: ReadonlySet<Entry>;
  settings: LevelSettings;
  /** Only the file's own models are wanted. */
  isBare?: boolean;
  progress?: LevelProgress;
  cache?: LoadCache;
  buildWorkers?: BuildWorkers;
  /** Gets the world alone, with entities that have no shapes yet, if the props will be a while. */
  onWorld?: (level: Level) => Promise<void>;
  /** Gets work for an idle moment, after which a save will build only what it has changed. */
  onSpareWork?: (work: () => Promise<void>) => void;
}

interface Geometry {
  file: CollisionFile;
  build: Build | null;
}

const procFor = ({ system, settings, toWrite }: LevelRequest, map: Entry): Entry | undefined =>
  settings.usesProc && toWrite?.proc === undefined ? system.companion(map, '.proc') : undefined;

/** A followed map is shown from its .cm, but most likely not for long. */
async function buildAhead(
  request: LevelRequest,
  entry: Entry,
  map: LevelMap,
  files: LevelFiles,
  modelBuilder: ModelBuilder,
) {
  const { game, peek } = modelBuilder.materials;
  const proc = (await files.tryRead(procFor(request, entry), 'proc', parseProc)) ?? null;
  await buildModelsAhead({ game, surfaceOf: peek, path: map.path, map, proc }, modelBuilder);
}

async function buildFromMap(
  request: LevelRequest,
  entry: Entry,
  map: LevelMap,
  files: LevelFiles,
  modelBuilder: ModelBuilder,
): Promise<Geometry> {
  const { toWrite, progress } = request;
  const { materials } = modelBuilder;
  const procEntry = procFor(request, entry);
  const proc = (await files.tryRead(procEntry, 'proc', parseProc)) ?? toWrite?.proc ?? null;
  const build = {
    from: 'map' as const,
    proc: proc && (procEntry?.path ?? toWrite?.procPath ?? null),
    guessed: [],
    failure: null,
  };
  const { game, surfaceOf } = materials;
  try {
    const whole = {
      game,
      surfaceOf,
      path: map.path,
      map,
      proc,
      progress: (part: number) => progress?.('Building', part),
    };
    const file = toWrite ? (await builder()).buildMap(whole) : await buildModels(whole, modelBuilder);
    return { file, build: { ...build, guessed: [...materials.guessed].sort() } };
  } catch (error) {
    // Such a map is whole, and its entities are worth having.
    const isUnbuildable = map.foreign !== null || map.primitives.line.length === 0;
    if (!isUnbuildable || !(error instanceof InputError)) throw error;
    return {
      file: { ...emptyModel('worldMap'), remarks: [error.message] },
      build: { ...build, failure: error.message },
    };
  }
}

async function buildFromMesh(
  { system, main }: LevelRequest,
  files: LevelFiles,
  modelBuilder: ModelBuilder,
): Promise<Geometry> {
  const { materials } = modelBuilder;
  const name = system.catalog.split(main)?.gamePath ?? `models/${baseName(main.path)}`;
  const job = { game: materials.game.id, path: main.path, modNames: system.modNames, parts: [{ name }] };
  const key = `mesh ${await files.printOf(main)} ${JSON.stringify(job)}`;
  const file = await modelBuilder.take(key, async () => ({ ...job, bytes: await files.bytesOf(main) }));
  return { file, build: { from: 'mesh', proc: null, guessed: [...materials.guessed].sort(), failure: null } };
}

function withKnownContents(map: MapFile, path: string, materials: MaterialLibrary): LevelMap {
  const knownContents = map.primitives.materials.map((name) => {
    const { source, contents } = materials.choose(materialName(name));
    return source === 'default' || source === 'inferred' ? undefined : contents;
  });
  return { ...map, path, knownContents };
}

/** `print` is the compiled file's. Matching brushes takes long, and most saves change none. */
async function isOutdated(file: CollisionFile, print: string, map: LevelMap, game: Game, cache: LoadCache) {
  if (map.foreign) return false;
  if (mapVerdict({ map, crc: file.crc }) !== 'matches') return true;
  const { start, rows, rowMaterial, grid, materials } = map.primitives;
  const owners = map.entities.flatMap(({ number, primitives, keys }) =>
    number === 0 || primitives > 0 ? [primitives, ...keys] : [],
  );
  const ofMap = [start, rows, rowMaterial, grid].reduce((sum, numbers) => sum.addNumbers(numbers), new Digest());
  ofMap.addText(JSON.stringify([game.id, materials, map.knownContents, owners]));
  const { matchBrushes } = await import('../level/map-source/match-brushes.ts');
  return cache.remember(`outdated ${ofMap} ${print}`, () => {
    const { onlyInFile, onlyInMap } = matchBrushes(map, file, game);
    return onlyInFile.length + onlyInMap.length > 0;
  });
}

/** BFG keeps a binary of each text file under generated/, and may go on using it after the text has changed. */
async function readCache({ system, main }: LevelRequest, files: LevelFiles): Promise<Level['cache']> {
  const stem = /^(.*)\.cm$/i.exec(system.catalog.split(main)?.gamePath ?? '')?.[1];
  const [entry] = stem
    ? [`generated/collision/${stem}.bcmodel`, `generated/${stem}.bcm`]
        .flatMap((path) => system.copies(path))
        .filter(({ key }) => key.includes('generated/'))
    : [];
  const file = (await files.tryCollisionFile(entry))?.file;
  return file ? { ...file, path: entry.path } : null;
}

/** The collision file and the .map that a request comes to, as far as there are any. */
async function readPair({ main, mapEntry, compiledEntry, progress }: LevelRequest, files: LevelFiles) {
  if (main.kind === 'mesh') return { isOneHull: true };
  if (main.kind === 'map') {
    const compiled = await files.tryCollisionFile(compiledEntry);
    return { compiled, mapEntry: main, parsedMap: await files.recall(main, 'map', parseMap), isOneHull: false };
  }
  // The .map comes off the disk while the .cm is parsed.
  if (mapEntry) files.printOf(mapEntry).catch(() => {});
  const compiled = await files.collisionFile(main, (part) => progress?.('Reading', part));
  if (isHull({ ...compiled.file, ownModels: compiled.file.models.length, build: null }))
    return { compiled, isOneHull: true };
  return { compiled, mapEntry, parsedMap: await files.tryRead(mapEntry, 'map', parseMap), isOneHull: false };
}

export async function readLevel(request: LevelRequest): Promise<Level> {
  const { system, settings, progress, onWorld, cache = new LoadCache() } = request;
  const files = new LevelFiles(system, request.required, cache);
  let { main } = request;
  const { compiled, mapEntry, parsedMap, isOneHull } = await readPair(request, files);

  const guess =
    (await guessForFolder(files, main)) ??
    guessFromFiles(
      compiled?.file ?? null,
      parsedMap ?? null,
      main.kind === 'mesh' ? namesIn(await files.bytesOf(main)) : [],
    );
  const game = gameOf({ settings, guess });
  const materials = new MaterialLibrary(await files.declarations('materials', game), game, settings);
  const modelBuilder = new ModelBuilder(materials, cache, request.buildWorkers);
  if (compiled) materials.learn(compiled.evidence);
  if (request.evidence && main.kind !== 'collision') materials.learn(request.evidence);
  const map = mapEntry && parsedMap ? withKnownContents(parsedMap, mapEntry.path, materials) : null;
  const isFollowed = compiled && map && mapEntry?.source.isFollowed && main !== mapEntry;
  if (isFollowed && (await isOutdated(compiled.file, await files.printOf(main), map, game, cache))) main = mapEntry;
  else if (isFollowed) request.onSpareWork?.(() => buildAhead(request, mapEntry, map, files, modelBuilder));

  const { file, build } =
    main.kind === 'collision' && compiled
      ? { file: compiled.file, build: null }
      : await (map
          ? buildFromMap(request, main, map, files, modelBuilder)
          : buildFromMesh(request, files, modelBuilder));
  const store = new ModelStore(file, {
    source: main.kind === 'mesh' ? 'mesh' : isOneHull ? 'cm' : 'map',
    path: main.path,
  });
  const hash = await files.recall(main, 'hash', (_, bytes) => hashOf(bytes));
  const levelWith = (populated: Populated, binary: Level['cache']): Level => ({
    ...store.file,
    ...populated,
    path: main.path,
    gamePath: system.catalog.split(main)?.gamePath ?? null,
    hash,
    build,
    ownModels: store.ownModels,
    modelOrigins: store.origins,
    map,
    cache: binary,
    declarations: store.file.materials.map((name) => materials.declarationOf(name)),
    inferred: materials.inferred,
    guess,
    settings,
    searchOrder: system.roots.map(({ label, why }) => ({ label, why })),
    filesInUse: files.inUse(main),
    remarks: [...file.remarks, ...files.remarks],
  });
  const worldWith = (entities: LevelEntity[]): Level => {
    const bare = unpopulated(store);
    return levelWith({ ...bare, entities, placements: bare.placements.slice(0, 1) }, null);
  };
  const populated =
    map && mapEntry && !request.isBare
      ? await populate({
          map,
          extra: await files.tryRead(system.companion(mapEntry, '_extra_ents.map'), 'map', parseMap),
          isBuilt: build !== null && !build.failure,
          files,
          store,
          modelBuilder,
          settings,
          progress: (part) => progress?.('Placing the props of', part),
          beforeProps: onWorld && ((entities) => onWorld(worldWith(entities))),
        })
      : unpopulated(store);
  return levelWith(populated, build || request.isBare ? null : await readCache(request, files));
}

/** FNV-1a. Links hold it, so it can never change. The platform's digests need https, which a static host may lack. */
function hashOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
