/** What fires what in a level, and what comes of it. Delays do not matter here, and scripts are not followed. */
import { classOf } from '../../build/map-models.ts';
import { flagKey, numberKey } from '../../formats/keys.ts';
import { groupBy } from '../../model/group-by.ts';
import { keysOf, type Level, type LevelEntity, nameOf } from '../level.ts';
import { exists, kindOf } from './kinds.ts';

/** What a firing leads to. `chain` names the entities from the one that was set off to the one that acts. */
export interface Effect {
  /** An entity `goes` out of the way, or `changes` as a door, a lift, a wall, a hurt trigger or a force field does. */
  is: 'teleport' | 'goes' | 'changes' | 'armed' | 'end' | 'unknown';
  /** For a teleport, the entity at whose origin the player is put. */
  entity: LevelEntity;
  chain: string[];
}

const isOn = (entity: LevelEntity, key: string): boolean => flagKey(keysOf(entity), key);

/** Whether the player sets a trigger off by touching it, once it is armed. */
export function answersTouch(entity: LevelEntity): boolean {
  const [kind, name, keys] = [kindOf(entity), classOf(entity).toLowerCase(), keysOf(entity)];
  if (kind !== 'trigger') return kind === 'hurt' || name === 'trigger_touch';
  if (keys.has('entityname')) return keys.get('entityname') === 'player1';
  const isRelay = entity.isGuessed && !keys.has('notouch') && /relay|flashlight/.test(name);
  const ignores = isRelay || isOn(entity, 'notouch') || isOn(entity, 'noclient');
  return !isOn(entity, 'flashlight_trigger') && (!ignores || isOn(entity, 'anytouch'));
}

export const waitsToBeArmed = (entity: LevelEntity): boolean =>
  isOn(entity, 'triggerfirst') || (keysOf(entity).has('enabled') && !isOn(entity, 'enabled'));

export const hasScreen = (entity: LevelEntity): boolean =>
  ['gui', 'gui2', 'gui3'].some((key) => keysOf(entity).get(key)) && !isOn(entity, 'gui_noninteractive');

/** Whether setting it off can run a script, which may move, remove or teleport anything. */
export function runsScript(entity: LevelEntity): boolean {
  const kind = kindOf(entity);
  const hasObject = keysOf(entity).get('scriptobject') && !['monster', 'item', 'inert'].includes(kind);
  const calls = [...entity.keys].some(([key, value]) => key.startsWith('call') && value !== '');
  return calls || Boolean(hasObject) || kind === 'script' || kind === 'mover';
}

function repeats(entity: LevelEntity): boolean {
  const kind = kindOf(entity);
  if (kind !== 'trigger') return ['timer', 'door', 'frob mover', 'hurt'].includes(kind) || hasScreen(entity);
  return numberKey(keysOf(entity), 'wait', /_once/.test(classOf(entity)) ? -1 : 0) >= 0;
}

/** The kinds that fire their own targets when they are fired. */
const PASSES_ON = ['trigger', 'count', 'timer', 'passer', 'door', 'frob mover', 'lift', 'item'];

export class Wiring {
  /** Those that exist and that the user has not switched off. */
  readonly entities: LevelEntity[];
  private readonly byName: Map<string, LevelEntity>;
  private readonly bound: Map<string, LevelEntity[]>;
  private firers: Map<LevelEntity, { target: LevelEntity; firer: LevelEntity }[]> | undefined;

  constructor({ entities, placements }: Level) {
    this.entities = entities.filter(
      (entity) => (entity.number === 0 || exists(entity)) && !placements[entity.placement ?? -1]?.isOff,
    );
    this.byName = new Map(this.entities.map((entity) => [nameOf(entity).toLowerCase(), entity]));
    this.bound = groupBy(this.entities, (entity) => keysOf(entity).get('bind')?.toLowerCase() ?? '');
  }

  named(name = ''): LevelEntity | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** The entities that it fires. A door also fires some when it has opened or shut. */
  targetsOf({ keys }: LevelEntity): LevelEntity[] {
    const names = [...keys].flatMap(([key, value]) => (/^(target|trigger(opened|closed))/.test(key) ? value : []));
    return [...new Set(names.flatMap((name) => this.named(name) ?? []))];
  }

