/** What the page has when it is the one-file viewer: its own text, the examples, and perhaps a report's data. */
import type { Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { asReportPage, REPORT_ELEMENT } from '../../formats/report-html.ts';

declare global {
  /** The files of the examples by their paths, one character a byte. */
  var packedFixtures: Record<string, string> | undefined;
  var viewerHtml: string | undefined;
}

const data = document.getElementById(REPORT_ELEMENT)?.textContent;

/** The report that this page is. */
export const ownReport: Source | undefined = data
  ? {
      path: `${baseName(location.pathname).replace(/\.html?$/i, '') || 'report'}.html`,
      blob: new Blob([asReportPage(data)]),
    }
  : undefined;

/** The text of the one-file viewer, which a site has beside its page. */
export async function fetchViewer(): Promise<string> {
  if (globalThis.viewerHtml) return globalThis.viewerHtml;
  const response = await fetch('cm-viewer.html').catch(() => undefined);
  if (!response?.ok)
    throw new Error('The viewer that a report is made of, cm-viewer.html, could not be fetched from this site.');
  return response.text();
}
