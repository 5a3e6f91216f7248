/** The manual's guide as a part of the page. It is our own text, and is loaded only when Help is opened. */
import { marked } from 'marked';
import guide from '../../../docs/guide.md?raw';

export function showGuide(parent: HTMLElement): void {
  // The other pages and the pictures of the manual are not part of the site.
  const text = guide.replace(/^(# |!\[).*$/gm, '').replace(/\[([^\]]*)\]\([^)]*\)/g, '$1');
  parent.innerHTML = marked(text, { async: false });
}
