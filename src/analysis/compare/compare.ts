/** What changed between two versions of a file. Between files, numbers are compared exactly: a hair's breadth can break a hull. */

import { canonicalPath } from '../../formats/names.ts';
import { contentsWords, isContentsNumber, sortedWords } from '../../games/contents.ts';
import { doom3 } from '../../games/doom3.ts';
import { isCutOff, type Level, lineOf, type Placement } from '../../level/level.ts';
import { primitiveOf, primitiveText } from '../../level/map-source/primitives.ts';
import { boundsAt } from '../../model/bounds.ts';
import { type CollisionFile, type CollisionModel, edgeHead, edgeTail, normalOf } from '../../model/collision-model.ts';
import { counted, countText } from '../explain/wording.ts';
import { CHANGE_TYPES, type Change } from './change.ts';
import { Fingerprint } from './fingerprint.ts';
import { sortOutGuessed } from './guessed.ts';
import { type Footprint, pairByFootprint, pairByKey, type Unpaired, withoutTwins } from './pairing.ts';
import { poseDifferences, propChanges } from './props.ts';
import { beyondRounding } from './rounding.ts';

export interface Comparison {
  equal: boolean;
  /** Counts by kind. The polygons and brushes of a model that came or went are not counted apart. */
  added: Counts;
  removed: Counts;
  changed: Counts;
  changes: Change[];
  /** The differences between two forms of one map that come only from guessed materials. They are not counted. */
  onlyGuessed: Change[];
}

type Counts = Record<'models' | 'polygons' | 'brushes', number>;

type Kind = 'polygon' | 'brush';

/** A model's polygons or brushes, reduced to what does not depend on any numbering. */
interface Items {
  /** A fingerprint of each one's shape, and one of its shape and label. */
  geometry: Float64Array;
  identity: Float64Array;
  /** Its material or contents. */
  labelOf(index: number): string;
}

function printPolygon(print: Fingerprint, model: CollisionModel, index: number): void {
  print
    .numbers(model.polygonPlanes, 4 * index, 4)
    .numbers(model.polygonBounds, 6 * index, 6)
    .endPart();
  // The outline may start at any edge, but the direction of each matters.
  for (let i = model.polygonEdgeStart[index]; i < model.polygonEdgeStart[index + 1]; i++) {
    const edge = model.polygonEdges[i];
    print
      .numbers(model.vertices, 3 * edgeTail(model, edge), 3)
      .numbers(model.vertices, 3 * edgeHead(model, edge), 3)
      .endPart();
  }
}

function printBrush(print: Fingerprint, model: CollisionModel, index: number): void {
  print.numbers(model.brushBounds, 6 * index, 6).endPart();
  for (let i = model.brushPlaneStart[index]; i < model.brushPlaneStart[index + 1]; i++) {
    print.numbers(model.brushPlanes, 4 * i, 4).endPart();
  }
}

function itemsOf(
  model: CollisionModel,
  printShape: typeof printBrush,
  labels: string[],
  labelNumbers: Int32Array,
): Items {
  const [geometry, identity] = [new Float64Array(labelNumbers.length), new Float64Array(labelNumbers.length)];
  const labelOf = (index: number) => labels[labelNumbers[index]];
  for (let index = 0; index < labelNumbers.length; index++) {
    const print = new Fingerprint();
    printShape(print, model, index);
    geometry[index] = print.value;
    identity[index] = print.text(labelOf(index) ?? '').endPart().value;
  }
  return { geometry, identity, labelOf };
}

/** Only things of one material that face much the same way can be versions of each other. */
function footprintOf(version: Version, kind: Kind, index: number): Footprint {
  const { model } = version;
  const facing = kind === 'polygon' ? normalOf(model, index).map(Math.round) : '';
  return { kind: `${version[kind].labelOf(index)}|${facing}`, bounds: boundsAt(model[`${kind}Bounds`], index) };
}

/** The same contents read the same, as words in any order or case, or as a number. */
const contentsLabel = (text: string): string =>
  sortedWords(isContentsNumber(text) ? contentsWords(doom3, Number(text)).join() : text) || 'none';

