import { List } from '../model/list.ts';

export const END = 0;

/** Many lists of numbers in two arrays. As in the engine, what is added comes first, so of two links in a list the higher is the earlier. */
export class Chains {
  /** By list: its first link. */
  private readonly firsts = new List<Int32Array>(Int32Array);
  /** Two numbers a link: its item, and the next link. A link goes by its offset, and there is none at `END`. */
  private readonly links = new List<Int32Array>(Int32Array);

  constructor() {
    this.links.extend(2);
  }

  /** No fewer than the items in all the lists. */
  get size(): number {
    return this.links.length >> 1;
  }

  first(list: number): number {
    return list < this.firsts.length ? this.firsts.data[list] : END;
  }

  next(link: number): number {
    return this.links.data[link + 1];
  }

  item(link: number): number {
    return this.links.data[link];
  }

  add(list: number, item: number): void {
    const { firsts, links } = this;
    if (list >= firsts.length) firsts.resize(list + 1);
    const link = links.extend(2);
    links.data[link] = item;
    links.data[link + 1] = firsts.data[list];
    firsts.data[list] = link;
  }

  replace(link: number, item: number): void {
    this.links.data[link] = item;
  }

  /** `before` is the link before it, or `END` for the first. The removed link still leads on. */
  remove(list: number, link: number, before: number): void {
    if (before === END) this.firsts.data[list] = this.next(link);
    else this.links.data[before + 1] = this.next(link);
  }

  linksOf(list: number): number[] {
    const links: number[] = [];
    for (let link = this.first(list); link !== END; link = this.next(link)) links.push(link);
    return links;
  }

  count(list: number): number {
    let count = 0;
    for (let link = this.first(list); link !== END; link = this.next(link)) count++;
    return count;
  }
}
