/** The entity classes of each game. */
import { type ClassGuess, DEFAULT_CLASS, type EntityClass, type EntityRules, named, off, on } from './entity-class.ts';

const [SOLID, OPAQUE, WATER, BODY, CORPSE, RENDER_MODEL, TRIGGER, FLASHLIGHT] = [1, 2, 4, 256, 1024, 2048, 4096, 32768];
const [PREY_SPIRIT_BRIDGE, PREY_SHOOTABLE] = [0x20000, 0x200000];
const PASSABLE_HULL = CORPSE | RENDER_MODEL;

const inlined = [
  on('inline', 0),
  { when: [{ key: 'inlineallstatics', is: 'on' as const, ofWorld: true }], contents: 0 },
];
const unsolid = { when: [{ key: 'solid', is: 'set off' as const }], contents: 0 };
const hiddenActor = ['hide', 'teleport', 'trigger_anim', 'big_monster', 'num_cinematics'].map((key) => on(key, 0));

const STATICS = 'idStaticEntity idFuncEmitter idFuncSplat';
const MOVEABLES = 'idMoveable idBarrel idExplodingBarrel';
const scenery: EntityClass = { contents: SOLID, exceptions: [on('hide', 0), off('solid', 0), ...inlined] };
const mover: EntityClass = { contents: 'shape', exceptions: [unsolid, on('hide', 0)], pose: 'mover' };
const door: EntityClass = { ...mover, pose: 'door', role: 'door' };
const moveable: EntityClass = {
  contents: SOLID,
  exceptions: [on('hide', 0), on('nonsolid', PASSABLE_HULL)],
  shape: 'hull',
};
const item: EntityClass = { contents: TRIGGER, exceptions: [on('start_off', 0)], shape: 'item', role: 'pick-up' };
const trigger: EntityClass = { contents: TRIGGER, role: 'trigger' };
const region: EntityClass = { contents: 0, shape: 'region' };
const actor: EntityClass = {
  contents: BODY,
  exceptions: [...hiddenActor, on('use_combat_bbox', BODY | SOLID)],
  pose: 'actor',
  role: 'actor',
};
const liquid: EntityClass = { contents: WATER | TRIGGER };

const ID_CLASSES: Record<string, EntityClass> = {
  ...named(STATICS, scenery),
  idMover: mover,
  idElevator: { ...mover, pose: 'elevator', role: 'lift' },
  idDoor: door,
  idPlat: { contents: 'shape', exceptions: [unsolid], pose: 'plat', role: 'lift' },
  ...named('idRotater idBobber idPendulum idRiser', { contents: 'shape', exceptions: [unsolid], pose: 'mover' }),
  idShaking: { contents: 'shape', pose: 'mover' },
  ...named('idDamagable idSecurityCamera', { contents: SOLID }),
  idLight: {
    contents: 'shape',
    exceptions: [{ when: [...on('health', 0).when, ...on('nonsolid', 0).when], contents: 0 }, on('health', SOLID)],
  },
  ...named(MOVEABLES, moveable),
  ...named('idMoveableItem idMoveablePDAItem', { contents: RENDER_MODEL, shape: 'item hull', role: 'pick-up' }),
  ...named('idItem idItemPowerup idPDAItem idVideoCDItem idObjective', item),
  ...named('idTrigger idTrigger_EntityName idTrigger_Timer idTrigger_Count idTrigger_Fade', trigger),
  idTrigger_Multi: { ...trigger, exceptions: [on('flashlight_trigger', FLASHLIGHT)] },
  idTrigger_Hurt: { ...trigger, role: 'hurt' },
  idTrigger_Touch: { ...region, role: 'trigger' },
  idForceField: { ...region, role: 'thrower' },
  ...named('idActivator idFuncSmoke idPhantomObjects', { contents: 0 }),
  ...named('idAI idAI_Vagary', actor),
  ...named('idAFEntity_* idChain', { contents: 0, shape: 'articulated' }),
};

const GUESSES: ClassGuess[] = [
  [
    /^(func_(group|clipmodel|emitter|smoke|splat)|atdm:(seed.*|target_set_frobable)|info_tdm_objective_location)$/,
    null,
  ],
  [/^func_static$/, 'idStaticEntity', { solid: '1' }],
  [/^func_door/, 'idDoor'],
  [/^func_elevator$/, 'idElevator'],
  [/^(func_mover|func_cameratarget$|atdm:mover_)/, 'idMover'],
  [/^func_plat$/, 'idPlat'],
  [/^func_shaking$/, 'idShaking'],
  [/^func_damagable/, 'idDamagable'],
  [/^light$/, 'idLight'],
  [/^func_(rotating|bobbing|pendulum|riser)$/, 'idRotater'],
  [/^func_(forcefield|jumppad)$/, 'idForceField'],
  [/^trigger_touch$/, 'idTrigger_Touch'],
  [/^trigger_hurt$/, 'idTrigger_Hurt'],
  [/^(atdm:)?trigger_/, 'idTrigger'],
  [/^atdm:liquid_/, 'tdmLiquid'],
  [/^(item|weapon|ammo|powerup|moveable_item)_/, 'idItem'],
  [/^(atdm:)?moveable_/, 'idMoveable', { solid: '1' }],
];

