import { reverseWinding } from './levels.js';

const top = (model) => model.polygons[4];

/** Each is a rule, an edit of the crate that breaks it, and the elements that its finding names. */
export const MODEL_FAULTS = [
  ['wound-backwards', (model) => reverseWinding(top(model)), ['polygon 4']],
  ['open-edge-loop', (model) => top(model).edges.pop(), ['polygon 4']],
  ['zero-area', (model) => top(model).edges.splice(0, 4, 5, -5), ['polygon 4']],
  ['bad-normal', (model) => top(model).plane.splice(2, 2, 2, 96), ['polygon 4']],
  ['non-planar', (model) => top(model).plane.splice(3, 1, 50), ['polygon 4']],
  ['bounds-miss', (model) => top(model).bounds.splice(3, 1, 0), ['polygon 4']],
  [
    'concave',
    (model) => {
      model.vertices[6] = [-10, -10, 48];
      model.polygons = [top(model)];
    },
    ['polygon 0'],
  ],
  [
    'too-many-polygon-edges',
    (model) => {
      top(model).edges = Array(17).fill(top(model).edges).flat();
    },
    ['polygon 4'],
  ],
  ['empty-brush', (model) => model.brushes[0].planes[1].splice(3, 1, -10), ['brush 0']],
  ['unbounded-brush', (model) => model.brushes[0].planes.pop(), ['brush 0']],
  [
    'overfull-node',
    (model) => {
      model.polygons = Array(129).fill(top(model));
    },
    ['node 0'],
  ],
  ['duplicate-name', (model, file) => file.models.push({ ...model, name: model.name.toUpperCase() }), ['model 0']],
  [
    'too-many-models',
    (model, file) => {
      file.models = Array.from({ length: 2049 }, (_, i) => ({ ...model, name: `m${i}` }));
    },
    [],
  ],
];
