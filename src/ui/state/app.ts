import { untracked } from '@preact/signals-core';
import { levelWithout, shapeOfPlacement, whyNotSweepable } from '../../analysis/explain/movers.ts';
import type { ProbeResult } from '../../analysis/explain/probe.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Game } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import type { Inside } from '../../level/inside/inside-map.ts';
import { gameOf, type Level, type Placement } from '../../level/level.ts';
import { type MaterialContents, resolveContents } from '../../level/material-contents.ts';
import { type ResolvedLevel, resolveWith, switched } from '../../level/resolved-level.ts';
import { type Bounds, boundsOf, diagonalOf } from '../../model/bounds.ts';
import { nextTask } from '../../model/next-task.ts';
import { anglesToAxis, norm, unit } from '../../model/vector.ts';
import { playerRules, playerShape } from '../../player/player-rules.ts';
import type { Frame } from '../../player/recording.ts';
import { type FirstView, viewOver } from '../../render/first-view.ts';
import { type Move, type Turn, toAxis } from '../../trace/query.ts';
import { createShape } from '../../trace/shape.ts';
import type { Hint } from './session.ts';
import { EMPTY_SESSION, type Session } from './session.ts';
import { memo, Store } from './signals.ts';
import { DEFAULT_VIEW, EXTRAS, type Extra, followModels, type Layer, toggled, type ViewState } from './view-state.ts';

/** Effects let the browser in after this long: sooner while a level comes in, and otherwise only where a change is costly. */
const SLICE_MS = { loading: 10, changing: 16 };

const isExtra = (layer: Layer | Extra): layer is Extra => EXTRAS.includes(layer as Extra);

/** The page's state, what follows from it, and who follows it. State is replaced, never changed in place. */
export class App {
  private readonly views = new Store(DEFAULT_VIEW);
  private readonly sessions = new Store(EMPTY_SESSION);
  private readonly effects: (() => void)[] = [];
  private isQueued = false;
  /** What was open, and how many effects there were, when they had last all run. */
  private settled: { loaded: Session['loaded']; effects: number } = { loaded: null, effects: 0 };

  constructor() {
    // Each comes first in an effect of its own, so that a large level's are not all made in one task.
    for (const derived of [this.materials, this.resolved]) this.watch(derived);
  }

  get view(): ViewState {
    return this.views.current;
  }

  get session(): Session {
    return this.sessions.current;
  }

  set(patch: Partial<ViewState>): void {
    this.views.patch(patch);
    this.queue();
  }

  update(patch: Partial<Session>): void {
    this.sessions.patch(patch);
    this.queue();
  }

  /** Runs an effect soon, and again after each change to what it has read. Effects run in the order they were given. */
  watch(effect: () => void): void {
    this.effects.push(
      memo(() => {
        try {
          effect();
        } catch (error) {
          reportError(error);
        }
      }),
    );
    this.queue();
  }

  /** For work that reads much and must start only for some of it: only what `trigger` reads is tracked. */
  when(trigger: () => unknown, action: () => void): void {
    const cause = memo(trigger);
    this.watch(() => {
      cause();
      untracked(action);
    });
  }

  /** Returns a function that reads a value of a panel's own, or with an argument replaces it. */
  own<T>(initial: T): (next?: T) => T {
    const store = new Store({ value: initial });
    return (value) => {
      if (value === undefined) return store.current.value;
      store.patch({ value });
      this.queue();
      return value;
    };
  }

  /** False while the page takes in a new level. A large one takes several tasks, so that the browser stays responsive. */
  get isSettled(): boolean {
    return this.settled.loaded === this.session.loaded && this.settled.effects === this.effects.length;
  }

  /** For input, which must not meet a page that is half of one level and half of another. */
  settle(): void {
    if (!this.isSettled) this.runEffects(Infinity);
  }

