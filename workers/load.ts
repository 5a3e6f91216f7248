/** The page's loader. Each load is two calls: `select` says which level the files mean, and another loads it. */

import { expose, transfer } from 'comlink';
import { openCatalog } from '../src/files/catalog.ts';
import { gameFoldersAmong, readSource, type Source } from '../src/files/source.ts';
import { plainBytes } from '../src/formats/text.ts';
import { resolveLevel } from '../src/level/resolved-level.ts';
import { keepCopies } from '../src/load/copies.ts';
import { asBuild, type LevelSpec, listLevels } from '../src/load/list-levels.ts';
import { LoadCache } from '../src/load/load-cache.ts';
import type { LoadEvent } from '../src/load/load-context.ts';
import { type LoadSettings, loadFirstLevel } from '../src/load/load-level.ts';
import { hashOf } from '../src/load/revision.ts';
import { type Selection, selectLevels } from '../src/load/select-levels.ts';
import { type ChunkSource, serializeLevel } from '../src/load/serialize.ts';
import { buildLevelBuffers } from '../src/render/level-buffers.ts';
import { type Preview, previewOf } from '../src/render/preview.ts';
import { transferables } from '../src/render/solid-buffers.ts';
import { BuildPool } from './build-pool.ts';

export interface SelectRequest extends Selection {
  /** The files that have just come, and those that came before them, the oldest first. */
  sources: Source[];
  earlier: Source[];
  /** The user has dropped the new files. If they are a folder or an archive with a level, the earlier ones go. */
  isDrop?: boolean;
}

/** The page answers a `preview` event by calling `takePreview`, since a callback's arguments would be copied. */
export type PageEvent = Extract<LoadEvent, { type: 'progress' }> | { type: 'preview' };
type OnEvent = (event: PageEvent) => void | Promise<void>;

const REPORT_EVERY_MS = 100;
const IDLE_AFTER_MS = 1000;

const cache = new LoadCache();
const buildWorkers = new BuildPool();
let selected: LevelSpec[] = [];
let chunks: ChunkSource;
let baselineChunks: ChunkSource | null;
let preview: Preview | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let idleWork = Promise.resolve();

/** Each waits for the one before, which may be building the same. What fails here fails again where it is needed. */
function whenIdle(work: () => Promise<void>): void {
  idleTimer = setTimeout(() => {
    idleWork = idleWork.then(work).catch(() => {});
  }, IDLE_AFTER_MS);
}

async function load(settings: LoadSettings, tell: OnEvent, wantsPreview = false) {
  const copiesOf = keepCopies(selected[0].system.catalog, cache);
  let [reportedAt, later]: [number, (() => Promise<void>)?] = [performance.now()];
  async function onEvent(event: LoadEvent): Promise<void> {
    if (event.type === 'idle work') later = event.run;
    if (event.type === 'world' && wantsPreview) {
      preview = previewOf(resolveLevel(event.level));
      await tell({ type: 'preview' });
    }
    // Each report is a message, and a task for the page.
    if (event.type === 'progress' && performance.now() - reportedAt >= REPORT_EVERY_MS) {
      reportedAt = performance.now();
      void tell(event);
    }
  }
  const level = await loadFirstLevel(selected, settings, { cache, buildWorkers, onEvent });
  return { level, copies: copiesOf(level), later };
}

const api = {
  /** `path` is that of the likeliest level, or null if the files hold none. */
  async select({ sources, earlier, isDrop, ...selection }: SelectRequest) {
    let catalog = await openCatalog(sources, earlier);
    if (sources.some(({ role }) => role !== 'found')) catalog.assertUsable(sources[0].path);
    const startsAfresh = Boolean(isDrop) && catalog.bringsLevel;
    if (startsAfresh) catalog = await openCatalog(sources, gameFoldersAmong(earlier, sources));
    selected = await selectLevels(catalog, selection);
    const ofGame = catalog.entries.filter(({ source, kind }) => source.role && kind !== 'mesh');
    const choices = [...(await listLevels(catalog, catalog.given)), ...(await listLevels(catalog, ofGame))].map(
      ({ main: { path, size, source }, kind }) => ({ path, size, kind, isGiven: !source.role }),
    );
    const remarks = catalog.failures.filter((failure) => catalog.isFresh(failure)).map(({ error }) => error.remark);
    return { path: selected[0]?.main.path ?? null, startsAfresh, choices, remarks };
  },

  /** The hash of the selected file, by which a link may know it under another name. */
  hash: async () => hashOf(await selected[0].main.read()),

  /** Loads the selected level with all that its first picture needs. The world is left out if its key is `heldWorld`. */
  async open(settings: LoadSettings, heldWorld: string, wantsPreview: boolean, tell: OnEvent) {
    preview = undefined;
    clearTimeout(idleTimer);
    const { level, copies, later } = await load(settings, tell, wantsPreview);
    const previewed = (preview as Preview | undefined)?.buffers.worldKey ?? heldWorld;
    const buffers = buildLevelBuffers(resolveLevel(level), [heldWorld, previewed]);
    cache.forgetUnused();
    buildWorkers.keepWorkers('url' in selected[0].main.source.blob);
    if (later) whenIdle(later);
    chunks = serializeLevel(level, buffers.worldKey === heldWorld);
    return transfer({ buffers, copies }, transferables(buffers.polygons.world, buffers.polygons.others));
  },

  /** Reads a report. Its level, and any version that it is compared with, then come in chunks. */
  async openReport(source: Source) {
    const { readReport } = await import('../src/analysis/report/report.ts');
    const { level, baseline, ...report } = await readReport(
      source.path,
      new TextDecoder().decode(plainBytes(await readSource(source))),
    );
    const buffers = buildLevelBuffers(resolveLevel(level), []);
    [chunks, baselineChunks] = [serializeLevel(level), baseline && serializeLevel(baseline)];
    return transfer(
      { buffers, report, hasBaseline: baseline !== null },
      transferables(buffers.polygons.world, buffers.polygons.others),
    );
  },
  nextBaselineChunk: () => baselineChunks?.(),
  takePreview() {
    const { world, others } = (preview as Preview).buffers.polygons;
    return transfer(preview as Preview, transferables(world, others));
  },

  /** Loads the selected level to be queried, and never drawn. */
  async read(settings: LoadSettings, tell: OnEvent) {
    const { level, copies } = await load(settings, tell);
    chunks = serializeLevel(level);
    return copies;
  },

  /** The level that was loaded last comes in chunks. */
  nextChunk: () => chunks(),

  /** Builds the selected map, and returns the text that the game's compiler would write. */
  async write(settings: LoadSettings, tell: OnEvent) {
    selected = selected.map(asBuild);
    const { level } = await load({ ...settings, isForWriting: true, isBare: true }, tell);
    return (await import('../src/formats/cm-text.ts')).writeCm(level);
  },
};

export type LoadApi = typeof api;
expose(api);
