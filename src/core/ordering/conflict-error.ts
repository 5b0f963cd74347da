import { describePlace, show, usageError } from '../../validation/messages.ts';
import type { Registration } from '../registration.ts';
import { namesOf, targetsOf, type Side } from './constraints.ts';
import type { Search } from './search.ts';

const MAX_REASONS = 12;

/** The error for an impossible order. It names each constraint along the searches' paths. */
export function conflictError(added: Registration, searches: readonly Search[]): TypeError {
  const paths = searches.map((search) => search.path());
  const reasons = paths.flatMap((path) =>
    path.slice(1).map((second, index) => reasonFor(path[index]!, second)),
  );
  if (reasons.length > MAX_REASONS) {
    const leftOut = reasons.length - MAX_REASONS;
    reasons.splice(MAX_REASONS / 2, leftOut, `${leftOut} more constraints follow`);
  }

  const first = paths[0]![0]!;
  const last = paths.at(-1)!.at(-1)!;
  const ending =
    first === last
      ? 'that is a cycle'
      : `but ${labelOf(last)} runs before ${labelOf(first)}, and neither has a constraint to move it`;
  return usageError(
    `no order satisfies before and after: ${reasons.join('; ')}; ${ending}. Remove one of these constraints`,
    added.where,
  );
}

function reasonFor(first: Registration, second: Registration): string {
  return (constraintOf(first, 'before', second) ?? constraintOf(second, 'after', first))!;
}

function constraintOf(owner: Registration, side: Side, target: Registration): string | undefined {
  const name = namesOf(target).find((each) => targetsOf(owner, side).includes(each));
  return name && `${labelOf(owner)} has ${side}: ${show(name)}, which matches ${labelOf(target)}`;
}

/** Names can repeat or be missing, so the id and the priority go with them. */
function labelOf({ where, options: { id, priority } }: Registration): string {
  const name = describePlace({ ...where, hook: undefined });
  return `${name} (${id ? `id ${show(id)}, ` : ''}priority ${priority})`;
}
