/** The lil-gui panel. Each control reads the view and writes to it, and holds nothing itself. */
import GUI, { type Controller } from 'lil-gui';
import { GAME_IDS, MASK_NAMES } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import { treeDepth } from '../../model/tree.ts';
import { COLOUR_MODES } from '../../render/palette.ts';
import { MAX_SIDES } from '../../trace/shape.ts';
import { isNarrow } from '../scene/framing.ts';
import type { Scene } from '../scene/scene.ts';
import { type App, memo } from '../state/app.ts';
import { LARGEST_COORDINATE, readNumbers, writeNumbers } from '../state/link.ts';
import { type Layer, toggled, type ViewState } from '../state/view-state.ts';

type Options = readonly unknown[] | Record<string, unknown>;

class Controls {
  private readonly app: App;

  private readonly refreshers: (() => void)[] = [];

  constructor(app: App) {
    this.app = app;
  }

  /** Like `app.watch`, but spared the frames of a drag, in which only the camera or the probe's ends change. */
  follow(inputs: () => unknown[], effect: () => void): void {
    this.refreshers.push(memo(inputs, effect));
  }

  start(): void {
    const { app } = this;
    const steady = (Object.keys(app.view) as (keyof ViewState)[]).filter(
      (key) => !['camera', 'top', 'start', 'end'].includes(key),
    );
    app.watch(
      () => [app.session.loaded, ...steady.map((key) => app.view[key])],
      () => {
        for (const refresh of this.refreshers) refresh();
      },
    );
  }

  /** `extra` is a list of options, or a slider's range. */
  bind<T>(
    folder: GUI,
    name: string,
    get: () => T,
    set: (value: T) => void,
    ...extra: [Options] | number[]
  ): Controller {
    const target = Object.defineProperty({ value: get() }, 'value', { get, set });
    const controller = (folder.add as (...args: unknown[]) => Controller)(target, 'value', ...extra).name(name);
    this.follow(
      () => [get()],
      () => controller.updateDisplay(),
    );
    return controller;
  }

  choice<K extends keyof ViewState>(folder: GUI, name: string, key: K, ...extra: [Options] | number[]): Controller {
    return this.bind(
      folder,
      name,
      () => this.app.view[key],
      (value) => this.app.set({ [key]: value }),
      ...extra,
    );
  }

  layer(folder: GUI, name: string, layer: Layer): Controller {
    const { app } = this;
    return this.bind(
      folder,
      name,
      () => app.shows(layer),
      (isOn) => app.set({ layers: toggled(app.view.layers, layer, isOn) }),
    );
  }

  /** Numbers in one field, as a file or the console gives them. They apply once typed in full. */
  numbers(folder: GUI, name: string, key: 'start' | 'end' | 'box' | 'angles', form: string): Controller {
    const { app } = this;
    const count = form.split(' ').length;
    const target = { text: '' };
    const controller = folder.add(target, 'text').name(name);
    controller.domElement.querySelector('input')?.setAttribute('placeholder', form);
    controller.onFinishChange((text: string) => {
      const values = readNumbers(text, count);
      const isCleared = text.trim() === '' && (key === 'start' || key === 'end');
      if (values || isCleared) app.set({ [key]: values ?? null });
      app.update({
        error:
          values || isCleared
            ? null
            : `Expected ${count} finite numbers within ±${LARGEST_COORDINATE.toExponential()} for the probe's ${key} (${form}), found "${text}".`,
      });
    });
    app.watch(
      () => [app.session.isDragging || app.view[key]],
      () => {
        target.text = writeNumbers(app.view[key] ?? [], ' ');
        controller.updateDisplay();
      },
    );
    return controller;
  }

  showWhen(controller: Controller, isShown: () => boolean): void {
    this.follow(
      () => [isShown()],
      () => controller.show(isShown()),
    );
  }
}

