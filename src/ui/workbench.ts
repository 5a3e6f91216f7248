/** The panels and tools: all of the page that its first picture can do without. It is loaded after that picture. */

import { runProbe } from '../analysis/explain/probe.ts';
import type { Source } from '../files/source.ts';
import { record } from '../player/recording.ts';
import { byId, h } from './dom.ts';
import { claimForAddress } from './export/answers.ts';
import type { CameraInput } from './input/camera-input.ts';
import { createCommands } from './input/commands.ts';
import { mountHandles } from './input/handles.ts';
import { hoverTip } from './input/hover.ts';
import { followPlayer, openAnything } from './input/playback.ts';
import { useTool } from './input/tools.ts';
import { Walker } from './input/walk.ts';
import type { LevelController } from './open/controller.ts';
import { SideLevels } from './open/side-levels.ts';
import { mountDocks } from './panels/docks.ts';
import { exportCard } from './panels/export-card.ts';
import { findingCard, showFinding } from './panels/finding-card.ts';
import { mountHints } from './panels/hints.ts';
import { mountInspector } from './panels/inspector.ts';
import { legend } from './panels/legend.ts';
import { materialCard } from './panels/materials-page.ts';
import { probeCard } from './panels/probe-card.ts';
import { recorderCard } from './panels/recorder-card.ts';
import { selectionCard } from './panels/selection-card.ts';
import { senderCards } from './panels/sender-card.ts';
import { mountSettings } from './panels/settings.ts';
import { publicAddressDialog, reportDialog } from './panels/share-dialogs.ts';
import { mountLists } from './panels/side-panel.ts';
import { lineCard, measureCard, walkCard } from './panels/small-cards.ts';
import { mountStatus } from './panels/status.ts';
import { stepper } from './panels/stepper.ts';
import { showAwaitedFinding, sweepCard } from './panels/sweep-card.ts';
import { timeline } from './panels/timeline.ts';
import { mountToolbar } from './panels/toolbar.ts';
import { startCard, tourCard } from './panels/tours.ts';
import { viewBar } from './panels/view-bar.ts';
import { axisGizmo } from './scene/axis-gizmo.ts';
import { keepSharedInView } from './scene/framing.ts';
import { mountLabels } from './scene/labels.ts';
import { minimap } from './scene/minimap.ts';
import { pins } from './scene/pins.ts';
import { drawPlaces } from './scene/places.ts';
import type { Scene } from './scene/scene.ts';
import { drawSketches } from './scene/sketches.ts';
import { listRecent } from './sources/recent.ts';
import type { App } from './state/app.ts';
import { runBackgroundWork } from './workers/analysis.ts';
import { keepSweepCurrent } from './workers/sweep.ts';

export interface Workbench {
  useTool(x: number, y: number, onlySelects: boolean): void;
  open(sources: Source[]): void;
}

export function mountWorkbench(app: App, controller: LevelController, scene: Scene, input: CameraInput): Workbench {
  app.update({ engine: { runProbe, record, claim: () => claimForAddress(app) } });
  mountDocks(app);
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
  const crosshair = h('div', { class: 'crosshair' });
  app.watch(() => crosshair.toggleAttribute('hidden', !app.isWalking()));
  overlay.append(
    pins(app, scene, (found) => showFinding(app, found)),
    hoverTip(app, scene),
    axisGizmo(app),
    minimap(app),
    crosshair,
  );
  byId('top').append(...viewBar(app, commands));
  byId('bottom').append(legend(app), stepper(app, commands), timeline(app));
  mountLists(app, controller, sideLevels, byId('side'));
  const cards = [
    exportCard(app),
    walkCard(app, walk),
    findingCard(app, sideLevels),
    probeCard(app),
    materialCard(app),
    selectionCard(app),
    recorderCard(app),
    measureCard(app),
    lineCard(app),
  ];
  byId('inspector').append(...senderCards(app), tourCard(app, controller));
  document.body.append(reportDialog(app), publicAddressDialog(app));
  mountInspector(app, cards, startCard(app, controller), byId('inspector'));
  byId('settings').append(sweepCard(app));
  mountSettings(app, scene, sideLevels, byId('settings'));
  mountHints(app, sideLevels, byId('messages'));
  void listRecent().then((recent) => app.update({ recent }));
  mountStatus(app, byId('status'));

  followPlayer(app);
  keepSweepCurrent(app, () => showAwaitedFinding(app));
  runBackgroundWork(app);
  return {
    useTool: (x, y, onlySelects) => useTool(app, scene, x, y, onlySelects),
    open: (sources) => openAnything(app, controller, sources),
  };
}
