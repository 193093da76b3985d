import { useParams, useSearch } from '@tanstack/react-router';
import { BulkActions } from '#features/bulk/bulk-actions.tsx';
import { BulkUndo } from '#features/bulk/bulk-undo.tsx';
import { ExportSelection } from '#features/export/export-buttons.tsx';
import { GridScreen } from '#features/grid/grid-screen.tsx';
import { SheetExport } from '#features/sheets/sheet-export.tsx';
import { SheetImport } from '#features/sheets/sheet-import.tsx';
import { kindNamed } from '#ui/store/grid-address.ts';

export function GridPage() {
  const kind = kindNamed(useParams({ from: '/grid/$kind' }).kind);
  return (
    <GridScreen
      key={kind}
      kind={kind}
      address={useSearch({ from: '/grid/$kind' })}
      tools={({ selectionOrAll, columns }) => (
        <>
          <SheetExport kind={kind} selection={selectionOrAll} columns={columns} />
          <SheetImport />
          <BulkUndo />
        </>
      )}
      actions={({ selection, selectionOrAll, column }) => (
        <>
          <BulkActions kind={kind} selection={selection} column={column} />
          <ExportSelection selection={selectionOrAll} />
        </>
      )}
    />
  );
}
