import { describe, expect, test } from 'vitest';
import { parseCollisionFile } from '../../../src/formats/file-kinds.ts';
import { brushContents } from '../../../src/games/contents.ts';
import { doom3 } from '../../../src/games/doom3.ts';
import { applyContents } from '../../../src/model/collision-model.ts';
import { bytesOf, fixtureText } from '../../support/files.js';
import { editedFixture, plainFixture, toPlain, writeBcm, writeCm } from '../../support/write-cm.js';

const crate = fixtureText('crate.cm');
const parse = (content, name = 'a.cm') =>
  parseCollisionFile(name, typeof content === 'string' ? bytesOf(content) : content);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('dialects', () => {
  test.each([
    ['1.00', 'doom3'],
    ['2', 'quake4'],
    ['3', 'quake4'],
    ['2.70', 'quakewars'],
  ])('version %s reads as the same cistern', (version, grammar) => {
    const file = parse(writeCm(plainFixture('cistern.cm'), version));
    expect(toPlain(file)).toEqual(plainFixture('cistern.cm'));
    expect(file).toMatchObject({ version, grammar });
  });

  test('the structure decides, not the header', () => {
    expect(parse(crate.replace('"1.00"', '"3"')).grammar).toBe('doom3');
  });

  test('the Quake 4 fixture keeps its primitives and its words as written', () => {
    const file = parse(fixtureText('ramp_q4.cm'));
    expect([...file.models[0].brushPrimitive]).toEqual([0, 1, 2, 3, 4, 5]);
    expect(file.models[0].polygonPrimitive.at(-1)).toBe(5);
    expect(file.contentsTexts).toContain('monsterclip,sightClip');
  });

  test('every element knows its line', () => {
    const [model] = parse(crate).models;
    expect([
      model.line,
      model.vertexLine[1],
      model.edgeLine[1],
      model.nodeLine[0],
      model.polygonLine[5],
      model.brushLine[0],
    ]).toEqual([5, 8, 18, 32, 40, 43]);
  });

  test('an empty model loads with or without the dummy edge', () => {
    const empty = (edges) =>
      `collisionModel "e" { vertices { 0 } edges { ${edges} } nodes { ( -1 0 ) } polygons { } brushes { } }`;
    const { models } = parse(`CM "1.00" 4294967295 ${empty('0')} ${empty('1 ( 0 0 ) 0 0')}`);
    expect(models.map((model) => [model.edgeLine.length, ...model.bounds])).toEqual([
      [0, 0, 0, 0, 0, 0, 0],
      [1, 0, 0, 0, 0, 0, 0],
    ]);
  });

  test('minus zero keeps its sign, and contents may be a number', () => {
    const file = parse(crate.replace('"solid"', '196609'));
    expect(file.models[0].brushPlanes[3]).toBe(-0);
    expect(brushContents(doom3, file.contentsTexts[0])).toBe(196609);
  });

  test('a whole number wraps at 32 bits, and inverted bounds still widen the model', () => {
    const huge = String(3n * 2n ** 90n + 5000n);
    const text = crate.replace('( -24 -24 0 ) ( 24 24 48 ) "solid"', `( ${huge} 0 0 ) ( -${huge} 0 0 ) "solid"`);
    expect([...parse(text).models[0].bounds]).toEqual([-5000, -24, 0, 5000, 24, 48]);
  });

  test('material names take the form that the engine gives them', () => {
    expect(parse(crate.replace('textures/common/collision', 'Textures\\Common\\Collision.TGA')).materials).toEqual([
      'textures/common/collision',
    ]);
  });

  test('a .bcm and a .bcmodel hold the same as their text twin', () => {
    const text = parse(fixtureText('cistern.cm'));
    const withoutLines = ({ line, brushText, brushPrimitive, ...model }) =>
      Object.entries(model).filter(([key]) => !/Line$|Material$/.test(key));
    const resolve = (file) => {
      for (const model of file.models)
        applyContents(
          model,
          file.materials.map((name) => name.length),
          file.contentsTexts.map((words) => brushContents(doom3, words)),
        );
      return file.models.map(withoutLines);
    };
    const expected = resolve(text);
    expect(resolve(parse(writeBcm(text), 'a.BCM'))).toEqual(expected);
    expect(resolve(parse(writeBcm(text, true), 'a.bcmodel'))).toEqual(expected.slice(0, 1));
    expect(parse(writeBcm(text), 'a.bcm').crc).toBe(text.crc);
  });
});

