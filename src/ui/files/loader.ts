import { proxy } from 'comlink';
import type { LoadApi } from '../../../workers/load.ts';
import type { Source } from '../../files/source.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { OpenRequest } from '../../level/open-level.ts';
import type { App } from '../state/app.ts';
import { download } from './download.ts';
import { Job, spawnLoader } from './job.ts';

/** The slow steps of one attempt to open something. Each throws once a newer attempt has begun. */
export interface Attempt {
  download(addresses: string[]): Promise<Source[]>;
  open(request: OpenRequest): ReturnType<LoadApi['open']>;
  read(request: OpenRequest): ReturnType<LoadApi['read']>;
  write(request: OpenRequest): ReturnType<LoadApi['write']>;
  wait<T>(promise: Promise<T>): Promise<T>;
  milliseconds(): number;
}

/** Runs one attempt at a time, shows its progress and its error, and lets a newer one cancel it. */
export class Loader {
  private readonly app: App;
  private readonly job = new Job<LoadApi>(spawnLoader);
  private controller = new AbortController();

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
    this.app.update({ progress: null });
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
        open: (request) => wait(job.run((api) => api.open(request, progress))),
        write: (request) => wait(job.run((api) => api.write(request, progress))),
        read: (request) => wait(job.run((api) => api.read(request))),
        milliseconds: () => performance.now() - began,
      });
      return true;
    } catch (error) {
      if (!signal.aborted) (onError ?? ((message) => app.update({ error: message })))(messageOf(error));
      return false;
    } finally {
      if (!signal.aborted) app.update({ progress: null });
      // Stops a download that went over the limit, and progress reports that arrive late.
      controller.abort();
    }
  }
}
