/** Loads one level from the files that `selectLevels` has chosen. The page, every command and the library call this. */

import { InputError } from '../formats/input-error.ts';
import { parseMap } from '../formats/map.ts';
import type { Evidence } from '../level/infer-contents.ts';
import { DEFAULT_SETTINGS, gameOf, isHull, type Level, type LevelEntity, type LevelSettings } from '../level/level.ts';
import { distinctRemarks, type Remark } from '../model/remark.ts';
import { buildAhead, buildFromMap, buildFromMesh, isOutdated, type Load } from './geometry.ts';
import { guessForFolder, guessFromFiles, namesIn } from './guess-game.ts';
import { whyMultiplayer } from './guess-mode.ts';
import { LevelFiles } from './level-files.ts';
import type { LevelSpec } from './list-levels.ts';
import { LoadCache } from './load-cache.ts';
import type { LoadContext } from './load-context.ts';
import { MaterialLibrary } from './material-library.ts';
import { ModelBuilder } from './model-builder.ts';
import { ModelStore } from './model-store.ts';
import { type Populated, populate, unpopulated } from './populate.ts';
import { hashOf, revisionOf } from './revision.ts';

export interface LoadSettings extends Partial<LevelSettings> {
  /** Only the file's own models are wanted, and none of its entities. */
  isBare?: boolean;
  /** A .map is built in order to be written as a .cm, and not to be queried. */
  isForWriting?: boolean;
  /** A map that looks like one for multiplayer is loaded so, whatever `isMultiplayer` says. */
  guessesMode?: boolean;
  /** What another version of the level tells of materials that nothing declares. */
  evidence?: Evidence;
}

/** Parses the collision file and the .map, as far as the level has them. */
async function readPair({ main, map, compiled }: LevelSpec, files: LevelFiles, progress: Load['progress']) {
  if (main.kind === 'mesh') return { isOneHull: true };
  if (main.kind === 'map')
    return { compiled: await files.tryCollisionFile(compiled), parsedMap: await files.recall(main, 'map', parseMap) };
  // The .map comes off the disk while the .cm is parsed.
  if (map) files.digestOf(map).catch(() => {});
  const read = await files.collisionFile(main, progress('Reading'));
  if (isHull({ ...read.file, ownModels: read.file.models.length, build: null }))
    return { compiled: read, isOneHull: true };
  return { compiled: read, parsedMap: await files.tryRead(map, 'map', parseMap) };
}

