// What this browser remembers. A browser that refuses storage just forgets.

/** @param {string} key */
export function recall(key) {
  try {
    return localStorage.getItem(`lada-${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string | null} value Null forgets it.
 */
export function remember(key, value) {
  try {
    if (value === null) {
      localStorage.removeItem(`lada-${key}`);
    } else {
      localStorage.setItem(`lada-${key}`, value);
    }
  } catch {
    // The choice then lasts as long as the page.
  }
}
