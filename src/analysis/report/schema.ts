/**
 * What a report of version 1 stores. Users keep reports, so this never changes but for new keys that are optional. Any
 * other change needs a new version and a migration.
 */
import * as v from 'valibot';
import { readWalk } from '../../formats/walk-line.ts';
import { SKILLS } from '../../games/entity-class.ts';
import { GAME_IDS } from '../../games/game.ts';
import { MAX_MODELS, MAX_NOTE } from '../../model/limits.ts';
import { SEVERITIES } from '../findings/finding.ts';

const text = v.string();
const texts = v.array(text);
const flag = v.boolean();
const whole = v.pipe(v.number(), v.safeInteger());
const count = v.pipe(whole, v.minValue(0));
const finite = v.pipe(v.number(), v.finite());
const numbers = (length: number) => v.pipe(v.array(finite), v.length(length));
const point = v.strictTuple([finite, finite, finite]);
const points = v.array(point);
const ints = v.instance(Int32Array<ArrayBufferLike>);
const anyFloats = v.instance(Float32Array<ArrayBufferLike>);
const floats = v.pipe(
  anyFloats,
  v.check((all) => all.every(Number.isFinite), 'finite numbers'),
);
const pose = { origin: point, axis: numbers(9) };
const remarks = v.array(v.object({ file: text, line: count, message: text }));
const game = v.picklist(GAME_IDS);

const MODEL = v.object({
  name: text,
  line: count,
  bounds: floats,
  edgeNormals: anyFloats,
  sharpEdges: count,
  contentsEdits: v.optional(v.array(v.pipe(v.array(whole), v.length(3))), []),
  polygons: v.object({ start: ints, items: ints }),
  brushes: v.object({ start: ints, items: ints }),
  rows: v.object({
    ...v.entriesFromList(['vertices', 'nodePosition', 'polygonPlanes', 'polygonBounds'], floats),
    ...v.entriesFromList(['brushPlanes', 'brushBounds'], floats),
    ...v.entriesFromList(['vertexLine', 'edgeVertices', 'edgeInternal', 'edgeUsers', 'edgeLine'], ints),
    ...v.entriesFromList(['nodeAxis', 'nodeLow', 'nodeLine'], ints),
    ...v.entriesFromList(
      ['polygonEdgeStart', 'polygonEdges', 'polygonMaterial', 'polygonPrimitive', 'polygonLine'],
      ints,
    ),
    ...v.entriesFromList(['brushPlaneStart', 'brushText', 'brushPrimitive', 'brushLine'], ints),
  }),
});

const mapEntity = { number: count, line: count, keys: v.map(text, text), firstPrimitive: count, primitives: count };

const MAP = v.object({
  path: text,
  crc: v.nullable(count),
  quake4Crc: v.nullable(count),
  version: finite,
  /** Null for one that equals the level's entity of the same place. */
  entities: v.array(v.nullable(v.object(mapEntity))),
  primitives: v.object({ line: ints, start: ints, rows: floats, rowMaterial: ints, grid: ints, materials: texts }),
  foreign: v.nullable(v.object({ line: count, what: text })),
  oddKeys: v.array(v.object({ entity: count, line: count, key: text, value: text, read: v.array(v.number()) })),
  knownContents: v.array(v.nullish(whole)),
  coverage: v.map(text, v.object({ seals: flag, isGuess: flag, isFog: flag })),
});

const ENTITY = v.object({
  ...mapEntity,
  ...pose,
  /** Its place among the level's `definitions`. */
  definition: v.nullable(count),
  spawnclass: text,
  exists: flag,
  isLeftOut: flag,
  isGuessed: flag,
  shape: v.nullable(v.object({ model: count, name: v.optional(text), hullFault: v.optional(text) })),
  contents: v.union([whole, v.literal('shape')]),
  because: text,
  absent: v.optional(text),
  otherEnd: v.optional(v.object({ ...pose, name: text })),
  placement: v.nullable(count),
});

