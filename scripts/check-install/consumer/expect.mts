/** Stands in for node:assert, whose types this consumer must do without. */
export function expectEqual<Value>(actual: Value, expected: NoInfer<Value>): void {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`expected ${wanted}, not ${got}`);
}
