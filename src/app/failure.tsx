import { CircleAlert } from 'lucide-react';
import { buttonClass } from '#ui/controls/button.tsx';
import { EmptyState } from '#ui/controls/empty-state.tsx';

export function Failure({ title, detail }: { title: string; detail: string }) {
  return (
    <main className="flex h-dvh">
      <EmptyState icon={CircleAlert} title={title}>
        <p className="max-w-lg">{detail}</p>
        <a href="./" className={buttonClass()}>
          Start again
        </a>
      </EmptyState>
    </main>
  );
}
