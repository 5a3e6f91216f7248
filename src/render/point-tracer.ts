/** Lines of sight through one model, for the picture's own decisions. */
import type { Game } from '../games/game.ts';
import { type Body, type Move, Trace } from '../trace/query.ts';
import { translate } from '../trace/translation.ts';

/** Each result holds until the next. */
export function pointTracer(body: Body, { rules }: Game, mask: number) {
  const move: Move = { start: new Float32Array(3), end: new Float32Array(3), shape: null, axis: null, mask, rules };
  const result = new Trace();
  return (from: ArrayLike<number>, to: ArrayLike<number>): Trace => {
    for (let k = 0; k < 3; k++) {
      move.start[k] = from[k];
      move.end[k] = to[k];
    }
    return translate(body, move, result);
  };
}
