/** Views of the fixtures that each show one thing at a click. They are links like any other. */
export const TOURS = [
  { title: 'Why am I stuck?', link: 'STUCK' },
  { title: "Why won't this hull load?", link: '#v=2&fixture=open_crate&finding=moveable&tab=findings' },
  { title: 'Where do players fall out?', link: '#v=2&fixture=pitfalls&sweep=player&finding=falls-out&tab=findings' },
  { title: 'Watch a recorded walk', link: 'WALK' },
];
