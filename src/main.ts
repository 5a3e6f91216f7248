import { afterNextFrame, byId } from './ui/dom.ts';
import { CameraInput } from './ui/input/camera-input.ts';
import { LevelController } from './ui/open/controller.ts';
import { mountMessages } from './ui/panels/messages.ts';
import { Scene } from './ui/scene/scene.ts';
import { acceptDrops } from './ui/sources/drop.ts';
import { connectAddress } from './ui/state/address.ts';
import { App } from './ui/state/app.ts';
import type { Workbench } from './ui/workbench.ts';

const app = new App();
const controller = new LevelController(app);
const scene = new Scene(app, byId('view') as HTMLCanvasElement);
const input = new CameraInput(app, scene, byId('overlay'), (x, y, { shiftKey }) =>
  withWorkbench((bench) => bench.useTool(x, y, shiftKey)),
);

let workbench: Promise<Workbench> | undefined;

function withWorkbench(use: (bench: Workbench) => void = () => {}): void {
  workbench ??= import('./ui/workbench.ts').then(({ mountWorkbench }) => mountWorkbench(app, controller, scene, input));
  workbench.then(use, () => app.update({ error: 'Part of the viewer did not load. Reload the page.' }));
}

mountMessages(app, controller, scene.viewport, byId('messages'));
for (const type of ['pointerdown', 'click', 'keydown']) window.addEventListener(type, () => app.settle(), true);
acceptDrops(
  (sources) => withWorkbench((bench) => bench.open(sources)),
  (error) => app.update({ error }),
);
connectAddress(app, (fragment) => controller.openLink(fragment));
// The first picture comes first, or else word of why there is none.
app.when(
  () => app.session.preview !== null || app.session.progress === null,
  () => (app.session.preview || !app.session.progress) && afterNextFrame().then(() => withWorkbench()),
);
