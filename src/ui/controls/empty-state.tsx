import type { LucideIcon } from 'lucide-react';

export function EmptyState({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: React.ReactNode;
}) {
  return (
    <div className="flex flex-1 flex-col items-center justify-center gap-2 p-6 text-center text-muted">
      <Icon size={24} strokeWidth={1.5} aria-hidden />
      <p className="font-medium text-ink">{title}</p>
      {children}
    </div>
  );
}
