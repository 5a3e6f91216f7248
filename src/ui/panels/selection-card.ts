/** What is selected: what it is, where it comes from, and the file's own numbers. */

import { Scan } from 'lucide';
import { shapeSourceText } from '../../analysis/explain/entity.ts';
import { whyNot } from '../../analysis/explain/explain.ts';
import {
  brushContentsText,
  capitalised,
  materialOf,
  nodeHolds,
  nodeText,
  owner,
  vectorText,
} from '../../analysis/explain/wording.ts';
import { classOf } from '../../build/map-models.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import { type Element, isHull, type Level, lineOf, nameOf } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import { overlaps, padded } from '../../model/bounds.ts';
import { edgesOf, edgeTail, normalOf, vertexAt } from '../../model/collision-model.ts';
import { modelFacts } from '../../model/facts.ts';
import { shortest } from '../../model/float32.ts';
import { cellOf, pathToNode } from '../../model/tree.ts';
import { clamp, DEGREE, toLocal, turn } from '../../model/vector.ts';
import { button, type Fact, factList, h } from '../dom.ts';
import { beginExport } from '../input/entity-actions.ts';
import { frameElements, selectEntity } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { type Card, cardHeader, fold, simpleCard, whereBox } from './card.ts';
import { entityDetails } from './entity-details.ts';
import { icon } from './icons.ts';
import { SOURCE_WORDS } from './materials-page.ts';

const MOST_LISTED = 64;

const boundsText = (b: ArrayLike<number>, at = 0) =>
  [0, 3].map((k) => vectorText([b[at + k], b[at + k + 1], b[at + k + 2]])).join(' ');
const planeText = (planes: Float32Array, i: number) =>
  `${vectorText(planes.subarray(4 * i, 4 * i + 3))} ${shortest(planes[4 * i + 3])}`;

function factsOf(app: App, level: Level, { model: number, kind, index }: Element): Fact[] {
  const placement = level.placements[number];
  const { model, entity } = placement;
  switch (kind) {
    case 'polygon': {
      const { contents, source } = app.materials()[model.polygonMaterial[index]];
      const up = clamp(turn(placement.axis, normalOf(model, index))[2], -1, 1);
      const edges = [...edgesOf(model, index).subarray(0, MOST_LISTED)];
      return [
        ['material', materialOf(level, placement, index)],
        ['contents', `${contentsText(app.game, contents)} (${SOURCE_WORDS[source]})`],
        ['plane', planeText(model.polygonPlanes, index)],
        up > 0.01 && [
          'slope',
          `${(Math.acos(up) / DEGREE).toFixed(1)}°, ${up >= WALKABLE_Z ? 'walkable' : 'too steep'}`,
        ],
        ['bounds', boundsText(model.polygonBounds, 6 * index)],
        ['edges', edges.map((edge) => `${edge}${model.edgeInternal[Math.abs(edge)] ? ' (internal)' : ''}`).join(', ')],
        ['vertices', edges.map((edge) => edgeTail(model, edge)).join(', ')],
        model.polygonPrimitive[index] >= 0 && ['primitive', model.polygonPrimitive[index]],
      ];
    }
    case 'brush': {
      const first = model.brushPlaneStart[index];
      const count = Math.min(MOST_LISTED, model.brushPlaneStart[index + 1] - first);
      return [
        ['contents', brushContentsText(level, app.game, placement, index)],
        ['bounds', boundsText(model.brushBounds, 6 * index)],
        model.brushPrimitive[index] >= 0 && ['primitive', model.brushPrimitive[index]],
        ...Array.from({ length: count }, (_, i): Fact => ['plane', planeText(model.brushPlanes, first + i)]),
      ];
    }
    case 'node':
      return [
        ['it', nodeText(model, index)],
        ['holds', nodeHolds(model, index)],
        ['depth', pathToNode(model, index).length - 1],
        ['cell', boundsText(cellOf(model, index))],
      ];
    case 'edge':
      return [
        ['vertices', model.edgeVertices.subarray(2 * index, 2 * index + 2).join(', ')],
        ['internal', model.edgeInternal[index]],
        ['users', model.edgeUsers[index]],
        ['normal', vectorText(model.edgeNormals.subarray(3 * index, 3 * index + 3))],
      ];
    case 'vertex':
      return [['at', vectorText(vertexAt(model, index))]];
    case 'model': {
      const { name, bounds, vertices, edges, polygons, brushes, nodes } = modelFacts(model);
      return [
        entity && ['class', classOf(entity)],
        entity && ['origin', vectorText(placement.origin)],
        placement.axis && ['rotation', vectorText(placement.axis)],
        entity && ['.map line', entity.line],
        name !== placement.name && ['model', name],
        entity && ['shape', shapeSourceText(level, placement.modelIndex)],
        ['bounds', boundsText(bounds)],
        ...Object.entries({ vertices, edges, polygons, brushes, nodes }),
      ];
    }
  }
}

