// Times and numbers as text. Ages go by the server's clock, since the desk's may be wrong.

const TOLERATED_SKEW_MS = 3000;
let skewMs = 0;

/** @param {string | null} date a Date header, which has whole seconds and may lag by one */
export function noteServerTime(date) {
  const measured = Date.parse(date ?? '') + 500 - Date.now();
  if (Math.abs(measured - skewMs) > TOLERATED_SKEW_MS) {
    skewMs = measured;
  }
}

export function now() {
  return Date.now() + skewMs;
}

/** @param {number} value */
function two(value) {
  return String(value).padStart(2, '0');
}

/** @param {string | number} time */
export function clock(time) {
  const date = new Date(time);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(':');
}

/** @param {string} time */
export function preciseClock(time) {
  return `${clock(time)}.${String(new Date(time).getMilliseconds()).padStart(3, '0')}`;
}

/** @param {string | number} time */
function day(time) {
  const date = new Date(time);
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(two).join('-');
}

/**
 * With the date, unless that is today's.
 * @param {string} time
 */
export function moment(time) {
  return day(time) === day(now()) ? clock(time) : `${day(time)} ${clock(time)}`;
}

export const ZONE = new Intl.DateTimeFormat('en-GB', { timeZoneName: 'short' })
  .formatToParts()
  .find((part) => part.type === 'timeZoneName')?.value;

/** @param {number} ms */
export function duration(ms) {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours) {
    return hours < 48 ? `${hours} h ${two(minutes % 60)} min` : `${Math.floor(hours / 24)} days`;
  }
  return minutes ? `${minutes} min ${two(seconds % 60)} s` : `${seconds} s`;
}

/**
 * @param {number} value
 * @param {number} [decimals] at most
 */
export function number(value, decimals = 0) {
  return value.toLocaleString('en-GB', { maximumFractionDigits: decimals });
}

/**
 * @param {number} count
 * @param {string} noun whose plural ends in "s", or in "ies" for "y"
 */
export function counted(count, noun) {
  return `${number(count)} ${count === 1 ? noun : `${noun.replace(/y$/, 'ie')}s`}`;
}
