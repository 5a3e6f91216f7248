/** Whether the file is what the game will play: how it agrees with its .map, and with its binary cache. */

import { vectorKey } from '../../formats/keys.ts';
import { materialName } from '../../formats/names.ts';
import { brushContents, WATER } from '../../games/contents.ts';
import { hasOnlyEntities, type Level, type MapVerdict, mapVerdict } from '../../level/level.ts';
import { type MapBrush, matchBrushes } from '../../level/map-source/match-brushes.ts';
import { primitiveText } from '../../level/map-source/primitives.ts';
import { cornersOfBrush } from '../../level/map-source/trenchbroom.ts';
import { centreOf, plus } from '../../model/vector.ts';
import { haveSameGeometry } from '../compare/compare.ts';
import { counted, listed } from '../explain/wording.ts';
import { RECOMPILE } from './model-rules.ts';
import { type Found, once, type Rule, type Subject } from './rule.ts';

const refOf = ({ entity, primitive, brush }: MapBrush) => ({ entity: entity.number, primitive, line: brush.line });

const ownModelsOf = (level: Level) => ({ ...level, models: level.models.slice(0, level.ownModels) });

const brushMatch = once(({ level, game }: Subject) =>
  level.map && !level.build?.failure && !hasOnlyEntities(level)
    ? matchBrushes(level.map, ownModelsOf(level), game)
    : null,
);

/** How a .cm agrees with its .map, by the CRC and then by the brushes. Undefined where there is no such pair. */
function agreementOf(subject: Subject): MapVerdict | 'other brushes' | undefined {
  const { level } = subject;
  if (!level.map || level.build || hasOnlyEntities(level)) return undefined;
  const [verdict, match] = [mapVerdict(level), brushMatch(subject)];
  return verdict !== 'out of date' && match && match.onlyInFile.length + match.onlyInMap.length > 0
    ? 'other brushes'
    : verdict;
}

function keptCm(subject: Subject): Found[] {
  const [{ level }, match] = [subject, brushMatch(subject)];
  if (!level.map || !match || agreementOf(subject) !== 'other brushes') return [];
  const [{ crc, path }, { onlyInFile, onlyInMap }] = [level.map, match];
  const why =
    crc === null
      ? 'the CRC of a map in this form is not known'
      : crc === 0
        ? "the map's CRC is 0, which any file matches"
        : 'the CRC is the same';
  const parts = [
    onlyInFile.length > 0 && `${counted(onlyInFile.length, 'brush')} only in the .cm`,
    onlyInMap.length > 0 &&
      `${counted(onlyInMap.length, 'brush')} only in the .map: ${listed(onlyInMap.map(refOf).map(primitiveText), 3)}`,
  ];
  const isShown = ({ model }: { model: number }) => level.placements[model].modelIndex === model;
  return [
    {
      message: `The .cm differs from ${path}, and ${why}. It has ${parts.filter(Boolean).join(', and ')}.`,
      elements: onlyInFile.filter(isShown).map((brush) => ({ ...brush, kind: 'brush' })),
    },
  ];
}

/** Doom 3 leaves a brush's last side out of its contents. Only water depends on those. */
function dryWater(subject: Subject): Found[] {
  const { level, game } = subject;
  const { map } = level;
  if (!map || game.build.countsLastSide) return [];
  const water = new Set(
    map.primitives.materials.filter((_, i) => (map.knownContents[i] ?? 0) & WATER).map(materialName),
  );
  const isDry = ({ brush, twin }: MapBrush) => {
    const wet = brush.sides.findIndex(({ material }) => water.has(materialName(material)));
    const contents = twin
      ? brushContents(game, level.contentsTexts[level.models[twin.model].brushText[twin.index]])
      : 0;
    return wet >= 0 && wet === brush.sides.length - 1 && !(contents & WATER);
  };
  const dry = (water.size > 0 && brushMatch(subject)?.inMap.filter(isDry)) || [];
  if (dry.length === 0) return [];
  return [
    {
      message: `${counted(dry.length, 'brush')} whose only water side is the last: ${listed(dry.map(refOf).map(primitiveText))}.`,
      file: map.path,
      line: dry[0].brush.line,
      primitives: dry.map(refOf),
      points: dry
        .map(({ entity, brush }) => plus(vectorKey(entity.keys, 'origin'), centreOf(cornersOfBrush(brush).flat())))
        .filter((point) => point.every(Number.isFinite)),
    },
  ];
}

export const FILE_RULES: Rule[] = [
  {
    name: 'not-built',
    title: 'The map cannot be built',
    severity: 'warning',
    effect: 'There is nothing to stand on.',
    fix: 'Open it together with its .cm.',
    find({ level: { build, map } }) {
      const message = `The map has no collision here, so nothing that needs it was checked. ${build?.failure}.`;
      const ofPort = map?.foreign && {
        effect: 'Doom 3, Quake 4, Prey and The Dark Mod do not load it. Some ports do.',
      };
      return build?.failure ? [{ message, line: map?.foreign?.line ?? 1, ...ofPort }] : [];
    },
  },
  {
    name: 'stale-map',
    title: 'The .cm is out of date',
    severity: 'error',
    effect: 'The game ignores this .cm and builds another at load, so it is not what players collide with.',
    fix: RECOMPILE,
    find({ level }) {
      const message = `The .map has changed since this .cm was compiled. The .cm is out of date: it has CRC ${level.crc}, and ${level.map?.path} gives ${level.map?.crc}.`;
      return !level.build && mapVerdict(level) === 'out of date' ? [{ message }] : [];
    },
  },
  {
    name: 'kept-cm',
    title: 'The game keeps an old .cm',
    severity: 'warning',
    effect: 'The game goes on using the old .cm, and so does the map compiler.',
    fix: 'Delete the .cm, and compile again.',
    find: keptCm,
  },
  {
    name: 'unknown-crc',
    title: 'The CRC cannot be told',
    severity: 'note',
    effect: 'None, unless only patches or materials have changed since it was compiled.',
    fix: 'Delete the .cm and compile again if in doubt.',
    find(subject) {
      const message = `The CRC cannot tell whether the .cm matches ${subject.level.map?.path}. Their brushes are the same.`;
      return agreementOf(subject) === 'cannot tell' ? [{ message }] : [];
    },
  },
  {
    name: 'last-side',
    title: "A brush's contents are lost",
    severity: 'warning',
    effect: "The game leaves a brush's last side out of its contents, so this water is dry.",
    fix: 'Give a second side the water material.',
    find: dryWater,
  },
  {
    name: 'stale-binary',
    title: 'The binary cache is out of date',
    severity: 'warning',
    effect: 'The BFG edition can take the binary although the text has changed, and then collides with the old shape.',
    fix: 'Delete the binary. The game writes a new one.',
    find({ level }) {
      const { cache } = level;
      // The cache of a map is dropped when its CRC differs, as the text is.
      const isStale =
        cache && (cache.crc === 0 || cache.crc === level.crc) && !haveSameGeometry(ownModelsOf(level), cache);
      return isStale ? [{ message: `${cache.path} differs from the text that it was made from.` }] : [];
    },
  },
];
