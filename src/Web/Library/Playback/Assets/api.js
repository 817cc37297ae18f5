// Calls Lada's API as the account that the page is for.

/** @type {Promise<string> | null} */
let token = null;

/** Lada has answered, and has refused. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }

  /** False if a later try may work. */
  get isLasting() {
    return this.status < 500;
  }
}

async function fetchToken() {
  const answer = await fetch("/form-token", { redirect: "manual" });
  if (!answer.ok) {
    throw new Refusal(answer.status || 401, "You are no longer signed in. Reload the page.");
  }
  return answer.text();
}

/** @param {Response} answer */
async function refusalOf(answer) {
  if (answer.status === 401) {
    return new Refusal(401, "You are no longer signed in. Reload the page.");
  }
  const problem = await answer.json().catch(() => null);
  return new Refusal(answer.status, problem?.detail ?? "Lada does not answer.");
}

/**
 * It rejects with a Refusal, or with another error if the network fails.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<any>} The answer's JSON, if it has any.
 */
export async function call(method, path, body) {
  /** @type {Record<string, string>} */
  const headers = body ? { "Content-Type": "application/json" } : {};
  if (method !== "GET") {
    token ??= fetchToken();
    headers.RequestVerificationToken = await token.catch((failure) => {
      token = null;
      throw failure;
    });
  }

  // The last report leaves while the page closes.
  const keepalive = method !== "GET";
  const answer = await fetch(path, { method, headers, body: JSON.stringify(body), keepalive, signal: AbortSignal.timeout(30_000) });
  if (!answer.ok) {
    throw await refusalOf(answer);
  }
  return answer.status === 204 ? null : answer.json();
}
