import { useQuery } from '@tanstack/react-query';
import { HardDrive } from 'lucide-react';
import { STORED } from '#ui/store/context.ts';

export function StorageNote() {
  const { data: isPersistent } = useQuery({
    queryKey: [STORED, 'persistent'],
    queryFn: async () => (await navigator.storage?.persisted?.()) ?? false,
  });
  return (
    <footer className="flex shrink-0 items-center gap-2 border-t border-line bg-panel px-4 py-2 text-xs text-muted">
      <HardDrive size={14} aria-hidden className="shrink-0" />
      <p>
        <strong className="font-medium text-ink">Your records live only in this browser</strong>, on this
        computer. Clearing its site data deletes them
        {isPersistent === false && ', and so may the browser when the disk runs low'}. Download what you want
        to keep.
      </p>
    </footer>
  );
}
