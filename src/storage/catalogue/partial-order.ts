/** Sorts the numbers below a count only as far as the slices asked for need, and keeps that work for the next. */
export class PartialOrder {
  private readonly list: Uint32Array;
  /** 1 at each place before which stand all the smaller numbers. */
  private readonly cuts: Uint8Array;
  private readonly compare: (a: number, b: number) => number;

  /** `compare` must tell any two numbers apart. */
  constructor(count: number, compare: (a: number, b: number) => number) {
    this.list = new Uint32Array(count);
    for (let index = 0; index < count; index++) this.list[index] = index;
    this.cuts = new Uint8Array(count + 1);
    this.cuts[0] = this.cuts[count] = 1;
    this.compare = compare;
  }

  /** The numbers that would stand from `from` to `to` after a whole sort. */
  slice(from: number, to: number): number[] {
    const end = Math.min(to, this.list.length);
    if (from >= end) return [];
    this.cutAt(from);
    this.cutAt(end);
    return [...this.list.slice(from, end).sort(this.compare)];
  }

  private cutAt(place: number): void {
    const { cuts } = this;
    while (!cuts[place]) this.divide(cuts.lastIndexOf(1, place), cuts.indexOf(1, place), place);
  }

  /** The middle of a few numbers would halve the stretch. One just past the place leaves less to divide again. */
  private pivotFor(start: number, end: number, place: number): number {
    const anyPlace = () => start + Math.floor(Math.random() * (end - start));
    if (end - start < 1000) return anyPlace();
    const sample = Array.from({ length: 63 }, anyPlace).sort((a, b) => this.compare(this.at(a), this.at(b)));
    const share = (place - start) / (end - start);
    return sample[Math.round(share * 62) + (share < 0.5 ? 2 : -2)] ?? start;
  }

  private divide(start: number, end: number, place: number): void {
    const { compare } = this;
    this.swap(this.pivotFor(start, end, place), end - 1);
    const pivot = this.at(end - 1);
    let smaller = start;
    for (let index = start; index < end - 1; index++)
      if (compare(this.at(index), pivot) < 0) this.swap(index, smaller++);
    this.swap(smaller, end - 1);
    this.cuts[smaller] = this.cuts[smaller + 1] = 1;
  }

  private at(index: number): number {
    return this.list[index] ?? 0;
  }

  private swap(a: number, b: number): void {
    const moved = this.at(a);
    this.list[a] = this.at(b);
    this.list[b] = moved;
  }
}
