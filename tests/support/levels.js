import { TextReader, Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { writeCm } from '../../src/formats/cm-text.ts';
import { resolveLevel } from '../../src/level/resolved-level.ts';
import { playerShape } from '../../src/player/player-rules.ts';
import { fixtureText, sourceOf } from './files.js';
import { openLevel } from './open.js';

export const CISTERN = ['cistern.cm', 'cistern.map', 'cistern.mtr'];

/** Each file is a fixture's name, or a name and its content. */
export const sourcesOf = (files) =>
  files.map((file) => (Array.isArray(file) ? sourceOf(...file) : sourceOf(file, fixtureText(file))));

/** The level as the game loads it. */
export async function levelOf(files, game = null, settings = {}) {
  const level = await openLevel(sourcesOf(files), { game, ...settings });
  return resolveLevel(level);
}

/** The .cm that a map compiles to. */
export const loneCm = async (map) => writeCm(await openLevel([sourceOf('a.map', map)]));

/** Files as they come in a folder. A path that ends in .pk4 is an archive, and its content is its files. */
export async function folderOf(files, facts = {}) {
  const sources = [];
  for (const [path, content] of Object.entries(files))
    sources.push({
      ...sourceOf(path, /\.pk4$/i.test(path) ? await zipOf(content) : content),
      inFolder: true,
      ...facts,
    });
  return sources;
}

export function moveOf({ game }, start, end, { standing = false, ...rest } = {}) {
  const shape = standing ? playerShape(game.player, game, false) : null;
  return {
    start: Float32Array.from(start),
    end: Float32Array.from(end),
    shape,
    axis: null,
    mask: game.masks.player,
    rules: game.rules,
    ...rest,
  };
}

export async function zipOf(files, options) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [name, content] of Object.entries(files)) {
    await writer.add(name, typeof content === 'string' ? new TextReader(content) : new Uint8ArrayReader(content));
  }
  return writer.close();
}

/** The cistern without the stray player clip at x = 1024. */
export function removeStrayClip(world) {
  const isStray = ({ bounds }) => bounds[0] >= 1024 && bounds[3] <= 1032;
  world.polygons = world.polygons.filter((polygon) => !(isStray(polygon) && polygon.material.endsWith('player_clip')));
  world.brushes = world.brushes.filter((brush) => !isStray(brush));
}

export function reverseWinding(polygon) {
  polygon.edges = polygon.edges.toReversed().map((edge) => -edge);
}
