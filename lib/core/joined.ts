/**
 * `{ ...base, ...more }`, for objects that are made or read very often. Where a spread adds fields, V8 gives each
 * result a hidden class of its own, and all code that meets such objects slows down.
 */
export function joined<Base extends object, const More extends object>(base: Base, more?: More): Base & More {
  return Object.assign({}, base, more)
}
