/** All that the player asks of the level. */

import { SOLID, WATER } from '../games/contents.ts';
import type { PlayerRules } from '../games/game.ts';
import { PLAIN_SURFACE, type Surface } from '../games/surface.ts';
import type { Placement } from '../level/level.ts';
import { isBeyondCut } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { padded } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { plus32, unit32 } from '../model/vector32.ts';
import { CLIP_GAP, type Move } from '../trace/query.ts';
import type { Shape } from '../trace/shape.ts';
import { aloneInWorld, traceWorld, type WorldHit, worldContacts, worldContents } from '../trace/world.ts';
import { playerShape } from './player-rules.ts';

export type Hit = WorldHit<Placement>;

/** One query of a tick, in a form that the probe can ask again. */
export interface Asked {
  purpose: string;
  query: 'move' | 'contents' | 'contacts';
  start: Vec3;
  end: Vec3;
  shape: 'standing' | 'crouched' | 'point';
  mask: number;
}

export interface PlayerTrace {
  start: Vec3;
  target: Vec3;
  isCrouched: boolean;
  fraction: number;
  end: Vec3;
  /** Zero where nothing is hit. */
  normal: Vec3;
  hit: Hit | null;
}

/** What is under the feet at one place. */
export interface Footing {
  contacts: Hit[];
  /** Null with no contacts. */
  normal: Vec3 | null;
  isTouching: boolean;
  isSlick: boolean;
  /** There are no contacts, and the shape is in solid. */
  isStuck: boolean;
}

export const UP: Vec3 = [0, 0, 1];
const NOWHERE: Vec3 = [0, 0, 0];
/** The player is not put down to a floor that is nearer than this share of a step. */
export const NO_DROP = f32(1e-4);

export class Surroundings {
  readonly resolved: ResolvedLevel;
  readonly rules: PlayerRules;
  readonly mask: number;
  /** If set, every query is added to it, and none is skipped for having a known answer. */
  log: Asked[] | null = null;
  private readonly shapes: (Shape | null)[];
  private readonly query: Move;
  private readonly hasWater: boolean;
  private readonly hasLadders: boolean;
  private last: { at: Vec3; isCrouched: boolean; footing: Footing } | null = null;

  constructor(resolved: ResolvedLevel, rules: PlayerRules, mask = resolved.game.masks.player) {
    const { ground, entities } = resolved.world;
    this.resolved = resolved;
    this.rules = rules;
    this.mask = mask;
    this.shapes = [false, true].map((isCrouched) => this.shapeWithin(0, isCrouched));
    this.query = {
      start: new Float32Array(3),
      end: new Float32Array(3),
      shape: null,
      axis: null,
      mask,
      rules: resolved.game.rules,
    };
    this.hasWater =
      ground.model.brushContents.some((bits) => bits & WATER) || entities.some(({ contents }) => contents & WATER);
    this.hasLadders = resolved.materials.some(({ isLadder }) => isLadder);
  }

  get mayHaveWater(): boolean {
    return this.hasWater || this.log !== null;
  }

  get mayHaveLadders(): boolean {
    return this.hasLadders || this.log !== null;
  }

  /** A move of no length is a position test. */
  move(purpose: string, start: Vec3, target: Vec3, isCrouched: boolean, mask = this.mask): PlayerTrace {
    this.log?.push({
      purpose,
      query: 'move',
      start,
      end: target,
      shape: isCrouched ? 'crouched' : 'standing',
      mask,
    });
    return this.sweep(start, target, this.shapes[Number(isCrouched)], mask, isCrouched);
  }

  pointTrace(purpose: string, start: Vec3, end: Vec3, mask: number): PlayerTrace {
    this.log?.push({ purpose, query: 'move', start, end, shape: 'point', mask });
    return this.sweep(start, end, null, mask);
  }

  /** The player's shape, with some slack on every side. */
  shapeWithin(slack: number, isCrouched: boolean): Shape | null {
    return playerShape(this.rules, this.resolved.game, isCrouched, slack);
  }

  /** The first find with every bit decides, so water or a clip can hide the solid. */
  isInSolid(start: Vec3, isCrouched: boolean, isLogged = true): boolean {
    const shape = isCrouched ? 'crouched' : 'standing';
    if (isLogged) this.log?.push({ purpose: 'in solid?', query: 'contents', start, end: start, shape, mask: -1 });
    return (
      (worldContents(this.resolved.world, this.ask(start, start, this.shapes[Number(isCrouched)], -1)) & SOLID) !== 0
    );
  }

