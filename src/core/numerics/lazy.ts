// Results that are costly and often not wanted, such as standard errors, are computed when they are first read.

/** A function that calls `compute` once, and from then on gives the same value. */
export function lazily<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}

/** An object whose entries are each computed when first read. It is copied, printed and saved as a plain one is. */
export function lazyRecord<Key extends string, Value>(
  keys: readonly Key[],
  compute: (key: Key) => Value,
): Record<Key, Value> {
  const record = {} as Record<Key, Value>;
  for (const key of keys) {
    const keep = (value: Value): Value => {
      Reflect.defineProperty(record, key, { value, writable: true });
      return value;
    };
    const get = lazily(() => keep(compute(key)));
    Object.defineProperty(record, key, { enumerable: true, configurable: true, get, set: keep });
  }
  // Without this, Node would print [Getter] for each entry.
  return Object.defineProperty(record, Symbol.for('nodejs.util.inspect.custom'), { value: () => ({ ...record }) });
}