interface Version {
  level: Level;
  placement: Placement;
  model: CollisionModel;
  polygon: Items;
  brush: Items;
}

function versionsOf(level: Level): Version[] {
  const labels = level.contentsTexts.map(contentsLabel);
  const own = level.placements.slice(0, level.ownModels).filter((placement) => !isCutOff(placement));
  return own.map((placement) => ({
    level,
    placement,
    model: level.models[placement.index],
    ...itemsOfModel(level.models[placement.index], level.materials, labels),
  }));
}

const itemsOfModel = (model: CollisionModel, materials: string[], labels: string[]) => ({
  polygon: itemsOf(model, printPolygon, materials, model.polygonMaterial),
  brush: itemsOf(model, printBrush, labels, model.brushText),
});

type Geometry = Pick<CollisionFile, 'models' | 'materials'>;

/** Whether two files have the same polygons and brushes, model by model, whatever they call them. */
export function haveSameGeometry(a: Geometry, b: Geometry): boolean {
  const [ofA, ofB] = [a, b].map(({ models, materials }) =>
    models
      .map((model) => itemsOfModel(model, materials, []))
      .map(({ polygon, brush }) => `${polygon.identity.toSorted()} ${brush.geometry.toSorted()}`),
  );
  return `${ofA}` === `${ofB}`;
}

function locate(version: Version | null, kind: Change['kind'], index: number): Change['before'] {
  if (!version) return null;
  const element = { model: version.placement.index, kind, index };
  return { ...element, line: lineOf(version.level, element) ?? 0 };
}

function itemChanges(a: Version, b: Version, kind: Kind, rest: Unpaired<number>): Change[] {
  const versions = { before: a, after: b };
  const note = (change: Change['change'], detail: string, before?: number, after?: number): Change => ({
    change,
    kind,
    modelName: b.model.name,
    detail,
    before: before === undefined ? null : locate(a, kind, before),
    after: after === undefined ? null : locate(b, kind, after),
  });
  const [was, is] = [a[kind].labelOf, b[kind].labelOf];
  const relabelled = pairByKey(rest, (index, side) => versions[side][kind].geometry[index]);
  const moved = pairByFootprint(rest, (index, side) => footprintOf(versions[side], kind, index));
  return [
    ...relabelled.map(([x, y]) => note('changed', `${was(x)} became ${is(y)}`, x, y)),
    ...moved.map(([x, y]) => note('changed', `${is(y)}, moved or reshaped`, x, y)),
    ...rest.before.map((index) => note('removed', was(index), index)),
    ...rest.after.map((index) => note('added', is(index), undefined, index)),
  ];
}

/** What changed about a model as a whole. Where it stands is known only if both versions have their .map. */
function modelDifference({ placement: a }: Version, { placement: b }: Version): string {
  const differences = [];
  if (canonicalPath(a.model.name) !== canonicalPath(b.model.name)) differences.push(`renamed from ${a.model.name}`);
  if (a.entity && b.entity) differences.push(...poseDifferences(a, b));
  return differences.join(', ');
}

/** What a report's cut has emptied is no change. */
function withoutCutOff(a: Version, b: Version, kind: Kind, { before, after }: Unpaired<number>): Unpaired<number> {
  const kept = ({ level, model }: Version, indices: number[]) => {
    const start = kind === 'polygon' ? model.polygonEdgeStart : model.brushPlaneStart;
    return level.cut ? indices.filter((index) => start[index] < start[index + 1]) : indices;
  };
  return { before: kept(a, before), after: kept(b, after) };
}

/** Finding a change's primitive takes a search, and nobody reads more than these. */
const MOST_TRACED = 2000;

