/** Links for other people: where they point, and whom they will work for. */
import { filesAskedFor } from '../open/origin.ts';
import type { App } from '../state/app.ts';
import { writeLink } from '../state/link.ts';
import { preference } from '../state/preferences.ts';
import { ownClaim } from './answers.ts';
import { copyText } from './export.ts';

/** The address of a hosted copy of the viewer, or nothing. */
export const [publicAddress, keepPublicAddress] = preference('public address', '');

const PRIVATE_HOST = /^(localhost|.*\.(localhost|local)|127\..*|0\.0\.0\.0|\[::1\])$/;

/** Whether an address leads anywhere from another machine. */
export function isPublic(address: string): boolean {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url !== undefined && /^https?:$/.test(url.protocol) && !PRIVATE_HOST.test(url.hostname);
}

/** `reach` says who can open it: anyone, anyone who has the files, or only the user. */
export function linkOf(app: App): { link: string; reach: 'anyone' | 'with files' | 'here' } {
  const { fixture, data, urls } = app.view;
  const here = location.href.replace(/#.*/s, '');
  const needsPage = app.session.loaded?.report !== undefined && globalThis.viewerHtml !== undefined;
  const absolute = urls.map((url) => (URL.canParse(url, here) ? new URL(url, here).href : url));
  const bringsLevel = fixture !== null || data.length > 0 || (urls.length > 0 && absolute.every(isPublic));
  const base = bringsLevel && publicAddress() ? publicAddress() : here;
  const link = base + writeLink({ ...app.view, urls: base === here ? urls : absolute }, ownClaim(app));
  if (!isPublic(base) || !absolute.every(isPublic)) return { link, reach: 'here' };
  return { link, reach: bringsLevel || needsPage ? 'anyone' : 'with files' };
}

export async function copyLink(app: App): Promise<void> {
  const { link, reach } = linkOf(app);
  const offer = ['Save a report…', () => app.update({ dialog: 'report' })] as const;
  const inside = app.view.data.length > 0 ? ' The file travels inside it.' : '';
  if (reach === 'anyone') await copyText(app, link, `Link copied.${inside}`);
  else if (reach === 'here')
    await copyText(
      app,
      link,
      'Link copied, but it works only on this machine. To show someone else, send a report.',
      ...offer,
    );
  else
    await copyText(
      app,
      link,
      `Link copied. Whoever opens it needs ${filesAskedFor(app.view)}. A report needs nothing.`,
      ...offer,
    );
}
