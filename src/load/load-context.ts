import type { Draft } from '../build/build-map.ts';
import type { Level } from '../level/level.ts';
import type { LoadCache } from './load-cache.ts';

export type LoadEvent =
  /** What is being done, and the part of it that is done. */
  | { type: 'progress'; verb: string; fraction: number }
  /** The rough faces of a large world that is being built. The handler has to use them at once. */
  | { type: 'draft'; path: string; draft: Draft }
  /** The world alone, sent where the props will take a while. The load waits until the handler has finished. */
  | { type: 'world'; level: Level }
  /** Work for an idle moment, after which a save will build only what it has changed. */
  | { type: 'idle work'; run(): Promise<void> };

/** Services that a load can use. It works without any of them. */
export interface LoadContext {
  /** For a caller that loads the same files again, or many levels that share props. */
  cache?: LoadCache;
  signal?: AbortSignal;
  onEvent?(event: LoadEvent): void | Promise<void>;
}
