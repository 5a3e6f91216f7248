/** npm run -s bench -- [FILE] [--json] [--waits [--against DIR] | --level | --large | --base | --scale | --browser]. docs/performance.md gives the method. */
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { bytesOf, fixturePath, fixtureText } from '../support/files.js';
import { tile } from '../support/tile.js';
import { plainFixture, writeCm } from '../support/write-cm.js';
import { measureBrowser } from './browser.js';
import { measureGameFolder } from './game-folder.js';
import { measureLarge } from './large.js';
import { measureLevel } from './level.js';
import { comparePeers } from './peers.js';
import { measureScale } from './scale.js';
import { measureMapScale } from './scale-map.js';
import { measureWaits } from './waits.js';

const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  options: {
    json: flag,
    waits: flag,
    against: { type: 'string' },
    level: flag,
    large: flag,
    base: flag,
    scale: flag,
    browser: flag,
  },
  allowPositionals: true,
});
const isOfAMap = values.waits || values.level || values.large || values.base;
const [path] = positionals;
const name = path ? basename(path) : isOfAMap ? 'cistern.map' : 'tiled_cistern.cm';
// npm runs scripts from the project's folder, and says in INIT_CWD where the user was.
const fromUser = (given) => given && resolve(process.env.INIT_CWD ?? '', given);
const bytes = path
  ? readFileSync(fromUser(path))
  : isOfAMap
    ? bytesOf(fixtureText(name))
    : bytesOf(writeCm({ crc: 1, models: [tile(plainFixture('cistern.cm').models[0], 4, 4)] }));

const scale = /\.map$/i.test(name) ? measureMapScale : measureScale;
const waits = () => measureWaits(fromUser(path) ?? fixturePath(name), fromUser(values.against));
const measures = {
  waits,
  level: measureLevel,
  large: measureLarge,
  base: measureGameFolder,
  scale,
  browser: measureBrowser,
};
const measure = Object.entries(measures).find(([flagName]) => values[flagName])?.[1] ?? comparePeers;
const report = { ...(await measure(name, bytes)), file: { name, bytes: bytes.length } };
if (values.json) console.log(JSON.stringify(report));
else {
  for (const [title, figures] of Object.entries(report)) {
    console.log(
      title.padEnd(15),
      Object.entries(figures)
        .map((pair) => pair.join(' '))
        .join(', '),
    );
  }
}
