/** The panels and tools: all of the page that its first picture can do without. It is loaded after that picture. */

import { runProbe } from '../analysis/explain/probe.ts';
import type { Source } from '../files/source.ts';
import { record } from '../player/recording.ts';
import { byId } from './dom.ts';
import type { CameraInput } from './input/camera-input.ts';
import { createCommands } from './input/commands.ts';
import { mountHandles } from './input/handles.ts';
import { followPlayer, openAnything } from './input/playback.ts';
import { useTool } from './input/tools.ts';
import { Walker } from './input/walk.ts';
import type { LevelController } from './open/controller.ts';
import { SideLevels } from './open/side-levels.ts';
import { exportCard } from './panels/export-card.ts';
import { mountHints } from './panels/hints.ts';
import { legend } from './panels/legend.ts';
import { probeCard } from './panels/probe-card.ts';
import { recorderCard } from './panels/recorder-card.ts';
import { selectionCard } from './panels/selection-card.ts';
import { mountSettings } from './panels/settings.ts';
import { sidePanel } from './panels/side-panel.ts';
import { lineCard, measureCard, walkCard } from './panels/small-cards.ts';
import { mountStatus } from './panels/status.ts';
import { stepper } from './panels/stepper.ts';
import { showAwaitedFinding, sweepCard } from './panels/sweep-card.ts';
import { mountToolbar } from './panels/toolbar.ts';
import { axisGizmo } from './scene/axis-gizmo.ts';
import { keepSharedInView } from './scene/framing.ts';
import { mountLabels } from './scene/labels.ts';
import { minimap } from './scene/minimap.ts';
import { drawPlaces } from './scene/places.ts';
import type { Scene } from './scene/scene.ts';
import { drawSketches } from './scene/sketches.ts';
import type { App } from './state/app.ts';
import { runBackgroundWork } from './workers/analysis.ts';
import { keepSweepCurrent } from './workers/sweep.ts';

export interface Workbench {
  useTool(x: number, y: number, onlySelects: boolean): void;
  open(sources: Source[]): void;
}

export function mountWorkbench(app: App, controller: LevelController, scene: Scene, input: CameraInput): Workbench {
  app.engine = { runProbe, record };
  keepSharedInView(app);
  const sideLevels = new SideLevels(app, controller);
  const overlay = byId('overlay');
  const walk = new Walker(app, scene);

  drawPlaces(app, scene);
  drawSketches(app, scene);
  mountLabels(app, scene, overlay);
  mountHandles(app, scene, overlay);
  const commands = createCommands(app, walk, input);
  mountToolbar(app, scene, controller, walk, commands, byId('toolbar'));
  mountSettings(app, scene, sideLevels, byId('settings'));
  mountHints(app, controller, sideLevels, byId('messages'));
  overlay.append(axisGizmo(app), minimap(app));
  byId('side').append(sidePanel(app, controller, sideLevels), legend(app));
  byId('bottom').append(
    walkCard(app, walk, overlay),
    probeCard(app),
    selectionCard(app),
    exportCard(app),
    measureCard(app),
    sweepCard(app),
    recorderCard(app),
    lineCard(app),
    stepper(app, commands),
  );
  mountStatus(app, byId('status'));

  followPlayer(app);
  keepSweepCurrent(app, () => showAwaitedFinding(app));
  runBackgroundWork(app);
  return {
    useTool: (x, y, onlySelects) => useTool(app, scene, x, y, onlySelects),
    open: (sources) => openAnything(app, controller, sources),
  };
}
