const RUNS = 5;

/** The best time of each task in milliseconds, of five after a warm-up. They take turns, so noise hits all alike. */
export function bestOfFive(tasks) {
  const best = Object.fromEntries(Object.keys(tasks).map((name) => [name, Infinity]));
  for (let run = -1; run < RUNS; run++) {
    for (const [name, task] of Object.entries(tasks)) {
      const began = performance.now();
      task();
      if (run >= 0) best[name] = Math.min(best[name], performance.now() - began);
    }
  }
  return best;
}

export const round = (x) => Number(x.toPrecision(4));
