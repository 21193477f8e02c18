// Arithmetic on columns of daily values. These loops are hot, so they see only Float64Array.

export function dot(left: Float64Array, right: Float64Array): number {
  // Four running sums, because a single one would wait for each addition in turn.
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  const length = left.length;
  let at = 0;
  for (; at + 3 < length; at += 4) {
    first += left[at] * right[at];
    second += left[at + 1] * right[at + 1];
    third += left[at + 2] * right[at + 2];
    fourth += left[at + 3] * right[at + 3];
  }
  for (; at < length; at++) first += left[at] * right[at];
  return first + second + third + fourth;
}

export function total(column: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < column.length; at++) sum += column[at];
  return sum;
}

/** into += factor * column */
export function addScaled(into: Float64Array, factor: number, column: Float64Array): void {
  if (factor === 0) return;
  for (let at = 0; at < into.length; at++) into[at] += factor * column[at];
}

/** `count` columns of zeros, cut from one allocation. */
export function zeroColumns(count: number, length: number): Float64Array[] {
  const block = new Float64Array(count * length);
  return Array.from({ length: count }, (_, column) => block.subarray(column * length, (column + 1) * length));
}

/** The matrix of dot products of the columns with each other. */
export function gram(columns: Float64Array[]): number[][] {
  const products = columns.map(() => columns.map(() => 0));
  for (let row = 0; row < columns.length; row++) {
    for (let column = 0; column <= row; column++) {
      products[row][column] = dot(columns[row], columns[column]);
      products[column][row] = products[row][column];
    }
  }
  return products;
}
