/** Whether an entity exists in the game, of which class, and with what contents of its own. */
import { classOf } from '../build/map-models.ts';
import { type EntityKeys, flagKey, integerKey, numberKey } from '../formats/keys.ts';
import type { MapEntity } from '../formats/map.ts';
import {
  type Condition,
  classNamed,
  DEFAULT_CLASS,
  type EntityClass,
  type EntityRules,
  SKILLS,
} from '../games/entity-class.ts';
import { type Definition, keysOf, type LevelEntity, type LevelSettings } from '../level/level.ts';
import type { Defined } from './definitions.ts';

export interface SpawnContext {
  rules: EntityRules;
  settings: LevelSettings;
  worldKeys: EntityKeys;
  definitionOf(name: string): Defined | undefined;
  /** The classes that have been found, which all their entities share. */
  classes: Map<string, FoundClass>;
}

type Spawned = Pick<
  LevelEntity,
  'definition' | 'spawnclass' | 'rule' | 'isGuessed' | 'isLeftOut' | 'contents' | 'because'
>;
type FoundClass = Omit<Spawned, 'contents' | 'isLeftOut'>;

/** In place of a file's name, for a key that a guess supplies. */
export const ASSUMED = '';

function guessClass(names: string[], known: Definition | undefined, rules: EntityRules): Omit<FoundClass, 'because'> {
  const guess = names.map((name) => rules.guesses.find(([pattern]) => pattern.test(name))).find(Boolean);
  const [, spawnclass = '', keys = {}] = guess ?? [];
  const assumed = Object.entries(keys).map(([key, value]) => [key, { value, file: ASSUMED, line: 0 }] as const);
  const rule = spawnclass === null ? null : guess ? classNamed(rules, spawnclass) : DEFAULT_CLASS;
  const definition = assumed.length > 0 ? new Map([...assumed, ...(known ?? [])]) : (known ?? null);
  return { definition, spawnclass: spawnclass ?? '', rule, isGuessed: true };
}

function findClass(entity: MapEntity, { rules, settings, definitionOf }: SpawnContext): FoundClass {
  const classname = classOf(entity);
  const defined = (settings.isMultiplayer ? definitionOf(`${classname}_mp`) : undefined) ?? definitionOf(classname);
  const definition = defined?.keys ?? null;
  const spawnclass = keysOf({ keys: entity.keys, definition }).get('spawnclass') ?? '';
  if (defined && spawnclass)
    return { definition, spawnclass, rule: classNamed(rules, spawnclass), isGuessed: false, because: '' };
  // A mod's definition may lean on a parent in a base that is not at hand.
  if (settings.guesses && classname !== '' && (!defined || defined.unknown.length > 0)) {
    const guessed = guessClass([...(defined?.unknown ?? []), classname.toLowerCase()], defined?.keys, rules);
    return { ...guessed, because: guessed.rule ? '' : `${classname} has no collision` };
  }
  const because = defined
    ? `${classname} has no spawnclass`
    : classname
      ? `${classname} is not defined`
      : 'it has no classname';
  return { definition, spawnclass: '', rule: null, isGuessed: false, because };
}

const isMet = ({ key, is }: Condition, keys: EntityKeys): boolean =>
  is === 'on' ? flagKey(keys, key) : !flagKey(keys, key) && (is === 'off' || keys.has(key));

function ownContents(
  rule: EntityClass,
  keys: EntityKeys,
  { rules, worldKeys }: SpawnContext,
): Pick<Spawned, 'contents' | 'because'> {
  const exception = rule.exceptions?.find(({ when }) =>
    when.every((condition) => isMet(condition, condition.ofWorld ? worldKeys : keys)),
  );
  const contents = exception?.contents ?? rule.contents;
  const { contentsKey = '' } = rules;
  if (contentsKey && keys.has(contentsKey) && (contents === 'shape' || (rule.takesContentsKey && !exception))) {
    return { contents: integerKey(keys, contentsKey) | 0, because: `\`${contentsKey}\` sets its contents` };
  }
  const words = ({ key, is, ofWorld }: Condition) =>
    `${ofWorld ? "the world's " : ''}\`${key}\` is ${is === 'on' ? 'on' : 'off'}`;
  return { contents, because: exception?.when.map(words).join(' and ') ?? '' };
}

export function spawn(entity: MapEntity, context: SpawnContext): Spawned {
  const { settings, rules } = context;
  const key = `${classOf(entity)}\n${entity.keys.has('spawnclass')} ${entity.keys.get('spawnclass')}`;
  const found = context.classes.get(key) ?? findClass(entity, context);
  context.classes.set(key, found);
  // Only the map's own key counts.
  const filter = settings.isMultiplayer ? 'not_multiplayer' : rules.skillKeys[SKILLS.indexOf(settings.skill)];
  if (filter && flagKey(entity.keys, filter))
    return { ...found, rule: null, isLeftOut: true, contents: 0, because: `\`${filter}\` is on` };
  const keys = keysOf({ keys: entity.keys, definition: found.definition });
  if (rules.convertsAsDrawn && numberKey(keys, 'random_remove', 1) <= 0)
    return { ...found, rule: null, isLeftOut: true, contents: 0, because: '`random_remove` gives it no chance' };
  const { definition, spawnclass, rule, isGuessed } = found;
  const { contents, because } = rule ? ownContents(rule, keys, context) : { contents: 0, because: found.because };
  return { definition, spawnclass, rule, isGuessed, isLeftOut: false, contents, because };
}