  /** Says something that needs no action, for as long as it takes to read. */
  flash(...flash: Hint): void {
    this.update({ flash });
    const milliseconds = (flash[1] ? 8000 : 2500) + 45 * flash[0].length;
    setTimeout(() => this.session.flash === flash && this.update({ flash: null }), milliseconds);
  }

  note(text: string): void {
    this.update({ notes: [...this.session.notes.filter((other) => other !== text), text] });
  }

  private readonly derived = {
    level: memo(() => this.session.loaded?.level),
    game: memo((): Game => (this.level ? gameOf(this.level) : GAMES[this.view.game ?? 'doom3'])),
    isThroughEyes: memo(() => this.session.walk !== null || (this.view.isFirstPerson && this.view.route.length > 0)),
    focus: memo((): Placement | undefined => {
      const { selection, node, soloModel } = this.view;
      const isEntity = selection?.kind === 'model' || selection?.kind === 'node';
      return this.placed?.placements[soloModel ?? (isEntity ? selection.model : node?.model) ?? 0];
    }),
  };

  readonly buffers = memo(() => this.session.loaded?.buffers);
  readonly isWalking = memo(() => this.session.walk !== null);

  get level(): Level | undefined {
    return this.derived.level();
  }

  /** The level with its doors where the user has put them. */
  get placed(): Level | undefined {
    return this.resolved()?.level;
  }

  get game(): Game {
    return this.derived.game();
  }

  /** Walking, or watching a recording through the player's eyes. */
  get isThroughEyes(): boolean {
    return this.derived.isThroughEyes();
  }

  get mask(): number {
    return typeof this.view.mask === 'number' ? this.view.mask : this.game.masks[this.view.mask];
  }

  /** The model whose tree is shown, and that bare numbers refer to. */
  get focus(): Placement | undefined {
    return this.derived.focus();
  }

  shows(layer: Layer | Extra): boolean {
    return isExtra(layer) ? !this.view.without.includes(layer) : this.view.layers.includes(layer);
  }

  toggle(layer: Layer | Extra, isOn = !this.shows(layer)): void {
    if (isExtra(layer)) this.set({ without: toggled(this.view.without, layer, !isOn) });
    else this.set({ layers: toggled(this.view.layers, layer, isOn) });
  }

  readonly player = memo(() => playerRules(this.game, this.level));

  get inside(): Inside | null {
    return this.session.survey?.inside ?? null;
  }

  /** Whether the level has roofs, sky or outer faces that can be put out of the way. */
  readonly hasHiddenFaces = memo(() => Boolean(this.inside?.hidden.includes(1)));

  /** How the whole level is shown: its main region, or until that is known, the bulk of its polygons. */
  readonly overview = memo((): FirstView | undefined => {
    const { preview } = this.session;
    const main = this.inside?.regions[0];
    return main && !preview ? viewOver(main.points) : (preview?.buffers ?? this.buffers())?.firstView;
  });

  /** Where the bulk of the level is. */
  readonly extent = memo((): Bounds => boundsOf(this.overview()?.points ?? [[0, 0, 0]]));

  get size(): number {
    return Math.max(diagonalOf(this.extent()), 0.01);
  }

  /** Each material's contents. Reading this also gives the level's polygons theirs. */
  readonly materials = memo(() =>
    this.level ? resolveContents(this.level, this.game, new Map(this.view.overrides)) : [],
  );

  readonly resolved = memo(() => (this.level ? this.resolveWith(this.level, this.materials(), this.level) : null));

  readonly resolvedBaseline = memo(() => {
    const { baseline } = this.session;
    return baseline && this.level
      ? this.resolveWith(baseline, resolveContents(baseline, this.game, new Map(this.view.overrides)), this.level)
      : null;
  });

  /** The entity that lends the probe its shape. */
  get mover(): Placement | undefined {
    return this.view.shape === 'entity' && this.view.mover !== null
      ? this.placed?.placements[this.view.mover]
      : undefined;
  }

