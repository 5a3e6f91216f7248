/** What a rule is, and the helpers with which rules describe what they find. */
import { type Element, type Level, type LevelEntity, lineOf, nameOf } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { counted, listed } from '../explain/wording.ts';
import { asElement, type Finding, type Severity } from './finding.ts';

/** The level that is being checked. */
export interface Subject extends ResolvedLevel {
  /** The user says that it is a moveable's hull, which then has to load as one. */
  isMoveable: boolean;
}

/** What a rule has found. It may replace the rule's usual severity, effect and fix. */
export type Found = Pick<Finding, 'message'> & Partial<Omit<Finding, 'rule'>>;

export interface Rule<S = Subject> {
  /** Programs and links rely on it, so it never changes. */
  name: string;
  /** The fault in a few words, for a list. */
  title: string;
  severity: Severity;
  /** What the fault does in the game. */
  effect: string;
  fix: string;
  find(subject: S): Found[];
}

const MOST_TRACED = 24;

/** Completes what a rule has found with the rule's own words, and with the way back to the .map. */
export function findingOf(
  level: Level,
  { name, title, severity, effect, fix }: Omit<Rule, 'find'>,
  found: Found,
): Finding {
  const { elements = [], points = [] } = found;
  const [first] = elements;
  const line = (first && lineOf(level, first)) ?? 0;
  const primitives = elements.slice(0, MOST_TRACED).map((element) => primitiveOf(level, element) ?? null);
  const traced = primitives.some(Boolean) && { primitives, line: level.build ? (primitives[0]?.line ?? 0) : line };
  const usual = { rule: name, title, severity, model: first?.model ?? null, file: level.path, line, effect, fix };
  return { ...usual, ...traced, ...found, elements, points };
}

/** Lets several rules share one piece of work on a subject. */
export function once<S extends object, T>(work: (subject: S) => T): (subject: S) => T {
  const known = new WeakMap<S, T>();
  return (subject) => (known.has(subject) ? known : known.set(subject, work(subject))).get(subject) as T;
}

/** One finding about some entities, as in "2 player starts in solid: a and b.", or none if there are none. */
export function aboutEntities(
  level: Level,
  entities: LevelEntity[],
  noun: string,
  fault: string,
  more?: Partial<Found>,
): Found[] {
  if (entities.length === 0) return [];
  const names = entities.map(nameOf);
  const message = `${counted(entities.length, noun)} ${fault}: ${listed(names)}.`;
  const points = entities.map(({ origin }) => origin);
  return [{ message, file: level.map?.path ?? level.path, line: entities[0].line, points, entities: names, ...more }];
}

/** One finding about some elements, as in "2 brushes enclosing nothing: 3 and 4.", or none if there are none. */
export function aboutElements(
  level: Level,
  elements: Element[],
  noun: string,
  fault: string,
  more?: Partial<Found>,
): Found[] {
  if (elements.length === 0) return [];
  return [
    { elements, message: `${counted(elements.length, noun)} ${fault}: ${elementList(level, elements)}.`, ...more },
  ];
}

export const placementsOf = (entities: LevelEntity[]): Element[] =>
  entities.flatMap(({ placement }) => (placement === null ? [] : asElement(placement)));

/** Names some elements, as in "3, 8 of gate and 9 of gate". */
function elementList(level: Level, elements: Element[]): string {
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
