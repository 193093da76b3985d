import { useState } from 'react';
import type { Unit } from '#dictionary/unit.ts';
import { attributeNamed, dictionaryName } from '#record/units.ts';
import { isDeclaration, type Element } from '#record/xml/tree.ts';
import { Field, TextControl } from './field.tsx';
import { useEntityForm } from './host.ts';
import { useValue } from './use-value.ts';

function namesOn(element: Element, unit: Unit | undefined): string[] {
  const present = element.attributes
    .filter((attribute) => !isDeclaration(attribute))
    .map((attribute) => dictionaryName(element, attribute));
  const isCategory = (name: string) =>
    name === 'xsi:type' && unit?.child.get('objectCategory')?.kind === 'category';
  return [...new Set([...(unit?.attributes ?? []).map(({ name }) => name), ...present])].filter(
    (name) => !isCategory(name),
  );
}

/** Whether an element's attributes show: when asked for, when one has a problem, or when they are all it has. */
export function useAttributes(element: Element, unit: Unit | undefined) {
  const hasProblem =
    useEntityForm()
      .problems.get(element.key)
      ?.some(({ attribute }) => attribute) ?? false;
  const [isOpen, setOpen] = useState(unit?.kind === 'container' && unit.children.length === 0);
  if (hasProblem && !isOpen) setOpen(true);
  return { hasAny: namesOn(element, unit).length > 0, isOpen, toggle: () => setOpen(!isOpen) };
}

function AttributeField({ element, name }: { element: Element; name: string }) {
  const binding = useValue({
    node: element.key,
    attribute: name,
    label: name,
    stored: attributeNamed(element, name)?.value ?? '',
    toEdit: (value) => ({ type: 'set-attribute', node: element.key, name, value }),
  });
  return (
    <Field label={name} binding={binding}>
      <TextControl binding={binding} />
    </Field>
  );
}

export function Attributes({ element, unit }: { element: Element; unit: Unit | undefined }) {
  // A field stays while it is being cleared, although the attribute is then gone.
  const [first] = useState(() => namesOn(element, unit));
  return (
    <div className="mt-1 mb-1 grid gap-1 rounded-md bg-panel px-2.5 pt-1 pb-2.5">
      {[...new Set([...first, ...namesOn(element, unit)])].map((name) => (
        <AttributeField key={name} element={element} name={name} />
      ))}
    </div>
  );
}
