import { treeSummary } from '../../analysis/explain/tree-summary.ts';
import { brushContentsText, materialOf, nodeHolds, nodeText } from '../../analysis/explain/wording.ts';
import type { Element, Level, Placement } from '../../level/level.ts';
import { brushesAt, LEAF, nodeCount, polygonsAt } from '../../model/collision-model.ts';
import { pathToNode } from '../../model/tree.ts';
import { AXIS_COLOURS, COLOURS } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import { frameElements, selectAndFrame } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';
import type { Page, Row } from './row-list.ts';

export function treePage(app: App): Page {
  const currentNode = ({ index }: Placement) => (app.view.node?.model === index ? app.view.node.index : 0);

  function visit(placement: Placement, index: number): void {
    const node: Element = { model: placement.index, kind: 'node', index };
    app.set({ node, selection: node, planes: 'node', layers: toggled(app.view.layers, 'planes', true) });
    frameElements(app, [node]);
  }

  function nodeRow(placement: Placement, node: number, role: string): Row {
    const { model } = placement;
    return {
      key: role || `node ${node}`,
      title: `${role ? `${role}: ` : ''}node ${node}`,
      detail: `${nodeText(model, node)} · ${nodeHolds(model, node)}`,
      wraps: true,
      colour: AXIS_COLOURS[model.nodeAxis[node]] ?? COLOURS.beyond,
      isCurrent: node === currentNode(placement),
      choose: () => visit(placement, node),
    };
  }

  function itemRows(level: Level, placement: Placement, node: number): Row[] {
    const row = (kind: 'polygon' | 'brush', index: number, detail: string): Row => ({
      key: `${kind} ${index}`,
      title: `${kind} ${index}`,
      detail,
      choose: () => selectAndFrame(app, { model: placement.index, kind, index }),
    });
    return [
      ...Array.from(polygonsAt(placement.model, node), (i) => row('polygon', i, materialOf(level, placement, i))),
      ...Array.from(brushesAt(placement.model, node), (i) =>
        row('brush', i, brushContentsText(level, app.game, placement, i)),
      ),
    ];
  }

  return {
    inputs: () => [app.focus, app.view.node, app.game],
    head() {
      const { focus } = app;
      if (!focus) return [];
      const path = pathToNode(focus.model, currentNode(focus));
      const crumbs = path
        .slice(0, -1)
        .slice(-24)
        .map((node) => button(String(node), () => visit(focus, node), { 'aria-label': `Up to node ${node}` }));
      return [
        h('p', { class: 'quiet' }, `${focus.name}: ${treeSummary(focus.model)}.`),
        crumbs.length > 0 && h('div', { class: 'line-up' }, `Depth ${path.length - 1}, under`, ...crumbs),
      ];
    },
    rows(query) {
      const { level, focus } = app;
      if (!level || !focus) return [];
      const { model } = focus;
      const node = currentNode(focus);
      const asked = Number(/^(?:node )?(\d+)$/.exec(query)?.[1]);
      const children =
        model.nodeAxis[node] === LEAF
          ? []
          : [nodeRow(focus, node + 1, 'high'), nodeRow(focus, model.nodeLow[node], 'low')];
      return [
        ...(asked < nodeCount(model) && asked !== node ? [nodeRow(focus, asked, '')] : []),
        nodeRow(focus, node, ''),
        ...children,
        ...itemRows(level, focus, node),
      ];
    },
  };
}
