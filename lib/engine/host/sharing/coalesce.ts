/** One run of `work` at a time. All who ask during a run share the one after it, so none gets an old result. */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last: Promise<unknown> = Promise.resolve()
  let next: Promise<void> | null = null
  return () => {
    next ??= last.then(() => {
      next = null
      return work()
    })
    last = next.catch(() => undefined)
    return next
  }
}
