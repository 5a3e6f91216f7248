import { buildText } from '../analysis/explain/wording.ts';
import { entryOf } from '../files/entries.ts';
import { writeCm } from '../formats/cm-text.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { extensionOf, stemOf } from '../formats/names.ts';
import { exportHull, type HullRequest, REPAIRS } from '../level/hull-export.ts';
import { gameOf, isHull, type Level, nameOf } from '../level/level.ts';
import { asBuild } from '../load/list-levels.ts';
import { loadLevel } from '../load/load-level.ts';
import { selectLevels, soleLevel } from '../load/select-levels.ts';
import { absolute, sourcesOf } from './disk.ts';
import { CallError, expectFiles, oneOf, pointOf, printError, readArguments, write } from './io.ts';
import { catalogOf, LEVEL_FLAGS, type LevelFlags, printRemarks, settingsOf } from './open.ts';
import { refuseInputs, saveFile } from './save.ts';
import { tuneForShortRun } from './tuning.ts';

const text = { type: 'string' } as const;

/** `--entity` is a number or a name, and `--primitives` a list such as 3,7-9. */
function partOf(level: Level, entityFlag: string | undefined, primitivesFlag: string | undefined) {
  const wanted = entityFlag ?? '0';
  const entity = level.map?.entities.find(
    (one) => String(one.number) === wanted || nameOf(one).toLowerCase() === wanted.toLowerCase(),
  );
  if (!entity || entity.primitives === 0)
    throw new CallError(`cm-viewer: expected an entity of the map that has brushes for --entity, found "${wanted}".`);
  const numbers = (primitivesFlag ?? `0-${entity.primitives - 1}`).split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last) && Number(last) < entity.primitives)) {
      throw new CallError(
        `cm-viewer: expected numbers from 0 to ${entity.primitives - 1} for --primitives, found "${part}".`,
      );
    }
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i);
  });
  return {
    name: entity.keys.get('model') || nameOf(entity),
    primitives: [...new Set(numbers)].map((primitive) => ({ entity: entity.number, primitive })),
  };
}

/** Loads the level as the engine has it in memory. Throws first if the output would replace one of its files. */
async function openToWrite(file: string, flags: LevelFlags & { proc?: string; output?: string }): Promise<Level> {
  const { proc, output, entry } = flags;
  const settings = await settingsOf(flags, 'doom3');
  const { catalog, remarks } = await catalogOf([file], flags);
  catalog.assertUsable(file);
  const specs = await selectLevels(catalog, { entry });
  const spec = soleLevel(entry ? specs : specs.map(asBuild), file, true);
  if (output !== undefined) {
    // Only a text .cm may be replaced by a .cm, as when a hull is repaired in place.
    const mayBeReplaced = ({ kind, source }: (typeof catalog.entries)[number]) =>
      kind === 'collision' && (extensionOf(source.path) === 'cm' || !kindByName(source.path));
    const inputs = [...catalog.entries.filter((one) => !mayBeReplaced(one)), ...catalog.failures];
    refuseInputs(
      output,
      [...new Set(inputs.map(({ source }) => source.path)), proc ?? [], flags.materials ?? []].flat(),
    );
  }
  if (proc !== undefined) spec.proc = entryOf((await sourcesOf([{ path: proc, location: absolute(proc) }]))[0], 'proc');
  const usesProc = settings.usesProc || proc !== undefined;
  const level = await loadLevel(spec, { ...settings, usesProc, isBare: true, isForWriting: true });
  if (level.build?.failure) throw new CallError(level.build.failure);
  if (proc !== undefined && level.build?.from === 'map' && !level.build.proc) {
    const message = 'it does not start with mapProcFile003 or has no nodes, so as in the game it counts as absent.';
    remarks.push({ file: proc, line: 1, message });
  }
  printRemarks([...remarks, ...level.remarks]);
  return level;
}

export async function build(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    ...{ proc: text, name: text, entity: text, primitives: text, origin: text, repair: text },
    output: { type: 'string', short: 'o' },
    force: { type: 'boolean' },
  });
  expectFiles(positionals, 1, 1, 'build FILE');
  const repair = oneOf(REPAIRS, '--repair', values.repair);
  const origin = values.origin === undefined ? undefined : pointOf('--origin', values.origin);
  tuneForShortRun();
  const level = await openToWrite(positionals[0], values);
  const game = gameOf(level);
  const part =
    (values.entity ?? values.primitives ?? origin) === undefined
      ? null
      : partOf(level, values.entity, values.primitives);
  const isOneModel = part !== null || isHull(level);
  if (!isOneModel && (repair || values.name !== undefined))
    throw new CallError(
      'cm-viewer: expected a render model, a hull or --entity with --name and --repair, found a whole map.',
    );
  if (!isOneModel && !level.build)
    throw new InputError(level.path, 1, 'expected a .map, a render model or a hull, found a compiled map');
  if (!isOneModel && level.ownModels > game.limits.models) {
    throw new InputError(
      level.path,
      1,
      `expected at most the ${game.limits.models} models that ${game.title} has room for, found ${level.ownModels}`,
    );
  }
  if (level.build?.guessed.length) printError(`${level.path}: ${buildText(level.build, 8)}.`);

  let bytes: Uint8Array;
  if (isOneModel) {
    const request: HullRequest = {
      from: part ?? { model: 0 },
      name: values.name ?? part?.name ?? level.models[0].name,
      origin,
      repair,
    };
    const directions = async (vertices: Float32Array) =>
      (await import('../render/convex-hull.ts')).convexDirections(vertices);
    const hull = await exportHull(level, request, directions).catch((error) => {
      throw error instanceof RangeError ? new InputError(level.path, 1, error.message) : error;
    });
    if (part || repair || values.output)
      printError(
        `As a moveable in ${game.title}: ${hull.reason}. The game looks for it at ${stemOf(hull.file.models[0].name)}.cm.`,
      );
    bytes = hull.bytes;
  } else {
    bytes = writeCm(level);
  }
  if (values.output === undefined) write(bytes);
  else saveFile(values.output, bytes, Boolean(values.force));
  return 0;
}
