/** What the screen calls the things that links know by a short name. */
import type { Extra, Layer, Tab } from '../state/view-state.ts';

export const LAYER_TITLES: Record<Layer | Extra, string> = {
  falls: 'Falls that hurt',
  polygons: 'Polygons',
  brushes: 'Brushes',
  planes: 'Split planes',
  shell: 'Roofs and sky',
  props: 'Props',
  nonblocking: 'Entities that do not block',
  absent: 'Markers for missing props',
  entities: 'Labels and starts',
  outlines: 'Edges that collide',
  internal: 'Internal edges',
  grid: 'Grid',
  normals: 'Normals',
  backs: 'Back faces',
};

export const TAB_TITLES: Record<Tab, string> = {
  models: 'Level',
  findings: 'Findings',
  tree: 'Tree',
  materials: 'Materials',
  changes: 'Changes',
  files: 'Files',
};

/** By the sweep's ways of reaching a place. */
export const WAY_TITLES = ['On foot', 'Only crouched', 'Only by a jump', 'Only after a fatal fall'];
