import { ToneIcon, type Tone } from '#ui/controls/notice.tsx';

const BACKGROUNDS = { error: 'bg-danger-soft', warning: 'bg-warning-soft', info: 'bg-accent-soft' };

export function Remark({ tone, children }: { tone: Tone; children: React.ReactNode }) {
  return (
    <p
      role={tone === 'error' ? 'alert' : undefined}
      className={`flex gap-2 rounded-md px-3 py-1.5 ${BACKGROUNDS[tone]}`}
    >
      <ToneIcon tone={tone} className="mt-0.75" />
      <span>{children}</span>
    </p>
  );
}
