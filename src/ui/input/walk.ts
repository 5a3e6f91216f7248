/** First person: the player's moves at the game's fixed tick. */
import { hitText } from '../../analysis/explain/explain.ts';
import type { Stage } from '../../analysis/explain/probe.ts';
import { type Element, type Placement, playerStarts } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestAll } from '../../model/float32.ts';
import { along, DEGREE, minus, norm, plus, turn } from '../../model/vector.ts';
import { Player } from '../../player/player.ts';
import { type Sweep, TICK_SECONDS } from '../../player/slide-move.ts';
import { type CameraPose, look, shift } from '../../render/camera.ts';
import type { WorldHit } from '../../trace/world.ts';
import { framePoints } from '../scene/framing.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { LOOK_DEGREES_PER_PIXEL } from './camera-input.ts';
import { eachFrame, heldAxis, isHeld, isShiftHeld } from './held-keys.ts';

const TURN_DEGREES_PER_SECOND = 140;
/** This far under everything, the player has fallen out of the map. */
const FALL_OUT_DEPTH = 256;
const TRAIL_TICKS = 600;
/** Sliding along a wall is not blocked in every tick, and the light must not flicker. */
const BLOCKER_TICKS = 30;

const elementOf = ({ body, contact }: WorldHit<Placement>): Element =>
  contact.polygon >= 0
    ? { model: body.index, kind: 'polygon', index: contact.polygon }
    : { model: body.index, kind: 'brush', index: contact.brush };

export class Walk {
  private readonly app: App;
  private readonly scene: Scene;
  private player: Player<Placement> | null = null;
  private lastBlocked: { sweep: Sweep<Placement>; crouched: boolean; age: number } | null = null;
  private trail: Vec3[] = [];
  private hadLock = false;
  private wantsJump = false;

  constructor(app: App, scene: Scene) {
    this.app = app;
    this.scene = scene;
    const { canvas } = scene.viewport;
    canvas.addEventListener('pointermove', (event) => {
      const { camera } = app.view;
      // Without a pointer lock, dragging looks around.
      if (!this.player || !camera || (!document.pointerLockElement && event.buttons === 0)) return;
      app.set({
        camera: look(camera, -event.movementX * LOOK_DEGREES_PER_PIXEL, event.movementY * LOOK_DEGREES_PER_PIXEL),
      });
    });
    canvas.addEventListener('keydown', (event) => {
      // A tap can be over before the next tick.
      if (this.player && event.code === 'Space' && !event.repeat) this.wantsJump = true;
    });
    // With the pointer locked, the browser keeps Escape to itself.
    document.addEventListener('pointerlockchange', () => {
      if (this.hadLock && !document.pointerLockElement) this.leave();
      this.hadLock = document.pointerLockElement !== null;
    });
  }

  /** Drops the player on what is under the cursor; failing that at a player start, or in the middle of the view. */
  enterAt(cursor: [number, number] | null, centre: [number, number]): void {
    const {
      level,
      game,
      view: { camera, soloModel },
    } = this.app;
    const pointed = cursor && this.scene.pick(...cursor);
    const [start] = level && soloModel === null ? playerStarts(level) : [];
    if (!pointed && start) {
      const [x, y] = turn(start.axis, [1, 0, 0]);
      this.enterAtEye({
        eye: plus(start.origin, [0, 0, game.player.eye + 1]),
        yaw: Math.atan2(y, x) / DEGREE,
        pitch: 0,
      });
      return;
    }
    const target = pointed ?? this.scene.pick(...centre);
    const player = target && this.spawn(target.point);
    if (!player || !camera) {
      this.app.note('Point at a floor and press P to walk there.');
      return;
    }
    // The nearest place, off the surface and upward, where the player's box is clear.
    const offsets = [1, 24, 48].flatMap((out) =>
      [0, 18, 40, -76].map((up) => plus(along(target.point, target.normal, out), [0, 0, up])),
    );
    const sideways = [
      [20, 0],
      [-20, 0],
      [0, 20],
      [0, -20],
      [20, 20],
      [-20, 20],
      [20, -20],
      [-20, -20],
    ].map(([dx, dy]) => plus(offsets[0], [dx, dy, 0]));
    player.origin =
      [...offsets.slice(0, 2), ...sideways, ...offsets].find((origin) => !player.sweep(origin, origin).hit) ??
      offsets[0];
    this.begin(player, { ...camera, pitch: 0 });
  }

  /** Puts the player's eye exactly at the camera, stuck or not. */
  enterAtEye(camera: CameraPose): void {
    const player = this.spawn(minus(camera.eye, [0, 0, this.app.game.player.eye]));
    if (player) this.begin(player, camera);
  }

  toggleNoclip(): void {
    if (this.player) this.player.noclip = !this.player.noclip;
  }

