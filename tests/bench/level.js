/** Building, walking and sweeping a .map, each against its peer. */
import RAPIER from '@dimforge/rapier3d-compat';
import { writeCm } from '../../src/formats/cm-text.ts';
import { FULL } from '../../src/formats/walk-line.ts';
import { playerStarts } from '../../src/level/level.ts';
import { resolveLevel } from '../../src/level/resolved-level.ts';
import { raised, START_LIFT } from '../../src/player/player-state.ts';
import { surroundingsFor } from '../../src/player/replay.ts';
import { hold, playerAt } from '../../src/player/tick.ts';
import { LevelSweep } from '../../src/reach/sweep.ts';
import { aloneInWorld } from '../../src/trace/world.ts';
import { sourceOf } from '../support/files.js';
import { built } from '../support/large-level.js';
import { openLevel } from '../support/open.js';
import { seededRandom } from '../support/random.js';
import { bestOfFive, round } from './measure.js';
import { rapierTraces } from './peers.js';
import { makeQueries, QUERIES } from './workload.js';

const WALKS = { count: 100, moves: 10, ticks: 30 };
const SWEEPS_OF_THE_PEER = 1_200_000;

/** Each runs from a place of the sweep, turns every half second, and jumps now and then. */
function walker(resolved, places) {
  const random = seededRandom(3);
  const move = () => ({
    forward: FULL,
    right: 0,
    up: random() < 0.15 ? FULL : 0,
    yaw: 360 * random(),
    pitch: 0,
    run: true,
  });
  const walks = Array.from({ length: WALKS.count }, () => [
    places[Math.floor(random() * places.length)].origin,
    Array.from({ length: WALKS.moves }, move),
  ]);
  const world = surroundingsFor(resolved, {});
  return () => {
    for (const [start, moves] of walks) {
      const player = playerAt(world, start);
      for (const input of moves) hold(player, world, input, WALKS.ticks);
    }
  };
}

export async function measureLevel(name, bytes) {
  await RAPIER.init();
  const level = await openLevel([sourceOf(name, bytes)], { game: 'doom3' });
  const [start] = playerStarts(level);
  if (!start) throw new Error(`${name}: expected a player start, found none`);
  const text = new TextDecoder().decode(writeCm(built(bytes)));
  const building = await bestOfFive({ ours: () => built(bytes, true), peer: () => text.split(/\s+/).map(Number) });

  const whole = resolveLevel(level);
  const [ground] = level.placements;
  const resolved = { ...whole, level: { ...level, entities: [], placements: [ground] }, world: aloneInWorld(ground) };
  let sweep;
  function reach() {
    sweep = new LevelSweep(resolved, { starts: [raised(start.origin, START_LIFT)] });
    sweep.advance();
  }
  reach();
  const peer = rapierTraces(ground.model, makeQueries(ground.model, 'box'));
  const walking = await bestOfFive({ ours: walker(resolved, sweep.places), peer });
  const reaching = await bestOfFive({ ours: reach, peer }, 3);
  const [ticksPerSecond, peerPerSecond] = [
    (WALKS.count * WALKS.moves * WALKS.ticks) / walking.ours,
    QUERIES / walking.peer,
  ].map((x) => Math.round(1000 * x));
  const peerMs = (reaching.peer * SWEEPS_OF_THE_PEER) / QUERIES;
  return {
    ratios: {
      build: round(building.peer / building.ours),
      walk: round(ticksPerSecond / peerPerSecond),
      reach: round(peerMs / reaching.ours),
    },
    build: { oursMs: round(building.ours), peerMs: round(building.peer), textBytes: text.length },
    walk: { ticksPerSecond, peerPerSecond },
    reach: { oursMs: round(reaching.ours), peerMs: round(peerMs), places: sweep.places.length, ticks: sweep.ticks },
  };
}
