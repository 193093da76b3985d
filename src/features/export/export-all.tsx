import { useQuery } from '@tanstack/react-query';
import { ChevronDown } from 'lucide-react';
import type { RecordQuery, StorageAdapter, StoredRecord } from '#storage/adapter.ts';
import { withRemark } from '#storage/names.ts';
import { Button } from '#ui/controls/button.tsx';
import { Menu } from '#ui/controls/menu.tsx';
import { download } from '#ui/download.ts';
import { STORED, useStore } from '#ui/store/context.ts';
import { inWorker, type Control } from '#ui/work/run.ts';
import { useJob } from '#ui/work/use-job.tsx';
import { counted } from '#validation/problem.ts';

/** Records in the order in which they came, so that an export lines up with its import. */
async function* recordsOf(
  store: StorageAdapter,
  query: Partial<RecordQuery>,
  { signal, onProgress }: Control,
): AsyncGenerator<StoredRecord> {
  const { rows } = await store.listRecords({ ...query, sort: 'serial', limit: Number.MAX_SAFE_INTEGER });
  for (const [index, { id }] of rows.entries()) {
    signal?.throwIfAborted();
    onProgress?.(index / rows.length);
    const stored = await store.read(id);
    if (stored) yield stored;
  }
}

async function exportCsh(store: StorageAdapter, control: Control): Promise<void> {
  const files: StoredRecord['content'][] = [];
  for await (const { content } of recordsOf(store, { format: 'csh' }, control)) files.push(content);
  download(
    'records.jsonl',
    await inWorker((tasks) => tasks.join('csh', files), control.signal),
    'application/jsonl',
  );
}

/** A path that stays inside the folder that it is unpacked to, on any system. */
function safePath(name: string): string {
  const parts = name.split(/[/\\]/).filter((part) => !/^\.*$/.test(part));
  return parts.map((part) => part.replace(/[<>:"|?*\p{Cc}]/gu, '_')).join('/') || 'record';
}

async function exportZip(store: StorageAdapter, control: Control): Promise<void> {
  const { BlobWriter, Uint8ArrayReader, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
  const taken = new Set<string>();
  for await (const { name, content, modified } of recordsOf(store, {}, control)) {
    let path = safePath(name);
    for (let number = 2; taken.has(path.toLowerCase()); number++)
      path = withRemark(safePath(name), String(number));
    taken.add(path.toLowerCase());
    await zip.add(path, new Uint8ArrayReader(content), { lastModDate: new Date(modified) });
  }
  download('records.zip', await zip.close(), 'application/zip');
}

export function ExportAll() {
  const store = useStore();
  const { run, dialog } = useJob();
  const { data: csh = 0 } = useQuery({
    queryKey: [STORED, 'csh count'],
    queryFn: async () => (await store.listRecords({ format: 'csh', limit: 0 })).total,
  });
  return (
    <>
      <Menu
        actions={[
          csh > 0 && {
            label: `${counted(csh, 'CSH record')} as lines for mongoimport`,
            run: () => run('Exporting', (control) => exportCsh(store, control)),
          },
          {
            label: 'Every record’s own file, in a zip',
            run: () => run('Exporting', (control) => exportZip(store, control)),
          },
        ]}
      >
        <Button>
          Export all
          <ChevronDown size={14} aria-hidden />
        </Button>
      </Menu>
      {dialog}
    </>
  );
}
