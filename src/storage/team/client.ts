import { uuid } from '#record/draft.ts';
import { AccessError } from '#storage/access.ts';
import { ConflictError, StoreFullError } from '#storage/adapter.ts';
import { CLIENT_HEADER } from './wire.ts';

export interface TeamOptions {
  /** The app's address, ending in a slash. */
  readonly address: string;
  /** For a script. A page has its cookie. */
  readonly token?: string | undefined;
  /** Asked when the session has ended. If it answers true, the request is made again. */
  readonly signInAgain?: (() => Promise<boolean>) | undefined;
}

/** What the server says when it refuses. */
interface Refused {
  readonly error?: string;
  readonly id?: string;
}

async function errorIn(response: Response): Promise<Error> {
  const { status } = response;
  // A proxy in between answers with a page of its own.
  const { error, id }: Refused = await response.json().catch(() => ({}));
  if (status === 412 && id !== undefined) return new ConflictError(id);
  if (status === 507) return new StoreFullError();
  if (status === 401) return new AccessError(error ?? 'You are not signed in.');
  if (status === 413 && !error)
    return new Error('A proxy in front of the team server refuses requests this large. It must allow 8 MB.');
  return new Error(error ?? `The team server did not answer properly (HTTP ${status}).`);
}

/** Makes requests of a team server, and turns its refusals into errors. */
export class TeamClient {
  private readonly options: TeamOptions;
  private readonly id = uuid();

  constructor(options: TeamOptions) {
    this.options = options;
  }

  /** Never asks the user to sign in. */
  async sendOnce(method: string, path: string, body?: Blob): Promise<Response> {
    const { address, token } = this.options;
    const headers = { [CLIENT_HEADER]: this.id, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(new URL(`api/${path}`, address), { method, headers, body }).catch(
      (error: unknown) => {
        throw new Error('The team server cannot be reached.', { cause: error });
      },
    );
    if (!response.ok) throw await errorIn(response);
    return response;
  }

  async send(method: string, path: string, body?: Blob): Promise<Response> {
    for (;;) {
      try {
        return await this.sendOnce(method, path, body);
      } catch (error) {
        if (!(error instanceof AccessError && (await this.options.signInAgain?.()))) throw error;
      }
    }
  }

  async json<Answer>(method: string, path: string, value?: unknown): Promise<Answer> {
    return (await this.send(method, path, value === undefined ? undefined : jsonBody(value))).json();
  }
}

export const jsonBody = (value: unknown): Blob =>
  new Blob([JSON.stringify(value)], { type: 'application/json' });
