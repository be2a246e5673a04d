/** The tables that a backup does not carry, and why. A restore leaves them empty. Every other table is carried. */
export const LEFT_OUT: ReadonlyMap<string, string> = new Map([
  ['sessions', 'a sign-in that has ended since must not come back'],
  ['processes', 'it lists processes that were running'],
  ['leases', 'those processes hold them'],
  ['engine_calls', 'a command that was on its way must not be carried out later'],
  ['lab_workers', 'it lists processes that were running'],
  ['lab_chunks', 'it holds parts of tapes on their way to a worker, which asks again'],
])
