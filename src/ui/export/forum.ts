/** An answer for a forum post: as Markdown, and as a picture that says what it shows. */
import { vectorText } from '../../analysis/explain/wording.ts';
import { plainMarkdown } from '../../analysis/findings/finding.ts';
import { baseName } from '../../formats/names.ts';
import { byId, h } from '../dom.ts';
import { writeViewPosition } from '../input/go-to.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { currentFinding } from '../state/steps.ts';
import { copyText, save } from './export.ts';
import { linkOf } from './links.ts';

const levelTitle = ({ level, game }: App): string => `${baseName(level?.path ?? '')} (${game.title})`;

/** The card that leads the inspector, or else the sweep's. */
const leadingCard = (): HTMLElement | null =>
  byId('right').querySelector('.lead:not([hidden]) > .card, .card[aria-label=Sweep]:not([hidden])');

/** The positions that a card's answer is about. */
function positionsOf(app: App, card: string | null): [name: string, point: ArrayLike<number> | null | undefined][] {
  const { view, session } = app;
  if (card === 'Probe')
    return [
      ['Start', view.start],
      ['End', app.move()?.end],
    ];
  if (card === 'Finding') return [['Position', currentFinding(app)?.points[0]]];
  if (card !== 'Recording') return [['Position', session.walk?.position ?? session.clicked]];
  return [
    ['Start', view.route[0]?.start],
    ['Ends at', app.recording().frames.at(-1)?.player.origin],
  ];
}

/** Copies what a card says, folded or not, so that the post and the screen cannot differ. */
export function copyAnswer(app: App, card = leadingCard()): void {
  if (!card) {
    app.flash('There is no answer to copy. Probe, walk or choose a finding first.');
    return;
  }
  const textsOf = (selector: string) =>
    [...card.querySelectorAll(selector)]
      .filter((element) => !element.closest('[role=list], [role=listbox], .where, [hidden]:not(details)'))
      .map((element) =>
        [...(element.matches('div') ? element.children : [element])].map((part) => part.textContent).join(': '),
      )
      .filter(Boolean)
      .map(plainMarkdown);
  const where = [...card.querySelectorAll('.where p')].map(({ textContent }) => textContent).join(': ');
  const { link, reach } = linkOf(app);
  const facts = [
    `Level: ${plainMarkdown(levelTitle(app))}`,
    where && `Where: ${plainMarkdown(where)}`,
    ...positionsOf(app, card.ariaLabel).map(([name, point]) => point && `${name}: \`${vectorText(point)}\``),
    app.view.camera && `View: \`${writeViewPosition(app.view.camera)}\``,
    ...textsOf('dl > div'),
    reach !== 'here' && `[Open it in cm-viewer](${link})`,
  ];
  const [heading = card.ariaLabel] = textsOf('h2');
  const list = facts.flatMap((fact) => (fact ? `- ${fact}` : [])).join('\n');
  void copyText(app, `${[`### ${heading}`, ...textsOf('p'), list].join('\n\n')}\n`, 'Copied as Markdown.');
}

const [MARGIN, LINE] = [14, 22];

/** The view, with a strip under it for the level's name, the answer and the legend. */
export async function savePng(app: App, scene: Scene): Promise<void> {
  const png = await scene.viewport.toPng();
  if (!png) return;
  const picture = await createImageBitmap(png);
  const scale = picture.width / scene.viewport.width;
  const width = scene.viewport.width - 2 * MARGIN;
  const canvas = h('canvas');
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  const { color, fontFamily, backgroundColor } = getComputedStyle(document.body);
  const marks: { text: string; font: string; swatch?: string; x: number; y: number }[] = [];
  let [x, y] = [0, 0];
  /** Lays out one paragraph, whose pieces go to the next line where they do not fit. */
  function flow(style: string, gap: number, pieces: { text: string; swatch?: string }[]): void {
    pen.font = `${style} ${fontFamily}`;
    for (const [i, piece] of pieces.entries()) {
      const length = pen.measureText(piece.text).width + (piece.swatch ? 16 : 0);
      if (i === 0 || x + length > width) [x, y] = [0, y + LINE];
      marks.push({ ...piece, font: pen.font, x, y });
      x += length + gap;
    }
  }
  const words = (text?: string | null) => (text ? text.split(' ').map((word) => ({ text: word })) : []);
  flow('13px', 4, words(levelTitle(app)));
  flow('600 16px', 5, words(leadingCard()?.querySelector('h2, p')?.textContent));
  const swatches = [...document.querySelectorAll<HTMLElement>('.legend :not([aria-pressed=false]) > .swatch')];
  flow(
    '13px',
    16,
    swatches.map(({ parentElement, style }) => ({ text: parentElement?.textContent ?? '', swatch: style.background })),
  );
  Object.assign(canvas, { width: picture.width, height: picture.height + Math.ceil((y + MARGIN) * scale) });
  pen.fillStyle = backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(picture, 0, 0);
  pen.setTransform(scale, 0, 0, scale, MARGIN * scale, picture.height);
  for (const mark of marks) {
    pen.fillStyle = mark.swatch ?? 'transparent';
    pen.fillRect(mark.x, mark.y - 10, 10, 10);
    [pen.font, pen.fillStyle] = [mark.font, color];
    pen.fillText(mark.text, mark.x + (mark.swatch ? 16 : 0), mark.y);
  }
  canvas.toBlob((blob) => blob && save(app, blob, '.png'));
}