  readonly shape = memo(() => {
    const { shape, box, sides } = this.view;
    const { mover } = this;
    const resolved = mover && this.resolved();
    if (shape === 'standing' || shape === 'crouched')
      return playerShape(this.player(), this.game, shape === 'crouched');
    if (shape === 'entity')
      return resolved && mover && !whyNotSweepable(resolved, mover) ? shapeOfPlacement(resolved, mover) : null;
    if (shape === 'hull') return this.session.hull;
    return shape === 'point'
      ? null
      : createShape(box, shape === 'prism' ? { sides, rules: this.game.rules } : undefined);
  });

  /** The frames of the recorded walks on the level as it now is, or why they cannot be played. */
  readonly recording = memo((): { frames: Frame[]; error?: string } => {
    const resolved = this.resolved();
    try {
      return { frames: resolved && this.session.engine ? this.session.engine.record(resolved, this.view.route) : [] };
    } catch (error) {
      return { frames: [], error: messageOf(error) };
    }
  });

  get frame(): Frame | undefined {
    const { frames } = this.recording();
    return this.isWalking() ? undefined : frames[Math.min(this.view.tick, frames.length - 1)];
  }

  readonly turn = memo((): Turn | null => {
    const { query, pivot, start, turnAxis, degrees } = this.view;
    if (query !== 'turn' || !start) return null;
    const vec = norm(turnAxis) > 0 ? unit(turnAxis) : [0, 0, 1];
    return { origin: Float32Array.from(pivot ?? start), vec: Float32Array.from(vec), angle: Math.fround(degrees) };
  });

  private readonly axis = memo(() => (this.mover ? this.mover.axis : toAxis(anglesToAxis(...this.view.angles))));

  readonly move = memo((): Move | null => {
    const { start, query } = this.view;
    const end = query === 'contents' || query === 'turn' ? start : this.view.end;
    // A hull that is not at hand must not be traced as a point.
    if (!start || !end || (!this.shape() && ['hull', 'entity'].includes(this.view.shape))) return null;
    return {
      start: new Float32Array(start),
      end: new Float32Array(end),
      shape: this.shape(),
      axis: this.axis(),
      mask: this.mask,
      rules: this.game.rules,
    };
  });

  readonly result = this.probeOn(this.resolved);
  readonly baselineResult = this.probeOn(this.resolvedBaseline);

  private probeOn(resolvedNow: () => ResolvedLevel | null): () => ProbeResult | null {
    return memo(() => {
      const [resolved, move, mover] = [resolvedNow(), this.move(), this.mover];
      if (!resolved || !move || !this.session.engine) return null;
      const own = mover && resolved.level.placements.find(({ name, isShape }) => name === mover.name && isShape);
      return this.session.engine.runProbe(
        own ? levelWithout(resolved, own) : resolved,
        move,
        this.turn() ?? (this.view.query === 'contacts' ? 'contacts' : 'move'),
      );
    });
  }

  /** An isolated model is traced alone. Hiding one, unlike switching it off, leaves it in the way. */
  private resolveWith(loaded: Level, materials: MaterialContents[], numberedIn: Level): ResolvedLevel {
    const { soloModel, offModels, onModels, movedModels } = this.view;
    const follow = (indices: number[]) => followModels(indices, numberedIn, loaded);
    const level = switched(loaded, { off: follow(offModels), on: follow(onModels), moved: follow(movedModels) });
    return resolveWith(
      level,
      this.game,
      materials,
      soloModel === null ? undefined : level.placements[follow([soloModel])[0]],
    );
  }

  private queue(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    queueMicrotask(() => {
      this.isQueued = false;
      this.runEffects(performance.now() + (this.isSettled ? SLICE_MS.changing : SLICE_MS.loading));
    });
  }

  /** Those that have run already are passed over at once, so each slice can begin with the first. */
  private runEffects(until: number): void {
    const goal = { loaded: this.session.loaded, effects: this.effects.length };
    for (const effect of this.effects) {
      effect();
      if (performance.now() < until) continue;
      void nextTask().then(() => this.queue());
      return;
    }
    this.settled = goal;
  }
}
