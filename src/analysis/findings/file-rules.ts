/** Whether the file is what the game will play: how it agrees with its .map, and with its binary cache. */

import { vectorKey } from '../../formats/keys.ts';
import { materialName } from '../../formats/names.ts';
import { brushContents, WATER } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import { type Level, type LevelMap, mapVerdict } from '../../level/level.ts';
import { type BrushMatch, type MapBrush, matchBrushes } from '../../level/map-source/match-brushes.ts';
import { primitiveText } from '../../level/map-source/primitives.ts';
import { cornersOfBrush } from '../../level/map-source/trenchbroom.ts';
import { centreOf, plus } from '../../model/vector.ts';
import { haveSameGeometry } from '../compare/compare.ts';
import { counted, listed } from '../explain/wording.ts';
import { type Finding, finding } from './finding.ts';
import { RECOMPILE } from './model-rules.ts';

const refOf = ({ entity, primitive, brush }: MapBrush) => ({ entity: entity.number, primitive, line: brush.line });

function staleness(level: Level, map: LevelMap, { onlyInFile, onlyInMap }: BrushMatch): Finding[] {
  const verdict = mapVerdict(level);
  if (verdict === 'out of date') {
    return [
      finding(level, {
        rule: 'stale-map',
        severity: 'error',
        message: `The .cm is out of date: it has CRC ${level.crc}, and ${map.path} gives ${map.crc}.`,
        effect: 'The game ignores this .cm and builds another at load, so it is not what players collide with.',
        fix: RECOMPILE,
      }),
    ];
  }
  if (onlyInFile.length + onlyInMap.length > 0) {
    const why =
      map.crc === null
        ? 'the CRC of a map in this form is not known'
        : map.crc === 0
          ? "the map's CRC is 0, which any file matches"
          : 'the CRC is the same';
    const parts = [
      onlyInFile.length > 0 && `${counted(onlyInFile.length, 'brush')} only in the .cm`,
      onlyInMap.length > 0 &&
        `${counted(onlyInMap.length, 'brush')} only in the .map: ${listed(onlyInMap.map(refOf).map(primitiveText), 3)}`,
    ];
    const isShown = ({ model }: { model: number }) => level.placements[model].modelIndex === model;
    return [
      finding(level, {
        rule: 'kept-cm',
        severity: 'warning',
        message: `The .cm differs from ${map.path}, and ${why}. It has ${parts.filter(Boolean).join(', and ')}.`,
        effect: 'The game goes on using the old .cm, and so does the map compiler.',
        fix: 'Delete the .cm, and compile again.',
        elements: onlyInFile.filter(isShown).map((brush) => ({ ...brush, kind: 'brush' })),
      }),
    ];
  }
  const unknown = finding(level, {
    rule: 'unknown-crc',
    severity: 'note',
    message: `The CRC cannot tell whether the .cm matches ${map.path}. Their brushes are the same.`,
    effect: 'None, unless only patches or materials have changed since it was compiled.',
    fix: 'Delete the .cm and compile again if in doubt.',
  });
  return verdict === 'matches' ? [] : [unknown];
}

/** Doom 3 leaves a brush's last side out of its contents. Only water depends on those. */
function dryWater(level: Level, game: Game, map: LevelMap, { inMap }: BrushMatch): Finding[] {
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
  const dry = game.build.countsLastSide ? [] : inMap.filter(isDry);
  if (dry.length === 0) return [];
  return [
    finding(level, {
      rule: 'last-side',
      severity: 'warning',
      message: `${counted(dry.length, 'brush')} whose only water side is the last: ${listed(dry.map(refOf).map(primitiveText))}.`,
      effect: `${game.title} leaves a brush's last side out of its contents, so this water is dry.`,
      fix: 'Give a second side the water material.',
      file: map.path,
      line: dry[0].brush.line,
      primitives: dry.map(refOf),
      points: dry
        .map(({ entity, brush }) => plus(vectorKey(entity.keys, 'origin'), centreOf(cornersOfBrush(brush).flat())))
        .filter((point) => point.every(Number.isFinite)),
    }),
  ];
}

export function fileFindings(level: Level, game: Game): Finding[] {
  const { map, cache, build } = level;
  const findings: Finding[] = [];
  const own = { ...level, models: level.models.slice(0, level.ownModels) };
  if (build?.failure) {
    findings.push(
      finding(level, {
        rule: 'not-built',
        severity: 'warning',
        message: `The map has no collision here, so nothing that needs it was checked. ${build.failure}.`,
        effect: map?.foreign
          ? 'Doom 3, Quake 4, Prey and The Dark Mod do not load it. Some ports do.'
          : 'There is nothing to stand on.',
        fix: 'Open it together with its .cm.',
        line: map?.foreign?.line ?? 1,
      }),
    );
  } else if (map) {
    const match = matchBrushes(map, own, game);
    findings.push(...(build ? [] : staleness(level, map, match)), ...dryWater(level, game, map, match));
  }
  // The cache of a map is dropped when its CRC differs, as the text is.
  if (cache && (cache.crc === 0 || cache.crc === level.crc) && !haveSameGeometry(own, cache)) {
    findings.push(
      finding(level, {
        rule: 'stale-binary',
        severity: 'warning',
        message: `${cache.path} differs from the text that it was made from.`,
        effect:
          'The BFG edition can take the binary although the text has changed, and then collides with the old shape.',
        fix: 'Delete the binary. The game writes a new one.',
      }),
    );
  }
  return findings;
}
