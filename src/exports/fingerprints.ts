/** 53 bits that tell texts apart, and are never 0. This is cyrb53, which is in the public domain. */
export function fingerprint(text: string): number {
  let [low, high] = [0xdeadbeef, 0x41c6ce57];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 2654435761);
    high = Math.imul(high ^ code, 1597334677);
  }
  low = Math.imul(low ^ (low >>> 16), 2246822507) ^ Math.imul(high ^ (high >>> 13), 3266489909);
  high = Math.imul(high ^ (high >>> 16), 2246822507) ^ Math.imul(low ^ (low >>> 13), 3266489909);
  return 2 ** 32 * (high & 0x1fffff) + (low >>> 0) || 1;
}

/** A set of fingerprints, at a fifth of the memory that a `Set` takes and without its limit of size. */
export class Fingerprints {
  private slots = new Float64Array(1024);
  private size = 0;

  /** Whether it was new. */
  add(print: number): boolean {
    const last = this.slots.length - 1;
    let place = print & last;
    for (; this.slots[place] !== 0; place = (place + 1) & last) if (this.slots[place] === print) return false;
    this.slots[place] = print;
    if (++this.size > last * 0.7) this.grow();
    return true;
  }

  private grow(): void {
    const old = this.slots;
    [this.slots, this.size] = [new Float64Array(old.length * 2), 0];
    for (const print of old) if (print !== 0) this.add(print);
  }
}
