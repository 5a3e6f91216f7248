/**
 * Damages a map by a recipe: steps joined by `;`, with the numbers of the undamaged file.
 *
 *   intact | delete PRIMITIVE | move PRIMITIVE SIDE INWARDS | material PRIMITIVE SIDE NAME | key ENTITY KEY VALUE
 */

/** Each entity's opening brace, closing brace and primitives, as offsets. */
function blocksOf(text) {
  const open = [{ inner: [] }];
  for (const { 0: mark, index } of text.matchAll(/"[^"\n]*"|\/\/.*|[{}]/g)) {
    if (mark === '{') open.push({ from: index, inner: [] });
    if (mark === '}') open.at(-2).inner.push(Object.assign(open.pop(), { to: index + 1 }));
  }
  return open[0].inner;
}

export function damaged(text, recipe) {
  const entities = blocksOf(text);
  const editOf = ([verb, number, ...rest]) => {
    if (verb === 'intact') return [0, 0, ''];
    if (verb === 'key') {
      const at = entities[number].inner[0]?.from ?? entities[number].to - 1;
      return [at, at, `\n"${rest[0]}" "${rest.slice(1).join(' ')}"\n`];
    }
    const { from, to } = entities[0].inner[number];
    if (verb === 'delete') return [from, to, ''];
    const side = [...text.slice(from, to).matchAll(/([^\s()]+)\s*\)\s*\(\s*\([^"]*"([^"]*)"/dg)][rest[0]];
    const span = side.indices[verb === 'move' ? 1 : 2].map((at) => from + at);
    return [...span, verb === 'move' ? (Number(side[1]) + Number(rest[1])).toFixed(10) : rest[1]];
  };
  return recipe
    .split(';')
    .map((step) => editOf(step.trim().split(' ')))
    .sort((a, b) => b[0] - a[0])
    .reduce((all, [from, to, put]) => all.slice(0, from) + put + all.slice(to), text);
}
