/** Declarations are found as the game's own lexer finds them, faults included. */
import { expect, test } from 'vitest';
import { parseDeclarations } from '../../../src/formats/declarations.ts';
import { readDefinition } from '../../../src/formats/def.ts';
import { bytesOf } from '../../support/files.js';

const parse = (text, type = 'material') => parseDeclarations('a', bytesOf(text), type);

test.each([
  ['a/b { } c/d { }', ['a/b', 'c/d'], null],
  ['a/b { } }\nc/d { } e { }', ['a/b', 'e'], /closes nothing. The game loses c\/d$/],
  ['oops\nc/d { } e { }', ['e'], /after oops.*loses c\/d$/],
  ['oops c/d { }', [], /loses c\/d$/],
  ['} }\nc/d { }', ['c/d'], /closes nothing$/],
  ['}\nmaterial c/d { }', ['c/d'], /closes nothing$/],
  ['a/fish-net { }', ['net'], /loses a\/fish-net, and declares net in its place/],
  ['a/b+c-d { }', ['d'], /loses a\/b\+c-d/],
  ['a/wall-2b { }', [], /loses a\/wall-2b$/],
  ['"a/fish-net" { }', ['a/fish-net'], null],
  ['a_b/c:d\\e { }', ['a_b/c:d/e'], null],
  ['table t { { 1 } } modtype thing { } a { }', ['a'], null],
])('%j declares %j', (text, names, remark) => {
  const { declarations, remarks } = parse(text);
  expect(declarations.map(({ name }) => name)).toEqual(names);
  expect(remarks.map(({ message }) => message)).toEqual(remark ? [expect.stringMatching(remark)] : []);
});

test.each([
  ['"a" "1" "b"', { a: '1', b: '}' }, /keeps every key/],
  ['"a" "b" "2"', { a: 'b', 2: '}' }, /keeps every key/],
  ['"a" "1" b "2"', {}, /gives it no keys/],
])('the definition { %s } has the keys %j', (body, keys, message) => {
  const remarks = [];
  const read = readDefinition(parse(`x { ${body} }`, 'entitydef').declarations[0], (remark) =>
    remarks.push(remark.message),
  );
  expect(Object.fromEntries([...read].map(([key, { value }]) => [key, value]))).toEqual(keys);
  expect(remarks).toEqual([expect.stringMatching(message)]);
});
