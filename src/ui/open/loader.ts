import { proxy } from 'comlink';
import type { LoadApi } from '../../../workers/load.ts';
import { Job, spawnLoader } from '../../../workers/worker-client.ts';
import type { Source } from '../../files/source.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Opened, OpenRequest } from '../../load/open-level.ts';
import type { Preview } from '../../render/preview.ts';
import { download } from '../sources/download.ts';
import type { App } from '../state/app.ts';
import { type Drawable, receiveDrawable, receiveUndrawn } from './receiving.ts';
import { dropPreview } from './showing.ts';

/** The slow steps of one attempt to open something. Each throws once a newer attempt has begun. */
export interface Attempt {
  download(addresses: string[]): Promise<Source[]>;
  open(request: OpenRequest, onPreview: (preview: Preview) => void): Promise<Drawable>;
  read(request: OpenRequest): Promise<Opened>;
  write(request: OpenRequest): ReturnType<LoadApi['write']>;
  wait<T>(promise: Promise<T>): Promise<T>;
  milliseconds(): number;
}

/** Runs one attempt at a time, shows its progress and its error, and lets a newer one cancel it. */
export class Loader {
  private readonly app: App;
  private readonly job = new Job<LoadApi>(spawnLoader);
  private controller = new AbortController();
  private isPreviewing = false;

  constructor(app: App) {
    this.app = app;
  }

  /** Starts the worker ahead of the first attempt. */
  prepare(): void {
    this.job.start();
  }

  cancel(): void {
    this.controller.abort();
    this.job.cancel();
    this.end();
  }

  /** Resolves to whether the steps ran to their end. */
  async attempt(
    name: string,
    steps: (attempt: Attempt) => Promise<void>,
    onError?: (message: string) => void,
  ): Promise<boolean> {
    const { app, job } = this;
    this.cancel();
    const controller = new AbortController();
    const { signal } = controller;
    this.controller = controller;
    const began = performance.now();
    const report = (verb: string) => (fraction: number | null) => {
      if (!signal.aborted) app.update({ progress: { text: `${verb} ${name}…`, fraction } });
    };
    const progress = proxy((verb: string, fraction: number) => report(verb)(fraction));
    const wait = async <T>(promise: Promise<T | undefined>): Promise<T> => {
      const value = await promise;
      signal.throwIfAborted();
      return value as T;
    };
    report('Opening')(null);
    try {
      await steps({
        wait,
        download: (addresses) =>
          wait(Promise.all(addresses.map((address) => download(address, signal, report('Fetching'))))),
        open: (request, onPreview) => {
          const show = (preview: Preview) => {
            if (signal.aborted) return;
            report('Placing the props of')(0);
            this.isPreviewing = true;
            onPreview(preview);
          };
          return wait(job.run((api) => receiveDrawable(api, request, app.session.loaded, progress, show)));
        },
        write: (request) => wait(job.run((api) => api.write(request, progress))),
        read: (request) => wait(job.run((api) => receiveUndrawn(api, request))),
        milliseconds: () => performance.now() - began,
      });
      return true;
    } catch (error) {
      if (!signal.aborted) (onError ?? ((message) => app.update({ error: message })))(messageOf(error));
      return false;
    } finally {
      if (!signal.aborted) this.end();
      // Stops a download that went over the limit, and progress reports that arrive late.
      controller.abort();
    }
  }

  private end(): void {
    if (this.isPreviewing) dropPreview(this.app);
    this.isPreviewing = false;
    this.app.update({ progress: null });
  }
}
