function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  if (value === null) return 'none';
  return typeof value === 'object' ? `{${settingLines(value).join(', ')}}` : String(value);
}

/** One line a setting, such as `sample.from = 2011-01-04`. */
export function settingLines(value: unknown, path: string[] = []): string[] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return [`${path.join('.')} = ${valueText(value)}`];
  }
  return Object.entries(value).flatMap(([key, inner]) => settingLines(inner, [...path, key]));
}
