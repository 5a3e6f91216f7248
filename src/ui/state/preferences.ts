/** Small things that the browser keeps between visits. Where it refuses to, they last as long as the page. */
export function preference<T>(name: string, usual: T): [read: () => T, keep: (value: T) => void] {
  const key = `cm-viewer ${name}`;
  let value = usual;
  try {
    const kept = JSON.parse(localStorage.getItem(key) ?? 'null');
    if (kept?.constructor === (usual as object).constructor) value = kept;
  } catch {}
  return [
    () => value,
    (next) => {
      value = next;
      try {
        localStorage.setItem(key, JSON.stringify(next));
      } catch {}
    },
  ];
}
