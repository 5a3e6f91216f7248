/** First person: the player's moves at the game's fixed tick, drawn smoothly between ticks, and kept as a recording. */

import { hitText } from '../../analysis/explain/explain.ts';
import { landingSentence, type Stop, stopOf, stopSentence } from '../../analysis/explain/stops.ts';
import { FULL, type Input, MAX_WALK_TICKS, type Walk } from '../../formats/walk-line.ts';
import { type Level, playerStarts } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestPoint } from '../../model/float32.ts';
import { along, anglesToAxis, DEGREE, minus, norm, plus, turn } from '../../model/vector.ts';
import { type PlayerState, START_LIFT, TICK_SECONDS } from '../../player/player-state.ts';
import { appendTick, motionOf } from '../../player/recording.ts';
import { surroundingsFor } from '../../player/replay.ts';
import { startingSpots } from '../../player/standing.ts';
import type { PlayerTrace, Surroundings } from '../../player/surroundings.ts';
import { movementOf, playerAt, tick } from '../../player/tick.ts';
import { type CameraPose, look, shift } from '../../render/camera.ts';
import { frameRoute } from '../scene/framing.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { LOOK_DEGREES_PER_PIXEL } from './camera-input.ts';
import { NO_ROOM, solidFaceAt, standingSpotAt } from './floor-picking.ts';
import { eachFrame, heldAxis, isHeld, isShiftHeld } from './held-keys.ts';

const TURN_DEGREES_PER_SECOND = 140;
/** This far under everything, the player has fallen out of the map. */
const FALL_OUT_DEPTH = 256;
/** Sliding along a wall is not blocked in every tick, and the light must not flicker. */
const BLOCKER_TICKS = 30;
const LANDING_TICKS = 180;
const CHOSEN_START = 'This level has no player start, so we chose a floor inside it.';

/** A walk under way. */
interface Take {
  walk: Walk;
  remark: string;
  ticks: number;
  player: PlayerState;
  world: Surroundings;
  /** The eye after the last tick, and after the one before. */
  eyes: [Vec3, Vec3];
  isNoclip: boolean;
  blocked: { sweep: PlayerTrace; age: number } | null;
  stop: Stop | null;
  landing: { text: string; until: number };
}

/** Tenths of a degree keep links short. */
const tenths = (degrees: number): number => Math.round(10 * degrees) / 10 + 0;

export const eyeOf = ({ origin, isCrouched }: PlayerState, { rules }: Surroundings, feet = origin): Vec3 =>
  plus(feet, [0, 0, isCrouched ? rules.crouchedEye : rules.eye]);

export function stanceOf(player: PlayerState): string {
  const air = player.isGrounded ? 'sliding: too steep to stand on' : 'in the air';
  const words = {
    ground: 'on foot',
    air,
    water: 'swimming',
    ladder: player.mantling ? 'mantling' : 'on a ladder',
    stuck: 'stuck',
  };
  return `${player.isCrouched ? 'crouched, ' : ''}${words[motionOf(player)]}`;
}

/** The direction in which a player sees furthest, so that a walk does not begin facing a wall. */
function openestYaw(world: Surroundings, feet: Vec3): number {
  const eye = plus(feet, [0, 0, world.rules.eye]);
  const sight = (yaw: number) => world.sweep(eye, along(eye, anglesToAxis(0, yaw, 0), 4096), null, world.mask).fraction;
  return [0, 90, 180, 270, 45, 135, 225, 315].reduce((best, yaw) => (sight(yaw) > sight(best) ? yaw : best));
}

export class Walker {
  private readonly app: App;
  private readonly scene: Scene;
  private take: Take | null = null;
  /** A wish to walk that came before the level's inside was known. */
  private awaited: { cursor: [number, number] | null; level: Level | undefined } | null = null;
  private hadLock = false;
  private wantsJump = false;

  constructor(app: App, scene: Scene) {
    this.app = app;
    this.scene = scene;
    const { canvas } = scene.viewport;
    app.when(
      () => app.session.survey,
      () => {
        const { awaited } = this;
        this.awaited = null;
        if (awaited && awaited.level === app.level) this.enterAt(awaited.cursor);
      },
    );
    canvas.addEventListener('pointermove', (event) => {
      const { camera } = app.view;
      // Without a pointer lock, dragging looks around.
      if (!this.take || !camera || (!document.pointerLockElement && event.buttons === 0)) return;
      app.set({
        camera: look(camera, -event.movementX * LOOK_DEGREES_PER_PIXEL, event.movementY * LOOK_DEGREES_PER_PIXEL),
      });
    });
    canvas.addEventListener('keydown', (event) => {
      // A tap can be over before the next tick.
      if (this.take && event.code === 'Space' && !event.repeat) this.wantsJump = true;
    });
    // With the pointer locked, the browser keeps Escape to itself.
    document.addEventListener('pointerlockchange', () => {
      if (this.hadLock && !document.pointerLockElement) this.leave();
      this.hadLock = document.pointerLockElement !== null;
    });
  }

