/** What `attempt` gives, or the fallback if it throws. */
export function orElse<Result>(attempt: () => Result, fallback: Result): Result {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
