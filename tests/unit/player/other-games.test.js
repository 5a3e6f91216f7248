/** What no recording checks: falls, keys, the reasons for a refused mantle, and props through a level. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stopOf } from '../../../src/analysis/explain/stops.ts';
import { writeCm } from '../../../src/formats/cm-text.ts';
import { readWalk } from '../../../src/formats/walk-line.ts';
import { playerRules } from '../../../src/player/player-rules.ts';
import { harmOf } from '../../../src/player/player-state.ts';
import { record } from '../../../src/player/recording.ts';
import { dataPath } from '../../support/files.js';
import { levelOf } from '../../support/levels.js';
import { box, brushEntity, entity, mapOf, room } from '../../support/maps.js';

const HALL = room([-256, -256, 0, 256, 256, 2048]);
const play = (resolved, start, ...moves) => record(resolved, [readWalk({ start, moves })]);

test.each([
  ['darkmod', false, [175, 190, 415, 435], [0, 1, 2, 3]],
  ['quake4', false, [135, 145, 300, 310], [0, 1, 2, 3]],
  ['quake4', true, [245, 255, 380, 1900], [0, 1, 2, 2]],
])(
  'a fall in %s (multiplayer: %s) hurts and kills from its own heights',
  async (game, isMultiplayer, heights, harms) => {
    const resolved = await levelOf([['a.map', mapOf(HALL)]], game, { isMultiplayer });
    const harmFrom = (z) =>
      Math.max(...play(resolved, [0, 0, z], { ticks: 200 }).map(({ player, world }) => harmOf(player, world.rules)));
    expect(heights.map(harmFrom)).toEqual(harms);
  },
);

test("Quake 4 takes the world's gravity in single player only, and counts the sides of its prism in multiplayer", async () => {
  const map = mapOf(HALL).replace('"worldspawn"', '"worldspawn"\n"gravity" "300"');
  async function rulesOf(isMultiplayer, sides) {
    const def = `entityDef player_marine_mp { "pm_usecylinder" "${sides}" }`;
    const { game, level } = await levelOf(
      [
        ['a.map', map],
        ['a.def', def],
      ],
      'quake4',
      { isMultiplayer },
    );
    return playerRules(game, level);
  }
  expect(await rulesOf(false, 0)).toMatchObject({ gravity: 300, sides: 0 });
  expect(await rulesOf(true, 2)).toMatchObject({ gravity: 800, sides: 8, isTurned: true });
  expect(await rulesOf(true, -6)).toMatchObject({ sides: 6, isTurned: false });
  expect(await rulesOf(true, 0)).toMatchObject({ sides: 0 });
});

test.each([
  ['a ledge of 136', [box([32, -64, 0, 128, 64, 136])], [], null],
  ['a ledge of 150', [box([32, -64, 0, 128, 64, 150])], [], /no top with room to crouch within 88\.8/],
  ['clip', [box([32, -64, 0, 128, 64, 100], 'textures/common/player_clip')], [], /clip gives no hold/],
  [
    'a crate that forbids it',
    [],
    [brushEntity('func_static', 'crate', '32 0 0', { is_mantleable: 0 }, box([0, -64, 0, 96, 64, 100]))],
    /is_mantleable` is off on crate/,
  ],
])('holding jump at %s mantles, or says why not', async (_, brushes, entities, reason) => {
  const resolved = await levelOf([['a.map', mapOf([...HALL, ...brushes], ...entities)]], 'darkmod');
  const frames = play(
    resolved,
    [15, 0, 1],
    { ticks: 20, forward: 127 },
    { ticks: 20 },
    { ticks: 12, up: 127 },
    { ticks: 120, up: 127, forward: 127 },
  );
  const { player, world } = frames.at(-1);
  expect(frames.some((frame) => frame.player.mantling)).toBe(reason === null);
  if (reason) expect(stopOf(player, world).reason).toMatch(reason);
});

test("The Dark Mod's wooden ladder is climbed without its declaration, and Doom 3 has none such", async () => {
  const map = mapOf([...HALL, box([32, -64, 0, 40, 64, 512], 'textures/common/ladder_wood')]);
  const climbs = async (game) =>
    play(await levelOf([['a.map', map]], game), [0, 0, 1], { ticks: 90, forward: 127 }).at(-1).player.isOnLadder;
  expect([await climbs('darkmod'), await climbs('doom3')]).toEqual([true, false]);
});

test('a scaled prop is built through a level to the bytes of the game', async () => {
  const prop = entity('func_static', { model: 'models/macros.ase', rotation: '1.2 0.5 0 -0.3 0.9 0 0 0 2' });
  const files = [
    ['maps/a.map', mapOf(room(), prop)],
    ...['models/macros.ase', 'materials/props.mtr'].map((path) => [
      path,
      readFileSync(dataPath(`darkmod/${path.split('/')[1]}`)),
    ]),
  ];
  const { level } = await levelOf(files, 'darkmod');
  const text = writeCm({ ...level, crc: 0, models: [level.placements[1].model] });
  expect(Buffer.from(text).equals(readFileSync(dataPath('darkmod/macros.scaled.cm')))).toBe(true);
});
