/** The fixed parts of a text, with a place for a value between each two. */
export interface Patterned {
  /** Sticky, with a group for each value. */
  readonly pattern: RegExp;
}

const MOST_MOULDS = 32;
/** A mould costs as much as several readings, and the more there are that do not fit, the less likely is another to pay. */
const missesForMould = (moulds: number) => 7 + moulds ** 2 / 2;

/** The moulds that have lately been of use. One is taken now and then from a text that fits none. */
export class Shelf<Mould extends Patterned> {
  /** The last used stands first. */
  private readonly moulds: Mould[] = [];
  private readonly followers = new WeakMap<Mould, Mould>();
  private misses = 0;

  /** The mould that fits the text from this offset. The match has its values from 1 on. */
  match(text: string, offset: number): { mould: Mould; match: RegExpExecArray } | undefined {
    const { moulds } = this;
    const [last] = moulds;
    if (!last) return undefined;
    const likely = this.followers.get(last);
    for (let index = -1; index < moulds.length; index++) {
      const mould = index < 0 ? likely : moulds[index];
      if (!mould || (index >= 0 && mould === likely)) continue;
      mould.pattern.lastIndex = offset;
      const match = mould.pattern.exec(text);
      if (!match) continue;
      if (mould !== likely) this.followers.set(last, mould);
      if (mould !== last) this.putFirst(mould);
      return { mould, match };
    }
    return undefined;
  }

  missed(make: () => Mould | undefined): void {
    if (++this.misses < missesForMould(this.moulds.length)) return;
    this.misses = 0;
    const mould = make();
    if (mould) this.putFirst(mould);
  }

  private putFirst(mould: Mould): void {
    const { moulds } = this;
    const place = moulds.indexOf(mould);
    const [taken] = moulds.splice(place < 0 ? MOST_MOULDS - 1 : place, 1);
    moulds.unshift(mould);
    // A chain of followers would otherwise keep every mould that has left the shelf in memory.
    if (taken && taken !== mould) this.followers.delete(taken);
  }
}
