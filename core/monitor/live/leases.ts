/** Things that last only while a page keeps asking for them. */

const LEASE_MS = 3000;
const MOST = 48;

export class Leases<T> {
  private readonly held = new Map<string, { value: T; timer: NodeJS.Timeout }>();

  constructor(private readonly release: (value: T) => void) {}

  /** When too many are held, the one asked for longest ago goes. */
  renew(key: string, create: () => T): T {
    const lease = this.held.get(key) ?? { value: create(), timer: setTimeout(() => this.end(key), LEASE_MS).unref() };
    lease.timer.refresh();
    this.held.delete(key);
    this.held.set(key, lease);
    if (this.held.size > MOST) this.end([...this.held.keys()][0]);
    return lease.value;
  }

  close(): void {
    for (const key of this.held.keys()) this.end(key);
  }

  private end(key: string): void {
    const lease = this.held.get(key);
    if (!lease) return;
    clearTimeout(lease.timer);
    this.held.delete(key);
    this.release(lease.value);
  }
}
