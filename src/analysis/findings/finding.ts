import type { Walk } from '../../formats/walk-line.ts';
import type { Element } from '../../level/level.ts';
import type { PrimitiveRef } from '../../level/map-source/primitives.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { vectorText } from '../explain/wording.ts';

/** An error breaks the game, a warning changes how it plays, and a note is worth knowing. */
export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Finding {
  rule: string;
  /** The fault in a few words. */
  title: string;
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
  /** For `moveable`: "ok", or the engine's reason for refusing the hull. For `leak`: "gap", "outside" or "nobody". */
  reason?: string;
  /** For each of the first elements, the brush or patch of the .map that it came from, or null. */
  primitives?: (PrimitiveRef | null)[];
  /** The names of the entities concerned. */
  entities?: string[];
  /** For a finding of the sweep: the walks that lead there. */
  route?: Walk[];
  /** For a trap or a place off the stage: where the route last does what cannot be walked back. */
  wayIn?: Vec3;
  /** For a leak: the way from the entity to the void, and the polygons that would close the gap. */
  path?: Vec3[];
  gap?: Vec3[][];
  /** For a leak: the material whose guessed coverage decides it. */
  guessed?: string[];
  /** In a report that keeps a part of its level: what `findingId` gave among all the findings. */
  id?: string;
}

export const gravestFirst = (findings: Finding[]): Finding[] =>
  findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

export const asElement = (model: number): Element => ({ model, kind: 'model', index: 0 });

/** Unique among a level's findings: the rule, with a number from its second finding on. Links hold it. */
export function findingId(findings: Finding[], found: Finding): string {
  const nth = findings.filter(({ rule }) => rule === found.rule).indexOf(found);
  return found.id ?? (nth > 0 ? `${found.rule}:${nth + 1}` : found.rule);
}

/** A refused hull needs attention even as a note. */
export const needsAttention = ({ severity, reason = 'ok' }: Finding): boolean => severity !== 'note' || reason !== 'ok';

/** Text that Markdown shows as it is. A backslash does not keep a tracker from making a mention or a link, but a zero-width joiner does. */
export const plainMarkdown = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_<>[\]|&~$@#!]/g, '\\$&')
    .replace(/[@#](?=\w)|:(?=\/\/)|\bwww(?=\.)/g, '$&&zwj;');

export function findingsToMarkdown(title: string, findings: Finding[]): string {
  const sections = findings.map(({ severity, rule, message, effect, fix, file, line, points }) =>
    [
      `### ${severity}: \`${rule}\`\n`,
      `${plainMarkdown(message)}\n`,
      `- Where: ${plainMarkdown(file)}${line ? `, line ${line}` : ''}`,
      ...points.slice(0, 1).map((point) => `- Position: \`${vectorText(point)}\``),
      `- In the game: ${plainMarkdown(effect)}`,
      `- Fix: ${plainMarkdown(fix)}`,
    ].join('\n'),
  );
  return `${[`## ${plainMarkdown(title)}`, ...sections].join('\n\n')}\n`;
}