  /** Puts the player on the floor under the cursor. With none there, it goes to a player start, or to a floor that we choose. */
  enterAt(cursor: [number, number] | null): void {
    const { app } = this;
    const [resolved, { camera, soloModel }] = [app.resolved(), app.view];
    if (!resolved || !camera) return;
    // Until the inside is known, the face under the cursor may be a roof.
    if (!app.session.survey) {
      this.awaited = { cursor, level: app.level };
      return;
    }
    const pointed = cursor && solidFaceAt(this.scene, ...cursor);
    const [start] = soloModel === null ? playerStarts(resolved.level) : [];
    if (!pointed && start) {
      const [x, y] = turn(start.axis, [1, 0, 0]);
      this.begin(plus(start.origin, [0, 0, START_LIFT]), Math.atan2(y, x) / DEGREE, 0);
      return;
    }
    const world = surroundingsFor(resolved, {});
    const inside = soloModel ? null : app.inside;
    const face =
      pointed ??
      (inside ? undefined : solidFaceAt(this.scene, this.scene.viewport.width / 2, this.scene.viewport.height / 2));
    const feet = face ? standingSpotAt(app, face) : inside && startingSpots(world, inside).next().value;
    if (!feet) app.flash(face ? NO_ROOM : 'Point at a floor and press P to walk there.');
    else if (face) this.begin(feet, camera.yaw, 0);
    else this.begin(feet, openestYaw(world, feet), 0, CHOSEN_START);
  }

  /** Puts the player's eye exactly at the camera, stuck or not. */
  enterAtEye({ eye, yaw, pitch }: CameraPose): void {
    this.begin(minus(eye, [0, 0, this.app.player().eye]), yaw, pitch);
  }

  toggleNoclip(): void {
    if (this.take) this.take.isNoclip = !this.take.isNoclip;
  }

  /** Hands the last blocked move to the probe, and steps back to show it. */
  leave(): void {
    const { app, take } = this;
    const { camera } = app.view;
    if (!take || !camera) return;
    this.stop(take);
    if (!take.blocked) return;
    const { sweep } = take.blocked;
    const [start, end] = [sweep.start, sweep.target].map(shortestPoint);
    app.set({
      start,
      end,
      query: 'move',
      shape: sweep.isCrouched ? 'crouched' : 'standing',
      angles: [0, 0, 0],
      mask: 'player',
      selection: null,
    });
    const heading = minus(end, start);
    const yaw = heading[0] || heading[1] ? Math.atan2(heading[1], heading[0]) / DEGREE : camera.yaw;
    app.set({ camera: shift({ eye: plus(start, [0, 0, 24]), yaw: yaw + 30, pitch: 25 }, [-260, 0, 0]) });
  }

  private begin(feet: Vec3, yaw: number, pitch: number, remark = ''): void {
    const { app } = this;
    const { canvas } = this.scene.viewport;
    const resolved = app.resolved();
    if (!resolved) return;
    const world = surroundingsFor(resolved, {});
    const player = playerAt(world, feet);
    const eye = eyeOf(player, world);
    const walk = { start: shortestPoint(player.origin), moves: [] };
    const take: Take = {
      walk,
      remark,
      ticks: 0,
      player,
      world,
      eyes: [eye, eye],
      isNoclip: false,
      blocked: null,
      stop: null,
      landing: { text: '', until: 0 },
    };
    this.take = take;
    app.set({ camera: { eye, yaw, pitch }, top: null, isFirstPerson: false });
    app.update({ notes: [], playhead: null });
    canvas.focus();
    Promise.resolve(canvas.requestPointerLock?.()).catch(() =>
      app.flash('The browser would not lock the pointer: drag to look.'),
    );
    let owed = TICK_SECONDS;
    this.report(take, 0, 0);
    eachFrame((seconds) => {
      if (this.take !== take) return false;
      if (app.resolved() !== resolved) {
        // The recording is of use only on another version of the same level.
        this.stop(
          take,
          app.level?.path === resolved.level.path || app.session.previous?.level.path === resolved.level.path,
        );
        return false;
      }
      for (owed += seconds; owed >= TICK_SECONDS && take.ticks < MAX_WALK_TICKS; owed -= TICK_SECONDS) this.tick(take);
      this.report(
        take,
        heldAxis('ArrowLeft', 'ArrowRight') * TURN_DEGREES_PER_SECOND * seconds,
        Math.min(1, owed / TICK_SECONDS),
      );
      if (take.ticks === MAX_WALK_TICKS)
        this.end(take, `The recording has reached its limit of ${MAX_WALK_TICKS} ticks.`);
      else if (!take.isNoclip && world.isAtCut(player.origin))
        this.end(take, 'The player has reached the edge of the part of the level that the report keeps.');
      else if (!take.isNoclip && player.origin[2] < this.scene.bounds()[2] - FALL_OUT_DEPTH)
        this.end(take, 'The player fell out of the map. The line is the path of the feet.');
      return true;
    });
  }