export async function loadLevel(
  chosen: LevelSpec,
  wanted: LoadSettings = {},
  context: LoadContext = {},
): Promise<Level> {
  const { isBare, isForWriting = false, evidence, guessesMode, ...given } = wanted;
  const { cache = new LoadCache(), signal, onEvent } = context;
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const spec = {
    ...chosen,
    ...(!settings.usesProc && { proc: undefined }),
    ...(isForWriting && { compiled: undefined }),
  };
  const { system } = spec;
  const progress = (verb: string) => (fraction: number) => {
    signal?.throwIfAborted();
    void onEvent?.({ type: 'progress', verb, fraction });
  };
  const files = new LevelFiles(system, cache, signal);
  const { compiled, parsedMap, isOneHull } = await readPair(spec, files, progress);

  const names = spec.main.kind === 'mesh' ? namesIn(await files.bytesOf(spec.main)) : [];
  const guess =
    (compiled?.file.grammar === 'quakewars' ? undefined : await guessForFolder(files, spec.main)) ??
    guessFromFiles(compiled?.file ?? null, parsedMap ?? null, names);
  const game = gameOf({ settings, guess });
  const reason = whyMultiplayer(game, spec.main, parsedMap);
  if (reason && guessesMode) settings.isMultiplayer = true;
  if (reason && !settings.isMultiplayer && !isForWriting) {
    const message = `this looks like a multiplayer map, as ${reason}, but it is loaded with the slower player of single player. Choose Multiplayer in the page, or add --multiplayer.`;
    files.remarks.add({ file: spec.main.path, line: 1, message });
  }
  const materials = new MaterialLibrary(await files.declarations('materials', game), game, settings);
  if (compiled) materials.learn(compiled.evidence);
  if (evidence && spec.main.kind !== 'collision') materials.learn(evidence);
  const load: Load = {
    spec,
    files,
    modelBuilder: new ModelBuilder(materials, cache),
    progress,
    onDraft: onEvent && ((draft) => void onEvent({ type: 'draft', path: (spec.map ?? spec.main).path, draft })),
  };
  const { roots } = game.build;
  const gamesMap =
    spec.map && parsedMap?.hasPointSides && roots.isTrue
      ? await files.recall(spec.map, 'map with true roots', (path, bytes) => parseMap(path, bytes, roots))
      : parsedMap;
  const map = spec.map && gamesMap ? materials.describeMap(gamesMap, spec.map.path) : null;

  // A map that is being edited is shown from its .cm only for as long as the two agree.
  let { main } = spec;
  if (compiled && map && spec.map?.source.isFollowed && main !== spec.map) {
    if (await isOutdated(load, compiled.file, map)) main = spec.map;
    else void onEvent?.({ type: 'idle work', run: () => buildAhead(load, map) });
  }
  const { file, build } =
    main.kind === 'collision' && compiled
      ? { file: compiled.file, build: null }
      : await (map ? buildFromMap(load, map, isForWriting) : buildFromMesh(load));
  const store = new ModelStore(
    file,
    {
      source: main.kind === 'mesh' ? 'mesh' : isOneHull ? 'cm' : 'map',
      path: main.path,
    },
    game.rules.roots,
  );
  const hash = await files.recall(main, 'hash', (_, bytes) => hashOf(bytes));

  async function levelWith(populated: Populated, binary: Level['cache']): Promise<Level> {
    const declarations = store.file.materials.map((name) => materials.declarationOf(name));
    const filesInUse = await files.inUse(main);
    const ofFiles = system.catalog.failures.map(({ error }) => error.remark);
    return {
      ...store.file,
      ...populated,
      path: main.path,
      gamePath: system.catalog.gamePathOf(main) ?? null,
      hash,
      revision: revisionOf(filesInUse, settings),
      build,
      ownModels: store.ownModels,
      modelOrigins: store.origins,
      map,
      cache: binary,
      declarations,
      inferred: materials.inferred,
      guess,
      settings,
      searchOrder: system.roots.map(({ label, why }) => ({ label, why })),
      filesInUse,
      remarks: distinctRemarks([...ofFiles, ...(map?.remarks ?? []), ...store.file.remarks, ...files.remarks]),
    };
  }

  async function offerWorld(entities: LevelEntity[]): Promise<void> {
    const bare = unpopulated(store);
    await onEvent?.({
      type: 'world',
      level: await levelWith({ ...bare, entities, placements: bare.placements.slice(0, 1) }, null),
    });
  }

  if (isBare) return levelWith(unpopulated(store), null);
  const populated = map
    ? await populate({
        ...load,
        map,
        extra: await files.tryRead(spec.extraEntities, 'map', parseMap),
        isBuilt: build !== null && !build.failure,
        store,
        settings,
        progress: progress('Placing the props of'),
        beforeProps: onEvent && offerWorld,
      })
    : unpopulated(store);
  const binary = build ? undefined : await files.tryCollisionFile(spec.binaryCache);
  return levelWith(populated, binary && spec.binaryCache ? { ...binary.file, path: spec.binaryCache.path } : null);
}

/** Loads the first level that can be read, since one broken file must not keep the user from the rest of an archive. */
export async function loadFirstLevel(
  specs: LevelSpec[],
  settings?: LoadSettings,
  context?: LoadContext,
): Promise<Level> {
  const skipped: Remark[] = [];
  for (let i = 0; ; i++) {
    try {
      const level = await loadLevel(specs[i], settings, context);
      return { ...level, remarks: [...skipped, ...level.remarks] };
    } catch (error) {
      if (!(error instanceof InputError) || !specs[i].main.isBulk || i === specs.length - 1) throw error;
      skipped.push(error.remark);
    }
  }
}
