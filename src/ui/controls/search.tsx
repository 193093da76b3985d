import { Search as SearchIcon } from 'lucide-react';
import { Input, SearchField, type SearchFieldProps } from 'react-aria-components';

export function Search({
  label,
  className = '',
  ...props
}: Omit<SearchFieldProps, 'className'> & { label: string; className?: string }) {
  return (
    <SearchField {...props} aria-label={label} className={`relative ${className}`}>
      <SearchIcon
        size={14}
        aria-hidden
        className="pointer-events-none absolute top-1/2 left-2 -translate-y-1/2 text-muted"
      />
      <Input placeholder={label} className="input pl-7" />
    </SearchField>
  );
}
