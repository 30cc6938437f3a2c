import { OutOfReachError } from "@sojourn/bdd";
import { type Deferred, failing, once } from "../../core/index.js";

/** Collects requests until the answer to one is needed, and then solves all of its group together. */
export class Batches<Request, Answer> {
  private readonly asked = new Map<string, Deferred<Answer>>();
  private readonly open = new Map<
    string,
    { readonly requests: Request[]; readonly answers: Deferred<Deferred<Answer>[]> }
  >();

  /**
   * With `cost`, a group that is out of reach is halved, the cheaper requests first, so that one hopeless request does
   * not take the others with it.
   */
  constructor(
    private readonly solve: (requests: readonly Request[]) => Answer[],
    private readonly cost?: (request: Request) => number,
  ) {}

  /** Requests with the same `group` and `key` are the same. */
  add(group: string, key: string, request: Request): Deferred<Answer> {
    const known = this.asked.get(`${group} ${key}`);
    if (known) return known;
    const { requests, answers } = this.open.get(group) ?? this.start(group);
    const position = requests.push(request) - 1;
    const answer = (): Answer => answers()[position]();
    this.asked.set(`${group} ${key}`, answer);
    return answer;
  }

  private start(group: string): { requests: Request[]; answers: Deferred<Deferred<Answer>[]> } {
    const requests: Request[] = [];
    const answers = once(() => {
      this.open.delete(group);
      return this.attempt(requests);
    });
    this.open.set(group, { requests, answers });
    return { requests, answers };
  }

  private attempt(requests: readonly Request[]): Deferred<Answer>[] {
    try {
      return this.solve(requests).map((answer) => () => answer);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      const { cost } = this;
      if (!cost || requests.length === 1) return requests.map(() => failing(error));
      const sorted = requests.toSorted((a, b) => cost(a) - cost(b));
      const half = sorted.length >> 1;
      const outcomes = [...this.attempt(sorted.slice(0, half)), ...this.attempt(sorted.slice(half))];
      const byRequest = new Map(sorted.map((request, index) => [request, outcomes[index]]));
      return requests.map((request) => byRequest.get(request) ?? failing(error));
    }
  }
}
