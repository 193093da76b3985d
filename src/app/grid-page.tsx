import { useParams, useSearch } from '@tanstack/react-router';
import { BulkActions } from '#features/bulk/bulk-actions.tsx';
import { BulkUndo } from '#features/bulk/bulk-undo.tsx';
import { GridScreen } from '#features/grid/grid-screen.tsx';
import { kindNamed } from '#ui/store/grid-address.ts';

export function GridPage() {
  const kind = kindNamed(useParams({ from: '/grid/$kind' }).kind);
  return (
    <GridScreen
      key={kind}
      kind={kind}
      address={useSearch({ from: '/grid/$kind' })}
      tools={<BulkUndo />}
      actions={({ selection, column }) => <BulkActions kind={kind} selection={selection} column={column} />}
    />
  );
}
