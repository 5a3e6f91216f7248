/** The selection in the file's own numbers. */

import { shapeSourceText } from '../../analysis/explain/entity.ts';
import { whyNot } from '../../analysis/explain/explain.ts';
import { brushContentsText, materialOf, nodeHolds, nodeText, vectorText } from '../../analysis/explain/wording.ts';
import { classOf } from '../../build/map-models.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import { type Element, isHull, type Level, lineOf, nameOf } from '../../level/level.ts';
import { primitiveOf, primitiveText } from '../../level/map-source/primitives.ts';
import { overlaps, padded } from '../../model/bounds.ts';
import { edgesOf, edgeTail, normalOf, vertexAt } from '../../model/collision-model.ts';
import { modelFacts } from '../../model/facts.ts';
import { shortest } from '../../model/float32.ts';
import { cellOf, pathToNode } from '../../model/tree.ts';
import { clamp, DEGREE, toLocal, turn } from '../../model/vector.ts';
import { WALKABLE_Z } from '../../player/player-state.ts';
import { button, cardHeader, type Fact, factList, fill, h } from '../dom.ts';
import { beginExport } from '../input/entity-actions.ts';
import { frameElements, selectEntity } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { entityDetails } from './entity-details.ts';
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

function sourceFacts({ session: { clicked } }: App, level: Level, selection: Element): Fact[] {
  const placement = level.placements[selection.model];
  const { path, source } = level.modelOrigins[placement.modelIndex];
  const line = lineOf(level, selection);
  const isBuilt = source !== 'cm' && (source !== 'map' || level.build !== null);
  const local = clicked && toLocal(placement, clicked);
  const isOnIt =
    local &&
    selection.kind === 'polygon' &&
    overlaps(placement.model.polygonBounds, 6 * selection.index, padded([...local, ...local], 1));
  const primitive = primitiveOf(level, selection, isOnIt ? local : undefined);
  return [
    path !== '' && [baseName(path), isBuilt ? 'built' : line ? `line ${line}` : 'binary'],
    primitive && ['from', primitiveText(primitive)],
  ];
}

export function selectionCard(app: App): HTMLElement {
  const [head, verdict, facts] = [h('div'), h('p', { class: 'verdict' }), h('div', { class: 'body' })];
  const card = h('section', { class: 'panel card', 'aria-label': 'Selection' }, head, verdict, facts);
  const close = () => app.set({ selection: null, entity: null });
  app.watch(
    () => [
      app.view.selection,
      app.view.entity,
      app.resolved(),
      app.isThroughEyes,
      !app.session.exporting,
      app.view.sweep,
      app.view.shutDoors,
    ],
    () => {
      const {
        placed: level,
        view: { selection },
      } = app;
      const placement = selection ? level?.placements[selection.model] : undefined;
      const entity = placement ? placement.entity : level?.entities[app.view.entity ?? -1];
      card.hidden = !(selection || entity) || app.isThroughEyes || app.session.exporting !== null;
      if (!level || card.hidden) return;
      const details = entity && entityDetails(app, level, entity, placement, !selection || selection.kind === 'model');
      if (entity && !selection) {
        fill(
          head,
          cardHeader(
            `entity ${entity.number}, ${nameOf(entity)}`,
            close,
            button('Frame', () => selectEntity(app, entity)),
          ),
        );
        fill(
          facts,
          details?.verdict,
          factList(['class', classOf(entity)], ['origin', vectorText(entity.origin)], ['.map line', entity.line]),
          details?.keys,
        );
      }
      if (!selection || !placement) return;
      const title =
        selection.kind === 'model'
          ? `model ${selection.model}, ${placement.name}`
          : `${selection.kind} ${selection.index} of ${placement.name}`;
      const sources = sourceFacts(app, level, selection);
      const canExport = placement.index > 0 || isHull(level) || sources[1];
      fill(
        head,
        cardHeader(
          title,
          close,
          button('Frame', () => frameElements(app, [selection])),
        ),
      );
      fill(
        facts,
        details?.verdict,
        factList(...sources, ...factsOf(app, level, selection)),
        h(
          'div',
          { class: 'line-up' },
          ...(details?.actions ?? []),
          canExport && button('Save as a hull…', () => beginExport(app)),
        ),
        details?.keys,
      );
    },
  );
  app.watch(
    () => [app.view.selection, app.session.isDragging || app.result()],
    () => {
      const [resolved, result, { selection }] = [app.resolved(), app.result(), app.view];
      const isAsked = !app.session.isDragging && resolved && result && selection?.kind === 'polygon';
      verdict.hidden = !isAsked;
      verdict.textContent = isAsked
        ? whyNot(resolved, result, resolved.level.placements[selection.model], selection.index)
        : '';
    },
  );
  return card;
}
