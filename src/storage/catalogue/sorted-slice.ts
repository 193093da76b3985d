/**
 * The numbers that would stand from `from` to `to` if the list were sorted, in a few passes over it instead of
 * a whole sort. The list is reordered. `compare` must tell any two numbers apart.
 */
export function sortedSlice(
  list: Uint32Array,
  from: number,
  to: number,
  compare: (a: number, b: number) => number,
): Uint32Array {
  const at = (index: number) => list[index] ?? 0;

  /** Brings to `place` the number that belongs there, with all smaller ones before it. */
  function settle(place: number, start: number): void {
    for (let [low, high] = [start, list.length - 1]; low < high;) {
      const pivot = at(low + Math.floor(Math.random() * (high - low + 1)));
      let [left, right] = [low, high];
      while (left <= right) {
        while (compare(at(left), pivot) < 0) left++;
        while (compare(at(right), pivot) > 0) right--;
        if (left > right) break;
        const moved = at(left);
        list[left++] = at(right);
        list[right--] = moved;
      }
      if (place <= right) high = right;
      else if (place >= left) low = left;
      else return;
    }
  }

  if (from >= Math.min(to, list.length)) return new Uint32Array();
  if (from > 0) settle(from, 0);
  if (to < list.length) settle(to, from);
  return list.slice(from, to).sort(compare);
}
