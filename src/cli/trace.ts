import { answerLevelQuery, answerQuery } from '../analysis/answers.ts';
import { traceCaveat, withGuide } from '../analysis/explain/guesses.ts';
import { openCatalog } from '../files/catalog.ts';
import { findInFolder } from '../files/file-system.ts';
import { findHull } from '../files/hull-paths.ts';
import { parseCollisionFile } from '../formats/file-kinds.ts';
import { refuse } from '../formats/json-line.ts';
import type { Query } from '../formats/query-line.ts';
import type { Game } from '../games/game.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { hullShape, moveableReason } from '../trace/hull.ts';
import type { Shape } from '../trace/shape.ts';
import { absolute, asFolder, filesUnder, sourcesOf, statOf } from './disk.ts';
import { answerLines, expectFiles, readArguments } from './io.ts';
import { LEVEL_FLAGS, openOne, printRemarks, warnIfIncomplete } from './open.ts';

/** Each folder or archive is a layer of a file system of its own, the first highest. */
function hullLoader(folders: string[], game: Game): (name: string) => Promise<Shape | null> {
  const shapes = new Map<string, Shape | null>();
  const layers = folders.map(async (folder) => {
    const files = statOf(folder).isDirectory()
      ? filesUnder(folder, (remark) => printRemarks([remark])).map((path) => ({
          path,
          location: absolute(path),
          inFolder: true,
        }))
      : [{ path: folder, location: absolute(folder) }];
    const catalog = await openCatalog(await sourcesOf(files));
    return (name: string) => findInFolder(catalog, asFolder(folder), name);
  });
  return async (name) => {
    if (shapes.has(name)) return shapes.get(name) ?? null;
    const entry = (await Promise.all(layers))
      .map((find) => (find(name)?.kind === 'collision' ? find(name) : findHull(find, name)))
      .find(Boolean);
    if (!entry)
      refuse(
        `a collision file ${folders.length > 0 ? `in ${folders.join(' or ')}` : 'in a folder named with --hulls'} for "hull"`,
        name,
      );
    const [model] = parseCollisionFile(entry.path, await entry.read()).models;
    const reason = moveableReason(model, game);
    if (reason !== 'ok') refuse(`a hull that ${game.title} loads for "hull"`, `${name}, with ${reason}`);
    shapes.set(name, hullShape(model));
    return shapes.get(name) ?? null;
  };
}

export async function trace(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    level: { type: 'boolean' },
    hulls: { type: 'string', multiple: true },
  });
  expectFiles(positionals, 2, 2, 'trace FILE QUERIES.jsonl');
  const [file, queries] = positionals;
  for (const folder of values.hulls ?? []) statOf(folder);
  const resolved = resolveLevel(await openOne([file], values, { game: 'doom3', isWhole: values.level }));
  if (values.level) warnIfIncomplete(resolved);
  const loadHull = hullLoader(values.hulls ?? [], resolved.game);
  await answerLines(queries, async (value) => {
    const query = value as Query;
    const hull = typeof query?.hull === 'string' ? await loadHull(query.hull) : null;
    const answer = values.level
      ? answerLevelQuery(resolved, query, () => hull)
      : answerQuery(resolved.level, query, resolved.game.rules, () => hull);
    return withGuide(answer, traceCaveat(resolved));
  });
  return 0;
}
