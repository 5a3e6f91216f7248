/** What the builder does beyond the recordings. */

import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compareLevels } from '../../../src/analysis/compare/compare.ts';
import { findingsOf } from '../../../src/analysis/findings/rules.ts';
import { planModels } from '../../../src/build/map-models.ts';
import { writeCm } from '../../../src/formats/cm-text.ts';
import { GAMES } from '../../../src/games/games.ts';
import { elementsOfPrimitive, primitiveOfBrush, primitiveOfPolygon } from '../../../src/level/map-source/primitives.ts';
import { cornersOf, polygonCount } from '../../../src/model/collision-model.ts';
import { corpusFiles, diskSource, fixtureText, hasCorpus, sourceOf } from '../../support/files.js';
import { levelOf } from '../../support/levels.js';
import { box, brushOf, entity, mapOf, room, start } from '../../support/maps.js';
import { LWOB, longs, lwo2, OBJ, POINTS } from '../../support/meshes.js';
import { openLevel } from '../../support/open.js';

const builtFrom = async (name, content, ...rest) => (await levelOf([[name, content]], ...rest)).level;
const textOf = async (...args) => Buffer.from(writeCm(await builtFrom(...args))).toString('latin1');

describe('render models', () => {
  test('LWOB, long indices and a second layer give the model of a plain LWO2', async () => {
    const plain = await textOf('a.lwo', lwo2([POINTS]));
    expect(plain).toMatch(/numVertices = \*\/ 4\b/);
    expect(await textOf('a.lwo', LWOB)).toBe(plain);
    expect(
      await textOf(
        'a.lwo',
        lwo2([POINTS], (i) => longs([0xff000000 + i])),
      ),
    ).toBe(plain);
    expect(await textOf('a.lwo', lwo2([POINTS, POINTS.map((x) => x + 100)]))).toBe(plain);
  });

  test('an .obj opens with its verdict as a moveable', async () => {
    expect(findingsOf(await levelOf([['a.obj', OBJ]]))[0]).toMatchObject({ rule: 'moveable', reason: 'ok' });
  });

  test("a bitmap's path may pass through an archive", async () => {
    const ase = fixtureText('yard/models/yard/table.ase').replace(
      /\*BITMAP "[^"]*"/g,
      '*BITMAP "C:\\doom\\base\\pak.pk4\\textures\\oak.tga"',
    );
    expect((await builtFrom('a.ase', ase)).materials).toEqual(['textures/oak']);
  });

  test('a count that the file cannot hold is refused before anything is made for it', async () => {
    const ase = fixtureText('yard/models/yard/table.ase').replace(/MESH_NUMVERTEX \d+/, 'MESH_NUMVERTEX 2000000000');
    await expect(builtFrom('a.ase', ase)).rejects.toThrow(/^a\.ase:\d+: expected/);
  });
});

