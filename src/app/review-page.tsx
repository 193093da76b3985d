import { LazyExportDialog } from '#features/export/export-buttons.tsx';
import { ReviewScreen } from '#features/review/review-screen.tsx';

export function ReviewPage() {
  return (
    <ReviewScreen
      exportDialog={(register, settle, close) => (
        <LazyExportDialog scope={{ type: 'register', register, settle }} close={close} />
      )}
    />
  );
}
