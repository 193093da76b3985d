import { ChevronDown } from 'lucide-react';
import { use } from 'react';
import { ComboBox, ComboBoxStateContext, Input, ListBox, ListBoxItem, Popover } from 'react-aria-components';
import { TextControl, useHasLines } from './field.tsx';
import type { ValueBinding } from './use-value.ts';

export interface Suggestion {
  readonly id: string;
  readonly label: string;
  readonly detail?: string | undefined;
  readonly choose: () => void;
}

interface Props {
  readonly binding: ValueBinding;
  readonly suggestions: readonly Suggestion[];
  /** Told what to look for: the text being typed, `''` for everything, or nothing once the field is left. */
  readonly onSearch: (search: string | undefined) => void;
}

function OpeningInput({ binding, onSearch }: Omit<Props, 'suggestions'>) {
  const state = use(ComboBoxStateContext);
  const { id, 'aria-invalid': isInvalid, 'aria-required': isRequired } = binding.inputProps;
  const open = () => {
    if (state?.isOpen) return;
    onSearch('');
    state?.open(null, 'manual');
  };
  return (
    <div className="relative">
      <Input
        id={id}
        aria-invalid={isInvalid}
        aria-required={isRequired}
        dir="auto"
        className="input pr-6"
        onClick={open}
      />
      <ChevronDown
        size={14}
        aria-hidden
        className="pointer-events-none absolute top-2 right-1.5 text-muted"
      />
    </div>
  );
}

/** A text box that offers values and accepts any other. */
export function SuggestingControl({ binding, suggestions, onSearch }: Props) {
  const { id, onFocus, onBlur, 'aria-describedby': notes } = binding.inputProps;
  if (useHasLines(binding.value)) return <TextControl binding={binding} lines />;
  return (
    <ComboBox
      id={id}
      aria-labelledby={`${id}-label`}
      aria-describedby={notes}
      allowsCustomValue
      items={suggestions}
      inputValue={binding.value}
      onInputChange={(text) => {
        onSearch(text);
        binding.onType(text);
      }}
      // The text is the value; a choice only writes to it.
      value={null}
      onChange={(key) => suggestions.find((suggestion) => suggestion.id === key)?.choose()}
      onOpenChange={(isOpen, trigger) => isOpen && trigger === 'manual' && onSearch('')}
      onFocus={() => {
        onSearch('');
        onFocus();
      }}
      onBlur={() => {
        onSearch(undefined);
        onBlur();
      }}
    >
      <OpeningInput binding={binding} onSearch={onSearch} />
      <Popover
        placement="bottom start"
        offset={2}
        maxHeight={300}
        className="popover flex max-w-xl min-w-(--trigger-width) flex-col overflow-hidden"
      >
        <ListBox<Suggestion> className="overflow-auto p-1 outline-none">
          {({ label, detail }) => (
            <ListBoxItem textValue={label} className="option flex items-baseline justify-between gap-4">
              <span className="truncate">{label}</span>
              {detail && <span className="truncate text-xs text-muted">{detail}</span>}
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
