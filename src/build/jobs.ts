/** Building as plain data in and out, so that any thread can do it. */
import { parseAse } from '../formats/ase.ts';
import type { Progress } from '../formats/cm.ts';
import type { Declaration } from '../formats/declarations.ts';
import { readSkin } from '../formats/def.ts';
import { parseLwo } from '../formats/lwo.ts';
import type { MapFile } from '../formats/map.ts';
import type { Mesh } from '../formats/mesh.ts';
import { extensionOf } from '../formats/names.ts';
import { parseObj } from '../formats/obj.ts';
import type { ProcTree } from '../formats/proc.ts';
import { checkSize } from '../formats/text.ts';
import type { Game, GameId } from '../games/game.ts';
import { GAMES } from '../games/games.ts';
import type { Surface } from '../games/surface.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { type PackedFile, packFile } from '../model/layout.ts';
import { buildMap } from './build-map.ts';
import { buildMesh } from './build-mesh.ts';
import type { ModelPlan } from './map-models.ts';
import { engineName, type SurfaceOf } from './materials.ts';

/** Some of the models of a map, each as it is loaded from the text. Only the world has a `proc`. */
export interface MapJob {
  game: GameId;
  path: string;
  map: MapFile;
  parts: { plan: ModelPlan; proc: ProcTree | null }[];
}

/** One render model, under each of the names and looks that entities give it. */
export interface MeshJob {
  game: GameId;
  path: string;
  bytes: Uint8Array;
  modNames: string[];
  parts: { name: string; skin?: Declaration; scale?: number[] }[];
}

export type BuildJob = MapJob | MeshJob;

/** What one part of an order came to. */
export interface Built {
  file: PackedFile;
  /** What the build was told of each material. It holds only while those answers do. */
  surfaces: Map<string, Surface>;
}

/** Answers for the materials that `names` lists, which is called only where they have to be sent for. */
export type SurfaceSource = (names: () => string[]) => Promise<SurfaceOf> | SurfaceOf;

function parseMesh({ path, bytes, modNames }: MeshJob, { files }: Game): Mesh {
  checkSize(path, bytes.length);
  const rule = {
    folders: [...files.bitmapFolders, ...modNames],
    skipsArchive: files.bitmapsMayBeInArchives,
    longest: files.longestBitmapPath,
  };
  const extension = extensionOf(path);
  return extension === 'ase' ? parseAse(path, bytes, rule) : (extension === 'lwo' ? parseLwo : parseObj)(path, bytes);
}

function noting(surfaceOf: SurfaceOf, build: (surfaceOf: SurfaceOf) => CollisionFile): Built {
  const surfaces = new Map<string, Surface>();
  const file = build((name) => surfaces.set(name, surfaceOf(name)).get(name) as Surface);
  return { file: packFile(file), surfaces };
}

async function runMapJob(job: MapJob, source: SurfaceSource, progress?: Progress): Promise<Built[]> {
  const { path, map, parts } = job;
  const override = map.entities[0].keys.get('overridematerial');
  const known = await source(() => (override === undefined ? map.primitives.materials : [override]).map(engineName));
  return parts.map(({ plan, proc }, i) =>
    noting(known, (surfaceOf) => {
      const ownProgress = (part: number) => progress?.((i + part) / parts.length);
      return buildMap({
        game: GAMES[job.game],
        surfaceOf,
        path,
        map,
        proc,
        plans: [plan],
        isReadBack: true,
        progress: ownProgress,
      });
    }),
  );
}

async function runMeshJob(job: MeshJob, source: SurfaceSource): Promise<Built[]> {
  const game = GAMES[job.game];
  const mesh = parseMesh(job, game);
  const parts = job.parts.map((part) => ({ ...part, skin: part.skin && readSkin(part.skin) }));
  const known = await source(() => {
    const own = mesh.parts.map(({ material }) => engineName(material));
    return [...own, ...parts.flatMap(({ skin }) => (skin ? own.map(skin).map(engineName) : []))];
  });
  return parts.map((part) =>
    noting(known, (surfaceOf) => buildMesh({ ...part, game, surfaceOf, path: job.path, mesh })),
  );
}

export const runJob = (job: BuildJob, source: SurfaceSource, progress?: Progress): Promise<Built[]> =>
  'map' in job ? runMapJob(job, source, progress) : runMeshJob(job, source);
