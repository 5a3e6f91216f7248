/** Links of version 1, as users may hold them. They must open in every release: add to these, and change none. */

export const EVERY_KEY_LINK =
  '#v=1&fixture=cistern&game=darkmod&cam=820,-160,170.5,42,25&top=1000,0,600&layers=polygons,brushes,planes,normals,backs,shell&colour=slope&cut=150&planes=node&depth=2,5&node=node:0:256&hide=3,4&solo=0&off=1&hidematerial=textures/cistern/roof&hidematerial=a%26b&solomaterial=textures/cistern/floor&hidecontents=water,trigger&set=textures/cistern/water:8&select=polygon:0:112&finding=tree-health&tab=tree&start=900,60,8&end=1100,60,-0&query=contacts&shape=prism&box=-8,-8,0,8,8,40&sides=6&angles=0,30,0&mask=12&step=4&measure=0,0,0,3,4,0';

export const STRAY_CLIP_LINK =
  '#v=1&fixture=cistern&cam=850,-190,190,50,28&start=900,60,8&end=1100,60,8&shape=standing';

export const EMBEDDED_HULL_LINK =
  '#v=1&file=hull.cm&hash=35daeee4&finding=moveable&tab=findings&data=lVM9b4MwEJ3Dr7CY2koONhgCQ6eqY9auVZtYLRLgCkjbKMp_750x5lz1QxkSn5-55_fuzndbFsu1EHEUiSjamaaph9p0W7PXDYtbXIZkVw-j7rvEvOnucdc_jXrdfJiYnaLVu-7HeqcHdmLJDesO7cMM3LKbhFXRCmCB4RVLFePwE-zaonJC-Tc4XWCCZp6CgCpkUKXD8-A-DxeUw6Ob4D4Pl-7jbF1Valpyd3qOVnr_Qjzf2501LHPqWKBU_KeGBQQIptSuhGABZ7cQLKBzmznOlFpVECygM5pDgKCkPgsIFtC53ADBkl7NOimnFPNNVL2Us6iCoumsf0PRbJZVEgXS2SoXXVDfDgZvwPmCxsip34C-meb4YroBy-7irW5Nf5xqr_ICU5TtJuQJxktYsLCOBiuXqnDowt6zeNSf46HXMPWmbU2X-DcRO-oM_fENMEqbjf0MiD3vRbQKi8kLxiubG8gN1F7EKqGbPMfuTVK5_K0I5LX8z5tjN6F1paOdZhpyw9d4oVppJ155To6kXPwk1cV_UsLEPPeH4VXbgbEhHRepFI6LnZlVcKHfT6bc1pfO7pf-uOPglNPj8y8GpqIMpqn3Vu05-gI';

/** Version 2. */
export const EVERY_NEW_KEY_LINK =
  '#v=2&fixture=cistern&skill=hard&multiplayer=1&guess=0&proc=0&against=old.cm&top=0,64,600:front&without=props,grid&section=0,0,0,9,9,9&on=2&moved=1&entity=4&query=turn&shape=entity&hull=crate.cm&mover=1&pivot=1,2,3&axis=1,0,0&degrees=-45&sweep=monster&from=1,2,3&from=4,5,6&shut=1&tick=7&eyes=1&walk=900,60,1:F127Y12.5S1T30U127T1&walk=1200,0,1:T2:%7B%22via%22:%22gate%22%7D';
