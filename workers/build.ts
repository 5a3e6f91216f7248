import { expose } from 'comlink';
import { type BuildJob, runJob } from '../src/build/jobs.ts';
import type { Surface } from '../src/games/surface.ts';

/** What a build worker may ask of the loader. */
export interface Client {
  surfaces(names: string[]): Promise<Map<string, Surface>>;
  progress(job: number, part: number): void;
}

const REPORT_EVERY_MS = 100;

let client: Client;
let known = new Map<string, Surface>();

async function surfacesOf(names: () => string[]) {
  const surfaces = known;
  const lacking = [...new Set(names())].filter((name) => !surfaces.has(name));
  for (const [name, surface] of lacking.length > 0 ? await client.surfaces(lacking) : []) surfaces.set(name, surface);
  return (name: string) => surfaces.get(name) as Surface;
}

const api = {
  serve(loader: Client): void {
    client = loader;
  },

  /** The jobs that follow are for another level. */
  forgetSurfaces(): void {
    known = new Map();
  },

  run(number: number, job: BuildJob) {
    let reportedAt = performance.now();
    return runJob(job, surfacesOf, (part) => {
      if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = performance.now();
      client.progress(number, part);
    });
  },
};

export type BuildApi = typeof api;
expose(api);
