import type { Walk } from '../../formats/walk-line.ts';
import { type Element, type Level, type LevelEntity, lineOf, nameOf } from '../../level/level.ts';
import { type PrimitiveRef, primitiveOf } from '../../level/map-source/primitives.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { counted, listed } from '../explain/wording.ts';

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
  /** For each of the first elements, the brush or patch of the .map that it came from, or null. */
  primitives?: (PrimitiveRef | null)[];
  /** The names of the entities concerned. */
  entities?: string[];
  /** For a finding of the sweep: the walks that lead there. */
  route?: Walk[];
}

const MOST_TRACED = 24;

type Given = Pick<Finding, 'rule' | 'severity' | 'message' | 'effect' | 'fix'> & Partial<Finding>;

export function finding(
  level: Level,
  { rule, severity, message, elements = [], points = [], ...rest }: Given,
): Finding {
  const [first] = elements;
  const line = (first && lineOf(level, first)) ?? 0;
  const primitives = elements.slice(0, MOST_TRACED).map((element) => primitiveOf(level, element) ?? null);
  const [source] = primitives;
  const traced = primitives.some(Boolean) && { primitives, line: level.build ? (source?.line ?? 0) : line };
  return {
    rule,
    severity,
    model: first?.model ?? null,
    message,
    file: level.path,
    line,
    ...traced,
    ...rest,
    elements,
    points,
  };
}

/** The part of a finding that is about some entities: "2 player starts in solid: a and b." */
export function aboutEntities(
  level: Level,
  entities: LevelEntity[],
  noun: string,
  fault: string,
  label: (entity: LevelEntity) => string = nameOf,
) {
  return {
    message: `${counted(entities.length, noun)} ${fault}: ${listed(entities.map(label))}.`,
    file: level.map?.path ?? level.path,
    line: entities[0]?.line ?? 0,
    points: entities.map(({ origin }) => origin),
    entities: entities.map(nameOf),
  };
}

export const asElement = (model: number): Element => ({ model, kind: 'model', index: 0 });

export const placementsOf = (entities: LevelEntity[]): Element[] =>
  entities.flatMap(({ placement }) => (placement === null ? [] : asElement(placement)));

/** The part of a finding that is about some elements: "2 brushes enclosing nothing: 3 and 4." */
export const aboutElements = (level: Level, elements: Element[], noun: string, fault: string) => ({
  elements,
  message: `${counted(elements.length, noun)} ${fault}: ${elementList(level, elements)}.`,
});

export const concernsAnything = ({ elements, points }: Finding): boolean => elements.length + points.length > 0;

/** Unique among a level's findings: the rule, with a number from its second finding on. Links hold it. */
export function findingId(findings: Finding[], found: Finding): string {
  const nth = findings.filter(({ rule }) => rule === found.rule).indexOf(found);
  return nth > 0 ? `${found.rule}:${nth + 1}` : found.rule;
}

/** A refused hull needs attention even as a note. */
export const needsAttention = ({ severity, reason = 'ok' }: Finding): boolean => severity !== 'note' || reason !== 'ok';

/** "3, 8 of gate and 9 of gate" */
export function elementList(level: Level, elements: Element[]): string {
  return listed(
    elements.map((element, i) => {
      const { model, kind, index } = element;
      const { name } = level.placements[model];
      const source = i < 6 && primitiveOf(level, element);
      const label = kind === 'model' ? name : model === 0 ? index : `${index} of ${name}`;
      return source ? `${label} (entity ${source.entity} primitive ${source.primitive})` : label;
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
  // A backslash does not keep a tracker from making a mention, a reference or a link. A zero-width joiner does.
  const plain = (text: string) =>
    text
      .replace(/\s+/g, ' ')
      .replace(/[\\`*_<>[\]|&~$@#!]/g, '\\$&')
      .replace(/[@#](?=\w)|:(?=\/\/)|\bwww(?=\.)/g, '$&&zwj;');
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
