/** Whether the map compiler would stop with "leaked", and where each leak is. */
import type { Ingredient } from '../../build/map-models.ts';
import { vectorKey } from '../../formats/keys.ts';
import type { MapEntity } from '../../formats/map.ts';
import { type Gap, leaksOf } from '../../level/inside/leaks.ts';
import { type Sealing, sealingOf } from '../../level/inside/sealing.ts';
import { GROWTH } from '../../level/inside/solid.ts';
import { type Level, type LevelMap, nameOf } from '../../level/level.ts';
import { elementsOfPrimitive, refOf } from '../../level/map-source/primitives.ts';
import { boundsOf } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { counted, listed, placeText } from '../explain/wording.ts';
import type { Found, Rule, Subject } from './rule.ts';

const MOST_AROUND = 6;
const BACK_IT = 'Put a brush of the world behind it, with caulk on the sides that nobody sees.';

const tidy = (point: Vec3): Vec3 => point.map((x) => Math.round(1000 * x) / 1000 + 0) as Vec3;
const entityText = (entity: MapEntity): string => `${nameOf(entity)} (entity ${entity.number})`;
const primitiveText = ({ entity, primitive }: Ingredient): string => `entity ${entity.number} primitive ${primitive}`;

/** As "256 by 8". The gap is measured between grown brushes, so their growth is added again. */
function sizeText({ outlines, area }: Gap): string {
  const box = boundsOf(outlines.flat());
  const [length, width] = [0, 1, 2].map((k) => box[k + 3] - box[k]).sort((a, b) => b - a);
  // A crack that runs round a corner, or at a slant, is far narrower than the box around it.
  const isCrack = area < (length * width) / 4;
  const sizes = [length, isCrack ? area / Math.hypot(length, width) : width].map((x) =>
    Number((x + 2 * GROWTH).toPrecision(x < 10 ? 2 : 4)),
  );
  return `${isCrack ? 'about ' : ''}${sizes.map((x) => (x < 10 ? x : Math.round(x))).join(' by ')}`;
}

/** What lies across a gap, why that does not seal, and what to do about it. */
function aboutCover({
  ingredient,
  spoiler,
  isMeantToSeal,
}: NonNullable<Gap['cover']>): Pick<Found, 'fix' | 'guessed'> & { sentence: string } {
  const name = primitiveText(ingredient);
  if (!spoiler) {
    const isPatch = ingredient.entity.number === 0;
    return {
      sentence: `It is covered by ${name}, but ${isPatch ? 'a patch never seals' : `that is part of ${nameOf(ingredient.entity)}, and only the world's brushes seal`}.`,
      fix: BACK_IT,
    };
  }
  const { side, material, isGuess } = spoiler;
  const because = isGuess ? 'which is guessed from its name not to be opaque' : 'which is not opaque';
  const fix = isMeantToSeal ? 'Give every side of that brush an opaque material, such as caulk.' : BACK_IT;
  return {
    sentence: isMeantToSeal
      ? `The brush across it, ${name}, does not seal, because its side ${side} is ${material}, ${because}.`
      : `It is covered by ${name}, but that is ${material}, ${because}.`,
    fix: `${fix}${isGuess ? " If that material is opaque, there is no leak here: add the game's .mtr files to settle it." : ''}`,
    ...(isGuess && { guessed: [material] }),
  };
}

function aboutGap(level: Level, map: LevelMap, gap: Gap, more: string): Found {
  const { entity, point, way, outlines } = gap;
  const { sentence = '', ...advice } = gap.cover ? aboutCover(gap.cover) : {};
  const around = gap.around.slice(0, MOST_AROUND);
  const named = [...(gap.cover ? [gap.cover.ingredient] : []), ...around];
  const primitives = named.map((ingredient) => refOf(map, ingredient));
  const isAllWorld = around.every((one) => one.entity.number === 0);
  const rim = isAllWorld
    ? `entity 0 primitive${around.length > 1 ? 's' : ''} ${listed(around.map((one) => one.primitive).sort((a, b) => a - b))}`
    : listed(around.map(primitiveText));
  return {
    reason: 'gap',
    message: [
      `The map leaks from ${entityText(entity)} through a gap of ${sizeText(gap)} at ${placeText(point)}.`,
      sentence,
      around.length > 0 && `Around the gap: ${rim}.`,
      more,
    ]
      .filter(Boolean)
      .join(' '),
    ...advice,
    file: map.path,
    line: primitives[0]?.line ?? entity.line,
    entities: [nameOf(entity)],
    elements: primitives.flatMap((ref) => elementsOfPrimitive(level, ref.entity, ref.primitive).slice(0, 1)),
    primitives,
    points: [tidy(point)],
    path: way.map(tidy),
    gap: outlines.map((corners) => corners.map(tidy)),
  };
}

function aboutOutside(map: LevelMap, entities: MapEntity[], way: Vec3[]): Found {
  const [is, it] = entities.length === 1 ? ['is', 'it'] : ['are', 'them'];
  return {
    reason: 'outside',
    message: `The map leaks, as ${counted(entities.length, 'entity')} ${is} in the void: ${listed(entities.map(entityText))}.`,
    fix: `Move ${it} inside, or close the walls around ${it}. An entity that is made of brushes counts by its origin alone.`,
    file: map.path,
    line: entities[0].line,
    entities: entities.map(nameOf),
    points: entities.map(({ keys }) => vectorKey(keys, 'origin')),
    path: way.map(tidy),
  };
}

function locatedLeaks({ level, game }: Subject, map: LevelMap, sealing: Sealing): Found[] {
  try {
    const { gaps, gapCount, outside } = leaksOf(map, game, sealing);
    const more = gapCount > gaps.length ? `There are ${gapCount - gaps.length} smaller gaps besides.` : '';
    return [
      ...gaps.map((gap, i) => aboutGap(level, map, gap, i === gaps.length - 1 ? more : '')),
      ...(outside.entities.length > 0 ? [aboutOutside(map, outside.entities, outside.way)] : []),
    ];
  } catch (error) {
    // Locating a gap takes a finer partition than the verdict does, which may pass a limit.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

function findLeaks(subject: Subject): Found[] {
  const [{ map }, sealing] = [subject.level, sealingOf(subject.level)];
  if (!map || !sealing || sealing.verdict === 'sealed' || sealing.verdict === 'unknown') return [];
  if (sealing.verdict === 'nobody') {
    const message = 'The compiler reports a leak, as no entity stands in open space for it to flood from.';
    return [
      {
        reason: 'nobody',
        message,
        fix: 'Put a player start inside the map, clear of every brush.',
        file: map.path,
        line: 1,
      },
    ];
  }
  const [located, [entity]] = [locatedLeaks(subject, map, sealing), sealing.leaking.map((one) => one.entity)];
  const message = `The map leaks from ${entityText(entity)}. The gap could not be located.`;
  return located.length > 0
    ? located
    : [{ reason: 'gap', message, file: map.path, line: entity.line, entities: [nameOf(entity)] }];
}

export const LEAK_RULE: Rule = {
  name: 'leak',
  title: 'The map leaks',
  severity: 'warning',
  effect:
    'The map compiler stops with "leaked". It writes nothing, so the game goes on using the old .proc, .cm and .aas.',
  fix: 'Close the gap with a brush of the world that is opaque on every side.',
  find: findLeaks,
};
