/** Binds lil-gui controls to the view. Each reads it and writes to it, and holds nothing itself. */

import type { Controller, GUI } from 'lil-gui';
import { capitalised } from '../../analysis/explain/wording.ts';
import type { App } from '../state/app.ts';
import { LARGEST_COORDINATE, readNumbers, writeNumbers } from '../state/link.ts';
import type { Extra, Layer, ViewState } from '../state/view-state.ts';
import { LAYER_TITLES } from './titles.ts';

type Options = readonly unknown[] | Record<string, unknown>;

export class Controls {
  private readonly app: App;

  constructor(app: App) {
    this.app = app;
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
    const controller = (folder.add as (...args: unknown[]) => Controller)(target, 'value', ...extra).name(
      capitalised(name),
    );
    this.app.watch(() => controller.updateDisplay());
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

  layer(folder: GUI, layer: Layer | Extra): Controller {
    const { app } = this;
    return this.bind(
      folder,
      LAYER_TITLES[layer],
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
    const controller = folder.add(target, 'text').name(capitalised(name));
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
    app.watch(() => {
      if (app.session.isDragging) return;
      target.text = writeNumbers(app.view[key] ?? [], ' ');
      controller.updateDisplay();
    });
    return controller;
  }

  showWhen(controller: Controller | GUI, isShown: () => boolean): void {
    this.app.watch(() => controller.show(isShown()));
  }
}