function addLayers(gui: GUI, app: App, scene: Scene, controls: Controls): void {
  const folder = gui.addFolder('Layers');
  controls.layer(folder, 'polygons', 'polygons');
  controls.layer(folder, 'brushes', 'brushes');
  controls.layer(folder, 'split planes', 'planes');
  const planeModes = { 'a depth range': 'depth', 'the chosen node': 'node', 'those the probe visited': 'probe' };
  controls.showWhen(controls.choice(folder, 'planes of', 'planes', planeModes), () => app.shows('planes'));
  for (const end of [0, 1]) {
    const setDepth = (depth: number) =>
      app.set({
        depth: end === 0 ? [depth, Math.max(depth, app.view.depth[1])] : [Math.min(depth, app.view.depth[0]), depth],
      });
    const slider = controls.bind(
      folder,
      end === 0 ? 'from depth' : 'to depth',
      () => app.view.depth[end],
      setDepth,
      0,
      1,
      1,
    );
    controls.showWhen(slider, () => app.shows('planes') && app.view.planes === 'depth');
    controls.follow(
      () => [app.focus],
      () => slider.max(Math.max(3, app.focus ? treeDepth(app.focus.model) - 1 : 0)).updateDisplay(),
    );
  }
  controls.choice(
    folder,
    'colour by',
    'colour',
    Object.fromEntries(COLOUR_MODES.map((mode) => [mode === 'cost' ? 'trace cost' : mode, mode])),
  );

  // The top of the slider means no cut.
  const top = () => Math.ceil(scene.bounds()[5]);
  const cut = controls.bind(
    folder,
    'height cut',
    () => app.view.cut ?? top(),
    (z) => app.set({ cut: z >= top() ? null : Number(z.toFixed(2)) }),
    0,
    1,
  );
  controls.follow(
    () => [scene.bounds()],
    () => {
      const bottom = Math.floor(app.view.soloModel === null ? app.extent()[2] : scene.bounds()[2]);
      cut
        .min(bottom)
        .max(top())
        .step(top() - bottom > 100 ? 1 : 0.05)
        .updateDisplay();
    },
  );

  const details = gui.addFolder('Details').close();
  controls.layer(details, 'outlines', 'outlines');
  controls.layer(details, 'internal edges', 'internal');
  controls.layer(details, 'normals', 'normals');
  controls.layer(details, 'tint back faces', 'backs');
  controls.layer(details, 'classes, starts', 'entities');
  controls.showWhen(controls.layer(details, 'enclosing shell', 'shell'), () =>
    Boolean(app.session.loaded?.buffers.firstView.shell.length),
  );
}

function addProbe(gui: GUI, app: App, controls: Controls): void {
  const folder = gui.addFolder('Probe');
  controls.choice(folder, 'query', 'query', { move: 'move', 'contents at start': 'contents', contacts: 'contacts' });
  controls.choice(folder, 'shape', 'shape', {
    point: 'point',
    'player standing': 'standing',
    'player crouched': 'crouched',
    prism: 'prism',
    'custom box': 'custom',
  });
  controls.showWhen(controls.numbers(folder, 'box', 'box', 'x y z X Y Z'), () =>
    ['prism', 'custom'].includes(app.view.shape),
  );
  controls.showWhen(controls.choice(folder, 'sides', 'sides', 3, MAX_SIDES, 1), () => app.view.shape === 'prism');
  controls.showWhen(controls.numbers(folder, 'angles', 'angles', 'pitch yaw roll'), () => app.view.shape !== 'point');
  const ends = [controls.numbers(folder, 'start', 'start', 'x y z'), controls.numbers(folder, 'end', 'end', 'x y z')];
  for (const field of ends) field.domElement.style.setProperty('--name-width', '16%');
  controls.showWhen(ends[1], () => app.view.query !== 'contents');
  const preset = () => (typeof app.view.mask === 'number' ? 'custom' : app.view.mask);
  controls.bind(folder, 'mask', preset, (name) => app.set({ mask: name === 'custom' ? app.mask : name }), [
    ...MASK_NAMES,
    'custom',
  ]);

  const bits = folder.addFolder('Mask bits').close();
  bits.domElement.style.setProperty('--name-width', '70%');
  for (let bit = 0; bit < Math.max(...GAME_IDS.map((id) => GAMES[id].bits.length)); bit++) {
    const setBit = (isOn: boolean) => app.set({ mask: isOn ? app.mask | (1 << bit) : app.mask & ~(1 << bit) });
    const box = controls.bind(bits, '', () => (app.mask & (1 << bit)) !== 0, setBit);
    controls.follow(
      () => [app.game],
      () => box.name(app.game.bits[bit] ?? '').show(Boolean(app.game.bits[bit])),
    );
  }
}

export function mountSettings(app: App, scene: Scene, container: HTMLElement): void {
  const gui = new GUI({ container, title: 'Settings' });
  const controls = new Controls(app);
  const games = Object.fromEntries(GAME_IDS.map((id) => [GAMES[id].title, id]));
  controls.bind(
    gui,
    'game',
    () => app.game.id,
    (game) => app.set({ game: game === app.level?.guess.id ? null : game }),
    games,
  );
  addLayers(gui, app, scene, controls);
  addProbe(gui, app, controls);
  controls.start();
  if (isNarrow()) gui.close();
  // lil-gui keeps key presses to itself, which would stop the shortcuts after a click on any control.
  container.addEventListener('click', ({ target, detail }) => {
    if (detail > 0 && target instanceof HTMLElement && !target.closest('select, input:not([type=checkbox])'))
      scene.viewport.canvas.focus();
  });
}
