import { ExportRegister } from '#features/export/export-buttons.tsx';
import { SampleButton } from '#features/import/import-controls.tsx';
import { useImport } from '#features/import/use-import.tsx';
import { RegistersScreen } from '#features/registers/registers-screen.tsx';

export function RegistersPage() {
  return (
    <RegistersScreen
      sample={<SampleButton importer={useImport()} opens="review" />}
      exportButton={(register) => <ExportRegister register={register} />}
    />
  );
}
