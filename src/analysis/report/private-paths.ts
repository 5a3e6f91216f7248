/** Takes the sender's folders out of every text of a report. */
import { baseName } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';

const IN_GAME = /(?<=^|\/)(maps|models|textures|def|materials|skins|generated|prefabs)\//gi;

/** A path that begins at a drive, a server or a home folder, as editors and exporters leave them in maps and models. */
const ABSOLUTE =
  /(?<![\w/\\.:-])(?:[a-z]:[\\/]|[\\/]{2}(?=\w)|\/(?:home|users|root|mnt|media|tmp|var|opt|volumes)\/)[^"\n;&]*/gi;

/** A path from its last folder of the game on, such as maps/, and otherwise the file's name alone. */
export function publicPath(path: string): string {
  const plain = path.replaceAll('\\', '/');
  const last = [...plain.matchAll(IN_GAME)].at(-1);
  return last ? plain.slice(last.index) : baseName(plain);
}

const pathsOf = (level: Level): string[] => [
  ...[level.path, level.map?.path, level.build?.proc].flatMap((path) => path ?? []),
  ...level.filesInUse.flatMap(({ path, hides }) => [path, ...hides]),
  ...[...level.modelOrigins, ...level.ignoredHulls].map(({ path }) => path),
  ...level.remarks.map(({ file }) => file),
];

/** Returns a function that shortens the paths of these levels' files, and any absolute path, wherever a text has one. */
export function withoutFolders(levels: Level[]): (text: string) => string {
  const paths = [...new Set(levels.flatMap(pathsOf))].filter((path) => path !== publicPath(path));
  // The many files of a level lie under a few folders, so those are sought, with what follows them.
  const byFolder = new Map<string, string[]>();
  for (const path of paths) {
    const folder = path.slice(0, path.length - publicPath(path).length);
    byFolder.get(folder)?.push(path) ?? byFolder.set(folder, [path]);
  }
  const folders = [...byFolder].sort(([a], [b]) => b.length - a.length);
  const whole = new Set(paths);
  return (text) => {
    if (whole.has(text)) return publicPath(text);
    if (!/[\\/]/.test(text)) return text;
    let mended = text;
    for (const [folder, own] of folders)
      for (const path of mended.includes(folder) ? own : [])
        mended = mended.replaceAll(path, (_, at: number, all: string) =>
          /[\w/\\.-]/.test(all[at - 1] ?? '') ? path : publicPath(path),
        );
    // The dots keep a material that no game finds from taking the name of one that it does.
    return mended.replace(ABSOLUTE, (path) => `.../${publicPath(path)}`);
  };
}
