/** The way to the builder, which is loaded only when something has to be built. */
import type { MapBuild } from '../build/build-map.ts';
import type { MeshBuild } from '../build/build-mesh.ts';
import type { Mesh } from '../formats/mesh.ts';
import { extensionOf } from '../formats/names.ts';
import { checkSize } from '../formats/text.ts';
import type { Game } from '../games/game.ts';
import type { CollisionFile } from '../model/collision-model.ts';

const builder = () => import('../build/builder.ts');

export async function parseMesh(path: string, bytes: Uint8Array, { files }: Game, modNames: string[]): Promise<Mesh> {
  checkSize(path, bytes.length);
  const { parseAse, parseLwo, parseObj } = await builder();
  const rule = { folders: [...files.bitmapFolders, ...modNames], skipsArchive: files.bitmapsMayBeInArchives };
  const extension = extensionOf(path);
  return extension === 'ase' ? parseAse(path, bytes, rule) : (extension === 'lwo' ? parseLwo : parseObj)(path, bytes);
}

export const convertMesh = async (build: MeshBuild): Promise<CollisionFile> => (await builder()).buildMesh(build);

export async function convertMap(build: MapBuild, isReadBack: boolean): Promise<CollisionFile> {
  const { buildMap, located, readBack } = await builder();
  const file = buildMap(build);
  return isReadBack ? { ...file, models: located(build.path, 1, () => file.models.map(readBack)) } : file;
}
