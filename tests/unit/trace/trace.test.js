import { describe, expect, test } from 'vitest';
import { answerQuery } from '../../../src/analysis/answers.ts';
import { answerSentence, stepText, touchText, whyNot } from '../../../src/analysis/explain/explain.ts';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { quirksOf } from '../../../src/analysis/explain/quirks.ts';
import { darkmod } from '../../../src/games/darkmod.ts';
import { doom3 } from '../../../src/games/doom3.ts';
import { cornersOf, polygonCount } from '../../../src/model/collision-model.ts';
import { anglesToAxis, dot } from '../../../src/model/vector.ts';
import { findContacts } from '../../../src/trace/contacts.ts';
import { Trace, toAxis } from '../../../src/trace/query.ts';
import { createShape } from '../../../src/trace/shape.ts';
import { TraceLog } from '../../../src/trace/trace-log.ts';
import { translate } from '../../../src/trace/translation.ts';
import { CISTERN, levelOf, moveOf, reverseWinding } from '../../support/levels.js';
import { seededRandom } from '../../support/random.js';
import { tile } from '../../support/tile.js';
import { editedFixture } from '../../support/write-cm.js';

const cistern = await levelOf(CISTERN);
const probe = (resolved, ...move) => runProbe(resolved, moveOf(resolved, ...move));
const outcomes = (resolved, result) =>
  result.steps.filter(({ kind }) => kind !== 'node').map((step) => stepText(resolved, result, step)[1]);
const polygonWhere = (
  {
    world: {
      ground: { model },
    },
  },
  test,
) => [...Array(polygonCount(model)).keys()].find((polygon) => cornersOf(model, polygon).every(test));

describe('the fast path', () => {
  test.each([
    [1, 1],
    [2, 24],
  ])('and the explained one give the same bits, near and far from the origin (seed %i)', async (seed, copies) => {
    const text = editedFixture('cistern.cm', (world, file) => {
      file.models = [tile(world, copies, 1)];
    });
    const resolved = await levelOf([['a.cm', text]]);
    const body = resolved.world.ground;
    const random = seededRandom(seed);
    // Whole numbers make ties and exact zeros, which is where an estimate would go wrong.
    const offset = (size, isWhole) =>
      isWhole ? 8 * Math.round(((random() - 0.5) * size) / 8) * Number(random() < 0.7) : (random() - 0.5) * size;
    const shapes = [
      null,
      createShape([-16, -16, 0, 16, 16, 74]),
      createShape([-8, -8, -8, 8, 8, 8], { sides: 7, rules: resolved.game.rules }),
    ];
    const differing = [];
    let hits = 0;
    for (let i = 0; i < 6000; i++) {
      const [corner] = cornersOf(body.model, Math.floor(random() * polygonCount(body.model)));
      const start = corner.map((x) => x + offset(120, i % 2));
      const axis = i % 5 === 0 ? toAxis(anglesToAxis(0, 45 * (i % 8), i % 2 ? 0 : 360 * random())) : null;
      const move = moveOf(
        resolved,
        start,
        start.map((x) => x + offset(300, i % 2)),
        { shape: shapes[i % 3], axis, mask: -1 },
      );
      const run = (log) => [translate(body, move, new Trace(), log()), findContacts(body, move, 99, log())];
      const [fast, explained] = [run(() => null), run(() => new TraceLog())];
      if (JSON.stringify(fast) !== JSON.stringify(explained)) differing.push(i);
      if (fast[0].fraction < 1) hits++;
    }
    expect(differing).toEqual([]);
    expect(hits).toBeGreaterThan(2000);
  });
});

describe('the explanation', () => {
  test('names the stray clip, and the features that touch', () => {
    const result = probe(cistern, [900, 60, 8], [1100, 60, 8], { standing: true });
    expect(answerSentence(cistern, result)).toBe(
      'Stopped by polygon 112, textures/common/player_clip (playerclip), which is invisible in the game.',
    );
    expect([...result.endpos]).toEqual([1007.75, 60, 8]);
    expect(touchText(result, result.hit)).toBe("shape vertex 1 on the polygon's face");
    expect(result.steps[0]).toMatchObject({ kind: 'node', node: 0 });
    expect(outcomes(cistern, result)).toEqual(expect.arrayContaining(['hit at 0.53875', 'seen from behind']));
    expect(outcomes(cistern, probe(cistern, [900, 60, 8], [1100, 60, 8], { mask: 1 }))).toContain(
      'contents not in the mask',
    );
  });

  test('calls a polygon that the best hit has cut off later, and not out of the way', async () => {
    const resolved = await levelOf(['ramp_q4.cm']);
    const told = outcomes(resolved, probe(resolved, [150, 20, 300], [150, 20, -50]));
    expect(told.filter((outcome) => /hit/.test(outcome))).toEqual([
      'hit at 0.85642856',
      'hit at 0.49071428',
      'later than the best hit',
    ]);
  });

  test('says why a polygon did not stop the move', () => {
    const why = (polygon, ...move) => whyNot(cistern, probe(cistern, ...move), cistern.world.ground, polygon);
    expect(why(112, [900, 60, 8], [1100, 60, 8])).toBe('This is the polygon that stops the probe.');
    expect(why(112, [900, 60, 8], [1100, 60, 8], { mask: 1 })).toMatch(
      /contents \(playerclip\) are not in the mask \(solid\)/,
    );
    expect(why(112, [1026, 60, 8], [900, 60, 8])).toMatch(/seen from behind/);
    expect(why(112, [900, 15.5, 8], [1100, 15.5, 8])).toMatch(/outside the outline/);
    expect(why(112, [900, 60, 8], [1023, 60, 8])).toMatch(/ends short of it/);
    expect(why(112, [900, -60, 8], [1100, -60, 8])).toMatch(/bounds lie outside/);
    const farWall = polygonWhere(cistern, ([x]) => x === 1920);
    expect(why(farWall, [900, 60, 100], [2000, 60, 100])).toMatch(
      /alone it would at 0\.927\d+, later than the best hit at 0\.1125/,
    );
  });

  test('shows a ray through a reversed polygon, and a box through an internal edge', async () => {
    const reversed = await levelOf([
      ['a.cm', editedFixture('crate.cm', (model) => model.polygons.forEach(reverseWinding))],
    ]);
    const ray = probe(reversed, [0, 0, 100], [0, 0, 10]);
    expect([ray.fraction, outcomes(reversed, ray)]).toEqual([1, expect.arrayContaining(['wound the wrong way'])]);
    expect(quirksOf(reversed, ray)).toEqual([expect.stringMatching(/polygon 4, wound the wrong way/)]);

    const flagAll = (model) => {
      for (const edge of model.edges) edge[2] = 1;
    };
    const smooth = await levelOf([['a.cm', editedFixture('crate.cm', flagAll)]]);
    const bar = probe(smooth, [0, 0, 100], [0, 0, 20], { shape: createShape([-60, -2, 0, 60, 2, 4]) });
    expect([bar.fraction, outcomes(smooth, bar)]).toEqual([1, expect.arrayContaining(['internal edge'])]);
  });
});

