import { describe, expect, test } from 'vitest';
import { hitText } from '../../../src/analysis/explain/explain.ts';
import { STILL } from '../../../src/formats/walk-line.ts';
import { isInSolid } from '../../../src/player/recording.ts';
import { surroundingsFor } from '../../../src/player/replay.ts';
import { playerAt, tick } from '../../../src/player/tick.ts';
import { CISTERN, levelOf } from '../../support/levels.js';
import { seededRandom } from '../../support/random.js';

const [EAST, NORTH, SOUTH] = [0, 90, 270];

describe('the player on the cistern', async () => {
  const resolved = await levelOf(CISTERN);
  const world = surroundingsFor(resolved, {});

  /** A player that has settled on the floor. */
  function standAt(x, y, z = 1) {
    const player = playerAt(world, [x, y, z]);
    hold(player, 20, {});
    return player;
  }

  /** Holds keys for some ticks. Returns the greatest height reached, and the last thing in the way. */
  function hold(player, ticks, { jump, crouch, ...keys }) {
    let [highest, blocker] = [-Infinity, ''];
    for (let i = 0; i < ticks; i++) {
      tick(player, world, { ...STILL, up: crouch ? -127 : jump ? 127 : 0, ...keys });
      highest = Math.max(highest, player.origin[2]);
      if (player.blocked) blocker = hitText(resolved, player.blocked.hit);
    }
    return { highest, blocker };
  }

  const walk = (player, ticks, yaw, keys) => hold(player, ticks, { forward: 127, yaw, ...keys });

  test('rests a clip gap above the floor', () => {
    expect(standAt(-640, 0, 10)).toMatchObject({
      origin: [-640, 0, expect.closeTo(0.25, 0)],
      isWalking: true,
      velocity: [0, 0, 0],
    });
  });

  test('climbs the stairs', () => {
    const player = standAt(-740, 448);
    walk(player, 220, EAST);
    expect(player.origin[0]).toBeGreaterThan(-400);
    expect(player.origin[2]).toBeCloseTo(192.25, 2);
  });

  test('steps up 16, and not 17', () => {
    const [low, high] = [standAt(48, -360), standAt(208, -360)];
    walk(low, 90, SOUTH);
    const { blocker } = walk(high, 90, SOUTH);
    expect(low.origin).toEqual([expect.closeTo(48, 1), expect.closeTo(-495.75, 1), expect.closeTo(16.25, 2)]);
    expect(high.origin).toEqual([expect.closeTo(208, 1), expect.closeTo(-399.75, 1), expect.closeTo(0.25, 0)]);
    expect(blocker).toMatch(/^polygon \d+, textures\/cistern/);
  });

  test('walks up the gentle ramp, and not the steep one', () => {
    const [gentle, steep] = [standAt(-740, -456), standAt(-280, -456)];
    walk(gentle, 170, EAST);
    expect(gentle.origin[2]).toBeCloseTo(96.25, 2);
    expect(walk(steep, 300, EAST, { run: true }).highest).toBeLessThan(24);
    expect(steep.origin[0]).toBeLessThan(-224);
  });

  test('passes the gap only crouched, and cannot stand up in it', () => {
    const [upright, crouched] = [standAt(300, -456), standAt(300, -456)];
    walk(upright, 200, EAST);
    expect(upright.origin[0]).toBeCloseTo(319.75, 1);
    walk(crouched, 90, EAST, { crouch: true });
    hold(crouched, 10, {});
    expect(crouched.isCrouched).toBe(true);
    walk(crouched, 110, EAST);
    expect(crouched.origin[0]).toBeGreaterThan(512);
    expect(crouched.isCrouched).toBe(false);
  });

  test('is stopped by the clip at x = 1024, which has a name, and passes south of it', () => {
    const [north, south] = [standAt(900, 60), standAt(900, -40)];
    expect(walk(north, 120, EAST).blocker).toMatch(/textures\/common\/player_clip \(playerclip\), which is invisible/);
    expect(north.origin[0]).toBeCloseTo(1007.75, 2);
    expect(walk(south, 160, EAST).blocker).toMatch(/of gate/);
  });

  test('walks at 140, runs at 220, creeps at 80, and is no faster on a diagonal', () => {
    const speed = (keys) => {
      const player = standAt(-640, -100);
      walk(player, 60, NORTH, keys);
      return Math.round(Math.hypot(...player.velocity));
    };
    expect([{}, { run: true }, { crouch: true }, { right: 127 }].map(speed)).toEqual([140, 220, 80, 140]);
  });

  test('jumps 48 high, once for each press, and not while crouched', () => {
    const player = standAt(-640, 0);
    const floor = player.origin[2];
    expect(hold(player, 60, { jump: true }).highest - floor).toBeCloseTo(48, 1);
    expect(hold(player, 30, { jump: true }).highest).toBeLessThan(1);
    hold(player, 1, {});
    expect(hold(player, 30, { jump: true, crouch: true }).highest).toBeLessThan(1);
  });

  test('slides along a wall, and flies through it with noclip', () => {
    const player = standAt(-740, 0);
    walk(player, 60, 135);
    expect(player.origin[0]).toBeCloseTo(-751.75, 0);
    expect(player.origin[1]).toBeGreaterThan(50);
    walk(player, 60, 180, { noclip: true });
    expect(player.origin[0]).toBeLessThan(-850);
  });

  test('never ends up in solid or out of the map, whatever the keys (seed 5)', () => {
    const random = seededRandom(5);
    for (const player of [standAt(-640, 0), standAt(560, 200), standAt(1500, 0, 200)]) {
      for (let i = 0; i < 120; i++) {
        walk(player, 30, 360 * random(), { run: true, jump: random() < 0.3, crouch: random() < 0.1 });
        expect([isInSolid(player), player.origin[2] > -97]).toEqual([false, true]);
      }
    }
  });
});
