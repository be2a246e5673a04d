/** An exact decimal from the API, or a float from a chart. Both are only rounded for show here. */
export type Figure = string | number

const formats = new Map<string, Intl.NumberFormat>()

export function decimal(value: Figure, most = 2, least = 0): string {
  const key = `${least}-${most}`
  const format =
    formats.get(key) ??
    new Intl.NumberFormat('en-US', {
      minimumFractionDigits: least,
      maximumFractionDigits: most,
      signDisplay: 'negative',
    })
  formats.set(key, format)
  return format.format(Number(value)).replace('-', '−')
}

/** The sign of a figure as it is shown, so that what reads as zero is neither a gain nor a loss. */
export function signOf(value: Figure, digits = 2): '+' | '−' | '' {
  if (decimal(value, digits) === '0') return ''
  return Number(value) > 0 ? '+' : '−'
}

export function signed(value: Figure, digits = 2): string {
  return `${signOf(value, digits)}${decimal(Math.abs(Number(value)), digits, digits)}`
}

export function dollars(value: Figure, digits = 2): string {
  return `${signOf(value, digits) === '−' ? '−' : ''}$${decimal(Math.abs(Number(value)), digits, digits)}`
}

export function signedDollars(value: Figure, digits = 2): string {
  return `${signOf(value, digits) === '+' ? '+' : ''}${dollars(value, digits)}`
}

/** A price from 0 to 1. Averages and model values read better with one digit. */
export function cents(price: Figure, digits = 2): string {
  return `${decimal(Number(price) * 100, digits)}¢`
}

/** A share, where 1 is the whole. */
export function percent(share: number, digits = 0): string {
  return `${decimal(share * 100, digits)}%`
}

/** A leverage, such as `2.5×`. */
export function times(multiple: Figure): string {
  return `${decimal(multiple)}×`
}

/** Cheap coins need more digits to show a move. */
export function coinDigits(price: number): number {
  return price >= 100 ? 2 : price >= 1 ? 4 : 6
}

export function coinPrice(price: number): string {
  return dollars(price, coinDigits(price))
}
