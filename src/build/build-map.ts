/** The engine's order of work for the models of a .map. */

import type { Progress } from '../formats/cm.ts';
import { InputError } from '../formats/input-error.ts';
import type { MapFile } from '../formats/map.ts';
import type { ProcTree } from '../formats/proc.ts';
import { SOLID } from '../games/contents.ts';
import type { BuildRules } from '../games/game.ts';
import type { Bounds } from '../model/bounds.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { MAX_MODEL_PATCH_POINTS, MAX_MODELS } from '../model/limits.ts';
import { convertBrush, type Face } from './brushes.ts';
import { chop } from './chop.ts';
import { FileBuilder } from './finish.ts';
import { growTree } from './grow.ts';
import { type ModelPlan, planModels, readIngredient } from './map-models.ts';
import { type BuildContext, materialFinder } from './materials.ts';
import { Neighbours } from './neighbours.ts';
import { patchFaces } from './patches.ts';
import { isBuried } from './prune.ts';
import { Tree } from './tree.ts';
import { addFace, Welder } from './weld.ts';
import { corners, endOf, firstCorner, forgetSince, forgetWindings, type Winding, windingOf } from './winding.ts';
import type { Material, SolidBrush } from './workpiece.ts';

export interface MapBuild extends BuildContext {
  path: string;
  map: MapFile;
  proc: ProcTree | null;
  /** Default: all that the map gives. */
  plans?: ModelPlan[];
  /** The models come as they are loaded from the text, and not as they are in the engine's memory. */
  isReadBack?: boolean;
  progress?: Progress;
  /** Gets the faces of a large first model, long before it is built. */
  onDraft?(draft: Draft): void;
}

/** Faces as the brushes and patches give them, not yet chopped, welded or merged. It is valid only during the call. */
export interface Draft {
  /** Three numbers a corner. Each face has those from `first` up to `end`. */
  corners: Float32Array;
  faces: (Omit<Face, 'winding'> & { first: number; end: number })[];
}

interface Converted {
  faces: Face[];
  solid: SolidBrush | null;
  /** The brush's. */
  bounds: Bounds;
  isPatch: boolean;
  primitive: number;
}

const MOST_BRUSHES_IN_A_LEAF = 4;
/** A model with fewer primitives is built too soon for a draft to be worth the change of picture. */
const LEAST_FOR_A_DRAFT = 3000;
const NO_BRUSH_CORNER = [-256, -256, -256];

/** A RangeError from a stage is a limit that the file passes. */
export function located<T>(path: string, line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(path, line, error.message) : error;
  }
}

function convert({ path, map, game }: MapBuild, plan: ModelPlan, materialOf: (name: string) => Material): Converted[] {
  let patchPoints = 0;
  forgetWindings();
  return plan.ingredients.map((ingredient, primitive) => {
    const source = readIngredient(map, ingredient);
    if (source.kind === 'brush') {
      const { faces, solid, bounds } = convertBrush(source, primitive, materialOf, game.build);
      return { faces, solid, bounds, isPatch: false, primitive };
    }
    const material = materialOf(source.material);
    const faces = material.kept === 0 ? [] : located(path, source.line, () => patchFaces(source, game.build.roots));
    patchPoints += faces.length;
    if (patchPoints > MAX_MODEL_PATCH_POINTS) {
      throw new InputError(
        path,
        source.line,
        `expected at most the limit of ${MAX_MODEL_PATCH_POINTS} patch faces in a model, found more`,
      );
    }
    return {
      faces: faces.map(({ winding, plane }) => ({ winding: windingOf(winding), plane, material })),
      solid: null,
      bounds: [],
      isPatch: true,
      primitive,
    };
  });
}

const draftOf = (primitives: Converted[]): Draft => ({
  corners: corners.data,
  faces: primitives.flatMap(({ faces }) =>
    faces.map(({ winding, plane, material }) => ({
      first: firstCorner(winding),
      end: endOf(winding),
      plane,
      material,
    })),
  ),
});

function assemble(primitives: Converted[], proc: ProcTree | null, rules: BuildRules, onPrimitive: () => void) {
  const tree = new Tree();
  const { brushes } = tree;
  const { length } = corners;
  const corner = [Infinity, Infinity, Infinity];
  for (const { solid, bounds } of primitives) {
    if (!solid) continue;
    brushes.held.add(0, brushes.add(solid, bounds));
    for (let k = 0; k < 3; k++) corner[k] = Math.min(corner[k], bounds[k], bounds[k + 3]);
  }
  const welder = new Welder(brushes.all.length > 0 ? corner : NO_BRUSH_CORNER, rules);

  const isHidden = ({ material, plane }: Face, winding: Winding) =>
    proc !== null && (material.contents & SOLID) !== 0 && isBuried(proc, winding, plane, rules);

  function offer({ faces, primitive, isPatch }: Converted, neighbours: Neighbours<SolidBrush>): void {
    for (const face of faces) {
      forgetSince(length);
      if (isHidden(face, face.winding)) continue;
      let pieces = chop(neighbours, face, primitive, isPatch, rules);
      if (pieces.length > 1 && proc) pieces = pieces.filter((piece) => !isHidden(face, piece));
      // A face is never divided: with several pieces left it is used whole.
      if (pieces.length === 1) face.winding = pieces[0];
      if (pieces.length > 0) addFace(tree, welder, face, primitive);
    }
    onPrimitive();
  }

  function offerAll(some: Converted[]): void {
    if (some.length === 0) return;
    const neighbours = new Neighbours(tree, brushes);
    for (const primitive of some) offer(primitive, neighbours);
  }

  const isEarly = ({ isPatch }: Converted) => isPatch && rules.patchesShapeTree;
  offerAll(primitives.filter(isEarly));
  if (rules.patchesShapeTree || brushes.all.length > MOST_BRUSHES_IN_A_LEAF) growTree(tree);
  offerAll(primitives.filter((primitive) => !isEarly(primitive)));
  return { tree, welder };
}

export function buildMap(build: MapBuild): CollisionFile {
  const { path, map, game, progress } = build;
  if (map.foreign) {
    throw new InputError(
      path,
      map.foreign.line,
      `expected a primitive that id Tech 4 can read, found ${map.foreign.what}. Save the map in the Doom 3 format, or open the .cm that your port compiles`,
    );
  }
  const plans = build.plans ?? planModels(map, game.build);
  if (plans.length === 0) throw new InputError(path, 1, 'expected a brush or a patch, found none');
  if (plans.length > MAX_MODELS)
    throw new InputError(
      path,
      plans[MAX_MODELS].entity.line,
      `expected at most the limit of ${MAX_MODELS} models, found more`,
    );
  const materialOf = materialFinder(build);
  const file = new FileBuilder(game, build.isReadBack);
  const total = plans.reduce((sum, { ingredients }) => sum + ingredients.length, 0);
  let done = 0;
  const onPrimitive = () => {
    if (++done % 256 === 0) progress?.(done / total);
  };
  for (const [i, plan] of plans.entries()) {
    const primitives = convert(build, plan, materialOf);
    if (i === 0 && primitives.length >= LEAST_FOR_A_DRAFT) build.onDraft?.(draftOf(primitives));
    located(path, plan.entity.line, () => {
      // The world is the first model made, whichever entity it comes from.
      const { tree, welder } = assemble(primitives, i === 0 ? build.proc : null, game.build, onPrimitive);
      file.add(plan.name, tree, welder);
    });
  }
  return file.finish(map.crc ?? 0, map.spellings);
}
