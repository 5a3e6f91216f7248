import { byId } from './ui/dom.ts';
import { runBackgroundWork } from './ui/files/background.ts';
import { Opener } from './ui/files/opener.ts';
import { acceptDrops } from './ui/files/picking-files.ts';
import { SideFiles } from './ui/files/side-files.ts';
import { keepSweepCurrent } from './ui/files/sweeping.ts';
import { keepLevelCurrent } from './ui/files/watching.ts';
import { CameraInput } from './ui/input/camera-input.ts';
import { createCommands } from './ui/input/commands.ts';
import { mountHandles } from './ui/input/handles.ts';
import { followPlayer, openAnything } from './ui/input/playback.ts';
import { useTool } from './ui/input/tools.ts';
import { Walker } from './ui/input/walk.ts';
import { exportCard } from './ui/panels/export-card.ts';
import { legend } from './ui/panels/legend.ts';
import { mountMessages } from './ui/panels/messages.ts';
import { probeCard } from './ui/panels/probe-card.ts';
import { recorderCard } from './ui/panels/recorder-card.ts';
import { selectionCard } from './ui/panels/selection-card.ts';
import { mountSettings } from './ui/panels/settings.ts';
import { sidePanel } from './ui/panels/side-panel.ts';
import { measureCard, walkCard } from './ui/panels/small-cards.ts';
import { showAwaitedFinding, sweepCard } from './ui/panels/sweep-card.ts';
import { mountToolbar } from './ui/panels/toolbar.ts';
import { axisGizmo, levelPlan } from './ui/scene/bearings.ts';
import { mountLabels } from './ui/scene/labels.ts';
import { Scene } from './ui/scene/scene.ts';
import { drawSketches } from './ui/scene/sketches.ts';
import { connectAddress } from './ui/state/address.ts';
import { App } from './ui/state/app.ts';

const app = new App();
const opener = new Opener(app);
const sideFiles = new SideFiles(app, opener);
const scene = new Scene(app, byId('view') as HTMLCanvasElement);
const overlay = byId('overlay');
const walk = new Walker(app, scene);
const input = new CameraInput(app, scene, overlay, (x, y, { shiftKey }) => useTool(app, scene, x, y, shiftKey));

drawSketches(app, scene);
mountLabels(app, scene, overlay);
mountHandles(app, scene, overlay);
mountToolbar(app, scene, opener, walk, createCommands(app, walk, input), byId('toolbar'));
mountSettings(app, scene, sideFiles, byId('settings'));
mountMessages(app, opener, sideFiles, scene.viewport, byId('messages'), byId('status'));
overlay.append(axisGizmo(app), levelPlan(app));
byId('side').append(sidePanel(app, opener, sideFiles), legend(app));
byId('bottom').append(
  walkCard(app, walk, overlay),
  probeCard(app),
  selectionCard(app),
  exportCard(app),
  measureCard(app),
  sweepCard(app),
  recorderCard(app),
);

followPlayer(app);
keepLevelCurrent(app, opener);
keepSweepCurrent(app, () => showAwaitedFinding(app));
acceptDrops(
  (sources) => openAnything(app, opener, sources),
  (error) => app.update({ error }),
);
runBackgroundWork(app);
connectAddress(app, (fragment) => opener.openLink(fragment));
