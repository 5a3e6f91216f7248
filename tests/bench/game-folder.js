/** A map over a game's folder with 3 GB of archives. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { fixtureText } from '../support/files.js';
import { zipOf } from '../support/levels.js';
import { startViewer } from '../support/servers.js';
import { round } from './measure.js';
import { nudged, openPage, saveMs, withBrowser, withFolder } from './pages.js';

const ARCHIVES = 12;
const UNREAD_BYTES = 2 ** 28;
const EACH = { textures: 2000, models: 400, declarationFiles: 20, declarations: 50 };

function contentsOf(archive) {
  const some = (count, make) => Array.from({ length: count }, (_, i) => make(`${archive}_${i}`));
  const declared = (file, make) => some(EACH.declarations, (name) => make(`${file}_${name}`)).join('\n');
  const table = fixtureText('yard/models/yard/table.ase');
  return Object.fromEntries([
    ...some(EACH.textures, (name) => [`textures/set/${name}.tga`, '']),
    ...some(EACH.models, (name) => [`models/set/${name}.ase`, table]),
    ...some(EACH.declarationFiles, (file) => [
      `materials/${file}.mtr`,
      declared(file, (name) => `textures/${name} { diffusemap ${name} }`),
    ]),
    ...some(EACH.declarationFiles, (file) => [
      `def/${file}.def`,
      declared(file, (name) => `entityDef e${name} { "inherit" "a" }`),
    ]),
  ]);
}

export async function measureGameFolder(name, bytes) {
  const archives = Array.from({ length: ARCHIVES }, (_, i) => [`game/base/pak${i}.pk4`, '']);
  const map = `game/mod/maps/${name}`;
  return withBrowser((browser) =>
    withFolder([[map, bytes], ...archives], async (path) => {
      let archiveBytes = 0;
      for (const [i, [archive]] of archives.entries()) {
        // A hole stands in for the sounds and pictures, and so takes no room on most disks.
        const [file, tail] = [openSync(path(archive), 'w'), await zipOf(contentsOf(i), { offset: UNREAD_BYTES })];
        archiveBytes += UNREAD_BYTES + writeSync(file, tail, 0, tail.length, UNREAD_BYTES);
        closeSync(file);
      }
      const server = await startViewer([path(map)]);
      const reads = [];
      const count = (request) => {
        const [first, last] = request.headers().range?.match(/\d+/g).map(Number) ?? [];
        if (last >= UNREAD_BYTES) reads.push(last - first + 1);
      };
      const page = await openPage(browser, server.url, (fresh) => fresh.context().on('request', count));
      const opening = {
        archiveBytes,
        bytesRead: reads.reduce((a, b) => a + b, 0),
        reads: reads.splice(0).length,
        ms: round(Number(/loaded in (\d+)/.exec(await page.locator('#status').textContent())[1])),
      };
      const save = await saveMs(page, path(map), (count) => nudged(Buffer.from(bytes).toString('latin1'), 0, count));
      server.close();
      return { opening, save: { ...save, reads: reads.length } };
    }),
  );
}
