import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { writeCm } from '../../../src/formats/cm-text.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { LoadCache } from '../../../src/load/load-cache.ts';
import { loadLevel } from '../../../src/load/load-level.ts';
import { deserializeLevel, serializeLevel } from '../../../src/load/serialize.ts';
import { boundsOf } from '../../../src/model/bounds.ts';
import { Digest } from '../../../src/model/digest.ts';
import { bufferOf, packModel } from '../../../src/model/layout.ts';
import { remarkText } from '../../../src/model/remark.ts';
import { buildLevelBuffers } from '../../../src/render/level-buffers.ts';
import { previewOfDraft } from '../../../src/render/preview.ts';
import { bytesOf, dataPath, fixtureText, sourceOf } from '../../support/files.js';
import { built, largeLevel } from '../../support/large-level.js';
import { CISTERN, sourcesOf } from '../../support/levels.js';
import { box, brushEntity, entity, mapOf, room, start } from '../../support/maps.js';
import { openLevel, specsOf } from '../../support/open.js';

/** A cache that notes the name of each model that is newly built into it. */
class WatchedCache extends LoadCache {
  built = [];

  set(key, value) {
    if (value?.surfaces && this.get(key) !== value) this.built.push(value.file.models[0].name);
    return super.set(key, value);
  }
}

const inFolder = (files) => files.map((file) => ({ ...sourceOf(...file), inFolder: true }));
const open = (sources, context, more) => openLevel(sources, more, context);

/** All that a level is, with each model as its bytes, which compare far sooner than its arrays. */
function essenceOf(level) {
  const ofModel = (model) => ({ ...packModel(model), buffer: Buffer.from(bufferOf(model)).toString('base64') });
  const placements = level.placements.map((placement) => ({
    ...placement,
    model: level.models.indexOf(placement.model),
    entity: level.entities.indexOf(placement.entity),
  }));
  return { ...level, models: level.models.map(ofModel), placements };
}

/** Opens each version through one cache, and checks it against the same files opened afresh. */
function reloader() {
  const cache = new WatchedCache();
  return async (sources) => {
    const level = await open(sources, { cache });
    const parts = cache.built.splice(0);
    cache.forgetUnused();
    expect(essenceOf(resolveLevel(level).level)).toEqual(essenceOf(resolveLevel(await open(sources)).level));
    return parts;
  };
}

