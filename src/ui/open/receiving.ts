/** The page's side of a level's way from the loader. A world that the page has is not sent again. */
import { proxy, type Remote } from 'comlink';
import type { LoadApi } from '../../../workers/load.ts';
import type { LevelProgress } from '../../load/load-level.ts';
import type { Opened, OpenRequest } from '../../load/open-level.ts';
import { deserializeLevel } from '../../load/serialize.ts';
import type { LevelBuffers } from '../../render/level-buffers.ts';
import type { Preview } from '../../render/preview.ts';
import { afterNextFrame } from '../dom.ts';
import type { Loaded } from '../state/session.ts';

export type Drawable = Opened & { buffers: LevelBuffers | null };

export async function receiveUndrawn(api: Remote<LoadApi>, request: OpenRequest): Promise<Opened> {
  const { hasLevel, ...rest } = await api.read(request);
  return { ...rest, level: hasLevel ? await deserializeLevel(() => api.nextChunk()) : null };
}

export async function receiveDrawable(
  api: Remote<LoadApi>,
  request: OpenRequest,
  open: Loaded | null,
  progress: LevelProgress,
  onPreview: (preview: Preview) => void,
): Promise<Drawable> {
  let preview: Preview | undefined;
  const takePreview = async () => {
    preview = await api.takePreview();
    onPreview(preview);
    await afterNextFrame();
  };
  const { buffers, choices, notes } = await api.open(
    request,
    open?.buffers.worldKey ?? '',
    proxy(progress),
    proxy(takePreview),
  );
  if (!buffers) return { level: null, buffers, choices, notes };
  const hasWorld = open?.buffers.worldKey === buffers.worldKey;
  const level = await deserializeLevel(() => api.nextChunk(), hasWorld ? open.level.models[0] : undefined);
  const world = buffers.polygons.world ?? ((hasWorld ? open : preview) as Preview).buffers.polygons.world;
  return { level, buffers: { ...buffers, polygons: { world, others: buffers.polygons.others } }, choices, notes };
}
