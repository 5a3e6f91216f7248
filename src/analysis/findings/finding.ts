import { type Element, type Level, lineOf } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { listed } from '../explain/wording.ts';

/** An error breaks the game, a warning changes how it plays, and a note is worth knowing. */
export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Finding {
  rule: string;
  severity: Severity;
  file: string;
  /** The number of the first model concerned, or null if none is. */
  model: number | null;
  /** The line of the first thing concerned; 0 if there is none. */
  line: number;
  message: string;
  /** What it does in the game. */
  effect: string;
  fix: string;
  /** Everything concerned: repeats of a rule make one finding. */
  elements: Element[];
  /** Places concerned that are no part of a model, such as player starts. */
  points: Vec3[];
  /** For `moveable`: "ok", or the engine's reason for refusing the hull. */
  reason?: string;
}

type Given = Pick<Finding, 'rule' | 'severity' | 'message' | 'effect' | 'fix'> & Partial<Finding>;

export function finding(
  level: Level,
  { rule, severity, message, elements = [], points = [], ...rest }: Given,
): Finding {
  const [first] = elements;
  const line = (first && lineOf(level, first)) ?? 0;
  return { rule, severity, model: first?.model ?? null, message, file: level.path, line, ...rest, elements, points };
}

/** A refused hull needs attention even as a note. */
export const needsAttention = ({ severity, reason = 'ok' }: Finding): boolean => severity !== 'note' || reason !== 'ok';

/** "3, 8 of gate and 9 of gate" */
export function elementList(level: Level, elements: Element[]): string {
  return listed(
    elements.map(({ model, kind, index }) => {
      const { name } = level.placements[model];
      return kind === 'model' ? name : model === 0 ? index : `${index} of ${name}`;
    }),
  );
}

/** The elements of the level's own models that pass a test. */
export function elementsWhere(
  level: Level,
  kind: 'polygon' | 'brush' | 'node',
  test: (model: Level['models'][number], index: number) => boolean,
): Element[] {
  const elements: Element[] = [];
  level.models.slice(0, level.ownModels).forEach((model, number) => {
    for (let index = 0; index < model[`${kind}Line`].length; index++) {
      if (test(model, index)) elements.push({ model: number, kind, index });
    }
  });
  return elements;
}

export function findingsToMarkdown(title: string, findings: Finding[]): string {
  const plain = (text: string) => text.replace(/[\\`*_<>[\]|&]/g, '\\$&');
  const sections = findings.map(({ severity, rule, message, effect, fix, file, line }) =>
    [
      `### ${severity}: \`${rule}\`\n`,
      `${plain(message)}\n`,
      `- Where: ${plain(file)}${line ? `, line ${line}` : ''}`,
      `- In the game: ${plain(effect)}`,
      `- Fix: ${plain(fix)}`,
    ].join('\n'),
  );
  return `${[`## ${plain(title)}`, ...sections].join('\n\n')}\n`;
}
