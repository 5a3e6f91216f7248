/** A report is the one-file viewer with one element filled in. That element is found as text, so no script ever runs. */

export const REPORT_ELEMENT = 'cm-report';

const OPENING = `<script type="text/plain" id="${REPORT_ELEMENT}">`;

/** The data is base64, so nothing in it can end the element. */
export function withReportData(viewer: string, data: string): string {
  const start = viewer.indexOf(OPENING) + OPENING.length;
  if (start < OPENING.length) throw new Error('The viewer that a report is made of is missing. Run npm run build.');
  return viewer.slice(0, start) + data + viewer.slice(viewer.indexOf('</script>', start));
}

/** The page that a report would be, to the extent that `reportDataIn` reads it. */
export const asReportPage = (data: string): string => `${OPENING}${data}</script>`;

/** Undefined for a page that is no report. In one that was cut short, it is all that is left. */
export function reportDataIn(html: string): { data: string; line: number } | undefined {
  const found = new RegExp(`<script[^<>]{0,80} id="${REPORT_ELEMENT}"[^<>]{0,80}>([^<]*)`).exec(html);
  return found ? { data: found[1].trim(), line: html.slice(0, found.index).split('\n').length } : undefined;
}
