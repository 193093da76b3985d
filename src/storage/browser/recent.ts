interface Keeping<Value> {
  /** The values that have arrived weigh no more than this together, apart from the last one asked for. */
  readonly most: number;
  readonly weigh: (value: Value) => number;
  readonly release?: (value: Value) => void;
}

const MOST_VALUES = 50;

/** The things last fetched, for things that never change. */
export class Recent<Value> {
  private readonly held = new Map<string, { readonly promise: Promise<Value>; value?: Value }>();
  private readonly fetch: (key: string) => Promise<Value>;
  private readonly keeping: Keeping<Value>;

  constructor(fetch: (key: string) => Promise<Value>, keeping: Keeping<Value>) {
    this.fetch = fetch;
    this.keeping = keeping;
  }

  async get(key: string): Promise<Value> {
    const entry = this.held.get(key) ?? { promise: this.fetch(key) };
    this.held.delete(key);
    this.held.set(key, entry);
    try {
      entry.value = await entry.promise;
    } catch (error) {
      this.held.delete(key);
      throw error;
    }
    this.trim();
    return entry.value;
  }

  private trim(): void {
    const { most, weigh, release } = this.keeping;
    let [weight, count] = [0, 0];
    for (const [key, { value }] of [...this.held].reverse().slice(1)) {
      if (value === undefined || ((weight += weigh(value)) <= most && ++count < MOST_VALUES)) continue;
      this.held.delete(key);
      release?.(value);
    }
  }
}
