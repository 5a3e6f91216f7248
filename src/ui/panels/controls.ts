/** Binds lil-gui controls to the view. Each reads it and writes to it, and holds nothing itself. */

import type { Controller, GUI } from 'lil-gui';
import { type App, memo } from '../state/app.ts';
import { LARGEST_COORDINATE, readNumbers, writeNumbers } from '../state/link.ts';
import type { Extra, Layer, ViewState } from '../state/view-state.ts';

type Options = readonly unknown[] | Record<string, unknown>;

export class Controls {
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
      (key) => !['camera', 'top', 'start', 'end', 'tick'].includes(key),
    );
    app.watch(
      () => [app.session.loaded, app.session.tool, !app.view.start, ...steady.map((key) => app.view[key])],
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

  layer(folder: GUI, name: string, layer: Layer | Extra): Controller {
    const { app } = this;
    return this.bind(
      folder,
      name,
      () => app.shows(layer),
      (isOn) => app.toggle(layer, isOn),
    );
  }

  /** Numbers in one field, as a file or the console gives them. They apply once typed in full. */
  numbers(
    folder: GUI,
    name: string,
    key: 'start' | 'end' | 'box' | 'angles' | 'pivot' | 'turnAxis',
    form: string,
  ): Controller {
    const { app } = this;
    const count = form.split(' ').length;
    const target = { text: '' };
    const controller = folder.add(target, 'text').name(name);
    controller.domElement.querySelector('input')?.setAttribute('placeholder', form);
    controller.onFinishChange((text: string) => {
      const values = readNumbers(text, count);
      const isCleared = text.trim() === '' && ['start', 'end', 'pivot'].includes(key);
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

  showWhen(controller: Controller | GUI, isShown: () => boolean): void {
    this.follow(
      () => [isShown()],
      () => controller.show(isShown()),
    );
  }
}
