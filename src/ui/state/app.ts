import { levelWithout, shapeOfPlacement, whyNotSweepable } from '../../analysis/explain/movers.ts';
import type { ProbeResult, runProbe } from '../../analysis/explain/probe.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Game } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import type { Inside } from '../../level/inside/inside-map.ts';
import { gameOf, type Level, type Placement } from '../../level/level.ts';
import { type MaterialContents, resolveContents } from '../../level/material-contents.ts';
import { type ResolvedLevel, resolveWith, switched } from '../../level/resolved-level.ts';
import { type Bounds, boundsOf, diagonalOf } from '../../model/bounds.ts';
import { anglesToAxis, norm, unit } from '../../model/vector.ts';
import { playerRules, playerShape } from '../../player/player-rules.ts';
import type { Frame, record } from '../../player/recording.ts';
import { type FirstView, viewOver } from '../../render/first-view.ts';
import { type Move, type Turn, toAxis } from '../../trace/query.ts';
import { createShape } from '../../trace/shape.ts';
import { nextTask } from '../next-task.ts';
import { EMPTY_SESSION, type Session } from './session.ts';
import { DEFAULT_VIEW, EXTRAS, type Extra, followModels, type Layer, toggled, type ViewState } from './view-state.ts';

type Inputs = () => unknown[];

/** Computes again only when one of the inputs is another object than the last time. */
export function memo<T>(inputs: Inputs, compute: () => T): () => T {
  let last: unknown[] | undefined;
  let value: T;
  return () => {
    const now = inputs();
    let isSame = last !== undefined;
    for (let i = 0; isSame && i < now.length; i++) isSame = Object.is(now[i], last?.[i]);
    if (!isSame) {
      last = now;
      value = compute();
    }
    return value;
  };
}

const SLICE_MS = 10;

const isExtra = (layer: Layer | Extra): layer is Extra => EXTRAS.includes(layer as Extra);

/** The page's state, what follows from it, and who follows it. State is replaced, never changed in place. */
export class App {
  view: ViewState = DEFAULT_VIEW;
  session: Session = EMPTY_SESSION;
  /** They come with the panels. Until then there is no answer and no recording. */
  engine: { runProbe: typeof runProbe; record: typeof record } | null = null;
  private readonly effects: (() => void)[] = [];
  private isQueued = false;
  /** What was open, and how many effects there were, when they had last all run. */
  private settled: { loaded: Session['loaded']; effects: number } = { loaded: null, effects: 0 };

  set(patch: Partial<ViewState>): void {
    this.view = { ...this.view, ...patch };
    this.queue();
  }

  update(patch: Partial<Session>): void {
    this.session = { ...this.session, ...patch };
    this.queue();
  }

  /** Runs an effect soon, and again after each change to its inputs. */
  watch(inputs: Inputs, effect: () => void): void {
    this.effects.push(memo(inputs, effect));
    this.queue();
  }

  /** False while the page takes in a new level. A large one takes several tasks, so that the browser stays responsive. */
  get isSettled(): boolean {
    return this.settled.loaded === this.session.loaded && this.settled.effects === this.effects.length;
  }

  /** For input, which must not meet a page that is half of one level and half of another. */
  settle(): void {
    if (!this.isSettled) this.runEffects(Infinity);
  }

  note(text: string): void {
    this.update({ notes: [...this.session.notes.filter((other) => other !== text), text] });
  }

  get level(): Level | undefined {
    return this.session.loaded?.level;
  }

  /** The level with its doors where the user has put them. */
  get placed(): Level | undefined {
    return this.resolved()?.level;
  }

  get game(): Game {
    return this.level ? gameOf(this.level) : GAMES[this.view.game ?? 'doom3'];
  }

  /** Walking, or watching a recording through the player's eyes. */
  get isThroughEyes(): boolean {
    return this.session.walk !== null || (this.view.isFirstPerson && this.view.route.length > 0);
  }

  get mask(): number {
    return typeof this.view.mask === 'number' ? this.view.mask : this.game.masks[this.view.mask];
  }

  /** The model whose tree is shown, and that bare numbers refer to. */
  get focus(): Placement | undefined {
    const { selection, node, soloModel } = this.view;
    const isEntity = selection?.kind === 'model' || selection?.kind === 'node';
    return this.placed?.placements[soloModel ?? (isEntity ? selection.model : node?.model) ?? 0];
  }

  shows(layer: Layer | Extra): boolean {
    return isExtra(layer) ? !this.view.without.includes(layer) : this.view.layers.includes(layer);
  }

  toggle(layer: Layer | Extra, isOn = !this.shows(layer)): void {
    if (isExtra(layer)) this.set({ without: toggled(this.view.without, layer, !isOn) });
    else this.set({ layers: toggled(this.view.layers, layer, isOn) });
  }

  readonly player = memo(
    () => [this.level, this.game],
    () => playerRules(this.game, this.level),
  );

