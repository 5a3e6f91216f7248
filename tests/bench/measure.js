const RUNS = 5;

/** The best time of each task in milliseconds, of five after a warm-up. They take turns, so noise hits all alike. */
export async function bestOfFive(tasks, runs = RUNS) {
  const best = Object.fromEntries(Object.keys(tasks).map((name) => [name, Infinity]));
  for (let run = -1; run < runs; run++) {
    for (const [name, task] of Object.entries(tasks)) {
      const began = performance.now();
      await task();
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

/** What a task's result holds on to, in the heap and in buffers. */
export async function keptBytes(task) {
  const inUse = () => {
    // Buffers are freed after the collection that finds them dead.
    for (let pass = 0; pass < 3; pass++) globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  };
  const results = [await task()];
  const withResult = inUse();
  results.pop();
  await new Promise((resolve) => setTimeout(resolve));
  return withResult - inUse();
}

export const round = (x) => Number(x.toPrecision(4));
