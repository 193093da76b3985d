import type { Bytes } from '#formats/encode.ts';
import { groupBy } from '#record/group.ts';
import type { StoredVersion, Version } from '#storage/adapter.ts';
import { Outdated } from '#storage/catalogue/table.ts';
import { unpacked } from './deltas.ts';
import type { Database } from './layout.ts';
import { Recent } from './recent.ts';
import { readVersions, type PackedVersion } from './versions.ts';

/** Enough for the batches of a bulk edit that are read at once. */
const MOST_HELD = { versions: 15_000, bytes: 15_000_000 };

function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Outdated();
  return value;
}

/** Hundreds of megabytes would otherwise wait for the collector. Whoever asked for the pack has its copy by then. */
function free({ buffer }: Bytes): void {
  setTimeout(() => buffer.transfer(0));
}

const withoutPlace = ({ offset: _, base: __, previous: ___, ...version }: PackedVersion): Version => version;

/** A record at a revision, or at its latest, with the pack to start looking in. */
interface Sought {
  readonly id: string;
  readonly revision?: string | undefined;
  readonly pack: string;
}

/** Reads versions of records. Each call throws `Outdated` if another tab has just replaced its pack. */
export class Packs {
  private readonly lists: Recent<Map<string, PackedVersion>>;
  private readonly bytes: Recent<Bytes>;

  constructor(database: Database) {
    this.lists = new Recent(
      async (pack) => {
        const versions = readVersions(found(await database.get('versions', pack)));
        return new Map(versions.map((version) => [version.id, version]));
      },
      { most: MOST_HELD.versions, weigh: ({ size }) => size },
    );
    this.bytes = new Recent(async (pack) => found(await database.get('packs', pack)), {
      most: MOST_HELD.bytes,
      weigh: ({ length }) => length,
      release: free,
    });
  }

  versionsIn(pack: string): Promise<ReadonlyMap<string, PackedVersion>> {
    return this.lists.get(pack);
  }

  /** From the version in this pack back to the first. */
  async list(id: string, latest: string): Promise<Version[]> {
    const versions: Version[] = [];
    for (let pack: string | undefined = latest; pack;) {
      const version: PackedVersion = found((await this.lists.get(pack)).get(id));
      versions.push(withoutPlace(version));
      pack = version.previous;
    }
    return versions;
  }

  /** Goes back through the histories together, and pack by pack, so that each is fetched once for all of them. */
  async read(wanted: readonly (Sought | undefined)[]): Promise<(StoredVersion | undefined)[]> {
    const stored = wanted.map((): StoredVersion | undefined => undefined);
    let left = wanted.flatMap((sought, index) => (sought ? { ...sought, index } : []));
    while (left.length > 0) {
      const byPack = groupBy(left, ({ pack }) => pack);
      left = [];
      for (const [pack, group] of byPack) {
        const versions = await this.lists.get(pack);
        let bytes: Bytes | undefined;
        for (const sought of group) {
          const version = found(versions.get(sought.id));
          if (version.revision !== (sought.revision ?? version.revision)) {
            if (version.previous) left.push({ ...sought, pack: version.previous });
          } else if (!version.isDeletion) {
            bytes ??= await this.bytes.get(pack);
            stored[sought.index] = {
              ...withoutPlace(version),
              content: unpacked(bytes, version, version.size),
            };
          }
        }
      }
    }
    return stored;
  }
}
