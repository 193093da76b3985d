import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import type { Session } from '#ui/session/session.ts';
export function ExportDialog({ close }: { session: Session; close: () => void }) {
  return (
    <Dialog title="Export" onClose={close} actions={<Button>Export</Button>}>
      x
    </Dialog>
  );
}