export const DOOM3_ENTITIES: EntityRules = {
  // tdmLiquid is only ever guessed, for a Dark Mod map that is opened as another game's.
  classes: { ...ID_CLASSES, tdmLiquid: liquid },
  guesses: GUESSES,
  skillKeys: ['not_easy', 'not_medium', 'not_hard'],
  playerNames: ['player_doommarine', 'player_doommarine_mp'],
  convertsAsDrawn: false,
  isLenient: false,
};

const keepsContents = on('keepcontents', 'shape');

export const QUAKE4_ENTITIES: EntityRules = {
  ...DOOM3_ENTITIES,
  classes: {
    ...DOOM3_ENTITIES.classes,
    ...named(STATICS, { contents: SOLID, exceptions: [on('hide', 0), off('solid', 0), keepsContents] }),
    idDamagable: { contents: SOLID, exceptions: [keepsContents] },
    rvConveyor: { contents: SOLID, pose: 'mover' },
    rvJumpPad: ID_CLASSES.idForceField,
    ...named('rvItem*', item),
    ...named('rvMonster* rvAITactical', actor),
  },
  playerNames: ['player_marine', 'player_marine_mp'],
  playerKey: 'player',
  isLenient: true,
};

export const PREY_ENTITIES: EntityRules = {
  ...DOOM3_ENTITIES,
  classes: {
    ...DOOM3_ENTITIES.classes,
    ...named(STATICS, { ...scenery, exceptions: [...(scenery.exceptions ?? []), on('bulletsonly', PREY_SHOOTABLE)] }),
    hhMover: { ...mover, role: 'lift' },
    hhDoor: door,
    ...named('hhModelDoor hhProxDoor', { ...DEFAULT_CLASS, role: 'door' }),
    hhMoveable: { ...moveable, exceptions: [...(moveable.exceptions ?? []), on('walkthrough', PASSABLE_HULL)] },
    hhItem: item,
    hhTriggerPain: { ...trigger, role: 'hurt' },
    hhJumpZone: { ...trigger, role: 'thrower' },
    'hhTrigger*': trigger,
    hhLiquid: liquid,
    hhSpiritBridge: { contents: PREY_SPIRIT_BRIDGE },
  },
  skillKeys: [],
  playerNames: ['', ''],
};

export const QUAKEWARS_ENTITIES: EntityRules = {
  ...DOOM3_ENTITIES,
  guesses: [[/^liquid_/, 'tdmLiquid'], ...GUESSES],
  skillKeys: [],
  playerNames: ['', ''],
  modelKey: 'cm_model',
};

const swinging: EntityClass = { ...mover, pose: 'swing' };

export const DARKMOD_ENTITIES: EntityRules = {
  classes: {
    ...DOOM3_ENTITIES.classes,
    ...named(`${STATICS} CFrobLock tdmFuncShooter tdmVine idPeek`, {
      ...scenery,
      contents: SOLID | OPAQUE,
      takesContentsKey: true,
    }),
    ...named(MOVEABLES, {
      ...moveable,
      contents: SOLID | OPAQUE,
      exceptions: [...(moveable.exceptions ?? []), off('solid', PASSABLE_HULL)],
      takesContentsKey: true,
    }),
    idDamagable: { contents: SOLID, takesContentsKey: true },
    idLight: DEFAULT_CLASS,
    idLiquid: liquid,
    ...named('CBinaryFrobMover CFrobButton CFrobLever CFrobHandle CFrobDoorHandle CFrobLockHandle', swinging),
    CFrobDoor: { ...swinging, role: 'door' },
    CMultiStateMover: { ...mover, pose: 'elevator', role: 'lift' },
    ...named('CObjectiveLocation CTarget_SetFrobable', region),
    Seed: { contents: 0 },
  },
  guesses: [
    [/^atdm:mover_door_sliding/, 'CFrobDoor', { rotate: '0 0 0' }],
    [/^atdm:mover_door(?!_?handle)/, 'CFrobDoor'],
    [/^atdm:mover_(elevator|multistate)$/, 'CMultiStateMover'],
    ...GUESSES,
  ],
  skillKeys: ['diff_0_nospawn', 'diff_1_nospawn', 'diff_2_nospawn'],
  playerNames: ['atdm:player_thief', 'atdm:player_thief'],
  convertsAsDrawn: true,
  isLenient: false,
  findsLastModel: true,
  contentsKey: 'clipmodel_contents',
};
