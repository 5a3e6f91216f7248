/** Runs in the page before its own scripts, and counts what it asks of WebGL in `window.gl`. */
export function countGlCalls({ skipsDrawing = false } = {}) {
  const gl = { frames: 0, draws: 0, buffers: new Map(), textures: new Set(), lastFrameAt: 0 };
  window.gl = gl;
  // Without a graphics card, smoothing the edges takes most of each frame.
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, antialias: false });
  };
  const bound = new Map();
  const hooks = {
    clear() {
      gl.frames++;
      gl.draws = 0;
    },
    bindBuffer: (_, target, buffer) => bound.set(target, buffer),
    bufferData: (_, target, data) => gl.buffers.set(bound.get(target), data.byteLength ?? data),
    deleteBuffer: (_, buffer) => gl.buffers.delete(buffer),
    createTexture: (texture) => gl.textures.add(texture),
    deleteTexture: (_, texture) => gl.textures.delete(texture),
  };
  const { prototype } = WebGL2RenderingContext;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    const isDraw = /^draw(Arrays|Elements)/.test(name);
    if (!isDraw && !hooks[name]) continue;
    prototype[name] = function (...args) {
      const result = isDraw && skipsDrawing ? undefined : value.apply(this, args);
      hooks[name]?.(result, ...args);
      if (isDraw) {
        gl.draws++;
        gl.lastFrameAt = performance.now();
      }
      return result;
    };
  }
}

/** Drops files on the page as the system does. Each is a name and its content in base64. */
export function dispatchDrop({ files, delay = 0 }) {
  const dataTransfer = new DataTransfer();
  for (const [name, base64] of files) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    dataTransfer.items.add(new File([bytes], name));
  }
  // In a task of its own, so that the time to decode the above is not taken for the page's.
  setTimeout(() => {
    window.droppedAt = performance.now();
    for (const type of ['dragover', 'drop'])
      document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
  }, delay);
}

/** Drops a file or a folder of the disk, through the browser's own input. */
export async function dropFromDisk(page, path) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 640, y: 360, data });
}
