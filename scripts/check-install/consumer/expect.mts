/** Stands in for node:assert, whose types this consumer must do without. */
export function expectEqual<Value>(actual: Value, expected: NoInfer<Value>): void {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`expected ${wanted}, not ${got}`);
}

/** The optional members that `exactOptionalPropertyTypes` would not let a caller set to undefined. */
export type RefusingUndefined<Options> = {
  [Name in keyof Options]-?: undefined extends Options[Name]
    ? Record<Name, undefined> extends Pick<Options, Name>
      ? never
      : Name
    : never;
}[keyof Options];

/** Fails to compile, naming them, if there are any. */
export function expectNone<_Names extends never>(): void {}