  /** Hands the last blocked move to the probe, and steps back to show it. */
  leave(): void {
    const { app, lastBlocked } = this;
    const { camera } = app.view;
    if (!this.player || !camera) return;
    this.stop();
    if (!lastBlocked) return;
    const [start, end] = [lastBlocked.sweep.start, lastBlocked.sweep.end].map((point) => shortestAll(point) as Vec3);
    app.set({
      start,
      end,
      query: 'move',
      shape: lastBlocked.crouched ? 'crouched' : 'standing',
      angles: [0, 0, 0],
      mask: 'player',
      selection: null,
    });
    const heading = minus(end, start);
    const yaw = heading[0] || heading[1] ? Math.atan2(heading[1], heading[0]) / DEGREE : camera.yaw;
    app.set({ camera: shift({ eye: plus(start, [0, 0, 24]), yaw: yaw + 30, pitch: 25 }, [-260, 0, 0]) });
  }

  private spawn(origin: Vec3): Player<Placement> | null {
    const stage = this.app.stage();
    return stage && new Player(stage.bodies, stage.game, origin);
  }

  private begin(player: Player<Placement>, camera: CameraPose): void {
    const { app } = this;
    const { canvas } = this.scene.viewport;
    const level = app.level;
    this.player = player;
    this.lastBlocked = null;
    this.trail = [];
    app.set({ camera, top: null });
    app.update({ trail: [], notes: [] });
    canvas.focus();
    Promise.resolve(canvas.requestPointerLock?.()).catch(() =>
      app.note('The browser would not lock the pointer: drag to look.'),
    );
    let owed = TICK_SECONDS;
    this.report(player, app.stage(), 0);
    eachFrame((seconds) => {
      const stage = app.stage();
      if (this.player !== player) return false;
      if (!stage || stage.level !== level || stage.game !== player.game) {
        this.stop();
        return false;
      }
      player.bodies = stage.bodies;
      const turned = heldAxis('ArrowLeft', 'ArrowRight') * TURN_DEGREES_PER_SECOND * seconds;
      for (owed += seconds; owed >= TICK_SECONDS; owed -= TICK_SECONDS) this.tick(player);
      this.report(player, stage, turned);
      if (!player.noclip && player.origin[2] < this.scene.bounds()[2] - FALL_OUT_DEPTH) this.fallOut();
      return true;
    });
  }

  private tick(player: Player<Placement>): void {
    const { yaw = 0, pitch = 0 } = this.app.view.camera ?? {};
    const forward = heldAxis('KeyW', 'KeyS') || heldAxis('ArrowUp', 'ArrowDown');
    const jump = isHeld('Space') || this.wantsJump;
    this.wantsJump = false;
    player.tick({
      forward,
      right: heldAxis('KeyD', 'KeyA'),
      jump,
      crouch: isHeld('KeyC'),
      run: isShiftHeld(),
      yaw,
      pitch,
    });
    if (player.blocked) this.lastBlocked = { sweep: player.blocked, crouched: player.crouched, age: 0 };
    else if (this.lastBlocked && norm(player.velocity) > 1) this.lastBlocked.age++;
    if (`${player.origin}` !== `${this.trail.at(-1)}`) this.trail = [...this.trail.slice(-TRAIL_TICKS), player.origin];
  }

  /** Passes on only what has changed, so that nothing is drawn while the player stands still. */
  private report(player: Player<Placement>, stage: Stage | null, turned: number): void {
    const { app, lastBlocked } = this;
    const { camera } = app.view;
    if (!camera || !stage) return;
    const eye = plus(player.origin, [0, 0, player.eyeHeight]);
    if (turned !== 0 || `${eye}` !== `${camera.eye}`) app.set({ camera: { ...look(camera, turned, 0), eye } });

    const blockedBy = lastBlocked && lastBlocked.age < BLOCKER_TICKS ? lastBlocked.sweep.hit : null;
    const describe = (hit: WorldHit<Placement> | null) => (hit ? hitText(stage, hit) : '');
    const footing = player.onFoot ? 'on foot' : player.underfoot ? 'sliding: too steep to stand on' : 'in the air';
    const walk = {
      position: player.origin,
      speed: Math.round(Math.hypot(player.velocity[0], player.velocity[1])),
      stance: player.noclip ? 'noclip' : `${player.crouched ? 'crouched, ' : ''}${footing}`,
      underfoot: describe(player.underfoot),
      blockedBy: describe(blockedBy),
      stuckIn: describe(player.stuckIn),
    };
    const culprit = blockedBy ?? player.stuckIn;
    for (const [key, value] of Object.entries({ walk, blocker: culprit && elementOf(culprit) })) {
      if (JSON.stringify(value) !== JSON.stringify(app.session[key as 'walk' | 'blocker']))
        app.update({ [key]: value });
    }
  }

  private fallOut(): void {
    const { app, trail } = this;
    this.stop();
    app.update({ trail });
    app.note('The player fell out of the map. The orange line is the path of the feet.');
    framePoints(app, trail, { yaw: (app.view.camera?.yaw ?? 0) + 60, pitch: 25 });
  }

  private stop(): void {
    this.player = null;
    document.exitPointerLock?.();
    this.app.update({ walk: null, blocker: null });
  }
}