/** Where either was built here, rounding is no change: two builders rarely give the same bytes. */
export function compareLevels(before: Level, after: Level): Comparison {
  const isRebuild = Boolean(before.build || after.build);
  const rest: Unpaired<Version> = { before: versionsOf(before), after: versionsOf(after) };
  const nameKey = ({ placement }: Version) => canonicalPath(placement.model.name);
  const shapeKey = ({ polygon, brush }: Version) => `${polygon.identity.toSorted()} ${brush.identity.toSorted()}`;
  const pairs = [
    // Model 0 is the world whatever its name.
    ...pairByKey(rest, ({ placement }, side) => (placement.index === 0 ? '' : side)),
    ...pairByKey(rest, (version) => `${nameKey(version)}\n${shapeKey(version)}`),
    ...pairByKey(rest, nameKey),
    ...pairByKey(rest, shapeKey),
  ];
  const noteModel = (change: Change['change'], detail: string, a: Version | null, b: Version | null): Change => ({
    change,
    kind: 'model',
    modelName: (b ?? a)?.placement.model.name ?? '',
    detail,
    before: locate(a, 'model', 0),
    after: locate(b, 'model', 0),
  });
  const size = ({ polygon, brush }: Version) =>
    `${counted(polygon.identity.length, 'polygon')}, ${counted(brush.identity.length, 'brush')}`;
  const all = [
    ...rest.before.map((version) => noteModel('removed', size(version), version, null)),
    ...rest.after.map((version) => noteModel('added', size(version), null, version)),
    ...pairs.flatMap(([a, b]) => {
      const difference = modelDifference(a, b);
      const whole = difference ? [noteModel('changed', difference, a, b)] : [];
      const [brush, polygon] = (['brush', 'polygon'] as const).map((kind) =>
        withoutCutOff(a, b, kind, withoutTwins(a[kind].identity, b[kind].identity)),
      );
      const rest = isRebuild ? beyondRounding(a, b, { brush, polygon }) : { brush, polygon };
      return [...whole, ...itemChanges(a, b, 'brush', rest.brush), ...itemChanges(a, b, 'polygon', rest.polygon)];
    }),
    ...propChanges(before, after),
  ];
  for (const change of all.slice(0, MOST_TRACED)) {
    const [level, element] = change.after ? [after, change.after] : [before, change.before];
    const source = element && primitiveOf(level, element);
    if (element && source) element.source = source;
  }
  const { changes, onlyGuessed } = sortOutGuessed(all, before, after);
  const [added, removed, changed] = CHANGE_TYPES.map((type) => {
    const count = (kind: string) => changes.filter((change) => change.change === type && change.kind === kind).length;
    return { models: count('model'), polygons: count('polygon'), brushes: count('brush') };
  });
  return { equal: changes.length === 0, added, removed, changed, changes, onlyGuessed };
}

export function comparisonSummary(comparison: Comparison): string {
  const parts = CHANGE_TYPES.flatMap((type) => {
    const { models, polygons, brushes } = comparison[type];
    const counts = Object.entries({ model: models, polygon: polygons, brush: brushes }).filter(
      ([, count]) => count > 0,
    );
    return counts.length > 0 ? `${counts.map(([noun, count]) => counted(count, noun)).join(', ')} ${type}` : [];
  });
  const doubtful = comparison.changes.filter(({ guessed }) => guessed).length;
  const { length: apart } = comparison.onlyGuessed;
  return [
    parts.length > 0 ? `${parts.join('; ')}.` : 'The two are equal.',
    doubtful > 0 && `A guessed material may be all that is behind ${countText(doubtful)} of these.`,
    apart > 0 && `Left out: ${counted(apart, 'difference')} that only guessed materials make.`,
    doubtful + apart > 0 && "The game's .mtr files would settle it.",
  ]
    .filter(Boolean)
    .join(' ');
}

export function changeTitle({ kind, modelName, before, after, guessed }: Change): string {
  const title = kind === 'model' ? `model ${modelName}` : `${kind} ${(after ?? before)?.index} of ${modelName}`;
  return guessed ? `${title} (its material is guessed)` : title;
}

export function changeSource({ before, after }: Change): string {
  const source = (after ?? before)?.source;
  return source ? `${after ? '' : 'was '}${primitiveText(source)}` : '';
}
