const MOST_KEPT = 1000;
const LONGEST_KEPT = 300;

/** V8 keeps one copy of each property name, and compares such strings by address. */
export function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0] ?? text;
}

/** Keeps a pure function's answers for short texts, since names and terms repeat thousands of times in a record. */
export function memoised<Result>(answer: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, { readonly result: Result }>();
  return (text) => {
    if (text.length > LONGEST_KEPT) return answer(text);
    let entry = known.get(text);
    if (!entry) {
      if (known.size >= MOST_KEPT) known.clear();
      // A slice would keep the whole of its file in memory.
      const copy = interned(text);
      known.set(copy, (entry = { result: answer(copy) }));
    }
    return entry.result;
  };
}