  get inside(): Inside | null {
    return this.session.survey?.inside ?? null;
  }

  /** How the whole level is shown: its main region, or until that is known, the bulk of its polygons. */
  readonly overview = memo(
    () => [this.session.loaded?.buffers, this.session.preview, this.inside],
    (): FirstView | undefined => {
      const { preview, loaded } = this.session;
      const main = this.inside?.regions[0];
      return main && !preview ? viewOver(main.points) : (preview ?? loaded)?.buffers.firstView;
    },
  );

  /** Where the bulk of the level is. */
  readonly extent = memo(
    () => [this.overview()],
    (): Bounds => boundsOf(this.overview()?.points ?? [[0, 0, 0]]),
  );

  get size(): number {
    return Math.max(diagonalOf(this.extent()), 0.01);
  }

  /** Each material's contents. Reading this also gives the level's polygons theirs. */
  readonly materials = memo(
    () => [this.level, this.game, this.view.overrides],
    () => (this.level ? resolveContents(this.level, this.game, new Map(this.view.overrides)) : []),
  );

  readonly resolved = memo(
    () => [this.materials(), this.view.soloModel, this.view.offModels, this.view.onModels, this.view.movedModels],
    () => (this.level ? this.resolveWith(this.level, this.materials(), this.level) : null),
  );

  readonly resolvedBaseline = memo(
    () => [this.resolved(), this.session.baseline],
    () => {
      const { baseline } = this.session;
      return baseline && this.level
        ? this.resolveWith(baseline, resolveContents(baseline, this.game, new Map(this.view.overrides)), this.level)
        : null;
    },
  );

  /** The entity that lends the probe its shape. */
  get mover(): Placement | undefined {
    return this.view.shape === 'entity' && this.view.mover !== null
      ? this.placed?.placements[this.view.mover]
      : undefined;
  }

  readonly shape = memo(
    () => [this.view.shape, this.view.box, this.view.sides, this.player(), this.session.hull, this.mover],
    () => {
      const { shape, box, sides } = this.view;
      const [resolved, mover] = [this.resolved(), this.mover];
      if (shape === 'standing' || shape === 'crouched') return playerShape(this.player(), shape === 'crouched');
      if (shape === 'entity')
        return resolved && mover && !whyNotSweepable(resolved, mover) ? shapeOfPlacement(resolved, mover) : null;
      if (shape === 'hull') return this.session.hull;
      return shape === 'point' ? null : createShape(box, shape === 'prism' ? sides : undefined);
    },
  );

  /** The frames of the recorded walks on the level as it now is, or why they cannot be played. */
  readonly recording = memo(
    () => [this.resolved(), this.view.route, this.engine],
    (): { frames: Frame[]; error?: string } => {
      const resolved = this.resolved();
      try {
        return { frames: resolved && this.engine ? this.engine.record(resolved, this.view.route) : [] };
      } catch (error) {
        return { frames: [], error: messageOf(error) };
      }
    },
  );

  get frame(): Frame | undefined {
    const { frames } = this.recording();
    return this.session.walk ? undefined : frames[Math.min(this.view.tick, frames.length - 1)];
  }

  readonly turn = memo(
    () => [this.view.query, this.view.pivot, this.view.start, this.view.turnAxis, this.view.degrees],
    (): Turn | null => {
      const { query, pivot, start, turnAxis, degrees } = this.view;
      if (query !== 'turn' || !start) return null;
      const vec = norm(turnAxis) > 0 ? unit(turnAxis) : [0, 0, 1];
      return { origin: Float32Array.from(pivot ?? start), vec: Float32Array.from(vec), angle: Math.fround(degrees) };
    },
  );

  private readonly axis = memo(
    () => [this.view.angles, this.mover],
    () => (this.mover ? this.mover.axis : toAxis(anglesToAxis(...this.view.angles))),
  );

  readonly move = memo(
    () => [this.view.start, this.view.end, this.view.query, this.axis(), this.shape(), this.mask, this.game],
    (): Move | null => {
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
    },
  );

  readonly result = this.probeOn(this.resolved);
  readonly baselineResult = this.probeOn(this.resolvedBaseline);

  private probeOn(resolvedNow: () => ResolvedLevel | null): () => ProbeResult | null {
    return memo(
      () => [resolvedNow(), this.move(), this.turn(), this.engine],
      () => {
        const [resolved, move, mover] = [resolvedNow(), this.move(), this.mover];
        if (!resolved || !move || !this.engine) return null;
        const own = mover && resolved.level.placements.find(({ name, isShape }) => name === mover.name && isShape);
        return this.engine.runProbe(
          own ? levelWithout(resolved, own) : resolved,
          move,
          this.turn() ?? (this.view.query === 'contacts' ? 'contacts' : 'move'),
        );
      },
    );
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
      this.runEffects(this.isSettled ? Infinity : performance.now() + SLICE_MS);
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
