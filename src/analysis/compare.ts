/** What changed between two versions of a file. Numbers are compared exactly: a hair's breadth can break a hull. */
import { canonicalPath } from '../formats/names.ts';
import { contentsWords } from '../games/contents.ts';
import { doom3 } from '../games/doom3.ts';
import { type Element, type Level, lineOf, type Placement } from '../level/level.ts';
import { type Bounds, boundsAt } from '../model/bounds.ts';
import { brushCount, cornersOf, normalOf, polygonCount } from '../model/collision-model.ts';
import { pairByKey, pairByPlace, type Unpaired } from './pairing.ts';
import { counted, materialOf, vectorText } from './wording.ts';

export const CHANGE_TYPES = ['added', 'removed', 'changed'] as const;

export interface Change {
  change: (typeof CHANGE_TYPES)[number];
  kind: 'model' | 'polygon' | 'brush';
  modelName: string;
  /** The material or contents, and what about it changed. */
  detail: string;
  before: (Element & { line: number }) | null;
  after: (Element & { line: number }) | null;
}

export interface Comparison {
  equal: boolean;
  /** Counts by kind. The polygons and brushes of a model that came or went are not counted apart. */
  added: Counts;
  removed: Counts;
  changed: Counts;
  changes: Change[];
}

type Counts = Record<'models' | 'polygons' | 'brushes', number>;

/** A polygon or brush, reduced to what does not depend on any numbering. */
interface Item {
  index: number;
  geometry: string;
  /** Its material or contents. */
  label: string;
  /** Things of one kind may be versions of each other. */
  kind: string;
  bounds: Bounds;
}

function polygonItems(level: Level, placement: Placement): Item[] {
  const { model } = placement;
  return Array.from({ length: polygonCount(model) }, (_, index) => {
    const corners = cornersOf(model, index).map(String);
    // The outline may start at any corner, but its direction matters.
    const first = corners.reduce((least, corner, i) => (corner < corners[least] ? i : least), 0);
    const outline = [...corners.slice(first), ...corners.slice(0, first)].join(' ');
    const label = materialOf(level, placement, index);
    const bounds = boundsAt(model.polygonBounds, index);
    const geometry = `${outline}|${model.polygonPlanes.subarray(4 * index, 4 * index + 4)}|${bounds}`;
    return { index, geometry, label, kind: `${label}|${normalOf(model, index).map(Math.round)}`, bounds };
  });
}

function brushItems(level: Level, { model }: Placement): Item[] {
  return Array.from({ length: brushCount(model) }, (_, index) => {
    const planes: string[] = [];
    for (let i = model.brushPlaneStart[index]; i < model.brushPlaneStart[index + 1]; i++) {
      planes.push(String(model.brushPlanes.subarray(4 * i, 4 * i + 4)));
    }
    const label = contentsLabel(level.contentsTexts[model.brushText[index]]);
    const bounds = boundsAt(model.brushBounds, index);
    return { index, geometry: `${planes.sort().join(' ')}|${bounds}`, label, kind: label, bounds };
  });
}

/** The same contents read the same, as words in any order or case, or as a number. */
function contentsLabel(text: string): string {
  if (!/^-?\d+$/.test(text))
    return (
      text
        .toLowerCase()
        .split(/\s*,\s*/)
        .sort()
        .join() || 'none'
    );
  return contentsLabel(contentsWords(doom3, Number(text)).join());
}

interface Version {
  level: Level;
  placement: Placement;
  polygon: Item[];
  brush: Item[];
}

const versionsOf = (level: Level): Version[] =>
  level.placements.slice(0, level.ownModels).map((placement) => ({
    level,
    placement,
    polygon: polygonItems(level, placement),
    brush: brushItems(level, placement),
  }));

const identity = (item: Item): string => `${item.label}|${item.geometry}`;