describe('maps', () => {
  const map = mapOf([...room(), box([0, 0, 0, 32, 32, 16]), box([32, 0, 0, 64, 32, 16])], start('-64 -64 0'));

  test.each([
    ['CR LF and a mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['comments and tabs', (text) => text.replaceAll('\n', '\t// note\n')],
  ])('resaved with %s builds the same text', async (_, resave) => {
    expect(await textOf('a.map', resave(map))).toBe(await textOf('a.map', map));
  });

  test("a name that is not ASCII keeps the file's own bytes, in the text and in the sum", async () => {
    const named = mapOf([box([0, 0, 0, 8, 8, 8], 'textures/wänd', [0.6, 0.8, 0, 9])]);
    const [latin, utf8] = [await textOf('a.map', Buffer.from(named, 'latin1')), await textOf('a.map', named)];
    expect([latin.includes('w\xe4nd'), utf8.includes('w\xc3\xa4nd')]).toEqual([true, true]);
    expect(latin.split('\n')[2]).not.toBe(utf8.split('\n')[2]);
  });

  test('a patch that would be cut past the limit is refused with its line', async () => {
    const patch = `{ patchDef3 { "a" ( 3 3 30000 30000 0 0 0 ) ( ${[0, 1, 2].map((x) => `( ${[0, 1, 2].map((y) => `( ${64 * x} ${64 * y} ${x * y} 0 0 )`).join(' ')} )`).join(' ')} ) } }`;
    await expect(builtFrom('a.map', mapOf([patch]))).rejects.toThrow(/^a\.map:4: expected .*limit/);
  });

  test('a Valve 220 map gives its entities, and why it is not built', async () => {
    const level = await builtFrom(
      'a.map',
      entity('worldspawn', {}, '{ ( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) a/b [ 0 1 0 0 ] [ 0 0 -1 0 ] 0 1 1 }') + start(),
    );
    expect([level.entities.length, level.build.failure]).toEqual([2, expect.stringMatching(/Valve 220/)]);
  });

  test('a merged polygon goes back to the brush under the point, and a brush to itself', async () => {
    const level = await builtFrom('a.map', map);
    const [model] = level.models;
    const tops = [...model.polygonLine.keys()].filter((i) => cornersOf(model, i).every(([, , z]) => z === 16));
    expect(tops).toHaveLength(1);
    expect([31, 33].map((x) => primitiveOfPolygon(level, 0, tops[0], [x, 16, 16]).primitive)).toEqual([6, 7]);
    const [{ index }] = elementsOfPrimitive(level, 0, 7);
    expect(model.brushBounds[6 * index]).toBe(32);
  });

  test('brushes of one shape go back to their own primitives, by the order of their sides', async () => {
    const planes = [
      [0, 0, -1, 0],
      [0, 0, 1, 16],
      [0, -1, 0, 0],
      [1, 0, 0, 16],
      [0, 1, 0, 16],
      [-1, 0, 0, 0],
    ];
    const both = [brushOf(planes), brushOf(planes.toReversed(), 'textures/common/player_clip')];
    for (const brushes of [both, both.toReversed(), [...both, both[0]]]) {
      const level = await builtFrom('a.map', mapOf(brushes));
      const [{ brushPlanes, brushLine }] = level.models;
      const found = Array.from(brushLine, (_, i) => primitiveOfBrush(level, 0, i).primitive);
      expect(found.toSorted()).toEqual([...brushes.keys()]);
      expect(found.map((primitive) => brushes[primitive] === both[0])).toEqual(
        found.map((_, i) => brushPlanes[24 * i + 2] === -1),
      );
    }
  });
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(corpusFiles('.map').filter((path) => path.includes('quake4')))(
    "%s: primitives are found without the file's own numbers",
    async (path) => {
      const level = await openLevel([path, path.replace(/map$/, 'cm')].filter(existsSync).map(diskSource));
      const [model] = level.models;
      // The file counts through the world and then the groups that were folded into it.
      const [{ ingredients }] = planModels(level.map, GAMES.quake4.build);
      const stored = Array.from(
        model.polygonPrimitive,
        (number) => `${ingredients[number]?.entity.number} ${ingredients[number]?.primitive}`,
      );
      model.polygonPrimitive.fill(-1);
      // A polygon lies wholly on one primitive if all its corners go back to the same.
      const found = [...Array(polygonCount(model)).keys()].flatMap((i) => {
        const all = [undefined, ...cornersOf(model, i)]
          .map((point) => primitiveOfPolygon(level, 0, i, point))
          .map((ref) => `${ref?.entity} ${ref?.primitive}`);
        return new Set(all).size === 1 ? [all[0] === stored[i]] : [];
      });
      expect(found.length / stored.length).toBeGreaterThan(0.6);
      expect(found.filter(Boolean).length / found.length).toBeGreaterThanOrEqual(0.99);
    },
  );

  test.each(corpusFiles('.map').filter((path) => /books|wallwalk|e1m1/.test(path)))(
    '%s: a rebuild is no change',
    async (path) => {
      const loaded = await openLevel([path, path.replace(/map$/, 'cm')].map(diskSource));
      const built = await openLevel([sourceOf('a.map', readFileSync(path))], { evidence: loaded });
      expect(compareLevels(loaded, built).changes.slice(0, 3)).toEqual([]);
    },
  );
});
