/** Reads one collision file, .map or render model together with all that belongs to it. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import { parseCollisionFile } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { type MapFile, parseMap } from '../formats/map.ts';
import { baseName, materialName } from '../formats/names.ts';
import type { ProcTree } from '../formats/proc.ts';
import { parseProc } from '../formats/proc.ts';
import type { Game } from '../games/game.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import type { BuildCache } from './build-cache.ts';
import { convertChanged, convertMap, convertMesh, parseMesh } from './convert.ts';
import { guessForFolder, guessFromFiles, namesIn } from './guess-game.ts';
import { type Build, gameOf, isHull, type Level, type LevelMap, type LevelSettings, mapVerdict } from './level.ts';
import { LevelFiles } from './level-files.ts';
import { matchBrushes } from './match-brushes.ts';
import type { Evidence } from './material-library.ts';
import { MaterialLibrary } from './material-library.ts';
import { ModelStore } from './model-store.ts';
import { populate, unpopulated } from './populate.ts';
import { emptyModel } from './shape-models.ts';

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
  builds?: BuildCache;
}

interface Geometry {
  file: CollisionFile;
  build: Build | null;
}

async function buildFromMap(
  request: LevelRequest,
  entry: Entry,
  map: LevelMap,
  files: LevelFiles,
  materials: MaterialLibrary,
): Promise<Geometry> {
  const { system, settings, toWrite, progress } = request;
  const procEntry = settings.usesProc && toWrite?.proc === undefined ? system.companion(entry, '.proc') : undefined;
  const proc = (await files.tryRead(procEntry, parseProc)) ?? toWrite?.proc ?? null;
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
    const file = await (files.builds && !toWrite ? convertChanged(whole, files.builds) : convertMap(whole, !toWrite));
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
  bytes: Uint8Array,
  materials: MaterialLibrary,
): Promise<Geometry> {
  const { game, surfaceOf } = materials;
  const mesh = await parseMesh(main.path, bytes, game, system.modNames);
  const name = system.catalog.split(main)?.gamePath ?? `models/${baseName(main.path)}`;
  const file = await convertMesh({ game, surfaceOf, path: main.path, name, mesh });
  return { file, build: { from: 'mesh', proc: null, guessed: [...materials.guessed].sort(), failure: null } };
}

function withKnownContents(map: MapFile, path: string, materials: MaterialLibrary): LevelMap {
  const knownContents = map.primitives.materials.map((name) => {
    const { source, contents } = materials.choose(materialName(name));
    return source === 'default' || source === 'inferred' ? undefined : contents;
  });
  return { ...map, path, knownContents };
}

function isOutdated(file: CollisionFile, map: LevelMap, game: Game): boolean {
  if (map.foreign) return false;
  if (mapVerdict({ map, crc: file.crc }) !== 'matches') return true;
  const { onlyInFile, onlyInMap } = matchBrushes(map, file, game);
  return onlyInFile.length + onlyInMap.length > 0;
}

/** BFG keeps a binary of each text file under generated/, and may go on using it after the text has changed. */
async function readCache({ system, main }: LevelRequest, files: LevelFiles): Promise<Level['cache']> {
  const stem = /^(.*)\.cm$/i.exec(system.catalog.split(main)?.gamePath ?? '')?.[1];
  const [entry] = stem
    ? [`generated/collision/${stem}.bcmodel`, `generated/${stem}.bcm`]
        .flatMap((path) => system.copies(path))
        .filter(({ key }) => key.includes('generated/'))
    : [];
  const file = await files.tryRead(entry, parseCollisionFile);
  return file ? { ...file, path: entry.path } : null;
}

export async function readLevel(request: LevelRequest): Promise<Level> {
  const { system, settings, progress } = request;
  const files = new LevelFiles(system, request.required, request.builds);
  let { main } = request;
  let bytes = await main.read();
  const compiled =
    main.kind === 'collision'
      ? parseCollisionFile(main.path, bytes, (part) => progress?.('Reading', part))
      : await files.tryRead(request.compiledEntry, parseCollisionFile);
  const isOneHull =
    main.kind === 'mesh' ||
    (main.kind === 'collision' && compiled && isHull({ ...compiled, ownModels: compiled.models.length, build: null }));
  const mapEntry = main.kind === 'map' ? main : isOneHull ? undefined : request.mapEntry;
  const parsedMap = main.kind === 'map' ? parseMap(main.path, bytes) : await files.tryRead(mapEntry, parseMap);

  const guess =
    (await guessForFolder(system, main)) ??
    guessFromFiles(compiled ?? null, parsedMap ?? null, main.kind === 'mesh' ? namesIn(bytes) : []);
  const game = gameOf({ settings, guess });
  const materials = new MaterialLibrary(await files.declarations('materials', game), game, settings);
  if (compiled) materials.learnFrom(compiled);
  if (request.evidence && main.kind !== 'collision') materials.learn(request.evidence);
  const map = mapEntry && parsedMap ? withKnownContents(parsedMap, mapEntry.path, materials) : null;
  if (compiled && map && mapEntry?.source.isFollowed && main !== mapEntry && isOutdated(compiled, map, game)) {
    [main, bytes] = [mapEntry, await mapEntry.read()];
  }

  let geometry: Geometry;
  if (main.kind === 'collision' && compiled) geometry = { file: compiled, build: null };
  else
    geometry = await (map
      ? buildFromMap(request, main, map, files, materials)
      : buildFromMesh(request, bytes, materials));
  const { file, build } = geometry;
  const store = new ModelStore(file, {
    source: main.kind === 'mesh' ? 'mesh' : isOneHull ? 'cm' : 'map',
    path: main.path,
  });
  const extra =
    mapEntry && !request.isBare
      ? await files.tryRead(system.companion(mapEntry, '_extra_ents.map'), parseMap)
      : undefined;
  const onProgress = (part: number) => progress?.('Placing the props of', part);
  const populated =
    map && !request.isBare
      ? await populate({
          map,
          extra,
          isBuilt: build !== null && !build.failure,
          files,
          store,
          materials,
          settings,
          progress: onProgress,
        })
      : unpopulated(store);
  return {
    ...store.file,
    ...populated,
    path: main.path,
    gamePath: system.catalog.split(main)?.gamePath ?? null,
    hash: hashOf(bytes),
    build,
    ownModels: store.ownModels,
    modelOrigins: store.origins,
    map,
    cache: build || request.isBare ? null : await readCache(request, files),
    declarations: store.file.materials.map((name) => materials.declarationOf(name)),
    inferred: materials.inferred,
    guess,
    settings,
    searchOrder: system.places.map(({ label, why }) => ({ label, why })),
    filesInUse: files.inUse(main),
    remarks: [...file.remarks, ...files.remarks],
  };
}

/** FNV-1a. Links hold it, so it can never change. The platform's digests need https, which a static host may lack. */
function hashOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
