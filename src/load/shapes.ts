/** Gives each entity its shape. */

import { type EntityKeys, flagKey, integerKey, numberKey, numbersIn, vectorKey } from '../formats/keys.ts';
import type { EntityClass } from '../games/entity-class.ts';
import type { Game } from '../games/game.ts';
import { boxModel, coneModel, hullModel } from '../level/entities/shape-models.ts';
import type { LevelEntity, ModelOrigin } from '../level/level.ts';
import { IDENTITY, skewOf } from '../model/angles.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { moveableReason } from '../trace/hull.ts';
import type { ModelStore } from './model-store.ts';
import type { Found, Looks, PropFinder, Wanted } from './props.ts';

/** `isScaled` says that the entity's `rotation` has gone into its model. */
type Shaped = Pick<LevelEntity, 'shape' | 'absent'> & { because?: string; isScaled?: boolean };

const STAND_IN = [-8, -8, -8, 8, 8, 8];
const LEAST_SKEW = 0.001;

function boxOf(keys: EntityKeys): number[] | undefined {
  if (keys.has('mins') && keys.has('maxs')) return [...vectorKey(keys, 'mins'), ...vectorKey(keys, 'maxs')];
  const [x, y, z] = vectorKey(keys, 'size');
  return keys.has('size') ? [-x / 2, -y / 2, 0, x / 2, y / 2, z] : undefined;
}

export class ShapeFinder {
  private readonly game: Game;
  private readonly store: ModelStore;
  private readonly props: PropFinder;
  private readonly made = new Map<string, number>();

  constructor(game: Game, store: ModelStore, props: PropFinder) {
    this.game = game;
    this.store = store;
    this.props = props;
  }

  /** `ownModel` is set where the entity's brushes are its model whatever the name says. */
  async shapeOf(rule: EntityClass, keys: EntityKeys, ownModel?: number): Promise<Shaped> {
    if (rule.shape === 'articulated')
      return { shape: null, because: 'it is a jointed body, which is not followed here' };
    if (rule.shape === 'hull' || rule.shape === 'item hull') return this.hullOf(rule, keys, ownModel);
    if (rule.shape === 'item' && keys.has('triggersize')) {
      const size = numberKey(keys, 'triggersize');
      return { shape: { model: this.box([-size, -size, -size, size, size, size], new Map()) } };
    }
    const [clipName, name] = [keys.get('clipmodel'), this.modelOf(keys)];
    const clip = clipName ? await this.props.find(clipName) : null;
    if (typeof clip === 'number') return { shape: { model: clip, name: clipName } };
    // Only the drawn model has a stand-in.
    if (clip && clipName?.toLowerCase() === name?.toLowerCase()) return this.named(clip, name);
    if (flagKey(keys, 'noclipmodel')) return { ...clip, shape: null, because: '`noclipmodel` is on' };
    const box = boxOf(keys);
    if (box) return { ...clip, shape: { model: this.box(box, keys) } };
    if (!name) return { ...clip, shape: null, because: 'it has no model and no box' };
    const looks = this.looksOf(keys);
    const found = ownModel ?? (await this.props.find(name, looks));
    const isProp = typeof found !== 'number' || found >= this.store.ownModels;
    return { ...clip, ...this.named(found, name), isScaled: isProp && Boolean(looks.scale) };
  }

  /** What `shapeOf` will first ask the props for. */
  wantedBy(rule: EntityClass, keys: EntityKeys): Wanted | undefined {
    const [clipName, name] = [keys.get('clipmodel'), this.modelOf(keys)];
    if (rule.shape === 'articulated' || (rule.shape === 'item' && keys.has('triggersize'))) return undefined;
    if (clipName) return { name: clipName };
    if (!name) return undefined;
    if (rule.shape === 'hull' || rule.shape === 'item hull') return { name };
    return flagKey(keys, 'noclipmodel') || boxOf(keys) ? undefined : { name, ...this.looksOf(keys) };
  }

  standIn(): number {
    return this.once(
      'missing',
      () => ({ ...boxModel('stand-in', STAND_IN), materials: ['_default'], contentsTexts: [''] }),
      { source: 'missing', path: '' },
    );
  }

  private modelOf(keys: EntityKeys): string | undefined {
    return keys.get(this.game.entities.modelKey ?? 'model') || keys.get('model');
  }

  private named(found: Found, name = ''): Shaped {
    if (found === null) return { shape: null, because: `the game gets no collision from ${name}` };
    return typeof found === 'number'
      ? { shape: { model: found, name } }
      : { ...found, shape: { model: this.standIn(), name } };
  }

  private looksOf(keys: EntityKeys): Looks {
    if (!this.game.entities.convertsAsDrawn) return {};
    const rotation = numbersIn(keys.get('rotation'), IDENTITY);
    return { skin: keys.get('skin') || undefined, scale: skewOf(rotation) > LEAST_SKEW ? rotation : undefined };
  }

  private async hullOf(rule: EntityClass, keys: EntityKeys, ownModel?: number): Promise<Shaped> {
    const box = this.game.entities.isLenient && keys.has('mins') && boxOf(keys);
    if (box) return { shape: { model: this.box(box, keys) } };
    const name = keys.get('clipmodel') || this.modelOf(keys);
    if (!name) return { shape: null, because: 'it names no model' };
    const found = (keys.get('clipmodel') ? undefined : ownModel) ?? (await this.props.find(name));
    // A moveable cannot do without a hull, so one that is not found is in a .cm that is not at hand.
    if (typeof found !== 'number') return this.named(found ?? { absent: `${name.replace(/\.[^./]*$/, '')}.cm` }, name);
    const model = this.store.file.models[found];
    const hullFault = moveableReason(model, this.game);
    if (hullFault !== 'ok') return { shape: { model: found, name, hullFault } };
    const asked = integerKey(keys, 'clipshrink');
    const shrink = rule.shape === 'item hull' ? Number(asked !== 0) : asked;
    const origin = { ...this.store.origins[found], hullOf: found };
    return {
      shape: {
        model: this.once(`hull ${found} ${shrink}`, () => hullModel(model, shrink, this.game.rules.roots), origin),
        name,
      },
    };
  }

  private box(box: number[], keys: EntityKeys): number {
    const [cylinder, cone] = [integerKey(keys, 'cylinder'), integerKey(keys, 'cone')];
    const source = cylinder > 0 ? 'cylinder' : cone > 0 ? 'cone' : 'box';
    const prism = { sides: cylinder > 0 ? cylinder : cone, rules: this.game.rules };
    const make = () =>
      source === 'cone' ? coneModel(source, box, prism) : boxModel(source, box, cylinder > 0 ? prism : undefined);
    return this.once(`${box} ${cylinder} ${cone}`, make, { source, path: '' });
  }

  private once(key: string, make: () => CollisionFile, origin: ModelOrigin): number {
    const index = this.made.get(key) ?? this.store.adopt(make(), origin);
    this.made.set(key, index);
    return index;
  }
}
