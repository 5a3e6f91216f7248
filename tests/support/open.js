import { openCatalog } from '../../src/files/catalog.ts';
import { loadFirstLevel } from '../../src/load/load-level.ts';
import { selectLevels } from '../../src/load/select-levels.ts';

/** The likeliest level among some sources, opened as the page and the library open it. */
export async function openLevel(sources, { earlier, entry, open, ...settings } = {}, context = {}) {
  const catalog = await openCatalog(sources, earlier);
  catalog.assertUsable(sources[0].path);
  return loadFirstLevel(await selectLevels(catalog, { entry, open }), settings, context);
}

export const specsOf = async (sources, selection) => selectLevels(await openCatalog(sources), selection);
