/** What leaves the page at the user's request: text on the clipboard, and saved files. */

import { findingsToMarkdown } from '../../analysis/findings/finding.ts';
import { messageOf } from '../../formats/input-error.ts';
import { baseName } from '../../formats/names.ts';
import { evidenceOf } from '../../level/infer-contents.ts';
import { h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import type { Hint } from '../state/session.ts';
import { allFindings } from '../state/steps.ts';

export async function copyText(app: App, text: string, ...done: Hint): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Pages that are not on https have no clipboard.
    app.note(`The browser would not copy. Select this and copy it yourself:\n${text}`);
    return;
  }
  app.flash(...done);
}

export function copyFindings(app: App): void {
  const [level, findings] = [app.level, allFindings(app)];
  if (level && findings)
    void copyText(
      app,
      findingsToMarkdown(`${level.path} (${app.game.title})`, findings),
      'Findings copied as Markdown.',
    );
  else app.flash('The level is still being checked.');
}

/** The browser never overwrites a file unasked. */
export function saveAs(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Under the level's name, with another ending. */
export const save = (app: App, content: BlobPart, ending: string): void =>
  saveAs(baseName(app.level?.path ?? 'view').replace(/\.[^.]*$/, '') + ending, content);

export function saveBuild(app: App, controller: LevelController): void {
  const { level } = app;
  const path = level?.map?.path;
  if (!level || !path) return;
  void controller.tasks.add({
    name: baseName(path),
    async run(loader) {
      await loader.select(controller.files.request(controller.baseSources, path));
      save(app, await loader.write({ ...level.settings, game: app.game.id, evidence: evidenceOf(level) }), '.cm');
    },
  });
}

export async function saveGltf(app: App, scene: Scene): Promise<void> {
  try {
    const { exportGltf } = await import('../../render/gltf-export.ts');
    const gltf = app.level && (await exportGltf(app.level, scene.polygons, scene.brushes));
    if (gltf) save(app, gltf, '.glb');
    else app.flash('Nothing is visible to export.');
  } catch (error) {
    app.update({ error: `The export failed: ${messageOf(error)}` });
  }
}
