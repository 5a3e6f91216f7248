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
import { type Preview, previewOf, previewOfDraft } from '../src/render/preview.ts';
import { transferables } from '../src/render/solid-buffers.ts';

export interface SelectRequest extends Selection {
  /** The files that have just come, and those that came before them, the oldest first. */
  sources: Source[];
  earlier: Source[];
  /** The user has dropped the new files. If they are a folder or an archive with a level, the earlier ones go. */
  isDrop?: boolean;
}

export type PageEvent = Extract<LoadEvent, { type: 'progress' }> | { type: 'preview'; verb: string; preview: Preview };
type OnEvent = (event: PageEvent) => void | Promise<void>;

const REPORT_EVERY_MS = 100;
const IDLE_AFTER_MS = 1000;

const cache = new LoadCache();
let selected: LevelSpec[] = [];
let chunks: ChunkSource;
let baselineChunks: ChunkSource | null;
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
  let previewedWorld = '';
  function show(verb: string, preview: Preview | null) {
    if (!preview) return undefined;
    const { polygons, worldKey } = preview.buffers;
    previewedWorld = worldKey;
    return tell(transfer({ type: 'preview', verb, preview }, transferables(polygons.world, polygons.others)));
  }
  async function onEvent(event: LoadEvent): Promise<void> {
    if (event.type === 'idle work') later = event.run;
    if (event.type === 'draft' && wantsPreview) await show('Building', previewOfDraft(event.path, event.draft));
    if (event.type === 'world' && wantsPreview)
      await show('Placing the props of', previewOf(resolveLevel(event.level)));
    // Each report is a message, and a task for the page.
    if (event.type === 'progress' && performance.now() - reportedAt >= REPORT_EVERY_MS) {
      reportedAt = performance.now();
      void tell(event);
    }
  }
  const level = await loadFirstLevel(selected, settings, { cache, onEvent });
  return { level, copies: copiesOf(level), later, previewedWorld };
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
    clearTimeout(idleTimer);
    const { level, copies, later, previewedWorld } = await load(settings, tell, wantsPreview);
    const buffers = buildLevelBuffers(resolveLevel(level), [heldWorld, previewedWorld]);
    cache.forgetUnused();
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

  /** Loads the selected level to be queried, and never drawn. */
  async read(settings: LoadSettings, tell: OnEvent) {
    const { level, copies } = await load(settings, tell);
    chunks = serializeLevel(level);
    return copies;
  },

  /** The level that was loaded last comes in chunks. */
  async nextChunk() {
    const chunk = await chunks();
    return chunk && 'bytes' in chunk ? transfer(chunk, [chunk.bytes.buffer]) : chunk;
  },

  /** Builds the selected map, and returns the text that the game's compiler would write. */
  async write(settings: LoadSettings, tell: OnEvent) {
    selected = selected.map(asBuild);
    const { level } = await load({ ...settings, isForWriting: true, isBare: true }, tell);
    return (await import('../src/formats/cm-text.ts')).writeCm(level);
  },
};

export type LoadApi = typeof api;
expose(api);