  private input({ isNoclip, world }: Take): Input {
    const { yaw = 0, pitch = 0 } = this.app.view.camera ?? {};
    const jumps = isHeld('Space') || this.wantsJump;
    this.wantsJump = false;
    return {
      forward: FULL * (heldAxis('KeyW', 'KeyS') || heldAxis('ArrowUp', 'ArrowDown')),
      right: FULL * heldAxis('KeyD', 'KeyA'),
      up: FULL * (Number(jumps) - Number(isHeld('KeyC'))),
      yaw: tenths(yaw),
      pitch: tenths(pitch),
      run: isShiftHeld(),
      ...(isNoclip && { noclip: true }),
      ...(movementOf(world).mantles && isHeld('KeyZ') && { creep: true }),
      ...(movementOf(world).mantles && isHeld('KeyE') && { mantle: true }),
    };
  }

  private tick(take: Take): void {
    const { player, world } = take;
    const [input, before] = [this.input(take), player.origin];
    appendTick(take.walk.moves, input);
    tick(player, world, input);
    take.ticks++;
    take.eyes = [eyeOf(player, world), take.eyes[0]];
    if (player.blocked) take.blocked = { sweep: player.blocked, age: 0 };
    else if (take.blocked && norm(player.velocity) > 1) take.blocked.age++;
    const lingers = take.blocked !== null && take.blocked.age < BLOCKER_TICKS;
    if (!take.stop || player.blocked || `${before}` !== `${player.origin}`)
      take.stop = (input.noclip ? null : stopOf(player, world)) ?? (lingers ? take.stop : null);
    const text = landingSentence(player, world);
    if (text) take.landing = { text, until: take.ticks + LANDING_TICKS };
  }

  /** Passes on only what has changed, so that nothing is drawn while the player stands still. */
  private report(
    { player, world, eyes, isNoclip, stop, landing, ticks, remark }: Take,
    turned: number,
    share: number,
  ): void {
    const { app } = this;
    const { camera } = app.view;
    if (!camera) return;
    const eye = along(eyes[1], minus(eyes[0], eyes[1]), share);
    if (turned !== 0 || `${eye}` !== `${camera.eye}`) app.set({ camera: { ...look(camera, turned, 0), eye } });
    const [ground] = isNoclip ? [] : player.footing.contacts;
    const walk = {
      position: player.origin,
      speed: Math.round(Math.hypot(player.velocity[0], player.velocity[1])),
      stance: isNoclip ? 'noclip' : stanceOf(player),
      underfoot: ground ? hitText(world.resolved, ground) : '',
      stop: stop ? stopSentence(stop) : '',
      remark,
      landing: ticks < landing.until ? landing.text : '',
    };
    for (const [key, value] of Object.entries({ walk, blocker: stop?.element ?? null })) {
      if (JSON.stringify(value) !== JSON.stringify(app.session[key as 'walk' | 'blocker']))
        app.update({ [key]: value });
    }
  }

  private end(take: Take, why: string): void {
    this.stop(take);
    this.app.flash(why);
    frameRoute(this.app);
  }

  private stop({ walk, ticks }: Take, isKept = true): void {
    this.take = null;
    document.exitPointerLock?.();
    this.app.update({ walk: null, blocker: null });
    if (isKept) this.app.set({ route: [walk], tick: ticks });
  }
}
