/** What an entity does for the player, by its spawnclass, or by its class's name where it has no definition. */
import { classOf } from '../../build/map-models.ts';
import { flagKey, integerKey } from '../../formats/keys.ts';
import { keysOf, type LevelEntity } from '../level.ts';

/** For a kind that no spawnclass tells. */
const NONE = /(?!)/;

/** Each row is a kind, its spawnclasses, and the names of its stock classes. The first that fits counts. */
const KINDS = [
  ['hurt', /^(idTrigger_Hurt|hhTriggerPain)$/, /^trigger_(hurt|pain)$/],
  ['count', /^idTrigger_Count$/, /^trigger_count$/],
  ['timer', /^idTrigger_Timer$/, /^trigger_timer$/],
  ['gravity', /^(hhGravityZone|rvGravityArea|hhGravitySwitch)/, /^(volume_gravity|func_gravity|trigger_gravityswitch)/],
  [
    'passer',
    /^(idTrigger_Fade|idCamera.*|idAnimated|idEarthQuake|idFuncRadioChatter)$/,
    /^(trigger_fade|func_(camera(view|anim)|animate|earthquake|radiochatter))$/,
  ],
  [
    'script',
    /^(idTrigger_Touch|idTarget_(CallObjectFunction|PostScriptEvent|SetKeyVal|SetModel)|CTarget_(CallScriptFunction|ChangeTarget))$/,
    /^(trigger_touch|(atdm:)?target_(call.*|postscriptevent|setkeyval|setmodel|changetarget))$/,
  ],
  ['trigger', /^(idTrigger_(Multi|EntityName)|hhTrigger)$/, /^(atdm:)?trigger_(?!objective)/],
  ['static', /^idStaticEntity$/, /^func_static$/],
  ['remover', /^idTarget_Remove$/, /^(func|target)_remove$/],
  ['end', /^idTarget_(EndLevel|SessionCommand)$/, /^target_(endlevel|sessioncommand)/],
  ['start', /^idPlayerStart$/, /^info_player_/],
  ['teleporter', /^idTeleporter$/, /^func_teleporter$/],
  ['bringer', NONE, /^atdm:teleport$/],
  ['portal', /^hhPortal$/, /^object_(glow)?portal/],
  ['wall-walk', /^(hhWallWalkable|hhMoverWallwalk)$/, /^func_wallwalk$/],
  ['field', /^(idForceField|rvJumpPad|hhJumpZone)$/, /^func_(forcefield|jumppad)$/],
  ['door', /^(idDoor|hh(Model|Prox)?Door)$/, /^func_door/],
  [
    'lift',
    /^(idPlat|idElevator|idRiser|CMultiStateMover)$/,
    /^(func_(plat|elevator|riser)|atdm:mover_(elevator|multistate))$/,
  ],
  ['frob mover', /^(CBinaryFrobMover|CFrob.*)$/, /^atdm:(mover_(?!multistate_position)|froblock)|^\w+:.*(door|window)/],
  ['mover', /^(idMover|hhMover)$/, /^func_mover/],
  ['monster', /^(idAI.*|rvMonster.*|rvAITactical|hh(Monster|Hunter).*)$/, /^(monster_|atdm:ai_|enemy_)/],
  ['path node', /^idPathCorner$/, /^path_/],
  ['rope', NONE, /^atdm:env_rope_\d+$/],
  [
    'inert',
    NONE,
    /^(light|speaker|worldspawn$|(atdm:)?(moveable|lamp|torch|streetlamp|chandelier|liquid)_|info_|func_(fx|emitter|beam|smoke|splat|rotating|bobbing|pendulum|shaking|portal|aas_|group|damagable|fracture)|target_(null|tip|lock|show|.*(colou?r|sound|shaderparm|light|fade)))/,
  ],
] as const;

/** An `item` is anything that the player takes. The kind is `unknown` for a class that is neither defined nor known by name. */
export type Kind = (typeof KINDS)[number][0] | 'item' | 'unknown';

const DARKMOD_ITEM = /^atdm:(loot|moveable_loot|key|ammo|playertools)_/;

function isItem(entity: LevelEntity): boolean {
  const keys = keysOf(entity);
  if (entity.rule?.role === 'pick-up' || keys.get('inv_name')) return true;
  if (integerKey(keys, 'inv_loot_type') !== 0 && integerKey(keys, 'inv_loot_value') > 0) return true;
  return entity.isGuessed && DARKMOD_ITEM.test(classOf(entity).toLowerCase());
}

function findKind(entity: LevelEntity): Kind {
  if (isItem(entity)) return 'item';
  if (flagKey(keysOf(entity), 'is_climbable_rope')) return 'rope';
  const name = classOf(entity).toLowerCase();
  const bySpawnclass = KINDS.find(([, spawnclass]) => spawnclass.test(entity.spawnclass))?.[0];
  const byName = KINDS.find(([, , names]) => names.test(name))?.[0];
  if (entity.isGuessed) return byName ?? bySpawnclass ?? 'unknown';
  return byName === 'bringer' ? byName : (bySpawnclass ?? 'inert');
}

const known = new WeakMap<LevelEntity, Kind>();

export const kindOf = (entity: LevelEntity): Kind =>
  known.get(entity) ?? (known.set(entity, findKind(entity)).get(entity) as Kind);

/** A class that the game does not define, or that this skill leaves out, does not exist. */
export const exists = ({ isLeftOut, rule, isGuessed }: LevelEntity): boolean =>
  !isLeftOut && (rule !== null || isGuessed);
