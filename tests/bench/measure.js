const RUNS = 5;

/** The best time of each task in milliseconds, of five after a warm-up. They take turns, so noise hits all alike. */
export function bestOfFive(tasks, runs = RUNS) {
  const best = Object.fromEntries(Object.keys(tasks).map((name) => [name, Infinity]));
  for (let run = -1; run < runs; run++) {
    for (const [name, task] of Object.entries(tasks)) {
      const began = performance.now();
      task();
      if (run >= 0) best[name] = Math.min(best[name], performance.now() - began);
    }
  }
  return best;
}

/** The middle of five readings, since V8's count of its heap also moves by a page now and then. */
export function allocatedBytes(task) {
  globalThis.gc();
  const readings = Array.from({ length: RUNS }, () => {
    const before = process.memoryUsage().heapUsed;
    task();
    return process.memoryUsage().heapUsed - before;
  });
  return readings.sort((a, b) => a - b)[RUNS >> 1];
}

export const round = (x) => Number(x.toPrecision(4));
