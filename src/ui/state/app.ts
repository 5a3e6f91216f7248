import { type ProbeResult, runProbe, type Stage } from '../../analysis/explain/probe.ts';
import type { Game } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import type { Level, Placement } from '../../level/level.ts';
import { resolveContents } from '../../level/material-contents.ts';
import { type Bounds, boundsOf, diagonalOf } from '../../model/bounds.ts';
import { anglesToAxis } from '../../model/vector.ts';
import { playerShape } from '../../player/player.ts';
import { type Move, toAxis } from '../../trace/query.ts';
import { createShape } from '../../trace/shape.ts';
import { EMPTY_SESSION, type Session } from './session.ts';
import { DEFAULT_VIEW, followModels, type Layer, type ViewState } from './view-state.ts';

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

/** The page's state, what follows from it, and who follows it. State is replaced, never changed in place. */
export class App {
  view: ViewState = DEFAULT_VIEW;
  session: Session = EMPTY_SESSION;
  private readonly effects: (() => void)[] = [];
  private isQueued = false;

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

  note(text: string): void {
    this.update({ notes: [...this.session.notes.filter((other) => other !== text), text] });
  }

  get level(): Level | undefined {
    return this.session.loaded?.level;
  }

  get game(): Game {
    return GAMES[this.view.game ?? this.level?.guess.id ?? 'doom3'];
  }

  get mask(): number {
    return typeof this.view.mask === 'number' ? this.view.mask : this.game.masks[this.view.mask];
  }

  /** The model whose tree is shown, and that bare numbers refer to. */
  get focus(): Placement | undefined {
    const { selection, node, soloModel } = this.view;
    const isEntity = selection?.kind === 'model' || selection?.kind === 'node';
    return this.level?.placements[soloModel ?? (isEntity ? selection.model : node?.model) ?? 0];
  }

  shows(layer: Layer): boolean {
    return this.view.layers.includes(layer);
  }

  /** Where the bulk of the level is. */
  readonly extent = memo(
    () => [this.session.loaded],
    (): Bounds => boundsOf(this.session.loaded?.buffers.firstView.points ?? [[0, 0, 0]]),
  );

  get size(): number {
    return Math.max(diagonalOf(this.extent()), 0.01);
  }

  /** Each material's contents. Reading this also gives the level's polygons theirs. */
  readonly materials = memo(
    () => [this.level, this.game, this.view.overrides],
    () => (this.level ? resolveContents(this.level, this.game, new Map(this.view.overrides)) : []),
  );

  readonly stage = memo(
    () => [this.materials(), this.view.soloModel, this.view.offModels],
    () => (this.level ? this.stageOf(this.level, this.level) : null),
  );

  readonly rivalStage = memo(
    () => [this.stage(), this.session.rival],
    () => {
      const { rival } = this.session;
      if (rival) resolveContents(rival, this.game, new Map(this.view.overrides));
      return rival && this.level ? this.stageOf(rival, this.level) : null;
    },
  );

  readonly shape = memo(
    () => [this.view.shape, this.view.box, this.view.sides, this.game],
    () => {
      const { shape, box, sides } = this.view;
      if (shape === 'standing' || shape === 'crouched') return playerShape(this.game, shape === 'crouched');
      return shape === 'point' ? null : createShape(box, shape === 'prism' ? sides : undefined);
    },
  );

  private readonly axis = memo(
    () => [this.view.angles],
    () => toAxis(anglesToAxis(...this.view.angles)),
  );

  readonly move = memo(
    () => [this.view.start, this.view.end, this.view.query, this.axis(), this.shape(), this.mask, this.game],
    (): Move | null => {
      const { start, query } = this.view;
      const end = query === 'contents' ? start : this.view.end;
      if (!start || !end) return null;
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

  readonly result = this.probeOn(this.stage);
  readonly rivalResult = this.probeOn(this.rivalStage);

  private probeOn(stageNow: () => Stage | null): () => ProbeResult | null {
    return memo(
      () => [stageNow(), this.move()],
      () => {
        const [stage, move] = [stageNow(), this.move()];
        return stage && move && runProbe(stage, move, this.view.query === 'contacts');
      },
    );
  }

  /** An isolated model is traced alone. Hiding one, unlike switching it off, leaves it in the way. */
  private stageOf(level: Level, numberedIn: Level): Stage {
    const { soloModel, offModels } = this.view;
    const follow = (indices: number[]) => followModels(indices, numberedIn, level);
    const off = new Set(follow(offModels));
    const bodies =
      soloModel === null
        ? level.placements.filter(({ index, isPlaced }) => isPlaced && !off.has(index))
        : follow([soloModel]).map((index) => level.placements[index]);
    return { level, game: this.game, bodies };
  }

  private queue(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    queueMicrotask(() => {
      this.isQueued = false;
      for (const effect of this.effects) effect();
    });
  }
}
