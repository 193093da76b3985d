import type { Bytes } from '#formats/encode.ts';
import type { StoredVersion, Version } from '#storage/adapter.ts';
import { Outdated } from '#storage/catalogue/table.ts';
import type { Database, PackedVersion } from './layout.ts';

/** The last few things fetched. Packs never change, so these are never stale. */
class Recent<Value> {
  private readonly held = new Map<string, Promise<Value>>();
  private readonly most: number;
  private readonly fetch: (key: string) => Promise<Value>;
  private readonly release: ((value: Value) => void) | undefined;

  constructor(most: number, fetch: (key: string) => Promise<Value>, release?: (value: Value) => void) {
    this.release = release;
    this.most = most;
    this.fetch = fetch;
  }

  get(key: string): Promise<Value> {
    const value = this.held.get(key) ?? this.fetch(key);
    value.catch(() => this.held.delete(key));
    this.held.delete(key);
    this.held.set(key, value);
    for (const [oldest, gone] of this.held) {
      if (this.held.size <= this.most) break;
      this.held.delete(oldest);
      if (this.release) gone.then(this.release, () => undefined);
    }
    return value;
  }
}

function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Outdated();
  return value;
}

/** Hundreds of megabytes would otherwise wait for the collector. Whoever asked for the pack has its copy by then. */
function free({ buffer }: Bytes): void {
  setTimeout(() => buffer.transfer(0));
}

const withoutPlace = ({ offset: _, previous: __, ...version }: PackedVersion): Version => version;

/** Reads versions of records. Each call throws `Outdated` if another tab has just replaced its pack. */
export class Packs {
  private readonly lists: Recent<Map<string, PackedVersion>>;
  private readonly bytes: Recent<Bytes>;

  constructor(database: Database) {
    this.lists = new Recent(50, async (pack) => {
      const versions: PackedVersion[] = JSON.parse(found(await database.get('versions', pack)));
      return new Map(versions.map((version) => [version.id, version]));
    });
    this.bytes = new Recent(4, async (pack) => found(await database.get('packs', pack)), free);
  }

  versionsIn(pack: string): Promise<ReadonlyMap<string, PackedVersion>> {
    return this.lists.get(pack);
  }

  /** From the version in this pack back to the first. */
  async *history(id: string, latest: string): AsyncGenerator<{ pack: string; version: PackedVersion }> {
    for (let pack: string | undefined = latest; pack;) {
      const version: PackedVersion = found((await this.lists.get(pack)).get(id));
      yield { pack, version };
      pack = version.previous;
    }
  }

  async list(id: string, latest: string): Promise<Version[]> {
    const versions: Version[] = [];
    for await (const { version } of this.history(id, latest)) versions.push(withoutPlace(version));
    return versions;
  }

  async read(id: string, latest: string, revision: string | undefined): Promise<StoredVersion | undefined> {
    for await (const { pack, version } of this.history(id, latest)) {
      if (revision !== undefined && version.revision !== revision) continue;
      if (version.isDeletion) return undefined;
      const { offset, size } = version;
      return { ...withoutPlace(version), content: (await this.bytes.get(pack)).slice(offset, offset + size) };
    }
    return undefined;
  }
}
