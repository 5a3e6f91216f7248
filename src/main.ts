import { afterNextFrame, byId } from './ui/dom.ts';
import { CameraInput } from './ui/input/camera-input.ts';
import { Opener } from './ui/open/opener.ts';
import { keepLevelCurrent } from './ui/open/watching.ts';
import { mountMessages } from './ui/panels/messages.ts';
import { Scene } from './ui/scene/scene.ts';
import { acceptDrops } from './ui/sources/drop.ts';
import { connectAddress } from './ui/state/address.ts';
import { App } from './ui/state/app.ts';
import type { Workbench } from './ui/workbench.ts';

const app = new App();
const opener = new Opener(app);
const scene = new Scene(app, byId('view') as HTMLCanvasElement);
const input = new CameraInput(app, scene, byId('overlay'), (x, y, { shiftKey }) =>
  withWorkbench((bench) => bench.useTool(x, y, shiftKey)),
);

let workbench: Promise<Workbench> | undefined;

function withWorkbench(use: (bench: Workbench) => void = () => {}): void {
  workbench ??= import('./ui/workbench.ts').then(({ mountWorkbench }) => mountWorkbench(app, opener, scene, input));
  workbench.then(use, () => app.update({ error: 'Part of the viewer did not load. Reload the page.' }));
}

mountMessages(app, opener, scene.viewport, byId('messages'));
for (const type of ['pointerdown', 'click', 'keydown']) window.addEventListener(type, () => app.settle(), true);
keepLevelCurrent(app, opener);
acceptDrops(
  (sources) => withWorkbench((bench) => bench.open(sources)),
  (error) => app.update({ error }),
);
connectAddress(app, (fragment) => opener.openLink(fragment));
// The first picture comes first, or else word of why there is none.
app.watch(
  () => [app.session.preview !== null || app.session.progress === null],
  () => (app.session.preview || !app.session.progress) && afterNextFrame().then(() => withWorkbench()),
);