const LEVEL = v.object({
  ...v.entriesFromList(['path', 'hash', 'revision', 'version'], text),
  ...v.entriesFromList(['crc', 'ownModels', 'firstPlacements'], count),
  gamePath: v.nullable(text),
  grammar: v.picklist(['doom3', 'quake4', 'quakewars', 'bfg']),
  materials: texts,
  contentsTexts: texts,
  remarks,
  build: v.nullable(
    v.object({ from: v.picklist(['map', 'mesh']), proc: v.nullable(text), guessed: texts, failure: v.nullable(text) }),
  ),
  models: v.pipe(v.array(MODEL), v.minLength(1), v.maxLength(MAX_MODELS)),
  modelOrigins: v.array(
    v.object({
      source: v.picklist(['map', 'cm', 'mesh', 'box', 'cylinder', 'cone', 'missing']),
      path: text,
      hullOf: v.optional(count),
    }),
  ),
  placements: v.pipe(v.array(v.object({ model: count, entity: v.nullable(count), isShape: flag })), v.minLength(1)),
  map: v.nullable(MAP),
  entities: v.array(ENTITY),
  definitions: v.array(v.map(text, v.object({ value: text, file: text, line: count }))),
  player: v.nullable(count),
  hasDefinitions: flag,
  ignoredHulls: v.array(v.object({ path: text, because: text })),
  declarations: v.array(
    v.nullish(
      v.object({
        name: text,
        file: text,
        line: count,
        words: texts,
        ...v.entriesFromList(['stagesAreTranslucent', 'needsOwnBackSides', 'mapsCurrentRender'], flag),
      }),
    ),
  ),
  inferred: v.map(text, text),
  guess: v.object({ id: game, reason: text }),
  settings: v.object({
    game: v.nullable(game),
    skill: v.picklist(SKILLS),
    ...v.entriesFromList(['isMultiplayer', 'guesses', 'usesProc'], flag),
    table: v.optional(v.map(text, v.object({ contents: whole, isTwoSided: flag }))),
  }),
  filesInUse: v.array(v.object({ path: text, digest: text })),
  cut: v.optional(v.object({ box: numbers(6), hidden: ints })),
});

const FINDING = v.object({
  ...v.entriesFromList(['rule', 'title', 'file', 'message', 'effect', 'fix'], text),
  severity: v.picklist(SEVERITIES),
  model: v.nullable(count),
  line: count,
  elements: v.array(
    v.object({ model: count, kind: v.picklist(['model', 'polygon', 'brush', 'node', 'edge', 'vertex']), index: count }),
  ),
  points,
  reason: v.optional(text),
  primitives: v.optional(v.array(v.nullable(v.object({ entity: count, primitive: count, line: count })))),
  entities: v.optional(texts),
  route: v.optional(v.array(v.pipe(v.unknown(), v.transform(readWalk)))),
  wayIn: v.optional(point),
  path: v.optional(v.pipe(points, v.minLength(1))),
  gap: v.optional(v.array(points)),
  guessed: v.optional(texts),
  id: v.optional(text),
});

export const REPORT = v.object({
  level: LEVEL,
  baseline: v.nullable(LEVEL),
  view: text,
  note: v.pipe(text, v.maxLength(MAX_NOTE)),
  findings: v.array(FINDING),
  sweep: v.nullable(
    v.object({
      places: floats,
      findings: v.array(FINDING),
      gaps: texts,
      assumed: text,
      chosenStarts: points,
      seen: v.optional(text, ''),
      frontier: v.optional(
        v.array(v.object({ entities: texts, at: point, nearest: point, obstacles: texts, start: v.nullable(point) })),
        [],
      ),
      harms: v.optional(floats, () => new Float32Array()),
    }),
  ),
});

export type StoredModel = v.InferOutput<typeof MODEL>;
export type StoredLevel = v.InferOutput<typeof LEVEL>;