/** A merged polygon has several sources, and the place of the click tells which is meant. */
function sourceOf({ session: { clicked } }: App, level: Level, selection: Element) {
  const placement = level.placements[selection.model];
  const local = clicked && toLocal(placement, clicked);
  const isOnIt =
    local &&
    selection.kind === 'polygon' &&
    overlaps(placement.model.polygonBounds, 6 * selection.index, padded([...local, ...local], 1));
  return primitiveOf(level, selection, isOnIt ? local : undefined);
}

function fileFact(level: Level, selection: Element): Fact {
  const { path, source } = level.modelOrigins[level.placements[selection.model].modelIndex];
  const line = lineOf(level, selection);
  const isBuilt = source !== 'cm' && (source !== 'map' || level.build !== null);
  return path !== '' && [baseName(path), isBuilt ? 'built' : line ? `line ${line}` : 'binary'];
}

function summaryOf(app: App, level: Level, selection: Element | null): [title: string, aside: string] {
  const entity = level.entities[app.view.entity ?? -1];
  if (!selection) return [nameOf(entity), classOf(entity)];
  const { kind, index } = selection;
  const placement = level.placements[selection.model];
  if (kind === 'model') return [placement.name, classOf(placement.entity)];
  const title = `${capitalised(kind)} ${index}${owner(placement)}`;
  if (kind === 'polygon') return [title, materialOf(level, placement, index)];
  if (kind === 'brush') return [title, brushContentsText(level, app.game, placement, index)];
  return [title, kind === 'node' ? nodeText(placement.model, index) : ''];
}

export function selectionCard(app: App): Card {
  const verdict = h('p', { class: 'verdict' });
  app.watch(() => {
    const { selection } = app.view;
    const [resolved, result] =
      selection?.kind === 'polygon' && !app.session.isDragging ? [app.resolved(), app.result()] : [];
    verdict.textContent =
      resolved && result && selection
        ? whyNot(resolved, result, resolved.level.placements[selection.model], selection.index)
        : '';
  });
  const subject = memo(
    () =>
      !app.isThroughEyes &&
      !app.session.exporting &&
      (app.view.selection ?? app.level?.entities[app.view.entity ?? -1]),
  );
  const summary = (): [string, string] => (app.placed ? summaryOf(app, app.placed, app.view.selection) : ['', '']);
  return simpleCard(app, { name: 'Selection', subject, summary }, () => {
    const [level, { selection }] = [app.placed, app.view];
    if (!level) return [];
    const placement = selection ? level.placements[selection.model] : undefined;
    const entity = placement ? placement.entity : level.entities[app.view.entity ?? -1];
    const details = entity && entityDetails(app, level, entity, placement);
    const source = selection && sourceOf(app, level, selection);
    const [title, aside] = summary();
    const facts: Fact[] = selection
      ? [fileFact(level, selection), ...factsOf(app, level, selection)]
      : [entity && ['origin', vectorText(entity.origin)]];
    const frame = () => (selection ? frameElements(app, [selection]) : entity && selectEntity(app, entity));
    const canExport = placement && (placement.index > 0 || isHull(level) || source);
    return [
      cardHeader('Selection', 'Clear the selection', () => app.set({ selection: null, entity: null })),
      h('h2', {}, title),
      h('p', { class: 'quiet' }, aside),
      verdict,
      ...(details?.sentences ?? []),
      whereBox(app, level, source, level.map?.path, entity?.line),
      h(
        'div',
        { class: 'line-up' },
        button([icon(Scan), 'Frame'], frame),
        ...(details?.actions ?? []),
        canExport && button('Save as a hull…', () => beginExport(app)),
      ),
      selection?.kind === 'brush' ? factList(...facts) : fold('numbers', 'Its numbers', '', factList(...facts)),
      details?.keys,
    ];
  });
}
