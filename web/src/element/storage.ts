/** Uses the page's storage, if there is one. In a sandbox, or where the user forbids it, even naming it throws. */
export function stored<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
