/** Does the jobs of a sweep. Each thread has one, and all of them come to the same outcome for the same job and news. */

import { SOLID } from '../games/contents.ts';
import type { LevelEntity } from '../level/level.ts';
import { boundsOfWorld, type ResolvedLevel } from '../level/resolved-level.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { playerRules } from '../player/player-rules.ts';
import { raised } from '../player/player-state.ts';
import { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import { canStruggleFree, seekEscape } from './escapes.ts';
import { Explorer } from './explorer.ts';
import { Flood } from './flood.ts';
import { CELL, cellOf, type Job, type News, type Outcome, type Place, type Task } from './jobs.ts';
import { keysNumbered } from './keys.ts';
import { jumpAt, jumpOff } from './leaps.ts';
import { Leg } from './leg.ts';
import { mantleAround } from './mantles.ts';
import { enter } from './openings.ts';
import { Passages } from './passages.ts';
import { Zones, zonesOf } from './zones.ts';

export interface ScoutOptions {
  who?: 'player' | 'monster';
  /** The placements of doors that stay shut. */
  shut?: readonly number[];
}

/** The box of the smallest common monsters' navigation. */
const MONSTER = { halfWidth: 24, standing: 82, step: 18, sides: 0, movement: 'doom3' as const };
const DARKMOD_MONSTER = { ...MONSTER, halfWidth: 16, standing: 68, step: 16 };

/** A monster's own box is in the way at its origin, so its sweep begins beside it. */
const BESIDE = [
  [0, 0],
  [64, 0],
  [-64, 0],
  [0, 64],
  [0, -64],
];

export class Scout {
  readonly world: Surroundings;
  private readonly isMonster: boolean;
  private readonly flood: Flood;
  private readonly passages: Passages;
  private readonly explorer: Explorer;

  constructor(resolved: ResolvedLevel, { who = 'player', shut = [] }: ScoutOptions) {
    const { game, level } = resolved;
    this.isMonster = who === 'monster';
    const rules = {
      ...playerRules(game, level),
      ...(this.isMonster && (game.id === 'darkmod' ? DARKMOD_MONSTER : MONSTER)),
    };
    const world = new Surroundings(resolved, rules, game.masks[who]);
    const zones = new Zones(this.isMonster ? [] : zonesOf(world), world);
    this.world = world;
    this.flood = new Flood({ world, zones, bottom: boundsOfWorld(level)[2], clock: { ticks: 0 } });
    this.passages = new Passages(this.flood, shut);
    this.explorer = new Explorer(this.flood, this.passages, !this.isMonster);
  }

  /** `news` is all that has been committed before the job was made, and that this scout has not had. */
  run(job: Job, news: News[]): Outcome {
    for (const one of news) this.flood.learn(one);
    return this.flood.run(job, (task) => this.perform(task));
  }

  teleportsAtTouch(trigger: LevelEntity): boolean {
    return this.flood.course.zones.all.some(({ kind, entity }) => kind === 'teleporter' && entity === trigger);
  }

  private perform(task: Task): void {
    const { flood, explorer } = this;
    if (task.does === 'start') this.startAt(task.at);
    else if (task.does === 'struggle')
      canStruggleFree(flood, task.player, task.at) && flood.outcome.freed.push(cellOf(task.at));
    else if (task.does === 'explore') explorer.explore(task.from, task.isAgain);
    else if (task.does === 'get over') explorer.getOver(task.from, task.yaw, task.at);
    else if (task.does === 'duck') explorer.duck(task.from, task.yaw, task.at, task.isWholeStride);
    else if (task.does === 'leap') jumpOff(flood, task.from, task.yaw, true);
    else if (task.does === 'ledges') this.mantleFrom(task.from);
    else if (task.does === 'enter') enter(flood, this.passages, task.from, task);
    else if (task.does === 'aim') this.aim(task.from, task.at);
    else if (task.does === 'escape') seekEscape(flood, task.from, task.turns);
    else if (task.does === 'arrive') flood.arrive(task.from, task.place);
    else if (task.does === 'teleport')
      this.passages.teleport(task.from, task.at, task.destination, { via: task.via, causes: task.causes });
    else if (task.does === 'fall' && !flood.at(task.at) && flood.mayTry(cellOf(task.at), 'flight'))
      flood.finish(
        task.from,
        new Leg(flood.course, flood.restored(task.player), task.moves).fly(keysNumbered(task.keys), true),
      );
  }

  private mantleFrom(from: Place): void {
    const { flood } = this;
    mantleAround(
      flood,
      from,
      from.origin,
      () => flood.begin(from).getReady(),
      (leg) => flood.finish(from, leg),
    );
  }

  private aim(from: Place, at: Vec3): void {
    const { flood, world } = this;
    if (flood.at(at) || !flood.hasTriesLeft(cellOf(at), 'aim')) return;
    const top = Math.max(from.origin[2], at[2]) + world.rules.crouched;
    const isSeen = !world.sweep([from.origin[0], from.origin[1], top], [at[0], at[1], top], null, world.mask).hit;
    if (
      isSeen &&
      !world.sweep(raised(from.origin, 1), [from.origin[0], from.origin[1], top], null, world.mask).hit &&
      flood.mayTry(cellOf(at), 'aim')
    )
      jumpAt(flood, from, at);
  }

  private startAt(feet: Vec3): void {
    const { flood, world, isMonster } = this;
    const isSeen = (at: Vec3) => !world.sweep(raised(feet, CELL), raised(at, CELL), null, SOLID).hit;
    const start = BESIDE.slice(0, isMonster ? undefined : 1)
      .map(([x, y]) => playerAt(world, [feet[0] + x, feet[1] + y, feet[2]]).origin)
      .find((at) => flood.isClear(at, false) && (!isMonster || isSeen(at)));
    const leg = start && new Leg(flood.course, playerAt(world, start));
    if (leg) flood.finish(null, leg, { start });
    if (!leg || leg.ending === 'solid') flood.outcome.failedStarts.push(feet);
  }
}