  firersOf(entity: LevelEntity): LevelEntity[] {
    this.firers ??= groupBy(
      this.entities.flatMap((firer) => this.targetsOf(firer).map((target) => ({ target, firer }))),
      ({ target }) => target,
    );
    return this.firers.get(entity)?.map(({ firer }) => firer) ?? [];
  }

  /** It, and all that is bound to it, however indirectly. */
  withBound(entity: LevelEntity): LevelEntity[] {
    const all = new Set([entity]);
    for (const one of all) for (const child of this.bound.get(nameOf(one).toLowerCase()) ?? []) all.add(child);
    return [...all];
  }

  /** What follows when `source` fires its targets. `firings` counts how often each entity has been fired so far. */
  effectsOf(source: LevelEntity, firings = new Map<LevelEntity, number>()): Effect[] {
    const effects: Effect[] = [];
    if (source.number > 0 && (runsScript(source) || hasScreen(source)))
      effects.push({ is: 'unknown', entity: source, chain: [nameOf(source)] });
    const isPlayers = (entity: LevelEntity) =>
      !['timer', 'frob mover'].includes(kindOf(entity)) && !isOn(entity, 'triggerwithself');
    const open = [{ firer: source, chain: [nameOf(source)], byPlayer: isPlayers(source), isRepeated: repeats(source) }];
    const passed = new Set([source]);
    for (const { firer, chain: before, byPlayer, isRepeated } of open) {
      for (const entity of this.targetsOf(firer)) {
        const [kind, chain] = [kindOf(entity), [...before, nameOf(entity)]];
        const count = (firings.get(entity) ?? 0) + (isRepeated ? Infinity : 1);
        firings.set(entity, count);
        for (const [is, one] of this.ownEffects(entity, byPlayer)) effects.push({ is, entity: one, chain });
        const needed = kind === 'count' ? numberKey(keysOf(entity), 'count', 1) : waitsToBeArmed(entity) ? 2 : 1;
        if (!PASSES_ON.includes(kind) || count < needed || passed.has(entity)) continue;
        passed.add(entity);
        const goesOn = kind === 'timer' || (isRepeated && (kind !== 'trigger' || repeats(entity)));
        open.push({ firer: entity, chain, byPlayer: byPlayer && isPlayers(entity), isRepeated: goesOn });
      }
    }
    return effects;
  }

  /** What an entity does when it is fired, besides firing others. */
  private ownEffects(entity: LevelEntity, byPlayer: boolean): [Effect['is'], LevelEntity][] {
    const [kind, keys] = [kindOf(entity), keysOf(entity)];
    const each = (is: Effect['is'], all: LevelEntity[]) => all.map((one): [Effect['is'], LevelEntity] => [is, one]);
    const bringsPlayer = () => [...entity.keys].some(([key, value]) => key.startsWith('target') && value === 'player1');
    const isShower = entity.spawnclass === 'idTarget_Show' || classOf(entity) === 'target_show';
    const own = (): [Effect['is'], LevelEntity][] => {
      if (kind === 'remover')
        return each(
          'goes',
          this.targetsOf(entity).flatMap((one) => this.withBound(one)),
        );
      if (isShower) return each('changes', this.targetsOf(entity));
      if (kind === 'static') return keys.has('hide') ? each(isOn(entity, 'hide') ? 'changes' : 'goes', [entity]) : [];
      if (kind === 'start' || (kind === 'teleporter' && byPlayer) || (kind === 'bringer' && bringsPlayer()))
        return each('teleport', [entity]);
      if (kind === 'frob mover') return each('goes', this.withBound(entity));
      if (['door', 'lift', 'hurt', 'field', 'portal'].includes(kind)) return each('changes', [entity]);
      if (kind === 'trigger' && waitsToBeArmed(entity)) return each('armed', [entity]);
      return kind === 'end' || kind === 'unknown' ? each(kind, [entity]) : [];
    };
    return runsScript(entity) ? [...own(), ['unknown', entity]] : own();
  }
}

const known = new WeakMap<Level, Wiring>();

export const wiringOf = (level: Level): Wiring =>
  known.get(level) ?? (known.set(level, new Wiring(level)).get(level) as Wiring);