describe('after a save', () => {
  const table = fixtureText('yard/models/yard/table.ase');
  const furnished = (tables, origin = '0 0 0') =>
    mapOf(room(), ...tables.map((name) => entity('func_static', { name, model: `models/${name}.ase`, origin })));

  test('only the models that changed are built again, and those whose materials did', async () => {
    const reload = reloader();
    const [before, mtr] = [fixtureText('cistern.map'), fixtureText('cistern.mtr')];
    const at = before.lastIndexOf('( 0 0 -1 ');
    const after = `${before.slice(0, at)}( 0 0.01 -1 ${before.slice(at + 9)}`;
    const version = (map, materials) => reload([sourceOf('a.map', map), sourceOf('a.mtr', materials)]);
    expect(await version(before, mtr)).toEqual(['worldMap', 'gate', 'gate_trigger', 'crate_1', 'barrel_1']);
    expect(await version(after, mtr)).toHaveLength(1);
    expect(await version(after, `textures/cistern/sand { nonsolid } ${mtr}`)).toEqual(['worldMap']);
    expect(await version(after, mtr)).toEqual(['worldMap']);
    expect(await version(after, mtr)).toEqual([]);
  });

  test('a map built model by model is the one that is built whole', async () => {
    const map = fixtureText('pitfalls.map');
    const level = await open([sourceOf('a.map', map)], undefined, { isBare: true });
    expect(Buffer.from(writeCm(level)).toString()).toBe(Buffer.from(writeCm(built(bytesOf(map)))).toString());
  });

  test('copies of an entity are built once, and keep their own names', async () => {
    const door = (name, x, top = 8) => brushEntity('func_door', name, `${x} 0 0`, {}, box([0, 0, 0, 8, 8, top]));
    const map = mapOf(room(), door('a', 0), door('b', 16), door('c', 32, 9));
    const cache = new WatchedCache();
    const level = await open([sourceOf('a.map', map)], { cache }, { isBare: true });
    expect(cache.built).toEqual(['worldMap', 'a', 'c']);
    expect(Buffer.from(writeCm(level)).toString()).toBe(Buffer.from(writeCm(built(bytesOf(map)))).toString());
  });

  test('a prop is built once, until its own file changes', async () => {
    const reload = reloader();
    const version = (map, b = table) =>
      reload(
        inFolder([
          ['mod/maps/a.map', map],
          ['mod/models/a.ase', table],
          ['mod/models/b.ase', b],
        ]),
      );
    expect(await version(furnished(['a', 'a']))).toEqual(['worldMap', 'models/a.ase']);
    expect(await version(furnished(['b', 'a'], '8 0 0'))).toEqual(['models/b.ase']);
    const asLong = table.replace(/(?<=\*MESH_VERTEX\s+0\s+-?)\d/, (digit) => (Number(digit) % 9) + 1);
    expect([asLong.length, asLong === table]).toEqual([table.length, false]);
    expect(await version(furnished(['b', 'a'], '8 0 0'), asLong)).toEqual(['models/b.ase']);
  });

  test('the world is built again when its .proc changes', async () => {
    const reload = reloader();
    const [map, proc] = ['map', 'proc'].map((ending) => readFileSync(dataPath(`building/06_proc.${ending}`), 'utf8'));
    const version = (...procs) => reload([sourceOf('a.map', map), ...procs.map((text) => sourceOf('a.proc', text))]);
    const solid = 'mapProcFile003 nodes { 1 ( 0 0 1 0 ) 0 0 }';
    for (const procs of [[], [proc], [solid]]) expect(await version(...procs)).toContain('worldMap');
    expect(await version(solid)).toEqual([]);
  });

  test("in The Dark Mod, a prop is built again when its scale or its skin's text changes", async () => {
    const reload = reloader();
    const version = (keys, to = 'textures/a') =>
      reload(
        inFolder([
          ['darkmod/maps/a.map', mapOf(room(), entity('func_static', { model: 'models/a.ase', skin: 'red', ...keys }))],
          ['darkmod/models/a.ase', table],
          ['darkmod/skins/a.skin', `skin red { * ${to} }`],
        ]),
      );
    const scaled = (by) => ({ rotation: `${by} 0 0 0 ${by} 0 0 0 ${by}` });
    await version({});
    for (const change of [[scaled(2)], [scaled(3)], [scaled(3), 'textures/b']])
      expect(await version(...change)).toEqual(['models/a.ase']);
    expect(await version({ ...scaled(3), origin: '8 0 0' }, 'textures/b')).toEqual([]);
  });

  test('levels that are checked in turn build a shared prop once', async () => {
    const cache = new WatchedCache();
    const maps = ['a', 'b', 'c'].map((name, i) => [`mod/maps/${name}.map`, furnished(i === 1 ? [] : ['table'])]);
    for (const spec of await specsOf(inFolder([...maps, ['mod/models/table.ase', table]]))) {
      cache.forgetLevel();
      if (spec.map) await loadLevel(spec, {}, { cache });
    }
    expect(cache.built).toEqual(['worldMap', 'models/table.ase', 'worldMap', 'worldMap']);
  });

  test('a file is read again only if its version is new or unknown', async () => {
    const cache = new LoadCache();
    async function readsOf(version) {
      const sources = sourcesOf(CISTERN).map((source) => ({ ...source, version: version(source.path) }));
      const spies = sources.map(({ blob }) => vi.spyOn(blob, 'arrayBuffer'));
      await open(sources, { cache });
      cache.forgetUnused();
      return spies.map(({ mock }) => mock.calls.length);
    }
    expect(await readsOf(() => '1')).toEqual([1, 1, 1]);
    expect(await readsOf(() => '1')).toEqual([0, 0, 0]);
    expect(await readsOf((path) => (path.endsWith('.map') ? '2' : '1'))).toEqual([0, 1, 0]);
    expect([await readsOf(() => undefined), await readsOf(() => undefined)].flat()).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test('a followed map is built once a brush differs from the .cm, though the CRC agrees', async () => {
    const cache = new LoadCache();
    const pair = (x) => [box([x, 0, 0, x + 8, 8, 8]), box([x, 0, 0, x + 8, 8, 8])];
    const compiled = writeCm(built(bytesOf(mapOf([...room(), ...pair(0)]))));
    const pathFor = async (map) =>
      (await open([{ ...sourceOf('a.map', map), isFollowed: true }, sourceOf('a.cm', compiled)], { cache })).path;
    expect(await pathFor(mapOf([...room(), ...pair(0)], start()))).toBe('a.cm');
    expect(await pathFor(mapOf([...room(), ...pair(32)], start()))).toBe('a.map');
    expect(await pathFor(mapOf([...room(), ...pair(0)], start('8 0 0')))).toBe('a.cm');
  });

  test('the world keeps its key, and is not made again, unless it or what it is made of changes', async () => {
    const buffersOf = async (map, mtr = '', held = []) =>
      buildLevelBuffers(resolveLevel(await open([sourceOf('a.map', map), sourceOf('a.mtr', mtr)])), held);
    const door = (x) => brushEntity('func_door', 'door', `${x} 0 0`, {}, box([0, 0, 0, 8, 8, 8 + x], `textures/${x}`));
    const { worldKey } = await buffersOf(mapOf(room(), start(), door(0)));
    const same = await buffersOf(mapOf(room(), start('8 0 0'), door(8)), '', [worldKey]);
    expect([same.worldKey, same.polygons.world]).toEqual([worldKey, null]);
    for (const [map, mtr] of [
      [mapOf(room([-128, -128, 0, 128, 128, 255]), start())],
      [mapOf(room(), start()).replaceAll('stone', 'slate')],
      [mapOf(room(), start()), 'textures/stone { playerclip }'],
    ])
      expect((await buffersOf(map, mtr, [worldKey])).polygons.world.triangles.length).toBeGreaterThan(0);
  });

  test('a digest tells apart bytes that differ anywhere, wherever they lie in their buffer', () => {
    const digestOf = (bytes) => `${new Digest().addBytes(bytes)}`;
    const bytes = Uint8Array.from({ length: 11 }, (_, i) => i);
    const changed = [...bytes.keys()].map((i) => bytes.with(i, 128));
    expect(new Set([bytes, ...changed, Uint8Array.of(...bytes, 0)].map(digestOf)).size).toBe(13);
    expect(digestOf(Uint8Array.of(9, ...bytes).subarray(1))).toBe(digestOf(bytes));
  });
});

describe('a large level', () => {
  const { files } = largeLevel({ columns: 2, rows: 1, entities: 100, props: 60 });

  test('a followed map is built in idle time, so that the first save to outdate its .cm builds one model', async () => {
    const [cache, [[, compiled], [, map]]] = [new WatchedCache(), files];
    const version = (text, isFollowed = true) => [
      { ...sourceOf('a.map', text), isFollowed },
      sourceOf('a.cm', compiled),
    ];
    async function builtFor(sources) {
      const spare = [];
      const level = await open(sources, {
        cache,
        onEvent: ({ type, run }) => type === 'idle work' && spare.push(run),
      });
      const count = () => cache.built.splice(0).length;
      const atOnce = count();
      cache.forgetUnused();
      for (const work of spare) await work();
      const later = count();
      expect(essenceOf(level)).toEqual(essenceOf(await open(sources)));
      return [level.path, atOnce, later];
    }
    const at = map.lastIndexOf('( 0 0 -1 ');
    expect(await builtFor(version(map, false))).toEqual(['a.cm', 0, 0]);
    expect(await builtFor(version(map))).toEqual(['a.cm', 0, 5]);
    expect(await builtFor(version(map + start()))).toEqual(['a.cm', 0, 0]);
    expect(await builtFor(version(`${map.slice(0, at)}( 0 0.01 -1 ${map.slice(at + 9)}`))).toEqual(['a.map', 1, 0]);
  });

  test('a broken prop is reported with its line, and the rest are placed', async () => {
    const broken = files.slice(1).map(([path, text]) => [path, path.endsWith('_7.ase') ? text.slice(0, 3000) : text]);
    const level = await open(inFolder(broken));
    expect(level.remarks.map(remarkText)).toEqual([
      expect.stringMatching(/^mod\/models\/table_7\.ase:77: expected \*MESH_FACE/),
    ]);
    expect([...new Set(level.entities.flatMap(({ absent }) => absent ?? []))]).toEqual(['models/table_7.ase']);
  });

  test.each([
    [47, 0],
    [48, 1],
  ])('with %i props, the world is offered %i times before them', async (props, times) => {
    const cache = new WatchedCache();
    const onWorld = vi.fn(async ({ placements }) => expect([placements.length, cache.built]).toEqual([1, []]));
    const small = largeLevel({ columns: 1, rows: 1, entities: 100, props }).files;
    await open(inFolder(small), { onEvent: ({ type, level }) => type === 'world' && onWorld(level), cache });
    expect(onWorld).toHaveBeenCalledTimes(times);
  });

  test.each([
    [2999, []],
    [3000, [{ triangles: 3000 * 12, bounds: [0, 0, 0, 952, 792, 8] }]],
  ])('a world of %i brushes is drafted before it is built, if it is large enough', async (count, expected) => {
    const cubes = Array.from({ length: count }, (_, i) => {
      const [x, y] = [16 * (i % 60), 16 * Math.floor(i / 60)];
      return box([x, y, 0, x + 8, y + 8, 8]);
    });
    const [cache, drafts] = [new WatchedCache(), []];
    function onEvent({ type, path, draft }) {
      if (type !== 'draft') return;
      expect(cache.built).toEqual([]);
      const { buffers } = previewOfDraft(path, draft);
      const points = draft.faces.map(({ first }) => [...draft.corners.subarray(first, first + 3)]);
      drafts.push({ triangles: buffers.polygons.world.triangles.length / 3, bounds: boundsOf(points) });
    }
    await open([sourceOf('a.map', mapOf(cubes))], { onEvent, cache });
    expect(drafts).toEqual(expected);
  });
});

describe('between threads', () => {
  async function sent(level, world) {
    const [feed, pieces] = [serializeLevel(level, Boolean(world)), []];
    const arrived = await deserializeLevel(() => pieces[pieces.push(structuredClone(feed())) - 1], world);
    return { arrived, bytes: pieces.flatMap((piece) => piece?.bytes?.length ?? []) };
  }
  const yard = ['maps/yard.cm', 'maps/yard.map', 'def/yard.def', 'materials/yard.mtr', 'models/yard/table.ase'];
  const renamed = mapOf(room(), entity('light', { origin: '-0 0 0' }), entity('func_static', { name: 'a' })).replace(
    '"worldspawn"',
    '"worldspawn"\n"forceEntityNames" "1"',
  );
  const extra = mapOf([], entity('func_static', { name: 'a', size: '8 8 8' }), entity('light', { name: 'b' }));

  test.each([
    ['the yard', inFolder(yard.map((path) => [`yard/${path}`, fixtureText(`yard/${path}`)])), {}],
    ['the cistern, with its door', sourcesOf(CISTERN), {}],
    ['a level without its entities', sourcesOf(CISTERN), { isBare: true }],
    ['a hull', sourcesOf(['crate.cm']), {}],
    ['entities that the game renames or adds', [sourceOf('a.map', renamed), sourceOf('a_extra_ents.map', extra)], {}],
  ])('%s arrives as it was', async (_, sources, more) => {
    const { level } = resolveLevel(await open(sources, undefined, more));
    expect(essenceOf((await sent(level)).arrived)).toEqual(essenceOf(level));
  });

  test('a large level comes in many pieces, and without its world to one who has that', async () => {
    const level = await open(inFolder(largeLevel({ columns: 4, rows: 4, entities: 1200, props: 3 }).files));
    const [whole, rest] = [await sent(level), await sent(level, level.models[0])];
    expect([whole.bytes.length, Math.max(...whole.bytes), rest.bytes]).toEqual([2, 2 ** 21, []]);
    for (const { arrived } of [whole, rest]) expect(essenceOf(arrived)).toEqual(essenceOf(level));
  });

  test("a model's arrays fill its buffer exactly", async () => {
    for (const model of (await open(sourcesOf(CISTERN))).models) {
      const arrays = Object.values(model).filter(ArrayBuffer.isView);
      expect(arrays.reduce((sum, { byteLength }) => sum + byteLength, 0)).toBe(bufferOf(model).byteLength);
    }
  });
});
