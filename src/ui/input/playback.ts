/** Plays a recording in real time, and keeps the camera in the player's eyes when that is asked for. */

import { vectorText } from '../../analysis/explain/wording.ts';
import { readSource, type Source } from '../../files/source.ts';
import { overlayKindOf } from '../../formats/file-kinds.ts';
import { messageOf } from '../../formats/input-error.ts';
import { parsePointFile } from '../../formats/lin.ts';
import type { Walk } from '../../formats/walk-line.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { clamp, distance } from '../../model/vector.ts';
import { TICK_SECONDS } from '../../player/player-state.ts';
import { MAX_PITCH } from '../../render/camera.ts';
import { readWalks } from '../export/walk-files.ts';
import type { LevelController } from '../open/controller.ts';
import { WAY_TITLES } from '../panels/titles.ts';
import { frameLine, frameRoute } from '../scene/framing.ts';
import { feetOf } from '../scene/player-sketch.ts';
import type { App } from '../state/app.ts';
import { eachFrame } from './held-keys.ts';
import { eyeOf } from './walk.ts';

const lastTick = (app: App): number => Math.max(0, app.recording().frames.length - 1);

export function seek(app: App, tick: number): void {
  app.update({ playhead: null });
  app.set({ tick: clamp(tick, 0, lastTick(app)) });
}

export function togglePlay(app: App): void {
  if (app.session.playhead !== null || app.session.walk || lastTick(app) === 0) {
    app.update({ playhead: null });
    return;
  }
  const { route } = app.view;
  let playhead = app.view.tick < lastTick(app) ? app.view.tick : 0;
  app.update({ playhead });
  app.set({ tick: playhead });
  eachFrame((seconds) => {
    if (app.session.playhead !== playhead) return false;
    playhead = Math.min(playhead + seconds / TICK_SECONDS, lastTick(app));
    const goesOn = playhead < lastTick(app) && app.view.route === route;
    if (app.view.route === route) app.set({ tick: Math.floor(playhead) });
    app.update({ playhead: goesOn ? playhead : null });
    return goesOn;
  });
}

/** Plays a route, seen from outside. */
export function playRoute(app: App, route: Walk[], isFramed = true): void {
  app.update({ playhead: null });
  app.set({ route, tick: 0 });
  if (isFramed) frameRoute(app);
  togglePlay(app);
}

export function toggleFirstPerson(app: App): void {
  if (app.view.isFirstPerson) frameRoute(app);
  else if (app.frame) app.set({ isFirstPerson: true, top: null });
}

export function followPlayer(app: App): void {
  app.watch(() => {
    const { frame } = app;
    if (!frame || !app.view.isFirstPerson) return;
    app.set({
      camera: {
        eye: eyeOf(frame.player, frame.world, feetOf(app)),
        yaw: frame.input.yaw,
        pitch: clamp(frame.input.pitch, -MAX_PITCH, MAX_PITCH),
      },
    });
  });
}

/** Opens the files that make a level, and then shows any point file among them and plays any walks. */
export async function openAnything(app: App, controller: LevelController, sources: Source[]): Promise<void> {
  const report = sources.find(({ path }) => overlayKindOf(path) === 'report');
  const levelFiles = sources.filter(({ path }) => !overlayKindOf(path));
  const others = report && levelFiles.length === 0 ? [report] : levelFiles;
  if (others.length > 0 && !(await controller.openFiles(others))) return;
  const [line, walks] = ['points', 'walks'].map((kind) => sources.find(({ path }) => overlayKindOf(path) === kind));
  try {
    if (line) {
      const points = parsePointFile(line.path, await readSource(line));
      app.update({ line: { name: line.path, points }, error: null });
      frameLine(app, points);
    }
    if (walks) playRoute(app, await readWalks(walks));
  } catch (error) {
    app.update({ error: messageOf(error) });
  }
}

/** Answers "can the player get here?" with a route, or with the way to the nearest place. */
export async function showWayTo(app: App, point: Vec3): Promise<void> {
  const found = await app.session.sweep?.wayTo(point);
  const { sweep } = app.session;
  if (!found || !sweep) return;
  const { isThere, at, way, route } = found;
  const no = sweep.state === 'done' ? 'No' : 'Not so far';
  const answer = isThere
    ? `Yes, ${WAY_TITLES[way].toLowerCase()}.`
    : `${no}. The nearest place reached is ${vectorText(at.map(Math.round))}, ${Math.round(distance(at, point))} away.`;
  app.update({ sweep: { ...sweep, answer } });
  if (app.view.sweep === 'player') playRoute(app, route, false);
}
