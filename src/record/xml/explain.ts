export interface Fault {
  /** What saxes said. */
  readonly message: string;
  readonly atEnd: boolean;
  /** The source just before the fault. */
  readonly before: string;
  /** The innermost element still open. */
  readonly open: { readonly name: string; readonly line: number } | undefined;
}

/** Says in plain words why XML is not well-formed. */
export function explain({ message, atEnd, before, open }: Fault): string {
  const opened = open && `<${open.name}>, opened on line ${open.line},`;
  if (/close tag|closing tag/.test(message) && !atEnd) {
    const found = before.slice(before.lastIndexOf('</'));
    return opened ? `${opened} must be closed before ${found}.` : `${found} closes nothing.`;
  }
  if (/entity/.test(message)) {
    const name = /&([\w.:-]+);$/.exec(before)?.[1];
    return name
      ? `XML does not know &${name};. Write the character itself instead.`
      : 'An & stands alone. In XML, write it as &amp;.';
  }
  if (/only one root/.test(message)) return 'A second outermost element starts here; XML allows only one.';
  if (/outside of root/.test(message)) return 'There is text before the first element or after the last.';
  if (atEnd) return `The text is cut short: it ends before ${opened ?? 'its last tag'} is closed.`;
  if (/duplicate attribute/.test(message))
    return `An attribute is given twice: ${message.split(': ').at(-1)}`;
  if (/attribute/.test(message)) return 'An attribute is badly written. It should read name="value".';
  if (/disallowed character/.test(message))
    return 'A tag is badly written, or a < stands alone. In text, write it as &lt;.';
  return message.charAt(0).toUpperCase() + message.slice(1);
}
