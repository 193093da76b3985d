import { Wrench } from 'lucide-react';
import type { NodeKey } from '#record/xml/tree.ts';
import { Button } from '#ui/controls/button.tsx';
import { ToneIcon } from '#ui/controls/notice.tsx';
import { useEntityForm } from './host.ts';
import type { Message } from './use-value.ts';

export function Messages({ messages }: { messages: readonly Message[] }) {
  const { host } = useEntityForm();
  return messages.map(({ severity, message, problem }, index) => (
    <div
      key={index}
      className={`mt-1 flex gap-1.5 text-xs ${severity === 'error' ? 'text-danger' : 'text-warning'}`}
    >
      <ToneIcon tone={severity} className="mt-px" />
      <div className="min-w-0 wrap-anywhere">
        <p>{message}</p>
        {problem?.fix && (
          <Button small tone="link" icon={Wrench} className="-ml-1.5" onPress={() => host.fix(problem)}>
            {problem.fix.label}
          </Button>
        )}
      </div>
    </div>
  ));
}

/** The problems of something that is not itself a field, such as a container. */
export function ProblemsOf({ node }: { node: NodeKey }) {
  const problems = useEntityForm().problems.get(node) ?? [];
  return (
    <Messages
      messages={problems.filter(({ attribute }) => !attribute).map((problem) => ({ ...problem, problem }))}
    />
  );
}
