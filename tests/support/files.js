import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const fixturePath = (name) => join(ROOT, 'public/fixtures', name);
export const dataPath = (name) => join(ROOT, 'tests/data', name);
export const fixtureText = (name) => readFileSync(fixturePath(name), 'utf8');
export const bytesOf = (text) => new TextEncoder().encode(text);

/** Other people's maps, which are not part of the project. Tests that need them report a skip without. */
export const CORPUS = process.env.CM_CORPUS ?? join(ROOT, '../shared/corpus');
export const hasCorpus = existsSync(CORPUS);

export const BUILDS = join(CORPUS, '../builds');
export const hasBuilds = existsSync(BUILDS);

export function corpusFiles(suffix) {
  if (!hasCorpus) return [];
  return readdirSync(CORPUS, { recursive: true })
    .filter((name) => name.endsWith(suffix))
    .sort()
    .map((name) => join(CORPUS, name));
}

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const readJsonLines = (path) => readFileSync(path, 'utf8').trim().split('\n').map(JSON.parse);

export const sourceOf = (path, content) => ({ path, blob: new Blob([content]) });
export const diskSource = (path) => sourceOf(basename(path), readFileSync(path));

/** The files of one of tests/data/cases, as they come in a folder. */
export const caseSources = (name) =>
  readdirSync(dataPath(`cases/${name}`), { recursive: true })
    .filter((path) => /\.(?!jsonl)\w+$/.test(path))
    .map((path) => ({
      ...sourceOf(`${name}/${path}`, readFileSync(dataPath(`cases/${name}/${path}`))),
      inFolder: true,
    }));

/** Rounds every number to float32 and drops the sign of zero: the terms on which an answer must agree. */
export function asFloat32(value) {
  return JSON.parse(JSON.stringify(value), (key, x) =>
    typeof x === 'number' && key !== 'contents' ? Math.fround(x) + 0 : x,
  );
}
