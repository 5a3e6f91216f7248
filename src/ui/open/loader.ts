/** Runs one loading task in the load worker, and shows its progress. */

import { proxy, type Remote } from 'comlink';
import type { LoadApi, PageEvent, SelectRequest } from '../../../workers/load.ts';
import { WorkerClient } from '../../../workers/worker-client.ts';
import type { Source } from '../../files/source.ts';
import type { LoadSettings } from '../../load/load-level.ts';
import { deserializeLevel } from '../../load/serialize.ts';
import type { LevelBuffers } from '../../render/level-buffers.ts';
import type { Preview } from '../../render/preview.ts';
import { download } from '../sources/download.ts';
import type { App } from '../state/app.ts';

const spawnLoader = () => new Worker(new URL('../../../workers/load.ts', import.meta.url), { type: 'module' });

/** The load worker stays, since it keeps what it has parsed and built. It is started ahead of the first load. */
export function startLoadWorker(): WorkerClient<LoadApi> {
  const client = new WorkerClient<LoadApi>(spawnLoader);
  client.start();
  return client;
}

/** The slow steps of one task. Each throws once the task has been aborted. */
export class Loader {
  private readonly app: App;
  private readonly client: WorkerClient<LoadApi>;
  private readonly name: string;
  private readonly signal: AbortSignal;
  private readonly began = performance.now();

  /** `name` is what the progress bar calls the task. */
  constructor(app: App, client: WorkerClient<LoadApi>, name: string, signal: AbortSignal) {
    this.app = app;
    this.client = client;
    this.name = name;
    this.signal = signal;
    this.report('Opening', null);
  }

  get milliseconds(): number {
    return performance.now() - this.began;
  }

  async wait<T>(promise: Promise<T>): Promise<T> {
    const value = await promise;
    this.signal.throwIfAborted();
    return value;
  }

  readonly download = (addresses: string[]): Promise<Source[]> =>
    this.wait(
      Promise.all(addresses.map((address) => download(address, this.signal, (part) => this.report('Fetching', part)))),
    );

  /** Chooses the level that the methods below then load. */
  select(request: SelectRequest) {
    return this.call((api) => api.select(request));
  }

  hash(): Promise<string> {
    return this.call((api) => api.hash());
  }

  /** Loads a level to be shown. A world that the page has, open or from the preview, is not sent again. */
  open(settings: LoadSettings, onPreview?: (preview: Preview) => void) {
    const held = this.app.session.loaded;
    return this.call(async (api) => {
      let preview: Preview | undefined;
      const tell = this.listener((sent) => {
        preview = sent;
        onPreview?.(preview);
      });
      const { buffers, copies } = await api.open(settings, held?.buffers.worldKey ?? '', Boolean(onPreview), tell);
      const hasWorld = held?.buffers.worldKey === buffers.worldKey;
      const level = await deserializeLevel(() => api.nextChunk(), hasWorld ? held.level.models[0] : undefined);
      const world = buffers.polygons.world ?? ((hasWorld ? held : preview) as Preview).buffers.polygons.world;
      return { level, copies, buffers: { ...buffers, polygons: { ...buffers.polygons, world } } };
    });
  }

  openReport(source: Source) {
    return this.call(async (api) => {
      const { buffers, report, hasBaseline } = await api.openReport(source);
      const level = await deserializeLevel(() => api.nextChunk());
      const baseline = hasBaseline ? await deserializeLevel(() => api.nextBaselineChunk()) : null;
      return { level, buffers: buffers as LevelBuffers, report: { ...report, baseline } };
    });
  }

  /** Loads a level that is only queried. */
  read(settings: LoadSettings) {
    return this.call(async (api) => ({
      copies: await api.read(settings, this.listener()),
      level: await deserializeLevel(() => api.nextChunk()),
    }));
  }

  /** The text of the .cm that the selected map compiles to. */
  write(settings: LoadSettings) {
    return this.call((api) => api.write(settings, this.listener()));
  }

  private call<T>(task: (api: Remote<LoadApi>) => Promise<T>): Promise<T> {
    return this.wait(this.client.run(task, this.signal));
  }

  private listener(onPreview?: (preview: Preview) => void) {
    return proxy((event: PageEvent) => {
      this.report(event.verb, event.type === 'preview' ? 0 : event.fraction);
      if (event.type === 'preview' && !this.signal.aborted) onPreview?.(event.preview);
    });
  }

  private report(verb: string, fraction: number | null): void {
    if (!this.signal.aborted) this.app.update({ progress: { text: `${verb} ${this.name}…`, fraction } });
  }
}
