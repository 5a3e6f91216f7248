import { CircleX, Info, TriangleAlert } from 'lucide';
import { type Finding, findingId, needsAttention } from '../../analysis/findings/finding.ts';
import { h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { allFindings } from '../state/steps.ts';
import { primitiveTitle } from './card.ts';
import { showFinding } from './finding-card.ts';
import type { Page, Row } from './row-list.ts';

const ICONS = { error: CircleX, warning: TriangleAlert, note: Info };

const ONLY_WITHIN = 'The report keeps only the findings that lie wholly inside the amber box.';

export function findingsPage(app: App): Page {
  const areNotesOpen = app.own<boolean | null>(null);

  function findingRow(finding: Finding, i: number, all: Finding[]): Row {
    const { title, severity, message, primitives } = finding;
    const key = findingId(all, finding);
    const isCurrent = app.view.finding === key;
    return {
      key,
      name: `${severity}: ${finding.rule}`,
      title: needsAttention(finding) ? `${i + 1} · ${title}` : title,
      detail: primitives?.[0] ? primitiveTitle(primitives[0]) : message,
      icon: [ICONS[severity], severity === 'note' ? 'quiet' : severity],
      isCurrent,
      choose: () => (isCurrent ? app.set({ finding: null }) : showFinding(app, finding)),
    };
  }

  return {
    head() {
      const findings = allFindings(app);
      const text = findings ? !findings.some(needsAttention) && 'No errors and no warnings.' : 'Checking…';
      if (findings && app.level?.cut) return [h('p', { class: 'quiet' }, ONLY_WITHIN)];
      return [app.level && text && h('p', { class: 'quiet' }, text)];
    },
    rows(query) {
      const findings = allFindings(app) ?? [];
      const rows = findings.map(findingRow);
      const notes = rows.splice(findings.filter(needsAttention).length);
      if (rows.length === 0 || notes.length === 0 || query !== '') return [...rows, ...notes];
      const isOpen = areNotesOpen() ?? notes.some(({ isCurrent }) => isCurrent);
      const group = { key: 'notes', title: `Notes (${notes.length})`, detail: '', isOpen, isFaded: true };
      return [...rows, { ...group, choose: () => areNotesOpen(!isOpen) }, ...(isOpen ? notes : [])];
    },
  };
}
