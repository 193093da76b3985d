import { useEffect } from 'react';
import { CollectionScreen } from '#features/collection/collection-screen.tsx';
import { ExportAll } from '#features/export/export-all.tsx';
import { DropZone, ImportButtons, SampleButton } from '#features/import/import-controls.tsx';
import { useImport } from '#features/import/use-import.tsx';

export function HomePage() {
  const importer = useImport();
  // The editor is fetched while the user is still choosing a file.
  useEffect(() => {
    const fetchEditor = () => void import('./editor-page.tsx');
    addEventListener('pointerdown', fetchEditor, { once: true });
    return () => removeEventListener('pointerdown', fetchEditor);
  }, []);
  return (
    <DropZone importer={importer}>
      <CollectionScreen
        actions={<ImportButtons importer={importer} />}
        sample={<SampleButton importer={importer} />}
        status={importer.status}
        exportAll={<ExportAll />}
      />
    </DropZone>
  );
}
