import { useParams } from '@tanstack/react-router';
import { SourceScreen } from '#features/source/source-screen.tsx';

export function SourcePage() {
  return <SourceScreen id={useParams({ from: '/records/$id/source' }).id} />;
}