describe('files as people save them', () => {
  test.each(
    Object.entries({
      'a UTF-8 mark': `\ufeff${crate}`,
      'UTF-16 LE': utf16(`\ufeff${crate}`),
      'UTF-16 BE': utf16(`\ufeff${crate}`).swap16(),
      'UTF-16 with no mark': utf16(crate),
      'UTF-16 with trailing NULs': utf16(`\ufeff${crate}\0\0`),
      'UTF-32': Buffer.from(Uint32Array.from(`\ufeff${crate}`, (c) => c.codePointAt(0)).buffer),
      'CR LF': crate.replaceAll('\n', '\r\n'),
      'lone CR': crate.replaceAll('\n', '\r'),
      'CR CR LF': crate.replaceAll('\n', '\r\r\n'),
      'no comments': crate.replace(/\/\*.*?\*\//g, ''),
      'added comments': crate.replaceAll('\n', '// a } "note\n').replaceAll('24 )', '24/* x */)'),
      'no spaces at brackets': crate.replace(/ ?([(){}]) ?/g, '$1'),
      exponents: crate.replaceAll(' 48 )', ' 4.8e+001 )').replaceAll('( 24 ', '( +2400E-2 '),
      'upper-case words': crate.replace(/collisionModel|vertices \{|edges \{|textures.*"/g, (word) =>
        word.toUpperCase(),
      ),
      'trailing NUL and Ctrl-Z': `${crate}\x1a\0\0\0\r\n`,
    }),
  )('%s gives the clean result, line numbers and all', (_, content) => {
    expect(parse(content)).toEqual(parse(crate));
  });

  test('a name in a legacy code page reads as it does in UTF-8', () => {
    const named = (name) => crate.replace('crate.lwo', name);
    expect(parse(Buffer.from(named('caf\xe9\x80'), 'latin1')).models).toEqual(parse(named('café€')).models);
  });
});

describe('broken files', () => {
  const comb = (depth) =>
    [...Array(depth).keys()]
      .flatMap((i) => [
        [0, -i],
        [-1, 0],
      ])
      .concat([[-1, 0]]);

  test.each([
    ['cut short', crate.slice(0, crate.indexOf('( 2 3 )') + 4), /^a\.cm:20: expected a vertex number.*end of the file/],
    ['cut before its last brace', crate.trimEnd().slice(0, -1), /^a\.cm:51: expected "}" at the end of the model/],
    ['a count too high', crate.replace('*/ 8\n', '*/ 2000000000\n'), /^a\.cm:6: expected 2000000000 vertices.*found 8/],
    ['a count too low', crate.replace('*/ 13\n', '*/ 12\n'), /^a\.cm:16: expected 12 edges.*found 13/],
    [
      'a wrong count of edges',
      crate.replace('4 ( 5 6', '5 ( 5 6'),
      /^a\.cm:39: expected 5 edges in the polygon.*found 4/,
    ],
    ['a wrong count of planes', crate.replace('\t6 {', '\t7 {'), /^a\.cm:43: expected 7 planes/],
    [
      'a vertex out of range',
      crate.replace('( 2 3 )', '( 2 8 )'),
      /^a\.cm:20: expected a vertex number from 0 to 7, found 8/,
    ],
    ['an edge out of range', crate.replace('( 5 6 7 8 )', '( 5 6 7 -13 )'), /^a\.cm:39: .*from -12 to 12, found -13/],
    ['a bad axis', crate.replace('( -1 0 )', '( 3 0 )'), /^a\.cm:32: expected a node's axis/],
    ['a tree that lacks a leaf', crate.replace('( -1 0 )', '( 0 0 ) ( -1 0 )'), /^a\.cm:33: .*tree needs/],
    ['1.#QNAN', crate.replace('( 24 24 0 )', '( 24 1.#QNAN 0 )'), /^a\.cm:10: .*"1\.#QNAN".*no finite number/],
    ['a decimal comma', crate.replace('( 24 24 0 )', '( 24 23,5 0 )'), /^a\.cm:10: .*"23,5": a decimal comma/],
    ['a number too large', crate.replace('( 24 24 0 )', '( 24 1e39 0 )'), /^a\.cm:10: .*fits in 32 bits/],
    ['an open comment', `${crate}/* and\n`, /^a\.cm:53: expected "\*\/"/],
    ['an open string', crate.replace('"solid"', '"solid'), /^a\.cm:50: expected the closing quote/],
    ['a row blanked by NULs', crate.replace(/4 \( 5 6.*/, '\0'.repeat(80)), /^a\.cm:39: .*NUL byte/],
    ['nothing', '', /^a\.cm:1: .*empty file/],
    ['a .proc in disguise', 'mapProcFile003\n', /^a\.cm:1: .*render geometry/],
    ['too many planes', crate.replace('\t6 {', '\t1025 {'), /^a\.cm:43: .*limit of 1024 planes/],
    [
      'too deep a tree',
      editedFixture('crate.cm', (model) => {
        model.nodes = comb(1025);
      }),
      /depth limit of 1024/,
    ],
  ])('%s names its line and cause', (_, text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('a tree at the depth limit loads', () => {
    expect(
      parse(
        editedFixture('crate.cm', (model) => {
          model.nodes = comb(1024);
        }),
      ).models[0].nodeAxis,
    ).toHaveLength(2049);
  });

  test('polygons that would be filed under millions of leaves are refused', () => {
    // Every polygon spans all the x splits, and none straddles the y split at the bottom, so each goes to each leaf.
    const tree = (depth) =>
      depth === 0
        ? [
            [1, 999],
            [-1, 0],
            [-1, 0],
          ]
        : [[0, 0], ...tree(depth - 1), ...tree(depth - 1)];
    const bomb = editedFixture('crate.cm', (model) => {
      model.nodes = tree(12);
      model.polygons = Array(2100).fill(model.polygons[4]);
    });
    expect(() => parse(bomb)).toThrow(/^a\.cm:\d+: .*limit of 8388608 references/);
  });

  test('a binary count that the file cannot hold is refused before anything is allocated', () => {
    const bytes = writeBcm(parse(crate), true);
    bytes.writeInt32BE(2 ** 30, bytes.indexOf('.lwo') + 4 + 29);
    expect(() => parse(bytes, 'a.bcmodel')).toThrow(/^a\.bcmodel:1: at byte 69, expected a count of vertices/);
  });
});
