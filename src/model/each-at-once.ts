/** Works on several items at a time, in their order. */
export async function eachAtOnce<T>(items: T[], count: number, work: (item: T) => Promise<unknown>): Promise<void> {
  const queue = items.values();
  const lane = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: count }, lane));
}