function locate(version: Version | null, kind: Change['kind'], index: number): Change['before'] {
  if (!version) return null;
  const element = { model: version.placement.index, kind, index };
  return { ...element, line: lineOf(version.level, element) ?? 0 };
}

function itemChanges(a: Version, b: Version, kind: 'polygon' | 'brush'): Change[] {
  const rest: Unpaired<Item> = { before: a[kind], after: b[kind] };
  const note = (change: Change['change'], detail: string, before?: Item, after?: Item): Change => ({
    change,
    kind,
    modelName: b.placement.model.name,
    detail,
    before: before ? locate(a, kind, before.index) : null,
    after: after ? locate(b, kind, after.index) : null,
  });
  pairByKey(rest, identity);
  return [
    ...pairByKey(rest, (item) => item.geometry).map(([x, y]) => note('changed', `${x.label} became ${y.label}`, x, y)),
    ...pairByPlace(rest).map(([x, y]) => note('changed', `${y.label}, moved or reshaped`, x, y)),
    ...rest.before.map((item) => note('removed', item.label, item)),
    ...rest.after.map((item) => note('added', item.label, undefined, item)),
  ];
}

/** What changed about a model as a whole. Where it stands is known only if both versions have their .map. */
function modelDifference({ placement: a }: Version, { placement: b }: Version): string {
  const differences = [];
  if (canonicalPath(a.model.name) !== canonicalPath(b.model.name)) differences.push(`renamed from ${a.model.name}`);
  if (a.entity && b.entity) {
    if (`${a.origin}` !== `${b.origin}`)
      differences.push(`moved from ${vectorText(a.origin)} to ${vectorText(b.origin)}`);
    if (`${a.axis}` !== `${b.axis}`) differences.push('turned');
  }
  return differences.join(', ');
}

export function compareLevels(before: Level, after: Level): Comparison {
  const rest: Unpaired<Version> = { before: versionsOf(before), after: versionsOf(after) };
  const nameKey = ({ placement }: Version) => canonicalPath(placement.model.name);
  const shapeKey = ({ polygon, brush }: Version) => [...polygon, ...brush].map(identity).sort().join('\n');
  const pairs = [
    // Model 0 is the world whatever its name.
    ...pairByKey(rest, ({ level, placement }) => (placement.index === 0 ? '' : `${level === before}`)),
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
    `${counted(polygon.length, 'polygon')}, ${counted(brush.length, 'brush')}`;
  const changes = [
    ...rest.before.map((version) => noteModel('removed', size(version), version, null)),
    ...rest.after.map((version) => noteModel('added', size(version), null, version)),
    ...pairs.flatMap(([a, b]) => {
      const difference = modelDifference(a, b);
      const whole = difference ? [noteModel('changed', difference, a, b)] : [];
      return [...whole, ...itemChanges(a, b, 'brush'), ...itemChanges(a, b, 'polygon')];
    }),
  ];
  const [added, removed, changed] = CHANGE_TYPES.map((type) => {
    const count = (kind: string) => changes.filter((change) => change.change === type && change.kind === kind).length;
    return { models: count('model'), polygons: count('polygon'), brushes: count('brush') };
  });
  return { equal: changes.length === 0, added, removed, changed, changes };
}

export function comparisonSummary(comparison: Comparison): string {
  const parts = CHANGE_TYPES.flatMap((type) => {
    const { models, polygons, brushes } = comparison[type];
    const counts = Object.entries({ model: models, polygon: polygons, brush: brushes }).filter(
      ([, count]) => count > 0,
    );
    return counts.length > 0 ? `${counts.map(([noun, count]) => counted(count, noun)).join(', ')} ${type}` : [];
  });
  return parts.length > 0 ? `${parts.join('; ')}.` : 'The two are equal.';
}

export function changeTitle({ kind, modelName, before, after }: Change): string {
  return kind === 'model' ? `model ${modelName}` : `${kind} ${(after ?? before)?.index} of ${modelName}`;
}
