/**
 * "4:05", "1:04:05".
 * @param {number} seconds
 */
export function formatTime(seconds) {
  const whole = Math.floor(seconds);
  const hours = Math.floor(whole / 3600);
  const minutes = `${Math.floor(whole / 60) % 60}`;
  const rest = `${whole % 60}`.padStart(2, "0");
  return hours > 0 ? `${hours}:${minutes.padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

export const usualRates = [0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3];

/** @param {number} current It is offered too. */
export function rateChoices(current) {
  const rates = [...new Set([...usualRates, current])].sort((one, other) => one - other);
  return rates.map((rate) => ({ id: `${rate}`, label: `${rate}×` }));
}

/**
 * The index of the chapter that holds a time; -1 before the first one.
 * @param {{ start: number }[]} chapters
 * @param {number} time
 */
export function chapterAt(chapters, time) {
  // A seek can land a hair before its target.
  return chapters.filter((chapter) => chapter.start <= time + 0.05).length - 1;
}
