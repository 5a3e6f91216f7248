/** The level as a whole: its models, and how they agree with the .map. */
import type { MapEntity } from '../../formats/map.ts';
import { canonicalPath } from '../../formats/names.ts';
import type { Game } from '../../games/game.ts';
import {
  classOf,
  type Element,
  isNonSolid,
  type Level,
  mapVerdict,
  nameOf,
  type Placement,
  playerStarts,
} from '../../level/level.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { dot } from '../../model/vector.ts';
import { Player } from '../../player/player.ts';
import { LONGEST_SHAPE_MOVE } from '../../trace/query.ts';
import { counted, listed } from '../explain/wording.ts';
import { elementList, type Finding, finding } from './finding.ts';

const RECOMPILE = 'Compile the map again.';
/** A start set flush with a floor, or a hair into a slope, is not stuck: it is tried again this much higher. */
const START_LIFT = 4;
/** The engine's world ends here. */
const WORLD_FLOOR = -131072;

const asElements = (placements: Placement[]): Element[] =>
  placements.map(({ index }) => ({ model: index, kind: 'model', index: 0 }));

export function modelFindings(level: Level, game: Game): Finding[] {
  const findings: Finding[] = [];
  if (level.models.length > game.limits.models) {
    findings.push(
      finding(level, {
        rule: 'too-many-models',
        severity: 'error',
        message: `${counted(level.models.length, 'model')}, where ${game.title} has room for ${game.limits.models}.`,
        effect: 'The map does not load. Props that load later need room too.',
        fix: 'Merge func_statics, or turn them into world brushes.',
      }),
    );
  }
  const seen = new Set<string>();
  const repeats = asElements(
    level.placements
      .slice(0, level.ownModels)
      .filter(({ model }) => seen.size === seen.add(canonicalPath(model.name)).size),
  );
  if (repeats.length > 0) {
    findings.push(
      finding(level, {
        rule: 'duplicate-name',
        severity: 'warning',
        message: `${counted(repeats.length, 'model')} named like an earlier one: ${elementList(level, repeats)}.`,
        effect: 'The game finds models by name, so the entity gets the earlier one.',
        fix: 'Give each entity its own name and model key, and none to the world.',
        elements: repeats,
      }),
    );
  }
  return findings;
}

function isScaled(axis: number[]): boolean {
  const rows = [0, 3, 6].map((at) => vec3At(axis, at));
  return rows.some((a, i) => rows.some((b, j) => Math.abs(dot(a, b) - (i === j ? 1 : 0)) > 0.01));
}

function startTrouble(player: Player<Placement>, [x, y, z]: Vec3): 'solid' | 'void' | undefined {
  const lifted: Vec3 = [x, y, z + START_LIFT];
  if (player.sweep([x, y, z], [x, y, z]).hit && player.sweep(lifted, lifted).hit) return 'solid';
  const drop = LONGEST_SHAPE_MOVE / 2;
  for (let top = Math.min(lifted[2], -WORLD_FLOOR); top > WORLD_FLOOR; top -= drop) {
    if (player.sweep([x, y, top], [x, y, top - drop]).hit) return undefined;
  }
  return 'void';
}

function crcFindings(level: Level, map: NonNullable<Level['map']>): Finding[] {
  const verdict = mapVerdict(level);
  if (verdict === 'matches') return [];
  return [
    verdict === 'out of date'
      ? finding(level, {
          rule: 'stale-map',
          severity: 'error',
          message: `The .cm is out of date: it has CRC ${level.crc}, and ${map.path} gives ${map.crc}.`,
          effect: 'The game ignores this .cm and builds another at load, so it is not what players collide with.',
          fix: RECOMPILE,
        })
      : finding(level, {
          rule: 'unknown-crc',
          severity: 'note',
          message: `Cannot tell whether the .cm matches ${map.path}: the CRC of a map in this form is not known.`,
          effect: 'None, if it was compiled from this .map.',
          fix: 'Compile the map again if in doubt.',
        }),
  ];
}

export function mapFindings(level: Level, game: Game): Finding[] {
  const { map, placements } = level;
  if (!map) return [];
  const describe = (entities: MapEntity[], noun: string, fault: string) => ({
    message: `${counted(entities.length, noun)} ${fault}: ${listed(entities.map(nameOf))}.`,
    file: map.path,
    line: entities[0]?.line,
    points: entities.map(({ origin }) => origin),
  });
  const orphans = asElements(placements.filter(({ isPlaced }) => !isPlaced));
  const placed = new Set(placements.map(({ entity }) => entity));
  // The compiler folds a func_group into the world.
  const bare = map.entities.slice(1).filter((e) => e.primitives > 0 && !placed.has(e) && classOf(e) !== 'func_group');
  const collides = (entity: MapEntity) => placed.has(entity) || /\.(lwo|ase)$/i.test(entity.keys.get('model') ?? '');
  const scaled = map.entities.filter((entity) => entity.axis && isScaled(entity.axis) && collides(entity));

  const bodies = placements.filter((placement) => placement.isPlaced && !isNonSolid(placement));
  const player = new Player(bodies, game, [0, 0, 0]);
  const troubles = playerStarts(level).map((start) => ({ start, trouble: startTrouble(player, start.origin) }));
  const starts = (kind: string) => troubles.filter(({ trouble }) => trouble === kind).map(({ start }) => start);

  const found = [
    finding(level, {
      rule: 'model-without-entity',
      severity: 'note',
      message: `${counted(orphans.length, 'model')} that no entity uses: ${elementList(level, orphans)}.`,
      effect: 'They take up room and collide with nothing.',
      fix: RECOMPILE,
      elements: orphans,
    }),
    finding(level, {
      rule: 'entity-without-model',
      severity: 'warning',
      ...describe(bare, 'entity', 'with brushes but no model in the .cm'),
      effect: 'They have no collision from this file.',
      fix: 'Make the model key equal the name, and compile the map again.',
    }),
    finding(level, {
      rule: 'scaled-rotation',
      severity: 'warning',
      ...describe(scaled, 'entity', 'with a rotation that also scales or shears'),
      effect: 'The engine inverts a rotation by transposing it, so they collide at another size than they are drawn.',
      fix: 'Scale the model itself, or make the entity non-solid and clip it with brushes.',
      elements: asElements(placements.filter(({ entity }) => entity?.axis && isScaled(entity.axis))),
    }),
    finding(level, {
      rule: 'start-in-solid',
      severity: 'error',
      ...describe(starts('solid'), 'player start', 'in solid'),
      effect: 'The player spawns stuck, or drops out through faces seen from behind.',
      fix: "Move the start until the player's box is clear.",
    }),
    finding(level, {
      rule: 'start-over-nothing',
      severity: 'warning',
      ...describe(starts('void'), 'player start', 'over nothing'),
      effect: 'The player falls out of the map, unless the floor is a prop whose hull is not among these files.',
      fix: 'Move the start over a floor.',
    }),
  ];
  return [...crcFindings(level, map), ...found.filter(({ elements, points }) => elements.length + points.length > 0)];
}