  /** With another shape and mask than the player's own. */
  sweep(start: Vec3, target: Vec3, shape: Shape | null, mask: number, isCrouched = false): PlayerTrace {
    const { fraction, endpos, hit } = traceWorld(this.resolved.world, this.ask(start, target, shape, mask));
    return {
      start,
      target,
      isCrouched,
      fraction,
      end: endpos,
      normal: hit ? [hit.contact.plane[0], hit.contact.plane[1], hit.contact.plane[2]] : NOWHERE,
      hit,
    };
  }

  contentsAt(purpose: string, point: Vec3): number {
    this.log?.push({ purpose, query: 'contents', start: point, end: point, shape: 'point', mask: -1 });
    return worldContents(this.resolved.world, this.ask(point, point, null, -1));
  }

  /** A tick begins by asking what the last one ended with. Without `asksForSolid`, only we ask that, and not the game. */
  footingAt(at: Vec3, isCrouched: boolean, asksForSolid = true): Footing {
    const { last } = this;
    const isKnown =
      last?.isCrouched === isCrouched && last.at[0] === at[0] && last.at[1] === at[1] && last.at[2] === at[2];
    if (isKnown && !this.log) return last.footing;
    const footing = this.findFooting(at, isCrouched, asksForSolid);
    this.last = { at, isCrouched, footing };
    return footing;
  }

  /**
   * Whether a move down by `depth` is known to go no further than `NO_DROP` of its way. The ground check, which the tick
   * needs anyway, shows that: a corner that touches a level floor does so in a move that is a power of two longer too.
   */
  restsOnLevelFloor(at: Vec3, isCrouched: boolean, depth: number): boolean {
    if (
      this.log ||
      f32(f32(at[2] - depth) - at[2]) !== -64 * CLIP_GAP ||
      f32(f32(at[2] - CLIP_GAP) - at[2]) !== -CLIP_GAP
    )
      return false;
    for (const {
      body,
      contact: { type, plane },
    } of this.footingAt(at, isCrouched).contacts) {
      const isLevel =
        body === this.resolved.world.ground &&
        type === 'trmVertex' &&
        plane[0] === 0 &&
        plane[1] === 0 &&
        plane[2] === 1;
      const gap = at[2] - plane[3];
      if (isLevel && gap >= 0 && gap - CLIP_GAP < 0.9 * NO_DROP * depth) return true;
    }
    return false;
  }

  /** Whether a player at a point, or a step from it, reaches beyond the part of the level that a report keeps. */
  isAtCut(origin: Vec3): boolean {
    const { level } = this.resolved;
    if (!level.cut) return false;
    const { halfWidth: half, standing, step } = this.rules;
    return isBeyondCut(level, origin, padded([-half, -half, 0, half, half, standing], step));
  }

  /** Whether the player's shape is in one entity, whatever its contents. */
  touches(body: Placement, at: Vec3, isCrouched: boolean): boolean {
    return worldContents(aloneInWorld(body), this.ask(at, at, this.shapes[Number(isCrouched)], -1)) !== 0;
  }

  surfaceOf({ body, contact }: Hit): Surface {
    return this.resolved.materials[body.model.polygonMaterial[contact.polygon]] ?? PLAIN_SURFACE;
  }

  private findFooting(start: Vec3, isCrouched: boolean, asksForSolid: boolean): Footing {
    const { world } = this.resolved;
    const [end, shape] = [plus32(start, [0, 0, -CLIP_GAP]), this.shapes[Number(isCrouched)]];
    const stance = isCrouched ? 'crouched' : 'standing';
    this.log?.push({ purpose: 'ground', query: 'contacts', start, end, shape: stance, mask: this.mask });
    const contacts = worldContacts(world, this.ask(start, end, shape, this.mask), this.rules.mostContacts);
    let [sum, isTouching] = [NOWHERE, false];
    for (const { contact } of contacts) {
      sum = plus32(sum, contact.plane);
      isTouching ||= contact.plane[2] > 0;
    }
    const hasAny = contacts.length > 0;
    return {
      contacts,
      normal: hasAny ? unit32(sum, this.query.rules.roots) : null,
      isTouching,
      isSlick: hasAny && this.surfaceOf(contacts[0]).isSlick,
      isStuck: !hasAny && this.isInSolid(start, isCrouched, asksForSolid),
    };
  }

  private ask(start: Vec3, end: Vec3, shape: Shape | null, mask: number): Move {
    const { query } = this;
    for (let k = 0; k < 3; k++) {
      query.start[k] = start[k];
      query.end[k] = end[k];
    }
    query.shape = shape;
    query.mask = mask;
    return query;
  }
}
