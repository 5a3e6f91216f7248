/** The tree as an outline. Its current node is the one whose plane the view shows, or that the explanation has reached. */

import { treeSummary } from '../../analysis/explain/tree-summary.ts';
import { brushContentsText, capitalised, counted, materialOf } from '../../analysis/explain/wording.ts';
import type { Element, Level, Placement } from '../../level/level.ts';
import { brushesAt, LEAF, nodeCount, polygonsAt } from '../../model/collision-model.ts';
import { pathToNode, subtreeTotals } from '../../model/tree.ts';
import { AXIS_COLOURS } from '../../render/palette.ts';
import { h } from '../dom.ts';
import { frameElements, selectAndFrame } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { memo } from '../state/signals.ts';
import { currentStep } from '../state/steps.ts';
import { toggled } from '../state/view-state.ts';
import type { Page, Row } from './row-list.ts';

/** This many levels are open at first. */
const OPEN_DEPTH = 2;

export function treePage(app: App): Page {
  const placement = memo(() => currentStep(app)?.body ?? app.focus);
  const current = memo(
    () => currentStep(app)?.node ?? (app.view.node?.model === placement()?.index ? app.view.node?.index : undefined),
  );
  /** The nodes that the user has opened or closed. Moving on to another node opens the way to it again. */
  const chosen = app.own(new Map<number, boolean>());
  app.when(placement, () => chosen(new Map()));
  app.when(current, () => {
    const [model, node] = [placement()?.model, current()];
    if (!model || node === undefined) return;
    const path = pathToNode(model, node);
    chosen(new Map([...chosen()].filter(([other]) => !path.includes(other))));
  });
  const totalsOf = memo(() => {
    const [model, known] = [placement()?.model, new Map<number, string>()];
    return (node: number): string => {
      if (model && !known.has(node)) {
        const { polygons, brushes } = subtreeTotals(model, node);
        known.set(node, `${counted(polygons, 'polygon')}, ${counted(brushes, 'brush')}`);
      }
      return known.get(node) ?? '';
    };
  });

  function visit(node: Element): void {
    app.set({ node, selection: node, step: null, planes: 'node', layers: toggled(app.view.layers, 'planes', true) });
    frameElements(app, [node]);
  }
  const hoverOver = (element: Element) => (isOver: boolean) => app.update({ hovered: isOver ? [element] : [] });

  function itemRows(level: Level, owner: Placement, node: number, depth: number): Row[] {
    const row = (kind: 'polygon' | 'brush', index: number, detail: string): Row => ({
      key: `${node} ${kind} ${index}`,
      title: `${capitalised(kind)} ${index}`,
      detail,
      depth: depth + 2,
      hover: hoverOver({ model: owner.index, kind, index }),
      choose: () => selectAndFrame(app, { model: owner.index, kind, index }),
    });
    return [
      ...Array.from(polygonsAt(owner.model, node), (i) => row('polygon', i, materialOf(level, owner, i))),
      ...Array.from(brushesAt(owner.model, node), (i) => row('brush', i, brushContentsText(level, app.game, owner, i))),
    ];
  }

  return {
    searches: true,
    head() {
      const owner = placement();
      return [owner && h('p', { class: 'quiet' }, `${owner.name}: ${treeSummary(owner.model)}.`)];
    },
    rows(query) {
      const [level, owner] = [app.level, placement()];
      if (!level || !owner) return [];
      const { model } = owner;
      const asked = Number(/^(?:node )?(\d+)$/.exec(query)?.[1]);
      const target = asked < nodeCount(model) ? asked : current();
      const path = new Set(target === undefined ? [] : pathToNode(model, target));
      const rowsUnder = (node: number, depth: number): Row[] => {
        const isLeaf = model.nodeAxis[node] === LEAF;
        const isOpen = chosen().get(node) ?? (path.has(node) || (!isLeaf && depth < OPEN_DEPTH));
        const element: Element = { model: owner.index, kind: 'node', index: node };
        const row: Row = {
          key: `node ${node}`,
          title: `Node ${node}: ${isLeaf ? 'a leaf' : `${'xyz'[model.nodeAxis[node]]} = ${rounded(model.nodePosition[node])}`}`,
          detail: totalsOf()(node),
          colour: AXIS_COLOURS[model.nodeAxis[node]],
          depth,
          isOpen,
          isCurrent: node === target,
          flip: () => chosen(new Map(chosen()).set(node, !isOpen)),
          hover: hoverOver(element),
          choose: () => visit(element),
        };
        if (!isOpen) return [row];
        const children = isLeaf ? [] : [node + 1, model.nodeLow[node]];
        // An inner node's own items would push its children out of sight, so they show only while it is the current one.
        const items = isLeaf || node === target ? itemRows(level, owner, node, depth) : [];
        return [row, ...children.flatMap((child) => rowsUnder(child, depth + 1)), ...items];
      };
      return rowsUnder(0, 0);
    },
  };
}
