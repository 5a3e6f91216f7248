import { byId } from './ui/dom.ts';
import { runBackgroundWork } from './ui/files/background.ts';
import { Opener } from './ui/files/opener.ts';
import { acceptDrops } from './ui/files/picking-files.ts';
import { CameraInput } from './ui/input/camera-input.ts';
import { createCommands } from './ui/input/commands.ts';
import { mountHandles } from './ui/input/handles.ts';
import { useTool } from './ui/input/tools.ts';
import { Walk } from './ui/input/walk.ts';
import { legend } from './ui/panels/legend.ts';
import { mountMessages } from './ui/panels/messages.ts';
import { probeCard } from './ui/panels/probe-card.ts';
import { selectionCard } from './ui/panels/selection-card.ts';
import { mountSettings } from './ui/panels/settings.ts';
import { sidePanel } from './ui/panels/side-panel.ts';
import { measureCard, walkCard } from './ui/panels/small-cards.ts';
import { mountToolbar } from './ui/panels/toolbar.ts';
import { mountLabels } from './ui/scene/labels.ts';
import { Scene } from './ui/scene/scene.ts';
import { drawSketches } from './ui/scene/sketches.ts';
import { connectAddress } from './ui/state/address.ts';
import { App } from './ui/state/app.ts';

const app = new App();
const opener = new Opener(app);
const scene = new Scene(app, byId('view') as HTMLCanvasElement);
const overlay = byId('overlay');
const walk = new Walk(app, scene);
const input = new CameraInput(app, scene, overlay, (x, y, { shiftKey }) => useTool(app, scene, x, y, shiftKey));

drawSketches(app, scene);
mountLabels(app, scene, overlay);
mountHandles(app, scene, overlay);
mountToolbar(app, scene, opener, walk, createCommands(app, walk, input), byId('toolbar'));
mountSettings(app, scene, byId('settings'));
mountMessages(app, opener, scene.viewport, byId('messages'), byId('status'));
byId('side').append(sidePanel(app, opener), legend(app));
byId('bottom').append(walkCard(app, walk, overlay), probeCard(app), selectionCard(app), measureCard(app));

acceptDrops(
  (sources) => opener.openFiles(sources),
  (error) => app.update({ error }),
);
runBackgroundWork(app);
connectAddress(app, (fragment) => opener.openLink(fragment));