describe('quirks', () => {
  test('a long shape move only looks stuck, and a point has no limit', () => {
    const result = probe(cistern, [-640, 0, 8], [4000, 0, 8], { standing: true });
    expect([result.fraction, quirksOf(cistern, result)]).toEqual([
      0,
      [expect.stringMatching(/only looks stuck: this move is 4640/)],
    ]);
    expect(probe(cistern, [-640, 0, 8], [4000, 0, 8]).fraction).toBeGreaterThan(0);
  });

  test('a start in solid is pointed out, for a point and for a shape', () => {
    for (const standing of [false, true]) {
      expect(quirksOf(cistern, probe(cistern, [-640, 0, -20], [-640, 0, 100], { standing }))[0]).toMatch(
        standing ? /start is in solid: it overlaps polygon 395/ : /start is in solid: it overlaps brush 73/,
      );
    }
  });

  test('Doom 3 misses water that an inner node holds, and The Dark Mod does not', async () => {
    const inWater = [-179, 17, -63];
    const result = probe(cistern, inWater, inWater);
    expect([result.hit, quirksOf(cistern, result)]).toEqual([
      null,
      [expect.stringMatching(/says empty.*inside brush 52 \(water\): inner node \d+ holds it/)],
    ]);
    const resolved = await levelOf(CISTERN, 'darkmod');
    expect(answerSentence(resolved, probe(resolved, inWater, inWater))).toBe('Inside brush 52 (water).');
  });

  test("The Dark Mod turns an edge contact's normal to agree with the edge's own, and changes nothing else", () => {
    const random = seededRandom(3);
    const { edgeNormals } = cistern.level.models[0];
    let turned = 0;
    for (let i = 0; i < 3000; i++) {
      const start = [600 + 150 * random(), 230 + 250 * random(), 150 * random()];
      const query = {
        op: 'contacts',
        box: [-16, -16, 0, 16, 16, 74],
        start,
        dir: start.map(() => random() - 0.5),
        depth: 40,
      };
      const [old, mended] = [doom3, darkmod].map(({ rules }) => answerQuery(cistern.level, query, rules).contacts);
      expect(mended.map(({ point }) => point)).toEqual(old.map(({ point }) => point));
      for (const [n, { type, normal, modelFeature }] of mended.entries()) {
        if (type !== 'edge') continue;
        expect(normal.reduce((sum, x, k) => sum + x * edgeNormals[3 * Math.abs(modelFeature) + k], 0)).toBeGreaterThan(
          -1e-6,
        );
        if (dot(normal, old[n].normal) < 0) turned++;
      }
    }
    expect(turned).toBeGreaterThan(0);
  });
});

test.each([
  [{ start: [0, 0, Number.NaN], end: [0, 0, 0] }, /3 finite numbers for "start", found \[0,0,"NaN"\]/],
  [{ start: [0, 0, 0], end: [1e39, 0, 0] }, /"end"/],
  [{ start: [-3e38, 0, 0], end: [3e38, 0, 0] }, /length is a finite/],
  [{ start: [0, 0, 0], end: [0, 0, 1], box: [0, 0, 0, 1, 1, null] }, /"box"/],
  [{ op: 'contacts', start: [0, 0, 0], dir: [0, 0, 1], depth: Infinity }, /"depth"/],
  [{ op: 'spin', start: [0, 0, 0] }, /"op"/],
  [{ model: 6, start: [0, 0, 0] }, /from 0 to 5 for "model"/],
  ...[0, '', false].map((box) => [{ start: [0, 0, 0], end: [0, 0, 1], box }, /"box"/]),
  [{ op: 'rotation', start: [0, 0, 0], origin: [0, 0, 0], vec: [0, 0, 1], angle: '90' }, /"angle"/],
  [null, /query object/],
])('the query %j is refused', (query, message) => {
  expect(() => answerQuery(cistern.level, query, doom3.rules)).toThrow(message);
});
