import { InputError } from '#engine/base/input-error';
import type { FromWorker, JobArgument, JobName, JobResult, ToWorker } from '#main/app/worker/jobs';
import type { RunEvent } from '#main/workflows/run/invert-job';

interface WorkerProcess {
  send(message: ToWorker): void;
  kill(): void;
}

/** Starts `worker.js`. `onExit` receives how it ended, such as "SIGKILL" or "code 1". */
export type StartWorker = (onMessage: (message: FromWorker) => void, onExit: (how: string) => void) => WorkerProcess;

interface JobOptions {
  readonly onEvent?: (event: RunEvent) => void;
  readonly signal?: AbortSignal;
}

interface Pending extends JobOptions {
  readonly message: ToWorker;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** How long a worker has to abandon a cancelled job before it is killed, which loses its cached operator. */
const CANCEL_GRACE_MS = 1500;
/** WebAssembly memory never shrinks, so a worker that has this much lying unused is replaced. */
const MAX_IDLE_BYTES = 2 ** 30;

/** One worker process, started when first needed and again after it dies. It does its jobs in order. */
export class WorkerClient {
  private worker?: WorkerProcess;
  private current?: Pending;
  private readonly waiting: Pending[] = [];
  private grace?: NodeJS.Timeout;

  constructor(private readonly startWorker: StartWorker) {}

  /** An aborted job is rejected at once, with the signal's reason. */
  run<N extends JobName>(name: N, argument: JobArgument<N>, options: JobOptions = {}): Promise<JobResult<N>> {
    return new Promise((resolve, reject) => {
      const job: Pending = {
        ...options,
        message: { type: 'job', name, argument },
        resolve: resolve as Pending['resolve'],
        reject,
      };
      options.signal?.addEventListener('abort', () => this.abort(job), { once: true });
      this.waiting.push(job);
      this.next();
    });
  }

  /** Starts the worker ahead of its first job. */
  warmUp(): WorkerProcess {
    const worker: WorkerProcess = (this.worker ??= this.startWorker(
      (message) => this.worker === worker && this.receive(message),
      (how) =>
        this.worker === worker &&
        this.killWorker(new Error(`The worker process ended unexpectedly (${how}). It may have run out of memory.`)),
    ));
    return worker;
  }

  close(): void {
    const closed = new Error('Plumbline is closing.');
    for (const job of this.waiting.splice(0)) job.reject(closed);
    this.killWorker(closed);
  }

  private next(): void {
    if (this.current || this.waiting.length === 0) return;
    this.current = this.waiting.shift()!;
    this.warmUp().send(this.current.message);
  }

  private abort(job: Pending): void {
    job.reject(job.signal!.reason);
    if (this.waiting.includes(job)) this.waiting.splice(this.waiting.indexOf(job), 1);
    if (job !== this.current) return;
    this.worker?.send({ type: 'cancel' });
    this.grace = setTimeout(() => this.killWorker(job.signal!.reason), CANCEL_GRACE_MS);
  }

  private receive(message: FromWorker): void {
    const job = this.current;
    if (message.type === 'event') return job?.signal?.aborted ? undefined : job?.onEvent?.(message.event);
    if (message.type === 'done') job?.resolve(message.value);
    else job?.reject(message.isInputError ? new InputError(message.message) : new Error(message.message));
    if (message.idleBytes > MAX_IDLE_BYTES) this.killWorker(undefined);
    else this.finish();
  }

  private killWorker(reason: unknown): void {
    this.worker?.kill();
    this.worker = undefined;
    this.current?.reject(reason);
    this.finish();
  }

  private finish(): void {
    clearTimeout(this.grace);
    this.current = undefined;
    this.next();
  }
}
