/** Views of the fixtures that each show one thing at a click. They are links like any other. */
export const TOURS = [
  {
    title: 'Why am I stuck?',
    link: '#v=2&fixture=cistern&cam=850,-190,190,50,28&start=900,60,8&end=1100,60,8&shape=standing',
  },
  { title: "Why won't this hull load?", link: '#v=2&fixture=open_crate&finding=moveable&tab=findings' },
  { title: 'Where do players fall out?', link: '#v=2&fixture=pitfalls&sweep=player&finding=falls-out&tab=findings' },
  {
    title: 'Watch a recorded walk',
    link: '#v=2&fixture=cistern&cam=330,-130,250,232,36&tick=270&walk=48,-330,5:F127Y-90T70F-127T70F127Y0T72Y-90T58',
  },
];
