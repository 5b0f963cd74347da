// The rules of ownership for one hook, stated as plainly as possible: lists, searched from the start.

/** One call of `addSubscriber`, by a manager or by its registry. */
export interface Call {
  subscriber: string;
  manager: number;
  isInRegistry: boolean;
}

interface Claim {
  call: Call;
  method: string;
  priority: number;
}

interface Row {
  method: string;
  priority: number;
  wasThere: boolean;
  claims: Claim[];
}

export class OwnershipModel {
  rows: Row[] = [];
  calls: Call[] = [];
  /** The claims whose callbacks other code has removed, in that order. */
  #unhooked: Claim[] = [];

  callsOf(manager: number, subscriber: string) {
    return this.calls.filter((call) => call.manager === manager && call.subscriber === subscriber);
  }

  /** A second call owns only what is missing. Every subscriber has its own method and a static one. */
  add(call: Call, outgoing: Call[] = []) {
    const earlier = this.callsOf(call.manager, call.subscriber).filter(
      (other) => other.isInRegistry === call.isInRegistry && !outgoing.includes(other),
    );
    const missing = [call.subscriber, 'shared'].filter(
      (method) => !this.#find(method, 10)?.claims.some((claim) => earlier.includes(claim.call)),
    );
    for (const method of missing) {
      const row = this.#find(method, 10) ?? this.#hook(method, 10, false);
      row.claims.push({ call, method, priority: 10 });
    }
    if (missing.length > 0) this.calls.push(call);
  }

  /** A callback stays if it is wanted or was there. By name, only another subscriber keeps it. */
  end(call: Call, isByName = false) {
    this.calls = this.calls.filter((other) => other !== call);
    this.#unhooked = this.#unhooked.filter((claim) => claim.call !== call);
    for (const row of this.rows.filter(({ claims }) => claims.some((each) => each.call === call))) {
      row.claims = row.claims.filter((claim) => claim.call !== call);
      const stays = isByName
        ? row.claims.some((claim) => claim.call.subscriber !== call.subscriber)
        : row.claims.length > 0 || row.wasThere;
      if (!stays) this.removeByHand(row.method, row.priority);
    }
  }

  /** It goes back to those who had it at this priority or, failing that, to those who had it last. */
  addByHand(method: string, priority: number) {
    if (this.#find(method, priority)) return;
    const former = this.#unhooked.filter((claim) => claim.method === method);
    const model = former.find((claim) => claim.priority === priority) ?? former.at(-1);
    const claims = former.filter((claim) => claim.priority === model?.priority);
    for (const claim of claims) claim.priority = priority;
    this.#unhooked = this.#unhooked.filter((claim) => !claims.includes(claim));
    this.#hook(method, priority, claims.length === 0).claims = claims;
  }

  removeByHand(method: string, priority: number) {
    const row = this.#find(method, priority);
    this.rows = this.rows.filter((other) => other !== row);
    this.#unhooked.push(...(row?.claims ?? []));
  }

  #hook(method: string, priority: number, wasThere: boolean) {
    const row: Row = { method, priority, wasThere, claims: [] };
    this.rows.push(row);
    return row;
  }

  #find(method: string, priority: number) {
    return this.rows.find((row) => row.method === method && row.priority === priority);
  }
}
